"""Output files that appear whole or not at all."""

import errno
import gzip
import os
import secrets
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TextIO, cast

from namerank.data.errors import NamerankError
from namerank.data.records import FilePath

# zlib's default. Python's, 9, is several times slower for a percent or two.
_GZIP_LEVEL = 6
_TEMPORARY_SUFFIX = ".tmp"
_WINDOWS_PIPES = "\\\\.\\pipe\\"
_REMEDIES = {
    errno.ENOSPC: "Free some space, or write to another disk.",
    errno.EDQUOT: "Free some space, or write to another disk.",
    errno.ENOENT: "Create its folder first, or choose another path.",
    errno.EISDIR: "Give the name of a file.",
    errno.EACCES: "Check the permissions of the file and its folder, or choose another path.",
}

_unfinished: set[Path] = set()


@contextmanager
def atomic_output(path: FilePath) -> Iterator[BinaryIO]:
    """Open a binary file that takes the place of `path` only if the block ends without error.

    `-` is standard output, and a name that ends in `.gz` is compressed. Devices and pipes cannot
    be replaced, so they are written in place.
    """
    with _explaining_failure(path), _open_destination(path) as file:
        if os.fspath(path).lower().endswith(".gz"):
            # With no name and no time in the header, equal content gives equal bytes.
            with gzip.GzipFile("", "wb", _GZIP_LEVEL, file, mtime=0) as compressed:
                yield cast(BinaryIO, compressed)
        else:
            yield file


def write_text(
    path: FilePath, blocks: Iterable[str], is_ready: Callable[[], bool] | None = None
) -> None:
    """Write UTF-8 atomically. A pipe gets each block at once, unless the next `is_ready`."""
    reader_may_be_waiting = _is_stream(path)
    with atomic_output(path) as file:
        for block in blocks:
            file.write(_encoded(block))
            if reader_may_be_waiting and not (is_ready and is_ready()):
                file.flush()


def check_output(output: FilePath, *inputs: FilePath | None) -> None:
    """Refuse now a path that cannot be written, or that would destroy an input."""
    check_writable(output)
    written = _regular_file(output, sys.stdout)
    for read in (_regular_file(path, sys.stdin) for path in inputs if path):
        if written and read and os.path.samestat(written, read):
            message = "this is also an input; write to another file"
            raise NamerankError.at(_label(output), None, message)


def _regular_file(path: FilePath, standard: TextIO) -> os.stat_result | None:
    """Also one that the shell has opened for `-`. A terminal may be input and output at once."""
    try:
        found = os.stat(standard.fileno() if os.fspath(path) == "-" else path)
    except (AttributeError, OSError, ValueError):
        return None
    return found if stat.S_ISREG(found.st_mode) else None


def _label(path: FilePath) -> str:
    return "standard output" if os.fspath(path) == "-" else os.fspath(path)


def check_writable(path: FilePath) -> None:
    """Raise now the error that writing `path` would raise after long work. Leaves no file."""
    with _explaining_failure(path):
        if not _is_stream(path):
            temporary = _temporary_beside(_replaceable_target(path))
            temporary.touch(exist_ok=False)
            temporary.unlink()
        elif os.fspath(path) != "-":
            # Opening a pipe to try it would wait for a reader, then hand it an end of file.
            _require_write_access(path)


def discard_unfinished() -> None:
    """Remove the temporary files, for a process that must end without unwinding."""
    for temporary in list(_unfinished):
        with suppress(OSError):
            temporary.unlink()


def is_closed_pipe(error: OSError, path: FilePath = "-") -> bool:
    """Whether the error says that the reader of this output has gone. Windows says EINVAL."""
    if error.errno != errno.EINVAL or error.filename is not None:
        return isinstance(error, BrokenPipeError)
    try:
        place = sys.stdout.fileno() if os.fspath(path) == "-" else path
        return stat.S_ISFIFO(os.stat(place).st_mode)
    except (AttributeError, OSError, ValueError):
        return os.fspath(path) == "-" or os.fspath(path).lower().startswith(_WINDOWS_PIPES)


def _encoded(text: str) -> bytes:
    try:
        return text.encode()
    except UnicodeEncodeError as error:
        context = text[max(0, error.start - 20) : error.end + 20]
        raise NamerankError(
            f"{context!r} holds bytes that were never decoded, so it cannot be written as UTF-8. "
            "Check the encoding of the input or the terminal."
        ) from None


def _is_stream(path: FilePath) -> bool:
    if os.fspath(path) == "-" or _descriptor_named_by(path) is not None:
        return True
    try:
        mode = os.stat(path).st_mode
    except (OSError, ValueError):
        return False
    return not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))


def _open_destination(path: FilePath) -> AbstractContextManager[BinaryIO]:
    if os.fspath(path) == "-":
        return _standard_output()
    if (descriptor := _descriptor_named_by(path)) is not None:
        return open(descriptor, "wb", closefd=False)
    if _is_stream(path):
        return open(path, "wb")
    return _replacing(_replaceable_target(path))


def _descriptor_named_by(path: FilePath) -> int | None:
    """Such a path may lead to a file that the shell opened with `>>`, which must not be cut."""
    name = os.fspath(path)
    folder, _, number = name.rpartition("/")
    if folder in ("/dev/fd", "/proc/self/fd") and number.isdecimal():
        return int(number)
    return {"/dev/stdout": 1, "/dev/stderr": 2}.get(name)


@contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    file = getattr(sys.stdout, "buffer", None)
    if file is None:
        raise NamerankError(
            "standard output is closed or takes only text, as in a notebook. Give a file to write."
        )
    sys.stdout.flush()
    yield file
    file.flush()


@contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    temporary = _temporary_beside(target)
    _unfinished.add(temporary)
    try:
        with open(temporary, "xb") as file:
            # The target may be new, and some file systems have no permissions to keep.
            with suppress(OSError):
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise
    finally:
        _unfinished.discard(temporary)


def _replaceable_target(path: FilePath) -> Path:
    """The file behind any links. A rename would pass over the checks that `open` makes on it."""
    if not os.fspath(path) or "\0" in os.fspath(path):
        raise NamerankError(f"{os.fspath(path)!r} is not a file name. Give a file to write, or -.")
    if os.fspath(path).endswith(("/", os.sep)) or os.path.isdir(path):
        raise OSError(errno.EISDIR, "it names a folder")
    with suppress(FileNotFoundError):
        _require_write_access(path)
    return Path(os.path.realpath(path))


def _require_write_access(path: FilePath) -> None:
    os.stat(path)
    if not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")


def _temporary_beside(target: Path) -> Path:
    # Cut, so that a target whose name is as long as the system allows still has a neighbour.
    return target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}{_TEMPORARY_SUFFIX}")


@contextmanager
def _explaining_failure(path: FilePath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno == errno.EINVAL and is_closed_pipe(error, path):
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from error
        if not _is_failure_to_write(error, path):
            raise
        remedy = _REMEDIES.get(error.errno or 0, "Choose another path.")
        message = f"cannot be written: {error.strerror or error}. {remedy}"
        raise NamerankError.at(_label(path), None, message) from error


def _is_failure_to_write(error: OSError, path: FilePath) -> bool:
    """A closed pipe is no failure, and whatever produces the content can raise OSError too."""
    if error.errno is None or isinstance(error, ConnectionError):
        return False
    file = str(error.filename or os.fspath(path))
    return file == os.fspath(path) or file.endswith(_TEMPORARY_SUFFIX)
