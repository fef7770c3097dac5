"""Holding back the library's messages, where they would repeat or mislead."""

import logging
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager


@contextmanager
def only_messages(wanted: Callable[[logging.LogRecord], bool]) -> Iterator[None]:
    log = logging.getLogger("namerank")
    log.addFilter(wanted)
    try:
        yield
    finally:
        log.removeFilter(wanted)


def no_messages() -> AbstractContextManager[None]:
    return only_messages(lambda _: False)


def each_message_once() -> AbstractContextManager[None]:
    said = set[str]()

    def is_new(record: logging.LogRecord) -> bool:
        repeated = record.getMessage() in said
        said.add(record.getMessage())
        return not repeated

    return only_messages(is_new)
