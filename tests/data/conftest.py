import io
import sys

import pytest


@pytest.fixture
def piped(monkeypatch):
    """Make standard input a pipe whose writer has sent these chunks and is now waiting."""

    class Pipe(io.RawIOBase):
        def __init__(self, chunks):
            self.chunks = list(chunks)

        def readable(self):
            return True

        def readinto(self, buffer):
            if not self.chunks:
                pytest.fail("the reader would block")
            chunk = self.chunks.pop(0)
            buffer[: len(chunk)] = chunk
            return len(chunk)

    def pipe(*chunks):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(Pipe(chunks))))

    return pipe
